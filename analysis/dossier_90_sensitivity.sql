-- Dossier 90, annex C: protection in percent under each alternative, beside the main analysis.
-- Unreliable estimates are left blank.
select
    estimates.outcome,
    estimates.status,
    {%- for analysis in [
        "both_waves_monthly", "manual_as_comorbidity", "status_a_week_earlier",
        "declared_symptoms_only", "one_step",
    ] %}
    max(case
        when estimates.analysis = '{{ analysis }}' and estimates.is_reliable
            then round(100 * estimates.effectiveness, 1)
        end) as {{ analysis }}{{ "," if not loop.last }}

{%- endfor %}
from {{ ref('fct_effectiveness') }} as estimates
inner join {{ ref('dim_status') }} as statuses on estimates.status = statuses.status
inner join {{ ref('dim_outcome') }} as outcomes on estimates.outcome = outcomes.outcome
where estimates.method <> 'cox' and estimates.subgroup = 'all'
group by estimates.outcome, estimates.status, outcomes.sort_order, statuses.sort_order
having bool_or(estimates.analysis = 'both_waves_monthly')
order by outcomes.sort_order, statuses.sort_order
