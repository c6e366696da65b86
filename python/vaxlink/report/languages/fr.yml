thousands: "\u202f"
decimal: ","
percent: "\u202f%"
and: " et "
interval: "{low} à {high}"
first_day: 1er
months: [janvier, février, mars, avril, mai, juin, juillet, août, septembre, octobre, novembre, décembre]

title: Covid-19 selon le statut vaccinal
subtitle: Étude {study}, du {start} au {end}
simulated: "DONNÉES SIMULÉES. Ces chiffres viennent d’une simulation et ne disent rien des vrais vaccins."
simulated.short: (simulé)
footer: Produit par vaxlink, d’après les méthodes publiées par la DREES. Ce n’est pas une publication de la DREES.
failed.title: Cette exécution n’a pas été publiée
failed.subtitle: Étude {study}. La dernière publication est inchangée.
population: Population
per_100k: "{outcome}, pour 100 000"
from_age: "{age} ans ou plus"
unreliable: "Peu fiable : trop peu d’événements ou de personnes, ou période incomplète."

findings.title: Principaux résultats
findings.share: "{share} des {outcome}"
findings.shares: >
  Du {start} au {end} ({ages}), les non-vaccinés forment {people} de la population, et comptent pour {shares}.
findings.shares_alone: Du {start} au {end} ({ages}), les non-vaccinés comptent pour {shares}.
findings.rates: >
  Sur ces jours, on compte {unvaccinated} {outcome} pour 100 000 non-vaccinés, contre {fully_vaccinated} pour
  100 000 personnes complètement vaccinées. Ces taux bruts ne tiennent pas compte de l’âge.
findings.estimate: "{value} ({interval}) pour « {status} »"
findings.protection: >
  Contre les {outcome} ({who} ; du {start} au {end}), et par rapport à « {reference} », la protection est
  estimée à {figures}.
findings.overdispersed: Ces intervalles sont trop étroits, car les comptes varient plus que le modèle ne le suppose.
findings.none: Les données sont trop peu nombreuses pour un résultat fiable.
findings.warnings: "Aucun contrôle de qualité n’a échoué. Avertissements à lire avant de citer ces chiffres : {count}."
findings.clean: Aucun contrôle de qualité n’a échoué ni donné d’avertissement.

shares.title: Parts selon le statut
shares.text: >
  Un statut est surreprésenté quand sa part des événements dépasse sa part de la population.
shares.chart: Parts du {start} au {end}, {ages}
shares.table: Part et nombre d’événements, du {start} au {end}, {ages}

rates.title: Taux
rates.text: >
  Les taux comparent les groupes comme s’ils avaient la même taille. Chacun est la somme des taux quotidiens
  de la période. Ils ne mesurent pas la protection, car les statuts diffèrent par l’âge et la santé. Les traits
  sont des intervalles de confiance ; les points creux sont peu fiables.
rates.table: Tests pour 100 000 personnes et événements hospitaliers par million, du {start} au {end}, {ages}
rates.standardised: Taux standardisés sur l’âge pour 100 000, du {start} au {end}, {ages}
rates.crude: brut {rate}

curves.title: Évolution
curves.text: Événements des sept derniers jours, {ages}. Un statut est tracé tant qu’il réunit au moins {share} des personnes.

population.title: Population selon le statut
population.text: >
  Part de la population dans chaque statut, empilée de bas en haut dans l’ordre de la légende. Les non-vaccinés
  ne sont pas dénombrés : ce sont les résidents moins les vaccinés.

protection.title: Protection
protection.text: >
  La protection vaut un moins le risque relatif. Les tableaux la donnent en pourcentage, avec son intervalle à
  {level}. Les graphiques donnent le risque relatif en échelle logarithmique, où 1 signifie aucun écart ; les
  points creux sont peu fiables.
protection.chart: "Risque relatif : {outcome}"
protection.residual: Risque une fois ôtés l’âge et le statut, rapporté à la semaine du {peak}
method.poisson: Modèle de Poisson
method.screening: Méthode de screening
method.test_negative: Étude à tests négatifs
about.poisson: Les taux hebdomadaires sont comparés entre statuts, à semaine, lieu et tranche d’âge donnés.
about.screening: La part d’un statut parmi les cas est comparée à sa part dans la population, semaine par semaine.
about.test_negative: >
  Les personnes symptomatiques testées positives sont comparées à des personnes semblables testées négatives.
  Les cas positifs sont ensuite suivis jusqu’à l’hôpital.
about.scope: La période va du {start} au {end}, et la référence est « {reference} ».
about.ages: Le champ est celui des {age} ans ou plus.
about.dispersion: La dispersion atteint {dispersion}. Quand elle est bien au-dessus de 1, les intervalles sont trop étroits.
about.quasi: Les intervalles sont ajustés sur la dispersion, qui atteint {dispersion}.
about.omicron: Seuls les événements dus à Omicron comptent.
table.subgroup: "Protection (%), {subgroup}"
table.test_negative: Protection (%) tirée de l’odds ratio apparié
table.cox: Rapport de risques instantanés parmi les cas symptomatiques ; un p faible met en doute la proportionnalité des risques
table.chained: Protection (%) contre les formes graves, tirée du produit des deux ratios

waning.title: Érosion dans le temps
waning.text: >
  Protection selon l’ancienneté du schéma ou du rappel. Un changement de variant, ou de composition des
  groupes, peut ressembler à une érosion.
waning.steps: [Moins de 3 mois, 3 à 6 mois, 6 mois ou plus]
waning.contrast: "Risque relatif de « {status} » par rapport à « {reference} »"

regions.title: Régions
regions.table: Tests RT-PCR positifs pour 100 000, du {start} au {end}, {ages}

length_of_stay.title: Durée de séjour
length_of_stay.text: >
  Séjours avec un test criblé et un statut connu. Les rapports de durée sont ajustés sur le département, l’âge,
  le variant et le statut ; sous 1, les séjours sont plus courts.
length_of_stay.table: Jours d’hôpital, selon le variant
length_of_stay.headers: [Séjours, En cours, Médiane, Moyenne]
length_of_stay.chart: "{measure} : rapports de durée, références {references}"
measure.whole_stay: Séjour entier
measure.for_covid: Séjours pour Covid
measure.critical_care: Temps en soins critiques

sensitivity.title: Sensibilité
sensitivity.text: >
  Chaque estimation fiable est refaite avec une population résidente fausse de 1 % ou 2 %, erreur qui porte tout
  entière sur les non-vaccinés, et, pour les registres, avec chaque traitement des événements non appariés.
sensitivity.table: "Protection (%) sous d’autres hypothèses : {name}, {ages}"
sensitivity.published: Publiée
scenarios:
  population_minus_2: Population −2 %
  population_minus_1: Population −1 %
  population_plus_1: Population +1 %
  population_plus_2: Population +2 %
  unlinked_reallocate: Non appariés répartis
  unlinked_exclude: Non appariés exclus
  unlinked_unvaccinated: Non appariés comme non vaccinés

coverage.title: Pourquoi la part des vaccinés parmi les patients monte avec la couverture
coverage.text:
  - >
    Aucun vaccin n’évite tous les cas : plus il y a de vaccinés, plus les cas restants se trouvent parmi eux.
    Si tout le monde était vacciné, tous les patients le seraient, si bon que soit le vaccin.
  - >
    Prenons un vaccin qui réduit le risque de 90 %. Avec 40 % de vaccinés, ceux-ci font 6 % des patients. Avec
    90 % de vaccinés, ils en font 47 %, alors que le nombre de patients a baissé de 70 %. La part des vaccinés
    parmi les patients ne dit donc rien sans la couverture.
coverage.chart: "{outcome} : part des vaccinés (en ordonnée) selon la couverture, par semaine"
coverage.assumed: Attendue pour {protection} de protection
coverage.observed: Observée

exclusions.title: Ce qui a été compté
exclusions.table: Devenir de chaque ligne reçue
exclusions.headers: [Lignes, Part]
exclusions.test_negative: Les échantillons de l’étude à tests négatifs
sources:
  persons: Personnes
  injections: Injections
  tests: Tests
  hospital: Hôpital
  population: Population
  counts: Comptes agrégés
steps:
  stays: Séjours
  stays_with_test: … avec un test positif
  stays_tested_in_time: … prélevé à temps
  stays_with_known_comorbidity: … appariés, de comorbidité connue
  stays_for_covid: … pour Covid
  tests_with_no_usable_status: Tests sans statut utilisable
  negatives: Tests négatifs éligibles
  cases: Cas
  cases_followed_up: Cas suivis jusqu’à l’hôpital
  cases_matched: Cas avec témoin
  cases_with_no_control: Cas sans témoin
  controls: Témoins

linkage.title: Appariement
linkage.text: Un enregistrement est apparié quand son pseudonyme figure dans le référentiel de la vaccination.
linkage.reallocate: Les événements non appariés sont répartis comme les appariés de mêmes jour, région et âge.
linkage.exclude: Les événements non appariés sont exclus, ce qui sous-estime les taux.
linkage.unvaccinated: Les événements non appariés comptent comme non vaccinés, ce qui surestime la protection.
linkage.chart: "{source} : part appariée chaque semaine ({rate} au total)"

gate.title: Contrôles de qualité
gate.text: "Réussis : {passed}. Avertissements : {warned}. Échecs : {failed}. Erreurs : {errored}. Sans objet : {not_applicable}."
gate.table: Contrôles non réussis
gate.headers: [Résultat, Observé, Signification]
results: {warned: Avertissement, failed: Échec, errored: Erreur}
# The warnings that a published report can carry. Failures keep the wording of the logs.
advice:
  match_rate_is_usual: Le taux d’appariement est bas ; les résultats dépendent du traitement des non appariés.
  few_records_are_left_out: Beaucoup d’enregistrements n’ont pas d’âge, de région ou de personne associée.
  no_invalid_rows: Des lignes invalides ont été écartées ; quality/rejected_rows.csv en donne la liste.
  vaccines_are_known: Certaines doses sont d’un vaccin inconnu, supposé à deux doses.
  site_is_not_small: La population est petite ; la plupart des cases seront peu fiables.
  several_regions: Les données ne couvrent qu’une région.
  every_outcome_has_events: Un type d’événement n’a aucun cas sur toute la période.
  every_day_is_reported: Un type d’événement n’est pas renseigné certains jours ; les chiffres qui les incluent sont vides.
  period_ends_within_the_input: La période dépasse la dernière date des données ; ses derniers jours sont sans événement.
  no_long_silence: Une longue suite de jours n’a aucun événement ; une date erronée étire peut-être la période.
  extract_is_recent: L’extraction est ancienne ; la valeur observée est son âge en jours.
  vaccinated_do_not_exceed_residents: Il y a plus de vaccinés que de résidents ; les taux des non-vaccinés sont surestimés.
  register_covers_the_residents: Le référentiel est bien plus petit que la population ; tous les absents comptent comme non vaccinés.
  no_omicron_before_it_existed: Des enregistrements indiquent Omicron avant son apparition ; ils ne sont pas comptés comme tels.
  population_is_given: Le fichier n’a pas d’effectif de population ; seuls les nombres et les parts sont publiés.
  population_is_of_the_day: Le fichier donne pour chaque jour la population de la semaine précédente.
  published_weeks_are_stable: Une semaine déjà publiée est fortement révisée.
  poisson_dispersion_is_moderate: Les comptes sont surdispersés ; sans quasi_poisson, les intervalles sont trop étroits.
  hazards_are_proportional: Un rapport de risques varie au cours du suivi ; il se lit comme une moyenne.

limits.title: Limites
limits.text:
  - >
    Ces estimations sont observationnelles. Chacun choisit de se faire vacciner ou non, et quand ; les groupes
    diffèrent donc par la santé, l’exposition et le recours aux tests. L’ajustement ne corrige que les écarts enregistrés.
  - >
    Le nombre de non-vaccinés est la différence de deux grands nombres : une petite erreur sur l’un change beaucoup
    leurs taux. Les infections passées sans test sont inconnues. Les événements hospitaliers incluent des patients
    admis avec le Covid plutôt qu’à cause de lui.
  - >
    Les intervalles ne reflètent que le hasard, et non ces biais. Les dernières semaines sont révisées à mesure
    qu’arrivent les enregistrements tardifs.

left_out.title: Absent de ce rapport
without.no_recent: Les données ne renseignent rien sur l’ensemble des 28 derniers jours.
without.too_small: La population est trop petite, ou la période trop courte, pour des taux sur sept jours.
without.regions: Les données n’ont pas de région.
without.analysis: L’étude ne demande pas cette analyse.
without.seniority: Il n’y a pas d’estimation selon l’ancienneté de la vaccination.
without.sensitivity: Il n’y a pas d’estimation de Poisson fiable à faire varier.
