"""The report's words, numbers and dates in one language."""

import re
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from vaxlink.report.parts import MISSING, Block, Text


class Language:
    def __init__(self, code: str) -> None:
        self.code = code
        path = Path(__file__).parent / "languages" / f"{code}.yml"
        self.words: dict[str, Any] = yaml.safe_load(path.read_text(encoding="utf-8"))

    def __call__(self, key: str, **values: Any) -> str:
        return _unbreakable(self.words[key].strip()).format(**values)

    def paragraphs(self, key: str) -> list[Block]:
        return [Text(_unbreakable(paragraph)) for paragraph in self.words[key]]

    def number(self, value: float | None, digits: int = 0) -> str:
        if value is None or pd.isna(value):
            return MISSING
        marks = {",": self.words["thousands"], ".": self.words["decimal"], "-": "−"}
        return f"{value:z,.{digits}f}".translate(str.maketrans(marks))

    def figure(self, value: float | None) -> str:
        """A rate or count, with a decimal when it is small."""
        return self.number(value, 1 if value is not None and 0 < abs(value) < 10 else 0)

    def percent(self, share: float | None, digits: int = 0) -> str:
        if share is None or pd.isna(share):
            return MISSING
        return self.number(100 * share, digits) + self.words["percent"]

    def interval(self, low: str, high: str) -> str:
        return self("interval", low=low, high=high)

    def listed(self, items: list[str]) -> str:
        return self.words["and"].join(filter(None, [", ".join(items[:-1]), items[-1]]))

    def date(self, day: pd.Timestamp) -> str:
        number = self.words["first_day"] if day.day == 1 else day.day
        return f"{number} {self.words['months'][day.month - 1]} {day.year}"


def _unbreakable(phrase: str) -> str:
    """French sets spaces inside quotes and numbers, and before some signs. No line ends there."""
    return re.sub(r"(?<=«) | (?=[»:;%])|(?<=\d) (?=\d{3})", "\u00a0", phrase)
