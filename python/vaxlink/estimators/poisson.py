"""Poisson regression of event counts on person-time."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pandas as pd
from scipy import sparse
from statsmodels.base.model import LikelihoodModelResults
from statsmodels.genmod.families import Poisson
from statsmodels.genmod.generalized_linear_model import GLM

from vaxlink.estimators.columns import amounts, interact, row_numbers
from vaxlink.estimators.formula import FormulaDesign, check_formula
from vaxlink.estimators.identification import ZERO, Coefficients, Span, separated_rows
from vaxlink.estimators.likelihood import NoConvergence, maximise
from vaxlink.estimators.products import Products, tabulate
from vaxlink.estimators.ratio import NO_EVENTS, NOT_IDENTIFIED, Ratio, count_note
from vaxlink.estimators.stratified import StratifiedFit


class PoissonFit(ABC):
    """Rate ratios between terms.

    `dispersion` is Pearson's statistic over its degrees of freedom, or NaN with none. Cells
    fitted as exactly 0, as in a stratum with no events, count in neither. `results` is the
    statsmodels fit, never scaled by the dispersion, or None where there was none.
    """

    def __init__(self, cells: pd.DataFrame, terms: Sequence[str], quasi: bool) -> None:
        self.dispersion = math.nan
        self.results: LikelihoodModelResults | None = None
        self._quasi = quasi
        self._columns = list(terms)
        self._events = amounts(cells, "events")
        self._person_days = amounts(cells, "person_days", positive=True)
        self._term_codes, combinations = interact(cells, terms)
        self._terms = row_numbers(combinations)

    def ratio(self, term: tuple, reference: tuple) -> Ratio:
        """The rate of one term over that of another, each given in the order of `terms`."""
        if not len(term) == len(reference) == len(self._columns):
            raise ValueError(f"a term is a tuple with a value for each of {self._columns}")
        ratio = self._ratio(tuple(term), tuple(reference))
        if ratio.note or not self._quasi:
            return ratio
        if math.isnan(self.dispersion):
            return Ratio.missing(NOT_IDENTIFIED)
        return Ratio(ratio.log_ratio, ratio.std_error * math.sqrt(self.dispersion))

    @abstractmethod
    def stratum_effects(self) -> pd.DataFrame:
        """The strata with their `log_effect`, which is known up to one constant.

        It is -inf for a stratum with no events, and NaN for one that cannot be compared with
        the connected block that holds the most events. A formula gives no rows.
        """

    @abstractmethod
    def _ratio(self, term: tuple, reference: tuple) -> Ratio: ...


def fit_poisson(
    cells: pd.DataFrame,
    *,
    terms: Sequence[str],
    strata: Sequence[str],
    quasi: bool = False,
    formula: str | None = None,
) -> PoissonFit:
    """Fit `events ~ offset(log(person_days)) + strata + terms`, each of the two an interaction.

    `events` may be fractional, and `person_days` is above 0. `quasi` scales the variances by the
    dispersion. A `formula` replaces the model, keeps the offset, and raises `InputError` if bad.
    """
    if formula is not None:
        check_formula(formula, cells.columns)
    if formula is None or cells.empty:
        return _AbsorbedFit(cells, terms, strata, quasi)
    return _FormulaFit(cells, terms, strata, quasi, formula)


class _AbsorbedFit(PoissonFit):
    def __init__(
        self, cells: pd.DataFrame, terms: Sequence[str], strata: Sequence[str], quasi: bool
    ) -> None:
        super().__init__(cells, terms, quasi)
        rows, self._strata = interact(cells, strata)
        columns, shape = self._term_codes, (len(self._strata), len(self._terms))
        self._table = table = StratifiedFit(
            tabulate(rows, columns, self._events, shape),
            tabulate(rows, columns, self._person_days, shape),
            self._terms,
        )
        self.results = table.results
        if self.results is not None:
            used = table.stratum_blocks[rows] == table.term_blocks[columns]
            rates = np.exp(table.stratum_effects[rows[used]] + table.term_effects[columns[used]])
            rank = int(np.count_nonzero(table.stratum_events)) + len(self.results.params)
            self.dispersion = _pearson(self._events[used], rates * self._person_days[used], rank)

    def stratum_effects(self) -> pd.DataFrame:
        table = self._table
        block_events = np.bincount(table.stratum_blocks, table.stratum_events, minlength=1)
        is_known = (table.stratum_blocks == block_events.argmax()) | (table.stratum_events == 0)
        return self._strata.assign(log_effect=np.where(is_known, table.stratum_effects, np.nan))

    def _ratio(self, term: tuple, reference: tuple) -> Ratio:
        return self._table.ratio(term, reference)


class _FormulaFit(PoissonFit):
    def __init__(
        self,
        cells: pd.DataFrame,
        terms: Sequence[str],
        strata: Sequence[str],
        quasi: bool,
        formula: str,
    ) -> None:
        super().__init__(cells, terms, quasi)
        self._strata = cells[list(strata)].iloc[:0]
        self._design = FormulaDesign(formula, cells.assign(person_days=self._person_days))
        self._term_events = dict(
            zip(self._terms, np.bincount(self._term_codes, self._events), strict=True)
        )

        design, used = self._design.matrix, self._events > 0
        used[~used] = ~separated_rows(design[used], design[~used])
        observed, fitted = Span(design), Span(design[used])
        self._coefficients = Coefficients(observed, fitted)
        if len(fitted.free):
            with suppress(NoConvergence):
                events = self._events[used]
                results = _fit_glm(events, design[used][:, fitted.free], self._person_days[used])
                self._coefficients = Coefficients(
                    observed, fitted, results.params, results.cov_params()
                )
                expected = results.model.predict(results.params)
                self.dispersion = _pearson(events, expected, len(fitted.free))
                self.results = results

    def stratum_effects(self) -> pd.DataFrame:
        return self._strata.assign(log_effect=np.empty(0))

    def _ratio(self, term: tuple, reference: tuple) -> Ratio:
        note = count_note(self._term_events.get(term), self._term_events.get(reference))
        if term not in self._terms or reference not in self._terms:
            return Ratio.missing(note)
        if not self._events.any():
            return Ratio.missing(NO_EVENTS)
        contrast = self._design.contrast(
            rows=self._term_codes == self._terms[reference],
            columns=self._columns,
            like=int(np.argmax(self._term_codes == self._terms[term])),
        )
        if term != reference and np.all(np.abs(contrast) < ZERO):
            # The formula does not tell the two apart: a ratio of 1 would be its assumption.
            return Ratio.missing(note or NOT_IDENTIFIED)
        # A formula that pools terms can estimate one that has no events of its own.
        ratio = self._coefficients.ratio(contrast)
        return Ratio.missing(note) if ratio.note and note else ratio


def _fit_glm(
    events: np.ndarray, design: sparse.csr_array, person_days: np.ndarray
) -> LikelihoodModelResults:
    offset = np.log(person_days)
    weights = events + 0.1
    response = weights * (np.log(weights) - offset)
    start = np.linalg.lstsq(Products(design).gram(weights), response @ design)[0]
    model = GLM(events, design.toarray(), family=Poisson(), offset=offset, hasconst=False)
    # A spline's coefficients can be large, and from this start no step needs a cap.
    return maximise(model, start, max_step=math.inf)


def _pearson(events: np.ndarray, expected: np.ndarray, rank: int) -> float:
    degrees = len(events) - rank
    return float(np.sum((events - expected) ** 2 / expected) / degrees) if degrees else math.nan
