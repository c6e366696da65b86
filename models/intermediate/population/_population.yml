models:
  - name: int_vaccinated_population
    description: >
      One row per day and cell with vaccinated people: a running sum of entries and exits.
    data_tests:
      - vaxlink.unique_key:
          name: int_vaccinated_population_key
          arguments:
            columns: [date, region, age_band, status, prior_infection]

  - name: int_resident_population
    description: One row per year, region and age band of the resident population.
    data_tests:
      - vaxlink.unique_key:
          name: int_resident_population_key
          arguments:
            columns: [year, region, age_band]

  - name: int_unvaccinated_population
    description: >
      One row per day, region and age band: the residents less the vaccinated, floored at 0.
    data_tests:
      - vaxlink.unique_key:
          name: int_unvaccinated_population_key
          arguments:
            columns: [date, region, age_band]
