models:
  - name: int_distinct_persons
    description: One row per person of the vaccination register, once repeated rows are merged.
    config:
      meta: {key_checked_by: no_conflicting_persons}

  - name: int_people
    description: >
      One row per person of the vaccination register. Its integer key stands for the pseudonym from
      here on.
    config:
      meta: {key_checked_by: int_residents_key}

  - name: int_residents
    description: >
      One row per person, with their département or else that of their first injection, or why they
      are left out.
    data_tests:
      - vaxlink.unique_key:
          name: int_residents_key
          arguments:
            columns: [person_id]

  - name: int_tests
    description: >
      One row per input row of tests, with what it counts for and its screening code read.
    config:
      meta: {key_checked_by: every_input_row_is_accounted_for}

  - name: int_positive_tests
    description: >
      One row per pseudonym and day with a positive RT-PCR or antigen test, linked or not, up to the
      extraction date.
    data_tests:
      - vaxlink.unique_key:
          name: int_positive_tests_key
          arguments:
            columns: [pseudonym, sample_date]

  - name: int_pcr_tests
    description: >
      One row per person and day with a conclusive RT-PCR in the study period. person_id is null
      when unlinked.
    data_tests:
      - vaxlink.unique_key:
          name: int_pcr_tests_key
          arguments:
            columns: [person_id, sample_date]
          config:
            where: person_id is not null

  - name: int_stays
    description: One row per hospital stay. end_date is null while it is open.
    data_tests:
      - vaxlink.unique_key:
          name: int_stays_key
          arguments:
            columns: [stay_id]

  - name: int_stay_tests
    description: >
      One row per stay and positive RT-PCR from the opening of its window, ranked by nearness to its
      first date.
    data_tests:
      - vaxlink.unique_key:
          name: int_stay_tests_key
          arguments:
            columns: [stay_id, sample_date]

  - name: int_hospital_events
    description: >
      One row per stay and event, on its first date, with whether a positive RT-PCR falls in the
      window.
    data_tests:
      - vaxlink.unique_key:
          name: int_hospital_events_key
          arguments:
            columns: [stay_id, event]
