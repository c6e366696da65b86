select
    population.year,
    departments.region,
    ages.age_band,
    {{ vaxlink.unplaced_reason('ages.age_band', 'departments.region') }} as left_out_reason,
    {{ vaxlink.exact_sum('population.population') }} as residents,
    count(*) as input_rows
from {{ ref('stg_population') }} as population
left join {{ ref('int_departments') }} as departments
    on population.department = departments.department
left join {{ ref('int_ages') }} as ages on population.age_from = ages.age
group by all
