-- December 2021, Table 2: protection by outcome, status and age band.
{{ vaxlink.protection_table("method = 'poisson' and age_group <> '20+'") }}
