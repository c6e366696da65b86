-- November 2021, Table 2: protection against admission and critical care, by status and age band.
{{ vaxlink.protection_table("analysis = 'hospital' and age_group <> '20+'") }}
