"""The section on length of stay."""

import pandas as pd

from vaxlink.report.palette import GREY, colour
from vaxlink.report.parts import Block, Cell, Chart, Charts, Section, Table, TableRow, Text
from vaxlink.report.source import Source

_DIMENSIONS = {"status": "status", "age_band": "age_group"}


def length_of_stay(source: Source) -> Section:
    say = source.say
    lengths = source.query("from fct_length_of_stay order by analysis, measure desc, variant")
    if lengths.empty:
        notes = source.query("from fct_analysis_notes where method = 'length_of_stay'")
        return source.without("length_of_stay", next(iter(notes["note_code"]), "analysis"))

    blocks: list[Block] = [Text(say("length_of_stay.text"))]
    for analysis, measures in lengths.groupby("analysis"):
        rows, charts = [], []
        for measure, variants in measures.groupby("measure", sort=False):
            rows.append(TableRow(say(f"measure.{measure}")))
            rows += [_row(source, variant) for _, variant in variants.iterrows()]
            charts += _time_ratios(source, analysis, measure)
        table = Table(say("length_of_stay.table"), say.words["length_of_stay.headers"], rows)
        blocks += [table, Charts(charts)]
    return Section("length_of_stay", blocks)


def _row(source: Source, row: pd.Series) -> TableRow:
    number = source.say.number
    doubt = source.say("unreliable") if row.stays < source.study.settings["min_events"] else ""
    days = [Cell(number(value, 1), doubt=doubt) for value in (row.median_days, row.mean_days)]
    return TableRow(
        row.variant.title(), [Cell(number(row.stays)), Cell(number(row.open_stays)), *days]
    )


def _time_ratios(source: Source, analysis: str, measure: str) -> list[Chart]:
    ratios = source.query(
        "select *, ratio as value, ratio_ci_low as low, ratio_ci_high as high from "
        "fct_adjusted_ratios "
        "where analysis = ? and measure = ? and ratio is not null order by factor desc, level",
        analysis,
        measure,
    )
    if ratios.empty:
        return []

    def label(factor: str, level: str) -> str:
        return source.label(_DIMENSIONS[factor], level) if factor in _DIMENSIONS else level.title()

    rows = list(ratios.itertuples())
    ratios["label"] = [label(row.factor, row.level) for row in rows]
    ratios["colour"] = [colour(row.level) if row.factor == "status" else GREY for row in rows]
    references = dict.fromkeys(label(row.factor, row.reference_level) for row in rows)
    title = source.say(
        "length_of_stay.chart",
        measure=source.say(f"measure.{measure}"),
        references=" / ".join(references),
    )
    return [source.paint.intervals(title, ratios, is_ratio=True)]
