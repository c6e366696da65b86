"""The answer that every estimator gives, and the reasons why there may be none."""

import math
from dataclasses import dataclass
from statistics import NormalDist

EMPTY_SAMPLE = "empty_sample"
NO_REFERENCE = "no_reference"
NO_EVENTS = "no_events"
NO_REFERENCE_EVENTS = "no_reference_events"
NOT_IDENTIFIED = "not_identified"
SEPARATION = "separation"
NO_CONVERGENCE = "no_convergence"

# Where several apply, the first is given.
NOTES = (
    EMPTY_SAMPLE,
    NO_REFERENCE,
    NO_EVENTS,
    NO_REFERENCE_EVENTS,
    NOT_IDENTIFIED,
    SEPARATION,
    NO_CONVERGENCE,
)


@dataclass(frozen=True)
class Ratio:
    """A rate, odds, hazard or time ratio, held on the log scale.

    With no sound estimate, `log_ratio` and `std_error` are NaN and `note` is one of `NOTES`.
    """

    log_ratio: float
    std_error: float
    note: str = ""

    @classmethod
    def missing(cls, note: str) -> "Ratio":
        return cls(math.nan, math.nan, note)

    @property
    def ratio(self) -> float:
        return _exp(self.log_ratio)

    def interval(self, confidence: float) -> tuple[float, float]:
        """The Wald interval on the ratio scale, for a confidence such as 0.95."""
        if not 0 < confidence < 1:
            raise ValueError(f"confidence must lie between 0 and 1, not {confidence}")
        margin = NormalDist().inv_cdf((1 + confidence) / 2) * self.std_error
        return _exp(self.log_ratio - margin), _exp(self.log_ratio + margin)


def chain(odds: Ratio, hazard: Ratio) -> Ratio:
    """The product of two independent ratios: their logs add, and so do their variances."""
    if note := odds.note or hazard.note:
        return Ratio.missing(note)
    return Ratio(odds.log_ratio + hazard.log_ratio, math.hypot(odds.std_error, hazard.std_error))


def count_note(events: float | None, reference_events: float | None) -> str:
    """The note that two groups' event totals call for, if any. None is an absent group."""
    if reference_events is None:
        return NO_REFERENCE
    if not events:
        return NO_EVENTS
    return "" if reference_events else NO_REFERENCE_EVENTS


def _exp(value: float) -> float:
    try:
        return math.exp(value)
    except OverflowError:
        return math.inf
