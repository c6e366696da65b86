-- Dossier 90, Table 1: protection against symptomatic infection in the third wave.
{{ vaxlink.protection_table(
    "analysis = 'third_wave' and method = 'test_negative' and subgroup in ('all', 'comorbidity')",
    digits=1,
) }}
