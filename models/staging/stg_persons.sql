with

persons as (

    {{ vaxlink.input_table(
        "persons", "registers",
        required={"pseudonym": "string", "birth_date": "string", "department": "string"},
        optional={
            "sex": "string", "comorbidity": "string", "immunocompromised": "string",
            "primary_doses": "integer",
        },
    ) }}

)

select
    nullif(pseudonym, '') as pseudonym,
    -- A year alone means 1 July; a year and month, the 15th.
    cast(case length(birth_date)
        when 0 then null
        when 4 then birth_date || '-07-01'
        when 7 then birth_date || '-15'
        else birth_date
    end as date) as birth_date,
    nullif(department, '') as department,
    sex,
    comorbidity,
    coalesce(cast(nullif(immunocompromised, '') as boolean), false) as is_immunocompromised,
    primary_doses
from persons
