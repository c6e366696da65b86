"""The screening method: relative risk from coverage and the vaccinated share of events."""

import numpy as np
import pandas as pd
from scipy import special
from statsmodels.genmod.families import Binomial
from statsmodels.genmod.generalized_linear_model import GLM

from vaxlink.estimators.columns import amounts
from vaxlink.estimators.likelihood import NoConvergence, maximise
from vaxlink.estimators.ratio import (
    EMPTY_SAMPLE,
    NO_CONVERGENCE,
    NO_REFERENCE,
    NOT_IDENTIFIED,
    Ratio,
    count_note,
)


def screening(cells: pd.DataFrame) -> Ratio:
    """The relative risk common to the strata, by a binomial GLM with offset logit(coverage).

    A row is a stratum, with `vaccinated_events`, `reference_events` and `coverage`, the vaccinated
    share of the two populations. Strata whose coverage is 0, 1 or missing are left out.
    """
    if cells.empty:
        return Ratio.missing(EMPTY_SAMPLE)
    coverage = cells["coverage"].to_numpy(dtype=float, na_value=np.nan)
    if np.any((coverage < 0) | (coverage > 1)):
        raise ValueError("coverage must lie between 0 and 1")
    vaccinated = amounts(cells, "vaccinated_events")
    events = vaccinated + amounts(cells, "reference_events")
    is_mixed = (coverage > 0) & (coverage < 1)
    if not is_mixed.any():
        return Ratio.missing(NOT_IDENTIFIED if np.any(coverage < 1) else NO_REFERENCE)

    used = is_mixed & (events > 0)
    vaccinated, events, coverage = vaccinated[used], events[used], coverage[used]
    reference = events - vaccinated
    if note := count_note(vaccinated.sum(), reference.sum()):
        return Ratio.missing(note)
    model = GLM(
        vaccinated / events,
        np.ones((len(events), 1)),
        family=Binomial(),
        offset=special.logit(coverage),
        var_weights=events,
    )
    mantel_haenszel = (vaccinated @ (1 - coverage)) / (reference @ coverage)
    try:
        results = maximise(model, np.log([mantel_haenszel]))
    except NoConvergence:
        return Ratio.missing(NO_CONVERGENCE)
    return Ratio(float(results.params[0]), float(results.bse[0]))
