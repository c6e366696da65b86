models:
  - name: fct_quality_measures
    description: >
      One row per measure and scope: what the Great Expectations suites judge. A measure that does
      not apply has no row.
    data_tests:
      - vaxlink.unique_key:
          name: fct_quality_measures_key
          arguments:
            columns: [measure, scope]
    columns:
      - name: measure
        data_type: string
        description: What is measured.
      - name: scope
        data_type: string
        description: The table, place or date that it is measured on.
      - name: value
        data_type: double
        description: The figure.
