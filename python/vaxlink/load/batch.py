"""What every file reader yields."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from vaxlink.load.header import Header


@dataclass(frozen=True)
class Batch:
    cells: dict[int, pa.Array]
    """The columns, by their position in the header."""
    lines: NDArray[np.int64]
    malformed: list[tuple[int, str]] = field(default_factory=list)
    """The line and the fault of each row that could not be split into the header's columns."""

    @classmethod
    def from_rows(
        cls,
        rows: Sequence[Sequence[str]],
        lines: Sequence[int],
        width: int,
        malformed: list[tuple[int, str]],
    ) -> "Batch":
        cells = {n: pa.array([row[n] for row in rows], pa.string()) for n in range(width)}
        return cls(cells, np.array(lines, np.int64), malformed)


class FileReader(Protocol):
    header: Header
    line_word: str
    """What messages call a position in this kind of file."""

    def batches(self) -> Generator[Batch, None, None]:
        """The rows below the header. Each call reads the file anew."""
