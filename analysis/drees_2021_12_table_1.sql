-- December 2021, Table 1: shares and rates by status over the last four weeks, ages 20 and over.
{{ vaxlink.rates_table(
    ["20+"],
    [
        "unvaccinated", "partial", "complete_no_booster", "complete_0_3m", "complete_3_6m",
        "complete_6m_plus", "boosted", "all",
    ],
) }}
