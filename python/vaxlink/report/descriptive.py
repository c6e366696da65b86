"""The sections that describe: shares, rates, curves, population, regions and coverage."""

from collections.abc import Callable

import pandas as pd

from vaxlink.report.charts import Series
from vaxlink.report.palette import GREY, INK, colour
from vaxlink.report.parts import Block, Cell, Charts, Section, Table, TableRow, Text
from vaxlink.report.source import BROAD_STATUSES, Source

# In a smaller group, one event would set the scale of a whole chart.
_SMALLEST_SHARE_DRAWN = 0.02
_HOSPITAL = ["admission", "critical_care", "death"]
_TABLE_OUTCOMES = [
    "pcr",
    "pcr_positive",
    "pcr_positive_symptomatic",
    *_HOSPITAL,
    *(f"{event}_pcr_positive" for event in _HOSPITAL),
]


def shares(source: Source) -> Section:
    say, recent = source.say, source.recent
    if recent.empty:
        return source.without("shares", "no_recent")
    statuses = [
        status for status in [*BROAD_STATUSES, "unknown"] if status in set(recent["status"])
    ]
    bars = recent.pivot(index="outcome", columns="status", values="share_of_events")
    bars = bars.loc[[outcome for outcome in source.outcomes if outcome in bars.index]]
    bars.index = [source.label("outcome", outcome) for outcome in bars.index]
    if source.run["has_population"]:
        people = recent.groupby("status")["share_of_population"].first()
        bars = pd.concat([people.to_frame(say("population")).T, bars])
    series = [Series(status, colour(status), bars[status]) for status in statuses]
    chart = source.paint.stacked_shares(say("shares.chart", **source.recent_scope), series)

    def share(row: pd.Series) -> Cell:
        return Cell(say.percent(row.share_of_events), say.figure(row.events))

    table = _by_status_and_outcome(
        source, say("shares.table", **source.recent_scope), share, _TABLE_OUTCOMES
    )
    return Section(
        "shares", [Text(say("shares.text")), Charts([chart], source.legend(statuses)), table]
    )


def rates(source: Source) -> Section:
    say, recent = source.say, source.recent
    if recent["rate_per_100k"].isna().all():
        return source.without(
            "rates", "no_recent" if source.run["has_population"] else "no_population"
        )

    charts = []
    for outcome in source.outcomes:
        rows = recent[(recent["outcome"] == outcome) & recent["rate_per_100k"].notna()].set_index(
            "status"
        )
        rows = rows.loc[[status for status in BROAD_STATUSES if status in rows.index]]
        if len(rows):
            points = source.points(rows, "rate_per_100k", "rate_ci_low", "rate_ci_high")
            title = say("per_100k", outcome=source.label("outcome", outcome))
            charts.append(source.paint.intervals(title, points, is_ratio=False))

    def crude(row: pd.Series) -> Cell:
        # DREES gives tests per 100,000 and hospital events per million.
        scale = 1 if row.outcome.startswith("pcr") else 10
        return Cell(say.figure(scale * row.rate_per_100k), doubt=_doubt(source, row))

    def standardised(row: pd.Series) -> Cell:
        below = say("rates.crude", rate=say.figure(row.rate_per_100k))
        return Cell(say.figure(row.standardised_rate_per_100k), below, _doubt(source, row))

    blocks: list[Block] = [
        Text(say("rates.text")),
        Charts(charts),
        _by_status_and_outcome(
            source, say("rates.table", **source.recent_scope), crude, _TABLE_OUTCOMES
        ),
    ]
    if source.run["has_ages"]:
        caption = say("rates.standardised", **source.recent_scope)
        blocks.append(_by_status_and_outcome(source, caption, standardised, source.outcomes))
    return Section("rates", blocks)


def curves(source: Source) -> Section:
    daily = source.query(
        "select date, status, outcome, if(population >= greatest(?, ? * sum(population) "
        "over (partition by date, outcome)), rate_7d_per_100k, null) as rate "
        "from fct_daily_incidence where age_group = ? and list_contains(?, status)",
        source.study.settings["min_population"],
        _SMALLEST_SHARE_DRAWN,
        source.age_group,
        BROAD_STATUSES,
    )
    if daily["rate"].isna().all():
        return source.without(
            "curves", "too_small" if source.run["has_population"] else "no_population"
        )
    statuses = [status for status in BROAD_STATUSES if status in set(daily["status"])]
    charts = []
    for outcome in source.outcomes:
        lines = daily[daily["outcome"] == outcome].pivot(
            index="date", columns="status", values="rate"
        )
        series = [Series(status, colour(status), lines[status]) for status in statuses]
        title = source.say("per_100k", outcome=source.label("outcome", outcome))
        charts.append(source.paint.over_time(title, series))
    text = source.say(
        "curves.text",
        share=source.say.percent(_SMALLEST_SHARE_DRAWN),
        ages=source.inline("age_group", source.age_group),
    )
    return Section("curves", [Text(text), Charts(charts, source.legend(statuses))])


def population(source: Source) -> Section:
    daily = source.query(
        "select date, age_group, status, population from fct_daily_incidence "
        "where outcome = 'pcr' and status_level = 'status' and population is not null"
    )
    if daily.empty:
        return source.without("population", "no_population")
    statuses = source.ordered("status", daily["status"])
    charts = []
    for age_group in [
        group for group in (source.age_group, "60-79", "80+") if group in set(daily["age_group"])
    ]:
        people = daily[daily["age_group"] == age_group].pivot(
            index="date", columns="status", values="population"
        )
        people = people.div(people.sum(axis=1), axis=0)
        series = [
            Series(status, colour(status), people[status])
            for status in statuses
            if status in people
        ]
        charts.append(
            source.paint.over_time(
                source.label("age_group", age_group), series, is_share=True, is_stacked=True
            )
        )
    return Section(
        "population", [Text(source.say("population.text")), Charts(charts, source.legend(statuses))]
    )


def regions(source: Source) -> Section:
    say = source.say
    if not source.run["has_regions"]:
        return source.without("regions", "regions")
    recent = source.query(
        "from fct_incidence where period = 'last_28_days' and age_group = ? and outcome = ? "
        "and rate_per_100k is not null",
        source.age_group,
        "pcr_positive",
    ).set_index(["region", "status"])
    if recent.empty or source.recent.empty:
        return source.without(
            "regions", "no_recent" if source.run["has_population"] else "no_population"
        )
    statuses = [
        status for status in [*BROAD_STATUSES, "all"] if status in recent.index.unique("status")
    ]

    def cell(region: str, status: str) -> Cell:
        if (region, status) not in recent.index:
            return Cell()
        row = recent.loc[region, status]
        return Cell(say.figure(row.rate_per_100k), doubt=_doubt(source, row))

    rows = [
        TableRow(source.label("region", region), [cell(region, status) for status in statuses])
        for region in source.ordered("region", recent.index.unique("region"))
    ]
    headers = [source.label("status", status) for status in statuses]
    return Section("regions", [Table(say("regions.table", **source.recent_scope), headers, rows)])


def coverage(source: Source) -> Section:
    say = source.say
    blocks = say.paragraphs("coverage.text")
    weekly = source.query(
        "from fct_expected_share where period = 'week' and age_group = ? order by coverage",
        source.age_group,
    )
    charts = []
    for outcome in source.outcomes[:2]:
        rows = weekly[weekly["outcome"] == outcome].set_index("coverage")
        expected = [
            Series(
                say("coverage.assumed", protection=say.percent(protection)),
                GREY if number % 2 else INK,
                line["expected_share"],
            )
            for number, (protection, line) in enumerate(rows.groupby("assumed_protection"))
        ]
        seen = rows[
            rows["vaccinated_events"] + rows["unvaccinated_events"]
            >= source.study.settings["min_events"]
        ]
        if len(seen):
            title = say("coverage.chart", outcome=source.label("outcome", outcome))
            charts.append(
                source.paint.against_coverage(
                    title, expected, seen.drop_duplicates("period_start")["observed_share"]
                )
            )
    return Section("coverage", [*blocks, Charts(charts)])


def _doubt(source: Source, row: pd.Series) -> str:
    return "" if row.is_reliable else source.say("unreliable")


def _by_status_and_outcome(
    source: Source, caption: str, cell: Callable[[pd.Series], Cell], outcomes: list[str]
) -> Table:
    """The broad statuses, each followed by those that it holds, against the reported outcomes."""
    recent = source.recent.set_index(["status", "outcome"], drop=False)
    outcomes = [outcome for outcome in outcomes if outcome in set(recent["outcome"])]
    broad = dict(source.query("select status, broad_status from dim_status").to_numpy())
    present = source.ordered("status", recent["status"])

    def row(status: str, *, is_detail: bool) -> TableRow:
        cells = [
            cell(recent.loc[status, outcome]) if (status, outcome) in recent.index else Cell()
            for outcome in outcomes
        ]
        return source.status_row(status, cells, is_detail=is_detail)

    rows = []
    for group in [status for status in [*BROAD_STATUSES, "unknown", "all"] if status in present]:
        members = [status for status in present if broad[status] == group and status != group]
        rows += [
            row(group, is_detail=False),
            *(row(member, is_detail=True) for member in members if len(members) > 1),
        ]
    return Table(caption, [source.label("outcome", outcome) for outcome in outcomes], rows)
