with

population as (

    {{ vaxlink.input_table(
        "population", "registers",
        required={
            "year": "integer",
            "department": "string",
            "age_from": "integer",
            "population": "double",
        },
    ) }}

)

select
    year,
    department,
    age_from,
    population
from population
