with

tests as (

    {{ vaxlink.input_table(
        "tests", "registers",
        required={
            "pseudonym": "string", "sample_date": "date", "test_type": "string", "result": "string",
            "symptomatic": "string", "age": "integer", "department": "string",
        },
        optional={"symptom_days": "integer", "screening": "string", "variant": "string"},
    ) }}

)

select
    nullif(pseudonym, '') as pseudonym,
    sample_date,
    test_type,
    result,
    coalesce(cast(nullif(symptomatic, '') as boolean), false) as is_symptomatic,
    age,
    department,
    symptom_days,
    nullif(screening, '') as screening,
    nullif(variant, '') as variant
from tests
