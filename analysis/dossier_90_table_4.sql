-- Dossier 90, Table 4: protection by time since the last dose, over both waves.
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
    estimates.analysis = 'both_waves'
    and estimates.method <> 'cox'
    and estimates.status like 'complete%'
order by estimates.subgroup, outcomes.sort_order, statuses.sort_order
