"""Conditional logistic regression on one categorical exposure, for sets with one case."""

import numpy as np
import pandas as pd

from vaxlink.estimators.columns import amounts, combine, encode, flags
from vaxlink.estimators.products import tabulate
from vaxlink.estimators.ratio import Ratio
from vaxlink.estimators.stratified import StratifiedFit


def fit_conditional_logit(sets: pd.DataFrame, *, reference: str) -> dict[str, Ratio]:
    """The odds ratio of every status met against the reference.

    A row is a pattern: `case_status`, `control_statuses` (joined by commas) and `sets`, the number
    of matched sets like it. An empty sample has no statuses, and gives an empty dict.
    """
    sets = sets[amounts(sets, "sets") > 0].reset_index(drop=True)
    if sets.empty:
        return {}
    controls = sets["control_statuses"].astype(object).str.split(",").explode()
    members = pd.concat([sets["case_status"].astype(object), controls])
    codes, statuses = encode(members)
    if None in statuses or "" in statuses:
        raise ValueError("every set needs a case and at least one control, each with a status")

    # A pattern is a stratum, where a status's exposure is its number of members.
    shape = (len(sets), len(statuses))
    fit = StratifiedFit(
        tabulate(np.arange(len(sets)), codes[: len(sets)], amounts(sets, "sets"), shape),
        tabulate(members.index.to_numpy(), codes, None, shape),
        {status: number for number, status in enumerate(statuses)},
    )
    return {status: fit.ratio(status, reference) for status in statuses if status != reference}


def collapse_sets(rows: pd.DataFrame) -> pd.DataFrame:
    """Count the patterns in one row per person (`set_id`, `is_case`, `status`).

    Sets with no case or no control say nothing, and are left out.
    """
    is_case = flags(rows, "is_case")
    set_codes, set_ids = pd.factorize(rows["set_id"])
    codes, statuses = encode(rows["status"])
    if (set_codes < 0).any() or any(status is None or "," in status for status in statuses):
        raise ValueError("every row needs a set_id, and a status with no comma in it")
    cases = np.bincount(set_codes[is_case], minlength=len(set_ids))
    if (cases > 1).any():
        raise ValueError("a matched set has more than one case")

    case_codes = np.zeros(len(set_ids), dtype=int)
    case_codes[set_codes[is_case]] = codes[is_case]
    controls = tabulate(codes[~is_case], set_codes[~is_case], None, (len(statuses), len(set_ids)))
    is_matched = (cases == 1) & controls.any(axis=0)
    case_codes, controls = case_codes[is_matched], controls[:, is_matched]
    patterns, examples = combine([case_codes, *controls], len(case_codes))

    names = np.array(statuses, dtype=object)
    return pd.DataFrame(
        {
            "case_status": names[case_codes[examples]],
            "control_statuses": [",".join(names.repeat(n)) for n in controls[:, examples].T],
            "sets": np.bincount(patterns),
        }
    )
