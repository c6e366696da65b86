"""The log-logistic accelerated failure time model, with right censoring."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse, special
from statsmodels.base.model import LikelihoodModelResults

from vaxlink.estimators.columns import amounts, flags
from vaxlink.estimators.factors import Factors
from vaxlink.estimators.identification import Coefficients, Span, separated_rows
from vaxlink.estimators.likelihood import ConcaveModel, NoConvergence
from vaxlink.estimators.products import Products
from vaxlink.estimators.ratio import Ratio


class LogLogistic(ConcaveModel):
    """log(days) = design·β + scale·ε, with ε logistic and `stays` identical stays to a row.

    The parameters are β / scale, then 1 / scale: in those the log-likelihood is concave.
    """

    def __init__(
        self,
        design: sparse.csr_array,
        names: Sequence[str],
        *,
        days: np.ndarray,
        is_ended: np.ndarray,
        stays: np.ndarray,
    ) -> None:
        super().__init__(np.log(days), [*names, "1/scale"])
        self.start_params[-1] = 1
        # Times the parameters, this gives ε.
        self._errors = sparse.hstack([-design, sparse.csr_array(self.endog[:, None])], format="csr")
        self._products = Products(self._errors)
        self._ended = stays * is_ended
        self._tails = stays + self._ended

    def loglike(self, params: np.ndarray) -> float:
        errors = self._errors @ params
        densities = self._ended @ (errors + np.log(params[-1]) - self.endog)
        return float(densities - self._tails @ np.logaddexp(0, errors))

    def score(self, params: np.ndarray) -> np.ndarray:
        score = (self._ended - self._tails * special.expit(self._errors @ params)) @ self._errors
        score[-1] += self._ended.sum() / params[-1]
        return score

    def hessian(self, params: np.ndarray) -> np.ndarray:
        errors = self._errors @ params
        hessian = -self._products.gram(self._tails * special.expit(errors) * special.expit(-errors))
        hessian[-1, -1] -= self._ended.sum() / params[-1] ** 2
        return hessian


@dataclass(frozen=True)
class DurationFit:
    """Time ratios by (column, level), for every level but each factor's reference.

    `scale` is NaN, and the statsmodels `results` None, where there was no fit.
    """

    ratios: dict[tuple[str, Any], Ratio]
    references: dict[str, Any]
    scale: float
    results: LikelihoodModelResults | None


def fit_log_logistic(stays: pd.DataFrame, *, factors: Mapping[str, str | None]) -> DurationFit:
    """Fit durations on categorical columns.

    A row is `stays` identical stays of `days` above 0, censored unless `is_ended`. `factors` maps
    each column to its reference level, or to None for the commonest, the first in a tie.
    """
    stays = stays[amounts(stays, "stays") > 0]
    counts, days = amounts(stays, "stays"), amounts(stays, "days", positive=True)
    is_ended = flags(stays, "is_ended")
    terms = Factors(stays, list(factors), counts * is_ended)
    sizes = counts @ terms.design
    references = {
        column: _commonest(terms.positions[column], sizes) if level is None else level
        for column, level in factors.items()
    }

    coefficients = results = None
    scale = math.nan
    if is_ended.any():
        used = is_ended.copy()
        # A censored stay gains as its predictor rises, hence the sign.
        used[~is_ended] = ~separated_rows(terms.design[is_ended], -terms.design[~is_ended])
        observed = Span(terms.design)
        fitted = Span(terms.design[used], baselines=terms.baselines(references))
        coefficients = Coefficients(observed, fitted)
        with suppress(NoConvergence):
            results = LogLogistic(
                terms.design[used][:, fitted.free],
                [terms.names[column] for column in fitted.free],
                days=days[used],
                is_ended=is_ended[used],
                stays=counts[used],
            ).fit()
            scale = float(1 / results.params[-1])
            log_ratios = results.params[:-1] * scale
            jacobian = scale * np.c_[np.eye(len(log_ratios)), -log_ratios]
            covariance = jacobian @ results.cov_params() @ jacobian.T
            coefficients = Coefficients(observed, fitted, log_ratios, covariance)

    ratios = {
        (column, level): terms.ratio(coefficients, column, level, reference)
        for column, reference in references.items()
        for level in terms.positions[column]
        if level != reference
    }
    return DurationFit(ratios, references, scale, results)


def _commonest(positions: Mapping[Any, int], sizes: np.ndarray) -> Any:
    return max(positions, key=lambda level: sizes[positions[level]], default=None)
