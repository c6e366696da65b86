with

hospital as (

    {{ vaxlink.input_table(
        "hospital", "registers",
        required={
            "stay_id": "string", "pseudonym": "string", "event_date": "date", "event": "string",
            "age": "integer", "department": "string",
        },
        optional={"for_covid": "string"},
    ) }}

)

select
    stay_id,
    nullif(pseudonym, '') as pseudonym,
    event_date,
    event,
    age,
    nullif(department, '') as department,
    cast(nullif(for_covid, '') as boolean) as is_for_covid
from hospital
