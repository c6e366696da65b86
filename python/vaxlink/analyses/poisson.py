"""The Poisson model of the weekly notes, with its contrasts and sensitivity fits."""

from dataclasses import dataclass

import pandas as pd

from vaxlink.analyses.cells import cells_by_subgroup, pooled_age_group
from vaxlink.analyses.residual_risk import add_residual_risk
from vaxlink.analyses.results import Analysis
from vaxlink.estimators import PoissonFit, Ratio, fit_poisson

TERMS = ["age_group", "status", "outcome"]

Term = tuple[str, str, str]


@dataclass(frozen=True)
class _Fits:
    """The model by age band and, for each outcome, one with a common ratio across the bands."""

    by_band: PoissonFit
    pooled: dict[str, PoissonFit]
    pooled_age: str | None
    events: dict[Term, float]

    def model_of(self, term: Term) -> PoissonFit:
        return self.pooled[term[2]] if term[0] == self.pooled_age else self.by_band

    def ratio(self, term: Term, reference_status: str) -> Ratio:
        age_group, status, outcome = term
        if term not in self.events:
            return Ratio.missing("empty_sample")
        if age_group == self.pooled_age:
            return self.pooled[outcome].ratio((status,), (reference_status,))
        return self.by_band.ratio(term, (age_group, reference_status, outcome))

    def events_of(self, term: Term, reference_status: str) -> tuple[float, float]:
        return self.events[term], self.events.get((term[0], reference_status, term[2]), 0.0)


def fit_poisson_analysis(analysis: Analysis) -> None:
    has_formula = analysis.options["formula"] is not None
    if has_formula:
        analysis.add_note("own_formula")
    pooled_age = None if has_formula else pooled_age_group(analysis)

    for subgroup, cells in cells_by_subgroup(analysis):
        fits = _fit(analysis, cells, pooled_age)
        estimates = {
            term: analysis.add_effectiveness(
                fits.ratio(term, analysis.reference),
                *fits.events_of(term, analysis.reference),
                method="poisson",
                dispersion=fits.model_of(term).dispersion,
                **_place(subgroup, term),
            )
            for term in fits.events
            if term[1] != analysis.reference
        }
        for outcome in {term[2] for term in fits.events} - {term[2] for term in estimates}:
            analysis.add_missing("empty_sample", outcome, subgroup)
        _add_contrasts(analysis, subgroup, fits)
        _add_age_risk(analysis, subgroup, fits)
        if has_formula:
            continue
        add_residual_risk(analysis, subgroup, cells[cells["person_days"] > 0], fits.by_band)
        for scenario, changed in _scenarios(analysis, cells).items():
            refits = fits if changed.equals(cells) else _fit(analysis, changed, pooled_age)
            for term, estimate in estimates.items():
                effectiveness = 1 - refits.ratio(term, analysis.reference).ratio
                analysis.add(
                    "fct_sensitivity",
                    scenario=scenario,
                    effectiveness=estimate["effectiveness"],
                    scenario_effectiveness=effectiveness,
                    shift=effectiveness - estimate["effectiveness"],
                    is_reliable=estimate["is_reliable"],
                    **_place(subgroup, term),
                )


def _place(subgroup: str, term: Term) -> dict[str, str]:
    return {"subgroup": subgroup} | dict(zip(TERMS, term, strict=True))


def _fit(analysis: Analysis, cells: pd.DataFrame, pooled_age: str | None) -> _Fits:
    cells = cells[cells["person_days"] > 0]
    quasi = analysis.options["quasi_poisson"]
    strata = ["week", "region"]
    by_band = fit_poisson(
        cells, terms=TERMS, strata=strata, quasi=quasi, formula=analysis.options["formula"]
    )
    events = cells.groupby(TERMS)["events"].sum().to_dict()
    pooled = {}
    for outcome, rows in cells.groupby("outcome") if pooled_age else ():
        pooled[outcome] = fit_poisson(
            rows, terms=["status"], strata=[*strata, "age_group"], quasi=quasi
        )
        totals = rows.groupby("status")["events"].sum()
        events |= {(pooled_age, status, outcome): total for status, total in totals.items()}
    return _Fits(by_band, pooled, pooled_age, events)


def _scenarios(analysis: Analysis, cells: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The cells under each alternative that int_poisson_cells has a column for."""
    families = {"person_days": "population"}
    if analysis.run["input_kind"] == "registers":
        families["events"] = "unlinked"
    return {
        column.replace(replaced, family): cells.assign(**{replaced: cells[column]})
        for replaced, family in families.items()
        for column in cells
        if column.startswith(f"{replaced}_")
    }


def _add_contrasts(analysis: Analysis, subgroup: str, fits: _Fits) -> None:
    for status, against in analysis.options["contrasts"]:
        for age_group, outcome in sorted({(term[0], term[2]) for term in fits.events}):
            term = (age_group, status, outcome)
            events = fits.events_of(term, against) if term in fits.events else (0.0, 0.0)
            judged = analysis.judge(fits.ratio(term, against), *events)
            analysis.add(
                "fct_contrasts",
                reference_status=against,
                added_risk=judged["ratio"] - 1,
                **judged,
                **_place(subgroup, term),
            )


def _add_age_risk(analysis: Analysis, subgroup: str, fits: _Fits) -> None:
    terms = [
        term for term in fits.events if term[1] == analysis.reference and term[0] != fits.pooled_age
    ]
    if not terms or not analysis.run["has_ages"]:
        return
    bands = analysis.connection.sql("select age_group, sort_order from dim_age_group").fetchall()
    oldest = max((term[0] for term in terms), key=dict(bands).__getitem__)
    for term in terms:
        against = (oldest, *term[1:])
        ratio = Ratio(0.0, 0.0) if term == against else fits.by_band.ratio(term, against)
        judged = analysis.judge(ratio, fits.events[term], fits.events.get(against, 0.0))
        analysis.add("fct_age_risk", reference_age_group=oldest, **judged, **_place(subgroup, term))
