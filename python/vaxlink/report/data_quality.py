"""The sections on the data themselves: exclusions, linkage and the gate."""

from vaxlink.quality.checks import Check, count_results
from vaxlink.report.charts import Series
from vaxlink.report.language import Language
from vaxlink.report.palette import INK
from vaxlink.report.parts import Block, Cell, Charts, Section, Table, TableRow, Text
from vaxlink.report.source import Source


def exclusions(source: Source) -> Section:
    say = source.say
    flow = source.query(
        f"select source, label_{say.code} as label, records from fct_exclusions order by sort_order"
    )
    rows = []
    for table, title in say.words["sources"].items():
        fates = flow[flow["source"] == table]
        total = fates["records"].sum()
        rows += [TableRow(title)] if total else []
        rows += [
            TableRow(
                fate.label,
                [Cell(say.number(fate.records)), Cell(say.percent(fate.records / total, 1))],
            )
            for fate in fates.itertuples()
        ]
    blocks: list[Block] = [Table(say("exclusions.table"), say.words["exclusions.headers"], rows)]

    steps = source.query(
        "from fct_test_negative_flow where analysis in (select analysis from "
        "fct_test_negative_sample)"
    )
    if len(steps):
        counts = steps.pivot(
            index=["sort_order", "step"], columns="analysis", values="records"
        ).droplevel(0)
        rows = [
            TableRow(say.words["steps"][step], [Cell(say.number(n)) for n in row])
            for step, row in counts.iterrows()
        ]
        blocks.append(Table(say("exclusions.test_negative"), list(counts.columns), rows))
    return Section("exclusions", blocks)


def linkage(source: Source) -> Section:
    say = source.say
    weekly = source.query("from fct_linkage_quality order by source desc, week")
    if weekly.empty:
        return source.without("linkage", "needs_registers")
    charts = []
    for register, rows in weekly.groupby("source", sort=False):
        rate = say.percent(rows["linked_records"].sum() / rows["records"].sum(), 1)
        title = say("linkage.chart", source=say.words["sources"][register], rate=rate)
        line = Series(register, INK, rows.set_index("week")["match_rate"])
        charts.append(source.paint.over_time(title, [line], is_share=True))
    policy = say(f"linkage.{source.study.settings['unlinked']}")
    return Section("linkage", [Text(f"{say('linkage.text')} {policy}"), Charts(charts)])


def gate(source: Source) -> Section:
    frame = source.query("from fct_quality_checks order by check_name")
    rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
    checks = [Check(**row) for row in rows]
    return Section("gate", check_blocks(source.say, checks))


def check_blocks(say: Language, checks: list[Check]) -> list[Block]:
    """The count of each result, and every check that did not pass."""
    blocks: list[Block] = [Text(say("gate.text", **count_results(checks)))]
    rows = [
        TableRow(
            check.check_name,
            [
                Cell(say.words["results"][check.result]),
                Cell(
                    say.number(check.observed, 0 if (check.observed or 0) % 1 == 0 else 3),
                    check.threshold,
                ),
                Cell(say.words["advice"].get(check.check_name) or check.detail or ""),
            ],
        )
        for result in ("errored", "failed", "warned")
        for check in checks
        if check.result == result
    ]
    return blocks + (
        [Table(say("gate.table"), say.words["gate.headers"], rows, is_prose=True)] if rows else []
    )
