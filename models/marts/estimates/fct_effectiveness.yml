models:
  - name: fct_effectiveness
    description: >
      One row per analysis, method, outcome, subgroup, age group and status. `vaxlink run` fills it
      in the published database; `dbt build` alone leaves it empty.
    config:
      meta:
        grain: [analysis, method, outcome, subgroup, age_group, status]
    columns:
      - name: analysis
        data_type: string
        description: "{{ doc('col_analysis') }}"
      - name: method
        data_type: string
        description: "{{ doc('col_method') }}"
      - name: outcome
        data_type: string
        description: "{{ doc('col_outcome') }}"
      - name: subgroup
        data_type: string
        description: "{{ doc('col_subgroup') }}"
      - name: age_group
        data_type: string
        description: "{{ doc('col_age_group') }}"
      - name: status
        data_type: string
        description: "{{ doc('col_status') }}"
      - name: reference_status
        data_type: string
        description: "{{ doc('col_reference_status') }}"
      - name: ratio
        data_type: double
        description: "{{ doc('col_ratio') }}"
      - name: ratio_ci_low
        data_type: double
        description: "{{ doc('col_ratio_ci_low') }}"
      - name: ratio_ci_high
        data_type: double
        description: "{{ doc('col_ratio_ci_high') }}"
      - name: std_error
        data_type: double
        description: Standard error of the logarithm of the ratio.
      - name: effectiveness
        data_type: double
        description: >
          1 − ratio. For `cox`, the further protection among people who already have symptoms.
      - name: effectiveness_ci_low
        data_type: double
        description: Lower confidence limit of effectiveness.
      - name: effectiveness_ci_high
        data_type: double
        description: Upper confidence limit of effectiveness.
      - name: events
        data_type: double
        description: Events in this status that the fit used.
      - name: reference_events
        data_type: double
        description: Events in the reference status that the fit used.
      - name: dispersion
        data_type: double
        description: >
          Pearson dispersion of the Poisson fit. Well above 1, plain Poisson intervals are too
          narrow.
      - name: hazards_p_value
        data_type: double
        description: >
          Test of proportional hazards for this status in the Cox model; small values speak against
          it.
      - name: is_reliable
        data_type: boolean
        description: "{{ doc('col_is_reliable') }}"
      - name: note
        data_type: string
        description: "{{ doc('col_note') }}"
      - name: note_code
        data_type: string
        description: "{{ doc('col_note_code') }}"
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('col_is_simulated') }}"
