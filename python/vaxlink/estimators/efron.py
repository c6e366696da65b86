"""Cox's partial likelihood with Efron's ties, for a sparse design and few event times."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from vaxlink.estimators.likelihood import ConcaveModel
from vaxlink.estimators.products import Products


class _Risks(NamedTuple):
    rows: np.ndarray  # people times relative hazard, for each row
    sets: np.ndarray  # Efron's denominator, for each single event


class EfronCox(ConcaveModel):
    """A Cox model in which each row stands for a whole number of identical people.

    Event times are numbered from 0, and `last` is the last one at which a row is at risk. `epochs`
    numbers the period that each time falls in: a row is at risk only within that of its last.
    """

    def __init__(
        self,
        design: sparse.csr_array,
        names: Sequence[str],
        *,
        last: np.ndarray,
        is_event: np.ndarray,
        people: np.ndarray,
        epochs: np.ndarray,
    ) -> None:
        super().__init__(last, names)
        self.design, self.last, self.is_event = design, last, is_event
        self.people, self.epochs = people, epochs
        # at_risk[t, u] is 1 where the rows that leave at u are at risk at t.
        self._at_risk = np.triu(epochs[:, None] == epochs).astype(float)
        self._products = Products(design)

        # The k-th of d tied events meets a risk set that has lost k/d of each of them.
        ties = np.bincount(last, people * is_event).round().astype(int)
        self._event_times = np.repeat(np.arange(len(epochs)), ties)
        ranks = np.arange(ties.sum()) - (ties.cumsum() - ties)[self._event_times]
        self._lost = ranks / ties[self._event_times]

    def with_design(self, design: sparse.csr_array, names: Sequence[str]) -> "EfronCox":
        """The same people with other covariates."""
        return EfronCox(
            design,
            names,
            last=self.last,
            is_event=self.is_event,
            people=self.people,
            epochs=self.epochs,
        )

    def loglike(self, params: np.ndarray) -> float:
        observed = (self.people * self.is_event) @ (self.design @ params)
        return float(observed - np.log(self._risks(params).sets).sum())

    def score(self, params: np.ndarray) -> np.ndarray:
        return self.timed_score(params, np.ones(len(self.epochs)))

    def hessian(self, params: np.ndarray) -> np.ndarray:
        return -self.timed_information(params, np.ones(len(self.epochs)))

    def timed_score(self, params: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """The score, with the part from each event time multiplied by its weight."""
        observed = self.people * self.is_event * weights[self.last]
        return (observed - self._expected(self._risks(params), weights)) @ self.design

    def timed_information(self, params: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """The information, with the part from each event time multiplied by its weight."""
        risks = self._risks(params)
        times = len(self.epochs)
        leaving = self._products.sums(self.last + times * self.is_event, 2 * times, risks.rows)
        censored, failing = np.split(leaving, 2)
        at_risk = self._at_risk @ (censored + failing)
        whole, mixed, lost = (
            weights * self._by_time(self._lost**power / risks.sets**2) for power in range(3)
        )
        cross = (at_risk.T * mixed) @ failing
        means = (at_risk.T * whole) @ at_risk - cross - cross.T + (failing.T * lost) @ failing
        return self._products.gram(self._expected(risks, weights)) - means

    def _risks(self, params: np.ndarray) -> _Risks:
        rows = self.people * np.exp(self.design @ params)
        at_risk = self._at_risk @ np.bincount(self.last, rows)
        failing = np.bincount(self.last, rows * self.is_event)
        return _Risks(rows, at_risk[self._event_times] - self._lost * failing[self._event_times])

    def _expected(self, risks: _Risks, weights: np.ndarray) -> np.ndarray:
        """Each row's expected events, weighted by time."""
        hazard = (weights * self._by_time(1 / risks.sets)) @ self._at_risk
        spared = weights * self._by_time(self._lost / risks.sets)
        return risks.rows * (hazard[self.last] - self.is_event * spared[self.last])

    def _by_time(self, per_event: np.ndarray) -> np.ndarray:
        return np.bincount(self._event_times, per_event)
