"""The section on waning: protection by seniority, and the study's contrasts."""

import re

import pandas as pd

from vaxlink.report.parts import Cell, Chart, Charts, Section, Table, TableRow, Text
from vaxlink.report.source import Source

_SENIORITY = re.compile(r"(complete|booster\d?)_(0_3m|3_6m|3m_plus|6m_plus)")
_STEPS = {"0_3m": 0, "3_6m": 1, "3m_plus": 1.5, "6m_plus": 2}


def waning(source: Source) -> Section:
    say = source.say
    charts: dict[str, Chart] = {}
    shown: set[str] = set()
    for analysis in source.study.analyses:
        estimates = source.widest_estimates(analysis["name"]).dropna(subset="ratio")
        for outcome in source.ordered("outcome", set(estimates["outcome"]) - set(charts)):
            points = _points(source, estimates[estimates["outcome"] == outcome])
            if len(points) > 1:
                title = f"{source.label('outcome', outcome)} ({analysis['name']})"
                charts[outcome] = source.paint.by_seniority(
                    title, points, say.words["waning.steps"]
                )
                shown |= set(points.index)
    contrasts = _contrasts(source)
    if not charts and not contrasts:
        return source.without("waning", "seniority")
    legend = source.legend(source.ordered("status", shown))
    return Section(
        "waning", [Text(say("waning.text")), Charts(list(charts.values()), legend), *contrasts]
    )


def _points(source: Source, estimates: pd.DataFrame) -> pd.DataFrame:
    """The estimates of statuses that have a seniority band, with their family and step."""
    statuses = source.ordered("status", estimates["status"])
    matches = [match for status in statuses if (match := _SENIORITY.fullmatch(status))]
    rows = estimates.set_index("status").loc[[match[0] for match in matches]]
    points = source.points(rows, "effectiveness", "effectiveness_ci_low", "effectiveness_ci_high")
    return points.assign(
        family=[match[1] for match in matches], step=[_STEPS[match[2]] for match in matches]
    )


def _contrasts(source: Source) -> list[Table]:
    contrasts = source.query("from fct_contrasts where subgroup = 'all'")
    tables = []
    for (_, status, against), pair in contrasts.groupby(["analysis", "status", "reference_status"]):
        ages = source.ordered("age_group", pair["age_group"])
        cells = {(row.outcome, row.age_group): source.ratio_cell(row) for _, row in pair.iterrows()}
        rows = [
            TableRow(
                source.label("outcome", outcome),
                [cells.get((outcome, age), Cell()) for age in ages],
            )
            for outcome in source.ordered("outcome", pair["outcome"])
        ]
        caption = source.say(
            "waning.contrast",
            status=source.inline("status", status),
            reference=source.inline("status", against),
        )
        tables.append(Table(caption, [source.label("age_group", age) for age in ages], rows))
    return tables
