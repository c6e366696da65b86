-- March 2022, Tables A.1: shares and rates by status over the last four weeks, at 60-79 and 80+.
{{ vaxlink.rates_table(
    ["60-79", "80+"],
    [
        "unvaccinated", "partial", "complete_no_booster", "complete_0_3m", "complete_3m_plus",
        "boosted", "booster_0_3m", "booster_3m_plus", "all",
    ],
) }}
