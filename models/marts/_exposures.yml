exposures:
  - name: bulletin
    label: Weekly bulletin
    type: dashboard
    description: The report.html of each run.
    owner: {name: vaxlink maintainers}
    depends_on:
      - ref('fct_incidence')
      - ref('fct_daily_incidence')
      - ref('fct_effectiveness')
      - ref('fct_contrasts')
      - ref('fct_sensitivity')
      - ref('fct_residual_risk')
      - ref('fct_expected_share')
      - ref('fct_length_of_stay')
      - ref('fct_adjusted_ratios')
      - ref('fct_analysis_notes')
      - ref('fct_exclusions')
      - ref('fct_linkage_quality')
      - ref('fct_test_negative_flow')
      - ref('fct_quality_checks')
      - ref('dim_run')
      - ref('dim_analysis')
      - ref('dim_status')
      - ref('dim_outcome')
      - ref('dim_region')
      - ref('dim_age_group')
      - ref('dim_subgroup')

  - name: open_data
    label: Open-data export
    type: application
    description: The files that `vaxlink export` writes.
    owner: {name: vaxlink maintainers}
    depends_on:
      - ref('fct_daily_events')
      - ref('fct_daily_population')

  - name: paper_figures
    label: Further figures of the DREES papers
    type: analysis
    description: Data behind figures that the bulletin does not draw; docs/method.md lists them.
    owner: {name: vaxlink maintainers}
    depends_on:
      - ref('fct_age_risk')
      - ref('fct_course_dates')
      - ref('fct_test_negative_sample')

  - name: quality_gate
    label: Quality gate
    type: application
    description: The Great Expectations suites and their Data Docs.
    owner: {name: vaxlink maintainers}
    depends_on:
      - ref('fct_quality_measures')
      - ref('fct_effectiveness')
