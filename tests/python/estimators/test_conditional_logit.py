import math

import pandas as pd
import pytest
from statsmodels.discrete.conditional_models import ConditionalLogit

from vaxlink.estimators import collapse_sets, fit_conditional_logit

STATUSES = ["boosted", "complete", "partial"]


def fit_patterns(*patterns):
    sets = pd.DataFrame(patterns, columns=["case_status", "control_statuses", "sets"])
    return fit_conditional_logit(sets, reference="none")


@pytest.mark.parametrize("order", [1, -1])
def test_agrees_with_r(r_sample, r_answers, agrees, order):
    sets = collapse_sets(r_sample("matched")[::order])
    ratios = fit_conditional_logit(sets[::order], reference="none")
    assert list(ratios) == STATUSES
    for status in STATUSES:
        agrees(ratios[status], r_answers["matched"]["estimates"][f"status{status}"], 1e-5)


def test_agrees_with_statsmodels(r_sample, agrees):
    rows = r_sample("matched")
    design = pd.get_dummies(rows["status"], dtype=float)[STATUSES]
    stock = ConditionalLogit(rows["is_case"], design, groups=rows["set_id"]).fit(method="newton")
    for status, ratio in fit_conditional_logit(collapse_sets(rows), reference="none").items():
        agrees(ratio, (stock.params[status], stock.bse[status]), 1e-5)


def test_unsound_statuses_leave_the_ratio_of_discordant_pairs(agrees, note_of):
    ratios = fit_patterns(
        ("complete", "none", 10),
        ("none", "complete", 40),
        ("none", "none", 99),
        ("none", "never_a_case", 5),
        ("always_the_case", "none,complete", 5),
        ("alone", "alone,alone", 5),
        ("quasi", "quasi,none", 5),
        ("uncounted", "none", 0),
    )
    agrees(ratios.pop("complete"), (math.log(10 / 40), math.sqrt(1 / 10 + 1 / 40)), 1e-9)
    assert {status: note_of(ratio) for status, ratio in ratios.items()} == {
        "never_a_case": "no_events",
        "always_the_case": "separation",
        "alone": "not_identified",
        "quasi": "separation",
    }


def test_a_missing_reference(note_of):
    assert note_of(fit_patterns(("a", "b", 3), ("b", "a", 3))["a"]) == "no_reference"
    assert note_of(fit_patterns(("a", "none", 3))["a"]) == "no_reference_events"


def test_an_empty_sample(r_sample):
    assert fit_conditional_logit(collapse_sets(r_sample("matched")[:0]), reference="none") == {}


@pytest.mark.parametrize("controls", ["", None])
def test_a_pattern_needs_a_control(controls):
    with pytest.raises(ValueError, match="at least one control"):
        fit_patterns(("a", controls, 1))


def test_collapsing_ignores_the_order_of_controls_and_drops_unmatched_sets():
    members = {1: "Aab", 2: "bAa", 3: "Baa", 4: "A", 5: "ab"}  # the case is the capital
    rows = pd.DataFrame(
        [(key, x.isupper(), x.lower()) for key, letters in members.items() for x in letters],
        columns=["set_id", "is_case", "status"],
    )
    assert collapse_sets(rows).to_numpy().tolist() == [["a", "a,b", 2], ["b", "a,a", 1]]
    with pytest.raises(ValueError, match="more than one case"):
        collapse_sets(rows.assign(is_case=True))
