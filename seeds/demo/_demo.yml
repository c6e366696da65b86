seeds:
  - name: planted_effects
    description: >
      One row per effect that the simulator plants. `infection` is the risk of infection against the
      unvaccinated; `severity`, the risk of a stay among symptomatic cases; `reinfection`, the risk
      from 91 days after an infection; `duration`, a time ratio for the stay.
    config:
      column_types: {ratio: double}
  - name: demo_waves
    description: One row per simulated wave, with the chance of a detected infection if unvaccinated.
  - name: demo_campaign
    description: >
      One row per age class in 2020. Sizes follow INSEE's population estimates; uptake, and the
      median and decile dates of each dose, are rounded from Santé publique France's daily doses by age.
  - name: demo_risks
    description: One row per age band. Hospital risks are far above real ones, so that a small demo has stays.
  - name: demo_departments
    description: One row per département, with its 2021 population in thousands (INSEE).
    config:
      column_types: {department: string}
