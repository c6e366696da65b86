-- Dossier 90, Table 3: protection from a complete course in the third wave, by subgroup.
{{ vaxlink.protection_table(
    "analysis = 'third_wave' and method <> 'cox' and status = 'complete_no_booster'", digits=1
) }}
