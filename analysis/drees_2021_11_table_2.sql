-- November 2021, Table 2: protection against admission and critical care, by status and age band.
select
    estimates.outcome,
    estimates.status,
    estimates.age_group,
    round(100 * estimates.effectiveness, 0) as protection_percent,
    round(100 * estimates.effectiveness_ci_low, 0) as ci_low,
    round(100 * estimates.effectiveness_ci_high, 0) as ci_high,
    estimates.is_reliable,
    estimates.note
from {{ ref('fct_effectiveness') }} as estimates
inner join {{ ref('dim_status') }} as statuses on estimates.status = statuses.status
inner join {{ ref('dim_outcome') }} as outcomes on estimates.outcome = outcomes.outcome
where estimates.analysis = 'hospital' and estimates.age_group <> '20+'
order by outcomes.sort_order, statuses.sort_order, estimates.age_group
