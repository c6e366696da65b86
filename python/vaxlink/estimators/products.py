"""Sums of products over a long design that has few entries in each row."""

import numpy as np
from scipy import sparse


def indicators(codes: np.ndarray, levels: int) -> sparse.csr_array:
    """One column per level, with a 1 on the rows that have it."""
    rows = len(codes)
    return sparse.csr_array((np.ones(rows), codes, np.arange(rows + 1)), shape=(rows, levels))


def tabulate(
    rows: np.ndarray, columns: np.ndarray, values: np.ndarray | None, shape: tuple[int, int]
) -> np.ndarray:
    """Sum the values, or count the entries, by row and column number."""
    return np.bincount(rows * shape[1] + columns, values, shape[0] * shape[1]).reshape(shape)


class Products:
    """A design repacked by slot: every row's first entry, then its second, padded with zeros.

    A product is then one tabulation per pair of slots, several times faster than scipy's.
    """

    def __init__(self, design: sparse.csr_array) -> None:
        self._size = design.shape[1]
        lengths = np.diff(design.indptr)
        is_filled = np.arange(lengths.max(initial=0)) < lengths[:, None]
        columns, values = np.zeros(is_filled.shape, dtype=np.intp), np.zeros(is_filled.shape)
        columns[is_filled], values[is_filled] = design.indices, design.data
        self._slots = list(zip(columns.T.copy(), values.T.copy(), strict=True))

    def gram(self, weights: np.ndarray | float = 1.0) -> np.ndarray:
        """X'WX, dense."""
        half = np.zeros((self._size, self._size))
        for slot, (columns, values) in enumerate(self._slots):
            weighted = weights * values
            half += np.diag(np.bincount(columns, weighted * values, self._size)) / 2
            for other_columns, other_values in self._slots[:slot]:
                half += tabulate(columns, other_columns, weighted * other_values, half.shape)
        return half + half.T

    def sums(self, groups: np.ndarray, count: int, weights: np.ndarray | float = 1.0) -> np.ndarray:
        """The weighted sum of the rows in each of `count` groups."""
        sums = np.zeros((count, self._size))
        for columns, values in self._slots:
            sums += tabulate(groups, columns, weights * values, sums.shape)
        return sums
