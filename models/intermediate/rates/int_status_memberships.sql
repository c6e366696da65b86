select
    status,
    status as reported_status
from {{ ref('statuses') }}
where level = 'status'
union all
select
    status,
    status_group as reported_status
from {{ ref('status_groups') }}
