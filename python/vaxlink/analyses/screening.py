"""The screening method: protection from coverage and the vaccinated share of cases."""

import pandas as pd

from vaxlink.analyses.cells import cells_by_subgroup, pooled_age_group
from vaxlink.analyses.results import Analysis
from vaxlink.estimators import Ratio, screening

_STRATUM = ["week", "region", "age_group", "outcome"]


def fit_screening(analysis: Analysis) -> None:
    pooled_age = pooled_age_group(analysis)
    for subgroup, cells in cells_by_subgroup(analysis):
        cells = cells.loc[cells["person_days"] > 0, [*_STRATUM, "status", "events", "person_days"]]
        is_reference = cells["status"] == analysis.reference
        pairs = cells[~is_reference].merge(
            cells[is_reference], on=_STRATUM, how="left", suffixes=("", "_reference")
        )
        for outcome in set(cells["outcome"]) - set(pairs["outcome"]):
            analysis.add_missing("empty_sample", outcome, subgroup)
        if pooled_age:
            pairs = pd.concat([pairs, pairs.assign(age_group=pooled_age)])

        for (age_group, status, outcome), rows in pairs.groupby(["age_group", "status", "outcome"]):
            rows = rows.dropna(subset="person_days_reference")
            strata = pd.DataFrame(
                {
                    "vaccinated_events": rows["events"],
                    "reference_events": rows["events_reference"],
                    "coverage": rows["person_days"]
                    / (rows["person_days"] + rows["person_days_reference"]),
                }
            )
            analysis.add_effectiveness(
                Ratio.missing("no_reference") if strata.empty else screening(strata),
                strata["vaccinated_events"].sum(),
                strata["reference_events"].sum(),
                method="screening",
                outcome=outcome,
                subgroup=subgroup,
                age_group=age_group,
                status=status,
            )
