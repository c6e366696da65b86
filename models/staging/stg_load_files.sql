with

files as (

    {{ vaxlink.input_table(
        "load_files", none,
        required={
            "table_name": "string",
            "file": "string",
            "rows_read": "bigint",
            "rows_rejected": "bigint",
        },
    ) }}

)

select
    table_name as source,
    file,
    rows_read,
    rows_rejected
from files
