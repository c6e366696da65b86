with

distinct_persons as (

    select
        pseudonym,
        birth_date,
        department,
        sex,
        comorbidity,
        is_immunocompromised,
        primary_doses,
        count(*) as input_rows
    from {{ ref('stg_persons') }}
    group by all

)

select
    {{ vaxlink.row_id() }} as person_id,
    *
from distinct_persons
