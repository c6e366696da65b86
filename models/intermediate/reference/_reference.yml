models:
  - name: int_input_days
    description: One row per input table and date that has records.
    data_tests:
      - vaxlink.unique_key:
          name: int_input_days_key
          arguments:
            columns: [source, date]

  - name: int_period
    description: >
      One row: the study period and the extraction date.
    data_tests:
      - vaxlink.unique_key:
          name: int_period_key
          arguments:
            columns: [start_date]

  - name: int_calendar
    description: One row per day of the study period.
    data_tests:
      - vaxlink.unique_key:
          name: int_calendar_key
          arguments:
            columns: [date]

  - name: int_departments
    description: One row per département, with small integer keys for it and its region.
    data_tests:
      - vaxlink.unique_key:
          name: int_departments_key
          arguments:
            columns: [department_id]

  - name: int_ages
    description: One row per year of age, with its band.
    data_tests:
      - vaxlink.unique_key:
          name: int_ages_key
          arguments:
            columns: [age]
