"""The opening sentences, computed from the marts. Only reliable figures are put into words."""

from vaxlink.report.source import Source


def findings(source: Source) -> list[str]:
    sentences = [*_shares(source), *_rates(source), *_protection(source)] or [
        source.say("findings.none")
    ]
    warnings = len(source.query("from fct_quality_checks where result = 'warned'"))
    return [
        *sentences,
        source.say("findings.warnings", count=warnings)
        if warnings
        else source.say("findings.clean"),
    ]


def _shares(source: Source) -> list[str]:
    say = source.say
    rows = source.recent.set_index(["status", "outcome"])
    enough = max(source.study.settings["min_events"], 1)
    outcomes = [
        o
        for o in source.outcomes
        if ("unvaccinated", o) in rows.index and rows.events["all", o] >= enough
    ]
    if not outcomes:
        return []
    shares = ", ".join(
        say(
            "findings.share",
            share=say.percent(rows.share_of_events["unvaccinated", o]),
            outcome=say.inline(source.label("outcome", o)),
        )
        for o in outcomes
    )
    key = "findings.shares" if source.run["has_population"] else "findings.shares_alone"
    people = say.percent(rows.share_of_population["unvaccinated", outcomes[0]])
    return [say(key, people=people, shares=shares, **source.recent_scope)]


def _rates(source: Source) -> list[str]:
    say = source.say
    reliable = source.recent[source.recent["is_reliable"]].set_index(["outcome", "status"])[
        "rate_per_100k"
    ]
    # A hospital outcome if one is reliable, or else the tests.
    for outcome in [*source.outcomes[1:], *source.outcomes[:1]]:
        if (outcome, "unvaccinated") in reliable.index and (
            outcome,
            "fully_vaccinated",
        ) in reliable.index:
            return [
                say(
                    "findings.rates",
                    outcome=say.inline(source.label("outcome", outcome)),
                    unvaccinated=say.figure(reliable[outcome, "unvaccinated"]),
                    vaccinated=say.figure(reliable[outcome, "fully_vaccinated"]),
                )
            ]
    return []


def _protection(source: Source) -> list[str]:
    """For the first two outcomes modelled: the newest and oldest complete course, and a booster."""
    say = source.say
    sentences: dict[str, str] = {}
    for analysis in source.study.analyses:
        estimates = source.widest_estimates(analysis["name"])
        estimates = estimates[estimates["is_reliable"]]
        for outcome in source.ordered("outcome", estimates["outcome"]):
            rows = estimates[estimates["outcome"] == outcome].set_index("status")
            statuses = source.ordered("status", rows.index)
            boosted = [
                status
                for status in statuses
                if status.startswith("booster") or status.endswith("boosted")
            ]
            complete = [
                status
                for status in statuses
                if status.startswith(("complete", "fully")) and status not in boosted
            ]
            chosen = dict.fromkeys([*complete[:1], *complete[-1:], *boosted[:1]])
            if not chosen or outcome in sentences:
                continue
            figures = [
                say(
                    "findings.estimate",
                    value=say.percent(rows.effectiveness[status]),
                    interval=say.interval(
                        say.percent(rows.effectiveness_ci_low[status]),
                        say.percent(rows.effectiveness_ci_high[status]),
                    ),
                    status=say.inline(source.label("status", status)),
                )
                for status in chosen
            ]
            first = rows.iloc[0]
            who = [source.label("age_group", first.age_group)]
            if analysis["method"] == "test_negative":
                who = [say("from_age", age=analysis["min_age"])]
            who += [source.label("subgroup", first.subgroup)] if first.subgroup != "all" else []
            start, end = source.model_period(analysis)
            sentences[outcome] = say(
                "findings.protection",
                outcome=say.inline(source.label("outcome", outcome))
                + (" (Omicron)" if analysis["variant"] == "omicron" else ""),
                who=", ".join(map(say.inline, who)),
                start=start,
                end=end,
                reference=say.inline(source.label("status", first.reference_status)),
                figures=say.words["semicolon"].join(figures),
            )
    return list(sentences.values())[:2]
