with

items as (

    {{ vaxlink.analysis_list_rows() }}

)

select * from items
