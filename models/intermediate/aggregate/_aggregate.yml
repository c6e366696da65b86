models:
  - name: int_count_rows
    description: One row per distinct row of an aggregate file, with why it is left out.
    config:
      meta: {key_checked_by: no_conflicting_counts}

  - name: int_count_values
    description: One row per distinct row of an aggregate file and outcome.
    config:
      meta: {key_checked_by: int_aggregate_events_key}

  - name: int_aggregate_events
    description: >
      One row per day, cell and outcome of an aggregate file, with its Omicron events.
    data_tests:
      - vaxlink.unique_key:
          name: int_aggregate_events_key
          arguments:
            columns: [date, region, age_band, status, outcome]
