{# Everything in this folder differs between engines. The models use nothing else that does. #}

{% macro days_between(earlier, later) -%}
    {{ adapter.dispatch("days_between", "vaxlink")(earlier, later) }}
{%- endmacro %}

{% macro default__days_between(earlier, later) -%}
    cast(({{ later }}) - ({{ earlier }}) as integer)
{%- endmacro %}

{% macro spark__days_between(earlier, later) -%}
    datediff({{ later }}, {{ earlier }})
{%- endmacro %}


{# A whole number that differs on every row of a table, in no particular order.
   It holds only for one query, so the model that uses it must be a table. #}
{% macro row_id() -%}
    {{ adapter.dispatch("row_id", "vaxlink")() }}
{%- endmacro %}

{% macro default__row_id() -%}
    cast(rowid as integer)
{%- endmacro %}

{% macro spark__row_id() -%}
    monotonically_increasing_id()
{%- endmacro %}


{# A whole number from the first 60 bits of a text's MD5: the same on every engine. #}
{% macro portable_hash(text) -%}
    {{ adapter.dispatch("portable_hash", "vaxlink")(text) }}
{%- endmacro %}

{% macro default__portable_hash(text) -%}
    cast('0x' || substr(md5({{ text }}), 1, 15) as bigint)
{%- endmacro %}

{% macro spark__portable_hash(text) -%}
    cast(conv(substr(md5({{ text }}), 1, 15), 16, 10) as bigint)
{%- endmacro %}


{#
    A number between 0 and 1, fixed by the demo's seed, a whole-number key and the name of the draw.
#}
{% macro uniform(key, draw) -%}
    {{ adapter.dispatch("uniform", "vaxlink")(key, draw ~ ":" ~ var("demo_seed")) }}
{%- endmacro %}

{% macro default__uniform(key, stream) -%}
    ((cast(hash(xor(hash({{ key }}), hash('{{ stream }}'))) >> 12 as double) + 0.5) / power(2, 52))
{%- endmacro %}

{% macro spark__uniform(key, stream) -%}
    ((shiftrightunsigned(xxhash64({{ key }}, '{{ stream }}'), 12) + 0.5d) / power(2, 52))
{%- endmacro %}
