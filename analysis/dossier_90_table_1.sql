-- Dossier 90, Table 1: protection against symptomatic infection in the third wave.
select
    estimates.subgroup,
    estimates.outcome,
    estimates.status,
    round(100 * estimates.effectiveness, 1) as protection_percent,
    round(100 * estimates.effectiveness_ci_low, 1) as ci_low,
    round(100 * estimates.effectiveness_ci_high, 1) as ci_high,
    estimates.events as cases,
    estimates.reference_events as reference_cases,
    estimates.is_reliable,
    estimates.note
from {{ ref('fct_effectiveness') }} as estimates
inner join {{ ref('dim_status') }} as statuses on estimates.status = statuses.status
inner join {{ ref('dim_outcome') }} as outcomes on estimates.outcome = outcomes.outcome
where
    estimates.analysis = 'third_wave'
    and estimates.method = 'test_negative'
    and estimates.subgroup in ('all', 'comorbidity')
order by estimates.subgroup, outcomes.sort_order, statuses.sort_order
