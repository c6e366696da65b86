import math

import numpy as np
import pandas as pd
import pytest
from statsmodels.duration.hazard_regression import PHReg

from vaxlink.estimators import fit_cox, likelihood

STATUSES = ["boosted", "complete", "partial"]


@pytest.fixture
def cases(r_sample):
    return r_sample("cases")


@pytest.fixture
def agrees_with_r(r_answers, agrees):
    def check(fit, sample="cases"):
        expected = r_answers[sample]["estimates"]
        for status in STATUSES:
            agrees(fit.ratios[status], expected[f"status{status}"], 1e-5)
        agrees(fit.ratio("comorbidity", "yes", "no"), expected["comorbidityyes"], 1e-5)
        agrees(fit.ratio("age", 70, 50), expected["age70"], 1e-5)

    return check


def cox(sample, *extra):
    adjust = ["age", "comorbidity", "department", *extra]
    return fit_cox(sample, exposure="status", reference="none", adjust=adjust)


def with_rows(cases, *rows):
    return pd.concat([cases, pd.DataFrame([cases.iloc[0].to_dict() | row for row in rows])])


def test_agrees_with_r(cases, r_answers, agrees_with_r):
    fit = cox(cases)
    agrees_with_r(fit)
    expected = {status: r_answers["cases"]["zph"][f"status{status}"] for status in STATUSES}
    assert fit.proportional_hazards == pytest.approx(expected, rel=1e-5)
    assert fit.results.llf == pytest.approx(r_answers["cases"]["loglike"], abs=1e-6)


def test_the_results_are_statsmodels(cases, r_answers):
    results = cox(cases).results
    position = results.model.exog_names.index("status[complete]")
    log_ratio, error = r_answers["cases"]["estimates"]["statuscomplete"]
    expected = [log_ratio - 1.959964 * error, log_ratio + 1.959964 * error]
    assert results.conf_int()[position] == pytest.approx(expected, abs=1e-5)


def test_agrees_with_statsmodels(cases, agrees):
    people = cases.loc[cases.index.repeat(cases["people"])]
    design = pd.get_dummies(people["status"], dtype=float)[STATUSES]
    stock = PHReg(people["days"], design, status=people["is_event"], ties="efron").fit()
    fit = fit_cox(cases, exposure="status", reference="none", adjust=[])
    for position, status in enumerate(STATUSES):
        agrees(fit.ratios[status], (stock.params[position], stock.bse[position]), 1e-5)


def test_expanded_and_shuffled_rows_give_the_same(cases, agrees_with_r):
    people = cases.loc[cases.index.repeat(cases["people"])].assign(people=1)
    agrees_with_r(cox(people.sample(frac=1, random_state=0)))


def test_ninety_departments_in_a_small_sample(r_sample, agrees_with_r):
    sample = r_sample("sparse_cases")
    assert (sample.groupby("department")["is_event"].sum() == 0).any()
    agrees_with_r(cox(sample), "sparse_cases")


def test_aliased_constant_and_missing_covariates_spoil_nothing(cases, agrees_with_r, note_of):
    sample = cases.assign(overseas=cases["department"] == "974", country="FR", sex=None)
    fit = cox(sample, "overseas", "country", "sex")
    agrees_with_r(fit)
    assert note_of(fit.ratio("overseas", True, False)) == "not_identified"


def test_levels_with_no_events_spoil_nothing(cases, agrees_with_r, note_of):
    censored = {"is_event": 0, "days": 15}
    fit = cox(with_rows(cases, censored | {"department": "48"}, censored | {"status": "rare"}))
    agrees_with_r(fit)
    assert note_of(fit.ratios["rare"]) == "no_events"
    assert math.isnan(fit.proportional_hazards["rare"])
    assert note_of(fit.ratio("department", "01", "48")) == "no_reference_events"


def test_a_level_that_fails_before_all_others(cases, r_answers, agrees_with_r, note_of):
    later = cases.assign(days=cases["days"] + 1)
    fit = cox(with_rows(later, {"status": "first", "days": 0, "is_event": 1}))
    agrees_with_r(fit)
    assert note_of(fit.ratios["first"]) == "separation"
    expected = r_answers["cases"]["zph"]["statuscomplete"]
    assert fit.proportional_hazards["complete"] == pytest.approx(expected, rel=1e-5)


def test_separation_by_two_columns_together(cases, agrees_with_r, note_of):
    # The new status has events only in a new department, where nobody else has one.
    fit = cox(
        with_rows(
            cases,
            {"status": "rare", "department": "48", "days": 16, "is_event": 1},
            {"status": "none", "department": "48", "days": 16, "is_event": 0},
        )
    )
    agrees_with_r(fit)
    assert note_of(fit.ratios["rare"]) == "separation"


@pytest.mark.parametrize("seed", range(40))
def test_tiny_samples_have_an_estimate_exactly_where_the_penalised_fit_settles(seed, agrees):
    rng = np.random.default_rng(seed)
    statuses, groups = rng.integers(0, 2, 9), rng.integers(0, 3, 9)
    days, is_event = rng.integers(0, 5, 9), rng.random(9) < 0.5
    design = 1.0 * np.c_[statuses, groups == 1, groups == 2]
    params = np.zeros(3)
    for _ in range(80):  # Efron's formula, event by event, with a faint ridge
        score, information = is_event @ design - 1e-9 * params, 1e-9 * np.eye(3)
        for day in set(days[is_event]):
            tied = is_event & (days == day)
            for k in range(tied.sum()):
                risks = np.exp(design @ params) * ((days >= day) - tied * k / tied.sum())
                shares = risks / risks.sum()
                centred = design - shares @ design
                score -= shares @ design
                information += (centred.T * shares) @ centred
        step = np.linalg.solve(information, score)
        params += step / max(1, np.abs(step).max())
    error = math.sqrt(np.linalg.inv(information)[0, 0])

    sample = pd.DataFrame({"days": days, "is_event": is_event, "group": groups, "people": 1})
    sample["status"] = np.array(["none", "complete"])[statuses]
    fit = fit_cox(sample, exposure="status", reference="none", adjust=["group"])
    ratio = fit.ratio("status", "complete", "none")
    if error < 100:
        agrees(ratio, (params[0], error), 1e-5)
    else:
        assert ratio.note not in ("", "no_convergence")


def test_one_event_day_has_no_trend_to_test(cases):
    fit = cox(cases.assign(days=0))
    assert not fit.ratios["complete"].note
    assert all(math.isnan(p) for p in fit.proportional_hazards.values())


def test_notes(cases, note_of):
    is_reference = cases["status"] == "none"
    for sample, note in [
        (cases[:0], "empty_sample"),
        (cases.assign(people=0), "empty_sample"),
        (cases.assign(is_event=False), "no_events"),
        (cases[~is_reference], "no_reference"),
        (cases.assign(is_event=cases["is_event"] * ~is_reference), "no_reference_events"),
        (cases.assign(department=cases["status"]), "not_identified"),
    ]:
        assert note_of(cox(sample).ratio("status", "complete", "none")) == note


def test_no_convergence(cases, monkeypatch, note_of):
    monkeypatch.setattr(likelihood, "MAX_ITERATIONS", 1)
    assert note_of(cox(cases).ratios["complete"]) == "no_convergence"


@pytest.mark.parametrize("change", [{"people": 0.5}, {"days": -1}, {"is_event": None}])
def test_impossible_rows_are_refused(cases, change):
    with pytest.raises(ValueError, match=next(iter(change))):
        cox(cases.assign(**change))
