select
    {{ vaxlink.row_id() }} as person_id,
    *
from {{ ref('int_distinct_persons') }}
