models:
  - name: demo_people
    description: >
      One row per simulated person, with the dates on which they would take each dose.
    data_tests:
      - vaxlink.unique_key:
          name: demo_people_key
          arguments:
            columns: [person]

  - name: demo_exposures
    description: One row per person and wave in which they would be infected if unvaccinated.
    data_tests:
      - vaxlink.unique_key:
          name: demo_exposures_key
          arguments:
            columns: [exposure]

  - name: demo_histories
    description: One row per simulated person, with the doses that they really had.
    data_tests:
      - vaxlink.unique_key:
          name: demo_histories_key
          arguments:
            columns: [person]

  - name: demo_infections
    description: One row per simulated infection, with the person's true status on that day.
    data_tests:
      - vaxlink.unique_key:
          name: demo_infections_key
          arguments:
            columns: [exposure]

  - name: demo_persons
    description: >
      The simulated list of persons, with some rows repeated and some values missing.
    config:
      meta: {key_checked_by: every_input_row_is_accounted_for}

  - name: demo_injections
    description: One row per simulated injection, some recorded twice.
    config:
      meta: {key_checked_by: every_input_row_is_accounted_for}

  - name: demo_tests
    description: >
      One row per simulated test, some recorded twice, some under a mistyped pseudonym or none.
    config:
      meta: {key_checked_by: every_input_row_is_accounted_for}

  - name: demo_hospital
    description: One row per move of a simulated stay.
    config:
      meta: {key_checked_by: every_input_row_is_accounted_for}

  - name: demo_population
    description: >
      One row per year, département and five-year age class of the simulated residents.
    data_tests:
      - vaxlink.unique_key:
          name: demo_population_key
          arguments:
            columns: [year, department, age_from]
