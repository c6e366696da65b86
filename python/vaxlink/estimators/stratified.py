"""Rates in a table of strata by terms, with the strata absorbed.

Given its total, a stratum's events are multinomial over the terms. That likelihood is both the
profile likelihood of the Poisson GLM with one coefficient per stratum, so it has the same
estimates and standard errors, and the conditional likelihood of matched sets with one case.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from statsmodels.base.model import LikelihoodModelResults

from vaxlink.estimators.likelihood import ConcaveModel, NoConvergence
from vaxlink.estimators.ratio import (
    EMPTY_SAMPLE,
    NO_CONVERGENCE,
    NOT_IDENTIFIED,
    SEPARATION,
    Ratio,
    count_note,
)


class StratifiedPoisson(ConcaveModel):
    """Log rates of the `free` terms, the others held at 0. Every stratum must have an event."""

    def __init__(
        self, events: np.ndarray, exposure: np.ndarray, free: np.ndarray, names: Sequence[str]
    ) -> None:
        super().__init__(events, names)
        self.exposure = exposure
        self.free = free
        self.stratum_events = events.sum(axis=1)
        self.term_events = events.sum(axis=0)[free]

    def term_effects(self, params: np.ndarray) -> np.ndarray:
        effects = np.zeros(self.exposure.shape[1])
        effects[self.free] = params
        return effects

    def loglike(self, params: np.ndarray) -> float:
        totals = self.exposure @ np.exp(self.term_effects(params))
        return float(self.term_events @ params - self.stratum_events @ np.log(totals))

    def score(self, params: np.ndarray) -> np.ndarray:
        return self.term_events - self.stratum_events @ self._shares(params)

    def hessian(self, params: np.ndarray) -> np.ndarray:
        shares = self._shares(params)
        expected = shares * self.stratum_events[:, None]
        return expected.T @ shares - np.diag(expected.sum(axis=0))

    def _shares(self, params: np.ndarray) -> np.ndarray:
        risks = self.exposure * np.exp(self.term_effects(params))
        return risks[:, self.free] / risks.sum(axis=1, keepdims=True)


class StratifiedFit:
    """The fit of a table of events and exposures, whose columns `terms` numbers.

    Draw an arrow from a term to each stratum where it is exposed, and one back where it has
    events. Two terms have a finite ratio exactly when each can be reached from the other. Cells
    between such blocks have no events and are fitted as 0 in the limit, so they are left out.
    """

    def __init__(self, events: np.ndarray, exposure: np.ndarray, terms: Mapping[Any, int]) -> None:
        self.terms = terms
        self.term_events = events.sum(axis=0)
        self.stratum_events = events.sum(axis=1)
        self.term_effects = np.full(len(terms), np.nan)
        self.stratum_effects = np.where(self.stratum_events > 0, np.nan, -np.inf)
        self.results: LikelihoodModelResults | None = None

        self._arrows = sparse.block_array(
            [[None, sparse.csr_array(exposure.T)], [sparse.csr_array(events), None]], format="csr"
        )
        _, blocks = csgraph.connected_components(self._arrows, connection="strong")
        self.term_blocks, self.stratum_blocks = np.split(blocks, [len(terms)])
        self._covariance = np.zeros((len(terms), len(terms)))
        if events.any():
            with suppress(NoConvergence):
                self._fit(events, exposure * (self.stratum_blocks[:, None] == self.term_blocks))

    def _fit(self, events: np.ndarray, exposure: np.ndarray) -> None:
        # The baseline of each block is its term with the most events.
        by_events = np.argsort(-self.term_events.round(9), kind="stable")
        baselines = by_events[np.unique(self.term_blocks[by_events], return_index=True)[1]]
        free = np.setdiff1d(by_events, baselines)
        used = self.stratum_events > 0
        names = [str(term) for term in self.terms]
        model = StratifiedPoisson(events[used], exposure[used], free, [names[i] for i in free])

        self.results = model.fit()
        self.term_effects = model.term_effects(self.results.params)
        self._covariance[np.ix_(free, free)] = self.results.cov_params()
        totals = model.exposure @ np.exp(self.term_effects)
        self.stratum_effects[used] = np.log(model.stratum_events / totals)

    def ratio(self, term: Any, reference: Any) -> Ratio:
        if not self.terms:
            return Ratio.missing(EMPTY_SAMPLE)
        if note := count_note(self._events(term), self._events(reference)):
            return Ratio.missing(note)
        i, j = self.terms[term], self.terms[reference]
        if self.term_blocks[i] != self.term_blocks[j]:
            is_separated = self._reaches(i, j) or self._reaches(j, i)
            return Ratio.missing(SEPARATION if is_separated else NOT_IDENTIFIED)
        if self.results is None:
            return Ratio.missing(NO_CONVERGENCE)
        variance = self._covariance[i, i] + self._covariance[j, j] - 2 * self._covariance[i, j]
        return Ratio(float(self.term_effects[i] - self.term_effects[j]), float(np.sqrt(variance)))

    def _events(self, term: Any) -> float | None:
        return self.term_events[self.terms[term]] if term in self.terms else None

    def _reaches(self, start: int, end: int) -> bool:
        return end in csgraph.breadth_first_order(self._arrows, start, return_predecessors=False)
