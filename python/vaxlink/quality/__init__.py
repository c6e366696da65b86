"""The gate: dbt tests on rows, Great Expectations on aggregates and estimates."""
