with

injections as (

    {{ vaxlink.input_table(
        "injections", "registers",
        required={"pseudonym": "string", "injection_date": "date", "vaccine": "string"},
        optional={"department": "string"},
    ) }}

)

select
    pseudonym,
    injection_date,
    vaccine,
    department
from injections
