"""The section on how far the estimates move under other assumptions."""

from vaxlink.report.parts import Cell, Section, Table, TableRow, Text
from vaxlink.report.source import Source

_KEYS = ["outcome", "subgroup", "age_group", "status"]


def sensitivity(source: Source) -> Section:
    tables = [
        table for analysis in source.study.analyses if (table := _table(source, analysis["name"]))
    ]
    if not tables:
        return source.without("sensitivity", "sensitivity")
    return Section("sensitivity", [Text(source.say("sensitivity.text")), *tables])


def _table(source: Source, analysis: str) -> Table | None:
    say = source.say
    refits = source.query("from fct_sensitivity where analysis = ? and is_reliable", analysis)
    if not refits.empty:
        refits = refits.merge(source.widest_estimates(analysis)[_KEYS])
    if refits.empty:
        return None
    scenarios = [name for name in say.words["scenarios"] if name in set(refits["scenario"])]
    rows = []
    for outcome in source.ordered("outcome", refits["outcome"]):
        rows.append(TableRow(source.label("outcome", outcome)))
        of_outcome = refits[refits["outcome"] == outcome]
        for status in source.ordered("status", of_outcome["status"]):
            fits = of_outcome[of_outcome["status"] == status].set_index("scenario")
            figures = [fits["effectiveness"].iloc[0], *fits["scenario_effectiveness"][scenarios]]
            rows.append(
                source.status_row(status, [Cell(say.number(100 * figure, 1)) for figure in figures])
            )
    headers = [say("sensitivity.published"), *(say.words["scenarios"][name] for name in scenarios)]
    ages = source.inline("age_group", refits["age_group"].iloc[0])
    return Table(say("sensitivity.table", name=analysis, ages=ages), headers, rows)
