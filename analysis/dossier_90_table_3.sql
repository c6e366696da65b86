-- Dossier 90, Table 3: protection from a complete course in the third wave, by subgroup.
select
    estimates.subgroup,
    estimates.outcome,
    estimates.status,
    round(100 * estimates.effectiveness, 1) as protection_percent,
    round(100 * estimates.effectiveness_ci_low, 1) as ci_low,
    round(100 * estimates.effectiveness_ci_high, 1) as ci_high,
    estimates.is_reliable,
    estimates.note
from {{ ref('fct_effectiveness') }} as estimates
inner join {{ ref('dim_status') }} as statuses on estimates.status = statuses.status
inner join {{ ref('dim_outcome') }} as outcomes on estimates.outcome = outcomes.outcome
where
    estimates.analysis = 'third_wave'
    and estimates.method <> 'cox'
    and estimates.status = 'complete_no_booster'
order by estimates.subgroup, outcomes.sort_order, statuses.sort_order
