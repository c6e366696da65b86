"""The sections that show estimates: protection, waning, length of stay and sensitivity."""

import re

import pandas as pd

from vaxlink.report.charts import Series
from vaxlink.report.palette import GREY, INK, colour
from vaxlink.report.parts import Block, Cell, Chart, Charts, Heading, Section, Table, TableRow, Text
from vaxlink.report.source import Source
from vaxlink.settings import Settings

_SENIORITY = re.compile(r"(complete|booster\d?)_(0_3m|3_6m|3m_plus|6m_plus)")
_STEPS = {"0_3m": 0, "3_6m": 1, "3m_plus": 1.5, "6m_plus": 2}


def protection(source: Source) -> Section:
    say = source.say
    analyses = [
        analysis for analysis in source.study.analyses if analysis["method"] != "length_of_stay"
    ]
    notes = source.query("from fct_analysis_notes where method <> 'length_of_stay' order by all")
    if source.estimates.empty:
        reasons = dict.fromkeys(source.note(code) for code in notes["note_code"])
        return Section("protection", left_out=" ".join(reasons) or say("without.analysis"))

    blocks: list[Block] = [
        Text(say("protection.text", level=say.percent(source.study.settings["confidence_level"])))
    ]
    for analysis in analyses:
        name = analysis["name"]
        estimates = source.estimates[source.estimates["analysis"] == name]
        blocks.append(
            Heading(say("analysis", method=say(f"method.{analysis['method']}"), name=name))
        )
        if len(estimates):
            blocks.append(Text(_describe(source, analysis)))
        for note in notes[notes["analysis"] == name].itertuples():
            blocks.append(
                Text(
                    source.note(note.note_code) + (f" ({note.detail})" if note.detail else ""),
                    is_note=True,
                )
            )
        if analysis["method"] != "screening":
            blocks.append(Charts([*_ratio_charts(source, analysis), *_residual_risk(source, name)]))
        # The test-negative design sets its subgroups side by side; the others, their ages.
        by, across = (
            ("method", "subgroup")
            if analysis["method"] == "test_negative"
            else ("subgroup", "age_group")
        )
        keys = (
            ["test_negative", "cox", "chained"]
            if by == "method"
            else source.ordered(by, estimates[by])
        )
        for key in [key for key in keys if key in set(estimates[by])]:
            caption = (
                say(f"table.{key}")
                if by == "method"
                else say("table.subgroup", subgroup=source.label(by, key))
            )
            blocks.append(_estimate_table(source, caption, estimates[estimates[by] == key], across))
    return Section("protection", blocks)


def _describe(source: Source, analysis: Settings) -> str:
    start, end = source.model_period(analysis)
    reference = source.say.inline(source.label("status", analysis["reference_status"]))
    words = [
        source.say(f"about.{analysis['method']}"),
        source.say("about.scope", start=start, end=end, reference=reference),
    ]
    words += [source.say("about.ages", age=analysis["min_age"])] if source.run["has_ages"] else []
    words += (
        [source.say("about.omicron")]
        if analysis["variant"] == "omicron" and analysis["method"] != "test_negative"
        else []
    )
    return " ".join(words)


def _ratio_charts(source: Source, analysis: Settings) -> list[Chart]:
    estimates = source.widest_estimates(analysis["name"]).dropna(subset="ratio")
    charts = []
    for outcome in source.ordered("outcome", estimates["outcome"]):
        rows = estimates[estimates["outcome"] == outcome].set_index("status")
        rows = rows.loc[source.ordered("status", rows.index)]
        title = source.say("protection.chart", outcome=source.label("outcome", outcome))
        if rows["age_group"].iloc[0] != "all":
            title += f", {source.say.inline(source.label('age_group', rows['age_group'].iloc[0]))}"
        points = source.points(rows, "ratio", "ratio_ci_low", "ratio_ci_high")
        charts.append(source.paint.intervals(title, points, is_ratio=True))
    return charts


def _residual_risk(source: Source, analysis: str) -> list[Chart]:
    weekly = source.query(
        "from fct_residual_risk where analysis = ? and subgroup = 'all' and region = 'all' order by week",
        analysis,
    )
    if len(weekly) < 2:
        return []
    title = source.say("protection.residual", peak=source.say.date(weekly["peak_week"].iloc[0]))
    return [
        source.paint.over_time(title, [Series("", INK, weekly.set_index("week")["relative_risk"])])
    ]


def _estimate_table(source: Source, caption: str, estimates: pd.DataFrame, across: str) -> Table:
    say = source.say
    columns = source.ordered(across, estimates[across])

    def cell(row: pd.Series | None) -> Cell:
        if row is None or pd.isna(row.ratio):
            return Cell(say.number(None), doubt="" if row is None else source.note(row.note_code))
        figures = [
            say.number(100 * value)
            for value in (row.effectiveness, row.effectiveness_ci_low, row.effectiveness_ci_high)
        ]
        if row.method == "cox":
            figures = [
                say.number(value, 2) for value in (row.ratio, row.ratio_ci_low, row.ratio_ci_high)
            ]
        return Cell(figures[0], say.interval(*figures[1:]), source.note(row.note_code))

    cells = {(row.outcome, row.status, row[across]): row for _, row in estimates.iterrows()}
    rows = []
    for outcome in source.ordered("outcome", estimates["outcome"]):
        rows.append(TableRow(source.label("outcome", outcome)))
        for status in source.ordered(
            "status", estimates.loc[estimates["outcome"] == outcome, "status"]
        ):
            rows.append(
                source.status_row(
                    status, [cell(cells.get((outcome, status, column))) for column in columns]
                )
            )
    return Table(caption, [source.label(across, column) for column in columns], rows)


def waning(source: Source) -> Section:
    say = source.say
    charts: dict[str, Chart] = {}
    shown: set[str] = set()
    for analysis in source.study.analyses:
        estimates = source.widest_estimates(analysis["name"]).dropna(subset="ratio")
        for outcome in [
            outcome
            for outcome in source.ordered("outcome", estimates["outcome"])
            if outcome not in charts
        ]:
            rows = estimates[estimates["outcome"] == outcome].set_index("status")
            matches = {
                status: match
                for status in source.ordered("status", rows.index)
                if (match := _SENIORITY.fullmatch(status))
            }
            if len(matches) < 2:
                continue
            points = source.points(
                rows.loc[list(matches)],
                "effectiveness",
                "effectiveness_ci_low",
                "effectiveness_ci_high",
            )
            points["family"] = [match[1] for match in matches.values()]
            points["step"] = [_STEPS[match[2]] for match in matches.values()]
            title = f"{source.label('outcome', outcome)} ({analysis['name']})"
            charts[outcome] = source.paint.by_seniority(title, points, say.words["waning.steps"])
            shown |= set(matches)
    if not charts:
        return source.without("waning", "seniority")

    blocks: list[Block] = [
        Text(say("waning.text")),
        Charts(list(charts.values()), source.legend(source.ordered("status", shown))),
    ]
    contrasts = source.query("from fct_contrasts where subgroup = 'all'")
    for (_, status, against), pair in contrasts.groupby(["analysis", "status", "reference_status"]):
        ages = source.ordered("age_group", pair["age_group"])
        cells = {
            (row.outcome, row.age_group): _ratio_cell(source, row) for _, row in pair.iterrows()
        }
        table_rows = [
            TableRow(
                source.label("outcome", outcome),
                [cells.get((outcome, age), Cell(say.number(None))) for age in ages],
            )
            for outcome in source.ordered("outcome", pair["outcome"])
        ]
        labels = {
            "status": source.label("status", status),
            "reference": source.label("status", against),
        }
        blocks.append(
            Table(
                say("waning.contrast", **labels),
                [source.label("age_group", age) for age in ages],
                table_rows,
            )
        )
    return Section("waning", blocks)


def _ratio_cell(source: Source, row: pd.Series) -> Cell:
    number = source.say.number
    below = (
        ""
        if pd.isna(row.ratio)
        else source.say.interval(number(row.ratio_ci_low, 2), number(row.ratio_ci_high, 2))
    )
    return Cell(number(row.ratio, 2), below, source.note(row.note_code))


def length_of_stay(source: Source) -> Section:
    say = source.say
    lengths = source.query("from fct_length_of_stay order by analysis, measure desc, variant")
    if lengths.empty:
        notes = source.query(
            "select note_code from fct_analysis_notes where method = 'length_of_stay'"
        )
        return source.without(
            "length_of_stay", notes["note_code"].iloc[0] if len(notes) else "analysis"
        )

    blocks: list[Block] = [Text(say("length_of_stay.text"))]
    for analysis, measures in lengths.groupby("analysis"):
        rows, charts = [], []
        for measure, variants in measures.groupby("measure", sort=False):
            rows.append(TableRow(say(f"measure.{measure}")))
            for row in variants.itertuples():
                doubt = say("unreliable") if row.stays < source.study.settings["min_events"] else ""
                figures = [
                    Cell(say.number(days, 1), doubt=doubt)
                    for days in (row.median_days, row.mean_days)
                ]
                rows.append(
                    TableRow(
                        row.variant.title(),
                        [Cell(say.number(row.stays)), Cell(say.number(row.open_stays)), *figures],
                    )
                )
            ratios = source.query(
                "select *, ratio as value, ratio_ci_low as low, ratio_ci_high as high from fct_adjusted_ratios "
                "where analysis = ? and measure = ? and ratio is not null order by factor desc, level",
                analysis,
                measure,
            )
            if len(ratios):
                ratios["label"] = [
                    _level(source, *pair)
                    for pair in zip(ratios["factor"], ratios["level"], strict=True)
                ]
                ratios["colour"] = [
                    colour(r.level) if r.factor == "status" else GREY for r in ratios.itertuples()
                ]
                references = dict.fromkeys(
                    say.inline(_level(source, r.factor, r.reference_level))
                    for r in ratios.itertuples()
                )
                title = say(
                    "length_of_stay.chart",
                    measure=say(f"measure.{measure}"),
                    references=", ".join(references).replace("delta", "Delta"),
                )
                charts.append(source.paint.intervals(title, ratios, is_ratio=True))
        blocks += [
            Table(say("length_of_stay.table"), say.words["length_of_stay.headers"], rows),
            Charts(charts),
        ]
    return Section("length_of_stay", blocks)


def _level(source: Source, factor: str, level: str) -> str:
    return (
        level.title()
        if factor == "variant"
        else source.label("status" if factor == "status" else "age_group", level)
    )


def sensitivity(source: Source) -> Section:
    say = source.say
    blocks: list[Block] = []
    for analysis in source.study.analyses:
        keys = ["analysis", "outcome", "subgroup", "age_group", "status"]
        refits = source.query(
            "from fct_sensitivity where analysis = ? and is_reliable", analysis["name"]
        )
        refits = refits.merge(
            source.widest_estimates(analysis["name"])[keys].astype(refits[keys].dtypes)
        )
        if refits.empty:
            continue
        scenarios = [name for name in say.words["scenarios"] if name in set(refits["scenario"])]
        rows = []
        for outcome in source.ordered("outcome", refits["outcome"]):
            rows.append(TableRow(source.label("outcome", outcome)))
            of_outcome = refits[refits["outcome"] == outcome]
            for status in source.ordered("status", of_outcome["status"]):
                fits = of_outcome[of_outcome["status"] == status].set_index("scenario")
                figures = [
                    fits["effectiveness"].iloc[0],
                    *fits["scenario_effectiveness"][scenarios],
                ]
                rows.append(
                    source.status_row(
                        status, [Cell(say.number(100 * figure, 1)) for figure in figures]
                    )
                )
        headers = [
            say("sensitivity.published"),
            *(say.words["scenarios"][name] for name in scenarios),
        ]
        ages = say.inline(source.label("age_group", refits["age_group"].iloc[0]))
        blocks.append(
            Table(say("sensitivity.table", name=analysis["name"], ages=ages), headers, rows)
        )
    if not blocks:
        return source.without("sensitivity", "sensitivity")
    return Section("sensitivity", [Text(say("sensitivity.text")), *blocks])
