models:
  - name: fct_incidence
    description: >
      One row per period, region, age group, status and outcome. Never add or average its rates:
      pool events and person_days, or go back to the daily marts.
    data_tests:
      - vaxlink.unique_key:
          name: fct_incidence_key
          arguments:
            columns: [period, period_start, region, age_group, status, outcome]
      - vaxlink.every_row:
          name: rates_lie_within_their_intervals
          arguments:
            condition: rate_per_100k between rate_ci_low and rate_ci_high
    columns:
      - name: period
        data_type: string
        description: "{{ doc('col_period') }}"
      - name: period_start
        data_type: date
        description: "{{ doc('col_period_start') }}"
      - name: period_end
        data_type: date
        description: "{{ doc('col_period_end') }}"
      - name: region
        data_type: string
        description: "{{ doc('col_region') }}"
      - name: age_group
        data_type: string
        description: "{{ doc('col_age_group') }}"
      - name: status
        data_type: string
        description: "{{ doc('col_status') }}"
      - name: status_level
        data_type: string
        description: "{{ doc('col_status_level') }}"
      - name: outcome
        data_type: string
        description: "{{ doc('col_outcome') }}"
      - name: events
        data_type: double
        description: "{{ doc('col_events') }}"
      - name: person_days
        data_type: double
        description: >
          The daily populations of the period, added up: the denominator to pool.
      - name: days
        data_type: integer
        description: Days in the period; fewer than 7 in a week that the study period cuts.
      - name: mean_population
        data_type: double
        description: person_days over days.
      - name: share_of_events
        data_type: double
        description: This status's share of the events of all statuses, from 0 to 1.
      - name: share_of_population
        data_type: double
        description: This status's share of the people of all statuses, from 0 to 1.
      - name: rate_per_100k
        data_type: double
        description: >
          Sum over the period of each day's events per 100,000 of that day's population, as DREES
          publishes it.
      - name: rate_ci_low
        data_type: double
        description: Lower confidence limit of rate_per_100k.
      - name: rate_ci_high
        data_type: double
        description: Upper confidence limit of rate_per_100k.
      - name: person_time_rate_per_100k
        data_type: double
        description: Events per 100,000 of the mean population.
      - name: standardised_rate_per_100k
        data_type: double
        description: >
          rate_per_100k if this status had the age structure of everyone in the age group. For
          region `all`; NULL when a band has too few people in the status.
      - name: is_reliable
        data_type: boolean
        description: "{{ doc('col_is_reliable') }}"
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('col_is_simulated') }}"
