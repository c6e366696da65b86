models:
  - name: int_doses
    description: One row per person and day with an injection, numbered in order, up to the last day that matters.
    data_tests:
      - vaxlink.unique_key:
          name: int_doses_key
          arguments:
            columns: [person_id, dose_number]

  - name: int_courses
    description: >
      One row per vaccinated person: the doses that their primary course needs, and the day that
      each milestone starts.
    data_tests:
      - vaxlink.unique_key:
          name: int_courses_key
          arguments:
            columns: [person_id]

  - name: int_milestones
    description: >
      One row per person and spell at their furthest milestone, with the day that its seniority
      counts from.
    config:
      meta: {key_checked_by: int_person_intervals_key}

  - name: int_seniority_bands
    description: >
      One row per status that registers can give, with its milestone and days of seniority.
    data_tests:
      - vaxlink.unique_key:
          name: int_seniority_bands_key
          arguments:
            columns: [status_id]

  - name: int_status_intervals
    description: One row per person and spell in one vaccination status.
    config:
      meta: {key_checked_by: int_person_intervals_key}

  - name: int_prior_infections
    description: >
      One row per person with a positive test and spell in one prior-infection group.
    data_tests:
      - vaxlink.unique_key:
          name: int_prior_infections_key
          arguments:
            columns: [person_id, prior_infection]

  - name: int_age_intervals
    description: One row per resident and spell in one age band.
    config:
      meta: {key_checked_by: int_person_intervals_key}

  - name: int_person_intervals
    description: >
      One row per resident and spell in one cell: region, age band, status and prior infection.
      Events and population both come from it, so they agree.
    data_tests:
      - vaxlink.unique_key:
          name: int_person_intervals_key
          arguments:
            columns: [person_id, valid_from]
