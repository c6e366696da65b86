models:
  - name: int_areas
    description: >
      One row per region and age band, and area and age group that is reported and holds them.
    data_tests:
      - vaxlink.unique_key:
          name: int_areas_key
          arguments:
            columns: [region, age_band, area, age_group]

  - name: int_status_memberships
    description: One row per status and reported status that holds it, itself included.
    data_tests:
      - vaxlink.unique_key:
          name: int_status_memberships_key
          arguments:
            columns: [status, reported_status]

  - name: int_pooled_population
    description: >
      One row per day, area, age group and status or group. Pooling comes before any division.
    data_tests:
      - vaxlink.unique_key:
          name: int_pooled_population_key
          arguments:
            columns: [date, region, age_group, status]

  - name: int_pooled_events
    description: >
      One row per day, area, age group, status or group, and outcome that has events.
    data_tests:
      - vaxlink.unique_key:
          name: int_pooled_events_key
          arguments:
            columns: [date, region, age_group, status, outcome]

  - name: int_period_days
    description: One row per kind of period and day in it.
    data_tests:
      - vaxlink.unique_key:
          name: int_period_days_key
          arguments:
            columns: [period, date]

  - name: int_period_rates
    description: >
      One row per period, area, age group, status and outcome, with the sum of its daily rates.
    data_tests:
      - vaxlink.unique_key:
          name: int_period_rates_key
          arguments:
            columns: [period, period_start, region, age_group, status, outcome]

  - name: int_standardised_rates
    description: >
      One row per period, age group, status and outcome that has a directly standardised rate.
    data_tests:
      - vaxlink.unique_key:
          name: int_standardised_rates_key
          arguments:
            columns: [period, period_start, age_group, status, outcome]
