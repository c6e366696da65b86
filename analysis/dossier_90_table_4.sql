-- Dossier 90, Table 4: protection by time since the last dose, over both waves.
{{ vaxlink.protection_table(
    "analysis = 'both_waves' and method <> 'cox' and status like 'complete%'", digits=1
) }}
