{# The outcome columns of an aggregate file, each with the column that gives its Omicron share. #}
{% macro count_columns() %}
    {% set columns = {
        "pcr": none,
        "pcr_symptomatic": none,
        "pcr_positive": "omicron_percent_pcr_positive",
        "pcr_positive_symptomatic": "omicron_percent_pcr_positive_symptomatic",
    } %}
    {% for event in ["admission", "critical_care", "death"] %}
        {% do columns.update({
            event: none,
            event ~ "_pcr_positive": "omicron_percent_" ~ event,
            event ~ "_pcr_positive_for_covid": "omicron_percent_" ~ event,
        }) %}
    {% endfor %}
    {{ return(columns) }}
{% endmacro %}
