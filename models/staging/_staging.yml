models:
  - name: stg_persons
    description: One row per input row of persons, with partial birth dates completed.
    config:
      meta: {key_checked_by: every_input_row_is_accounted_for}

  - name: stg_injections
    description: One row per input row of injections.
    config:
      meta: {key_checked_by: every_input_row_is_accounted_for}

  - name: stg_tests
    description: One row per input row of tests.
    config:
      meta: {key_checked_by: every_input_row_is_accounted_for}

  - name: stg_hospital
    description: One row per input row of hospital.
    config:
      meta: {key_checked_by: every_input_row_is_accounted_for}

  - name: stg_population
    description: One row per input row of population.
    config:
      meta: {key_checked_by: every_input_row_is_accounted_for}

  - name: stg_counts
    description: >
      One row per row of an aggregate file, with DREES labels turned into status codes.
    config:
      meta: {key_checked_by: every_input_row_is_accounted_for}

  - name: stg_geography
    description: >
      One row per département, from the replacement geography if there is one, else from the seed.
    data_tests:
      - vaxlink.unique_key:
          name: stg_geography_key
          arguments:
            columns: [department]

  - name: stg_load_files
    description: One row per file that `vaxlink load` read.
    data_tests:
      - vaxlink.unique_key:
          name: stg_load_files_key
          arguments:
            columns: [source, file]

  - name: stg_load_info
    description: >
      One row: the kind of input and how it was loaded.
    data_tests:
      - vaxlink.unique_key:
          name: stg_load_info_key
          arguments:
            columns: [input_kind]
