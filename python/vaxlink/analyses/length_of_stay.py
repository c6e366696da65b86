"""The log-logistic model of length of stay."""

from vaxlink.analyses.results import Analysis
from vaxlink.estimators import fit_log_logistic

_REFERENCES = {"variant": "delta", "status": "unvaccinated", "age_band": "40-59"}


def fit_length_of_stay(analysis: Analysis) -> None:
    stays = analysis.sample("int_stay_durations").assign(stays=1)
    if stays.empty:
        is_aggregate = analysis.run["input_kind"] == "aggregate"
        analysis.add_note("needs_registers" if is_aggregate else "empty_sample", is_skipped=True)

    for measure, sample in stays.groupby("measure"):
        references = dict(_REFERENCES)
        if references["age_band"] not in set(sample["age_band"]):
            references["age_band"] = sample["age_band"].min()
        fit = fit_log_logistic(sample, factors=references | {"department": None})
        caveat = analysis.sparseness(sample["is_ended"].sum(), fit.results)
        for (factor, level), ratio in fit.ratios.items():
            if factor not in references:
                continue
            ended = sample.groupby(factor)["is_ended"].sum()
            analysis.add(
                "fct_adjusted_ratios",
                method="length_of_stay",
                measure=measure,
                subgroup="all",
                factor=factor,
                level=level,
                reference_level=references[factor],
                events=float(ended[level]),
                **analysis.judge(
                    ratio, ended[level], ended.get(references[factor], 0), caveat=caveat
                ),
            )
