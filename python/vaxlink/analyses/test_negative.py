"""The test-negative design, its Cox models and the chain of the two."""

import math

import pandas as pd

from vaxlink.analyses.results import Analysis
from vaxlink.estimators import Ratio, chain, fit_conditional_logit, fit_cox

_MATCHING_VARIABLES = ["age_class", "sex", "department_id", "week", "has_comorbidity"]
_UNMATCHED = Ratio.missing("not_identified")


def fit_test_negative(analysis: Analysis) -> None:
    outcome = (
        "admission_pcr_positive" if analysis.options["one_step"] else "pcr_positive_symptomatic"
    )
    subgroups = analysis.options["subgroups"]
    code = "needs_registers" if analysis.run["input_kind"] == "aggregate" else "empty_sample"
    empty = []
    for subgroup in subgroups:
        sets = analysis.sample("int_tnd_sets", subgroup=subgroup).query("controls > 0")
        odds = fit_conditional_logit(sets, reference=analysis.reference) if len(sets) else {}
        cases = sets.groupby("case_status")["sets"].sum().to_dict()
        if not odds:
            analysis.add_missing(code, outcome, subgroup)
            empty.append(subgroup)
        for status, ratio in odds.items():
            analysis.add_effectiveness(
                ratio,
                cases.get(status, 0),
                cases.get(analysis.reference, 0),
                method="test_negative",
                outcome=outcome,
                subgroup=subgroup,
                age_group="all",
                status=status,
            )
        for severe, sample in analysis.sample("int_tnd_survival", subgroup=subgroup).groupby(
            "outcome"
        ):
            _add_severe(analysis, sample, odds, cases, outcome=severe, subgroup=subgroup)
    if empty:
        is_skipped = empty == subgroups
        analysis.add_note(code, "" if is_skipped else ", ".join(empty), is_skipped=is_skipped)


def _add_severe(
    analysis: Analysis,
    sample: pd.DataFrame,
    odds: dict[str, Ratio],
    cases: dict[str, int],
    *,
    outcome: str,
    subgroup: str,
) -> None:
    reference = analysis.reference
    fit = fit_cox(sample, exposure="status", reference=reference, adjust=_MATCHING_VARIABLES)
    ended = sample[sample["is_event"]]
    events = ended.groupby("status")["people"].sum().to_dict()
    caveat = analysis.sparseness(ended["people"].sum(), fit.results)
    for status, hazard in fit.ratios.items():
        place = {"outcome": outcome, "subgroup": subgroup, "age_group": "all", "status": status}
        counts = events.get(status, 0), events.get(reference, 0)
        p_value = fit.proportional_hazards.get(status, math.nan)
        analysis.add_effectiveness(
            hazard, *counts, caveat=caveat, method="cox", hazards_p_value=p_value, **place
        )
        # The chain is no better supported than its weaker link.
        weakest = min(counts[0], cases.get(status, 0)), min(counts[1], cases.get(reference, 0))
        chained = chain(odds.get(status, _UNMATCHED), hazard)
        analysis.add_effectiveness(chained, *weakest, caveat=caveat, method="chained", **place)

    if sample["has_comorbidity"].nunique() == 2:
        by_comorbidity = ended.groupby("has_comorbidity")["people"].sum()
        with_it, without = by_comorbidity.get(True, 0), by_comorbidity.get(False, 0)
        analysis.add(
            "fct_adjusted_ratios",
            method="cox",
            measure=outcome,
            subgroup=subgroup,
            factor="comorbidity",
            level="yes",
            reference_level="no",
            events=float(with_it),
            **analysis.judge(
                fit.ratio("has_comorbidity", True, False), with_it, without, caveat=caveat
            ),
        )
