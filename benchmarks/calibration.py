"""Check on simulated samples that each estimator's 95% interval covers the planted ratio.

    python benchmarks/calibration.py [--samples N] [--seed S]

Every sample is confounded, so an estimator that failed to adjust would miss. A sample with no
estimate counts as a miss. The exit code is 1 unless every coverage is from 92% to 98%.
"""

import argparse
import math
import sys

import numpy as np
import pandas as pd
from scipy import special

from vaxlink.estimators import (
    Ratio,
    chain,
    collapse_sets,
    fit_conditional_logit,
    fit_cox,
    fit_log_logistic,
    fit_poisson,
    screening,
)

RATE_RATIO, ODDS_RATIO, HAZARD_RATIO, TIME_RATIO = 0.2, 0.153, 0.677, 0.8
PLANTED = {
    "Poisson": RATE_RATIO,
    "conditional logit": ODDS_RATIO,
    "Cox": HAZARD_RATIO,
    "chained": ODDS_RATIO * HAZARD_RATIO,
    "log-logistic": TIME_RATIO,
    "screening": RATE_RATIO,
}
LOWEST, HIGHEST = 0.92, 0.98


def statuses(is_vaccinated: np.ndarray) -> np.ndarray:
    return np.where(is_vaccinated, "vaccinated", "none")


def weekly_counts(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Person-days and events, unvaccinated then vaccinated, as coverage and risk both rise."""
    coverage = np.linspace(0.2, 0.9, 60)
    person_days = rng.uniform(2e4, 2e5, 60) * np.array([1 - coverage, coverage])
    rates = 1e-4 * np.exp(2 * coverage + rng.normal(0, 0.5, 60)) * np.array([[1], [RATE_RATIO]])
    return person_days, rng.poisson(rates * person_days)


def poisson(rng: np.random.Generator) -> Ratio:
    person_days, events = weekly_counts(rng)
    is_vaccinated, week = np.indices(events.shape).reshape(2, -1)
    cells = pd.DataFrame({"week": week, "status": statuses(is_vaccinated)})
    cells = cells.assign(events=events.ravel(), person_days=person_days.ravel())
    return fit_poisson(cells, terms=["status"], strata=["week"]).ratio(("vaccinated",), ("none",))


def screening_method(rng: np.random.Generator) -> Ratio:
    person_days, events = weekly_counts(rng)
    cells = pd.DataFrame({"reference_events": events[0], "vaccinated_events": events[1]})
    return screening(cells.assign(coverage=person_days[1] / person_days.sum(axis=0)))


def matched_sets_then_cases(rng: np.random.Generator) -> tuple[Ratio, Ratio]:
    """An odds ratio from 3,000 matched sets, and a hazard ratio among those same cases."""
    sets = 3000
    age, department = rng.integers(0, 5, sets), rng.integers(0, 10, sets)
    log_odds = -0.5 + 0.5 * age + rng.normal(0, 0.3, 10)[department]
    shifts = np.array([math.log(ODDS_RATIO), 0, 0])  # the case, then two controls
    is_vaccinated = rng.random((sets, 3)) < special.expit(log_odds[:, None] + shifts)
    rows = pd.DataFrame(
        {
            "set_id": np.arange(sets).repeat(3),
            "is_case": np.tile([True, False, False], sets),
            "status": statuses(is_vaccinated.ravel()),
        }
    )
    odds = fit_conditional_logit(collapse_sets(rows), reference="none")["vaccinated"]

    hazards = 0.008 * np.exp(0.4 * age + rng.normal(0, 0.2, 10)[department])
    hazards *= HAZARD_RATIO ** is_vaccinated[:, 0]
    days = np.floor(rng.exponential(1 / hazards))
    cases = pd.DataFrame({"status": statuses(is_vaccinated[:, 0]), "age": age, "people": 1})
    cases = cases.assign(department=department, days=days.clip(max=15), is_event=days <= 15)
    fit = fit_cox(cases, exposure="status", reference="none", adjust=["age", "department"])
    return odds, fit.ratios["vaccinated"]


def log_logistic(rng: np.random.Generator) -> Ratio:
    """1,500 stays in 10 departments, censored at extraction."""
    count = 1500
    age, department = rng.integers(0, 4, count), rng.integers(0, 10, count)
    is_vaccinated = rng.random(count) < 0.3 + 0.15 * age
    medians = np.exp(1.5 + 0.2 * age + rng.normal(0, 0.2, 10)[department])
    days = medians * TIME_RATIO**is_vaccinated * np.exp(0.55 * rng.logistic(size=count))
    extraction = rng.uniform(1, 60, count)
    stays = pd.DataFrame({"status": statuses(is_vaccinated), "age": age, "department": department})
    stays = stays.assign(days=np.minimum(days, extraction), is_ended=days <= extraction, stays=1)
    fit = fit_log_logistic(stays, factors={"status": "none", "age": None, "department": None})
    return fit.ratios["status", "vaccinated"]


def estimate_all(rng: np.random.Generator) -> dict[str, Ratio]:
    odds, hazard = matched_sets_then_cases(rng)
    return {
        "Poisson": poisson(rng),
        "conditional logit": odds,
        "Cox": hazard,
        "chained": chain(odds, hazard),
        "log-logistic": log_logistic(rng),
        "screening": screening_method(rng),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--samples", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if options.samples < 200 or options.seed < 0:
        parser.error("use at least 200 samples, and a seed of 0 or more")
    samples = [
        estimate_all(rng) for rng in np.random.default_rng(options.seed).spawn(options.samples)
    ]

    print(f"Simulated data: {options.samples} samples, seed {options.seed}, 95% intervals.")
    print(f"{'estimator':<18}{'planted':>9}{'median':>9}{'no estimate':>13}{'coverage':>10}")
    passes = []
    for name, planted in PLANTED.items():
        ratios = [sample[name] for sample in samples]
        low, high = np.transpose([ratio.interval(0.95) for ratio in ratios])
        coverage = np.mean((low <= planted) & (planted <= high))
        passes.append(LOWEST <= coverage <= HIGHEST)
        median = np.nanmedian([ratio.ratio for ratio in ratios])
        missing = sum(bool(ratio.note) for ratio in ratios)
        verdict = "ok" if passes[-1] else "OUT OF RANGE"
        print(f"{name:<18}{planted:>9.3f}{median:>9.3f}{missing:>13}{coverage:>10.1%}  {verdict}")
    return 0 if all(passes) else 1


if __name__ == "__main__":
    sys.exit(main())
