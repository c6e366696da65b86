"""What a section of the report is made of. The template draws each part by its class name."""

from dataclasses import dataclass, field

MISSING = "–"


@dataclass(frozen=True)
class Text:
    text: str
    is_note: bool = False


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Cell:
    text: str = MISSING
    below: str = ""
    # Why the figure is unreliable; empty when it is not.
    doubt: str = ""


@dataclass(frozen=True)
class TableRow:
    label: str
    # A row with no cells heads those that follow.
    cells: list[Cell] = field(default_factory=list)
    colour: str = ""
    is_detail: bool = False


@dataclass(frozen=True)
class Table:
    caption: str
    headers: list[str]
    rows: list[TableRow]
    is_prose: bool = False


@dataclass(frozen=True)
class Chart:
    title: str
    svg: str


@dataclass(frozen=True)
class Charts:
    charts: list[Chart]
    # Labels and their colours.
    legend: dict[str, str] = field(default_factory=dict)


Block = Text | Heading | Table | Charts


@dataclass(frozen=True)
class Section:
    key: str
    blocks: list[Block] = field(default_factory=list)
    # Why the input cannot support this section.
    left_out: str = ""
