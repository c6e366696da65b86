-- March 2022, Tables A.1: shares and rates by status over the last four weeks, at 60-79 and 80+.
select
    incidence.age_group,
    incidence.status,
    incidence.outcome,
    incidence.events,
    incidence.mean_population,
    incidence.share_of_events,
    incidence.share_of_population,
    round(incidence.rate_per_100k * case when outcomes.level = 'test' then 1 else 10 end) as rate,
    case when outcomes.level = 'test' then 100000 else 1000000 end as per,
    incidence.is_reliable
from {{ ref('fct_incidence') }} as incidence
inner join {{ ref('dim_status') }} as statuses on incidence.status = statuses.status
inner join {{ ref('dim_outcome') }} as outcomes on incidence.outcome = outcomes.outcome
where
    incidence.period = 'last_28_days'
    and incidence.region = 'all'
    and incidence.age_group in ('60-79', '80+')
    and incidence.status in (
        'unvaccinated', 'partial', 'complete_no_booster', 'complete_0_3m', 'complete_3m_plus',
        'boosted', 'booster_0_3m', 'booster_3m_plus', 'all'
    )
    and incidence.outcome <> 'pcr_symptomatic'
    and incidence.outcome not like '%for_covid'
order by incidence.age_group, statuses.sort_order, outcomes.sort_order
