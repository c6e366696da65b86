import math

import pandas as pd
import pytest

from vaxlink.estimators import fit_log_logistic

FACTORS = {"variant": "delta", "status": "none", "department": "01"}


@pytest.fixture
def stays(r_sample):
    return r_sample("stays")


@pytest.fixture
def agrees_with_r(r_answers, agrees):
    """Assert agreement on the scale and on every ratio, but for those that should have none."""

    def check(fit, sample="stays", *, without=()):
        assert fit.scale == pytest.approx(r_answers[sample]["scale"], abs=1e-4)
        for key in fit.ratios.keys() - set(without):
            agrees(fit.ratios[key], r_answers[sample]["estimates"]["".join(key)], 1e-4)

    return check


def with_rows(stays, *rows):
    return pd.concat([stays, pd.DataFrame([stays.iloc[0].to_dict() | row for row in rows])])


@pytest.mark.parametrize("order", [1, -1])
def test_agrees_with_r(stays, r_answers, agrees_with_r, order):
    fit = fit_log_logistic(stays[::order], factors=FACTORS)
    assert len(fit.ratios) == 7
    agrees_with_r(fit)
    assert fit.results.llf == pytest.approx(r_answers["stays"]["loglike"], abs=1e-6)


def test_ninety_departments_in_a_small_sample(r_sample, agrees_with_r, note_of):
    stays = r_sample("sparse_stays")
    ended = stays.groupby("department")["is_ended"].sum()
    censored = [("department", level) for level in ended.index[ended == 0]]
    fit = fit_log_logistic(stays, factors=FACTORS)
    assert {note_of(fit.ratios[key]) for key in censored} == {"no_events"}
    agrees_with_r(fit, "sparse_stays", without=censored)


def test_the_default_reference_has_the_most_stays(stays):
    heavy = with_rows(stays, {"department": "48", "stays": 1000, "is_ended": 1})
    fit = fit_log_logistic(heavy, factors={"department": None})
    assert fit.references == {"department": "48"}
    assert {level for _, level in fit.ratios} == {"01", "2A", "75", "974"}


def test_an_absent_reference_affects_only_its_factor(stays, agrees_with_r, note_of):
    fit = fit_log_logistic(stays, factors=FACTORS | {"variant": "alpha"})
    variants = [("variant", "delta"), ("variant", "omicron")]
    assert {note_of(fit.ratios[key]) for key in variants} == {"no_reference"}
    agrees_with_r(fit, without=variants)


def test_separation_and_aliasing_are_told_apart(stays, note_of):
    ended = {"status": "rare", "department": "48", "is_ended": 1}
    censored = {"status": "none", "department": "48", "is_ended": 0}
    for rows, note in ([ended], "not_identified"), ([ended, censored], "separation"):
        fit = fit_log_logistic(with_rows(stays, *rows), factors=FACTORS)
        assert note_of(fit.ratios["status", "rare"]) == note
        assert not fit.ratios["status", "complete"].note


def test_notes(stays, note_of):
    is_omicron = stays["variant"] == "omicron"
    for sample, note in [
        (stays.assign(is_ended=False), "no_events"),
        (stays.assign(is_ended=is_omicron), "no_reference_events"),
        # Durations that the model fits exactly send the scale to 0.
        (stays.assign(days=5), "no_convergence"),
        (stays.assign(days=1), "no_convergence"),
        (stays.assign(days=3 + is_omicron), "no_convergence"),
    ]:
        fit = fit_log_logistic(sample, factors=FACTORS)
        assert note_of(fit.ratios["variant", "omicron"]) == note


def test_an_empty_sample(stays):
    fit = fit_log_logistic(stays[:0], factors=FACTORS | {"department": None})
    assert fit.ratios == {}
    assert math.isnan(fit.scale)


def test_a_stay_of_no_days_is_refused(stays):
    with pytest.raises(ValueError, match="days"):
        fit_log_logistic(stays.assign(days=0), factors=FACTORS)
