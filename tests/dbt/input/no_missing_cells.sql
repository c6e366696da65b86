{{ config(meta={
    "advice": "Rows are missing from the aggregate file, which looks truncated. Download it again, whole.",
    "threshold": "missing_cell_population",
}) }}

with

cells as (

    select *, lead(date) over series as next_date, lag(date) over series as previous_date
    from {{ ref('int_count_rows') }}
    where left_out_reason is null
    window series as (partition by region, age_band, status order by date)

)

-- A file leaves out cells with nobody in them. One that was well filled the day before is lost, as
-- is a first day without the unvaccinated. With no population column, tests measure its size.
select cells.date + 1 as missing_date, cells.region, cells.age_band, cells.status
from cells
cross join {{ ref('int_period') }} as period
where
    coalesce(cells.next_date, period.end_date + 1) > cells.date + 1
    and coalesce(cells.population, cells.pcr) >= {{ var('missing_cell_population') }}
union all
select cells.date - 1 as missing_date, cells.region, cells.age_band, cells.status
from cells
cross join {{ ref('int_period') }} as period
where cells.status = 'unvaccinated' and cells.previous_date is null and cells.date > period.start_date
