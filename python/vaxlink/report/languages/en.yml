thousands: ","
decimal: "."
percent: "%"
and: " and "
interval: "{low} to {high}"
first_day: "1"
months: [January, February, March, April, May, June, July, August, September, October, November, December]

title: Covid-19 by vaccination status
subtitle: Study {study}, {start} to {end}
simulated: "SIMULATED DATA. These figures come from a simulation and say nothing about real vaccines."
simulated.short: (simulated)
footer: Made by vaxlink, after the methods published by DREES. It is not a DREES publication.
failed.title: This run was not published
failed.subtitle: Study {study}. The last published run is unchanged.
population: Population
per_100k: "{outcome}, per 100,000"
from_age: "{age} and over"
unreliable: "Unreliable: too few events or people, or part of a period."

findings.title: Main findings
findings.share: "{share} of {outcome}"
findings.shares: >
  From {start} to {end} ({ages}), the unvaccinated were {people} of the population, and accounted for {shares}.
findings.shares_alone: From {start} to {end} ({ages}), the unvaccinated accounted for {shares}.
findings.rates: >
  Over those days there were {unvaccinated} {outcome} per 100,000 unvaccinated people, against {fully_vaccinated}
  per 100,000 fully vaccinated. These crude rates take no account of age.
findings.estimate: "{value} ({interval}) for “{status}”"
findings.protection: >
  Against {outcome} ({who}; {start} to {end}), and compared with “{reference}”, estimated protection is {figures}.
findings.overdispersed: These intervals are too narrow, because the counts vary more than the model assumes.
findings.none: The data are too thin for a reliable headline figure.
findings.warnings: "No quality check failed. Warnings to read before quoting these figures: {count}."
findings.clean: No quality check failed or warned.

shares.title: Shares by status
shares.text: >
  A status is over-represented when its share of events is larger than its share of the population.
shares.chart: Shares from {start} to {end}, {ages}
shares.table: Share and number of events, {start} to {end}, {ages}

rates.title: Rates
rates.text: >
  Rates compare groups as if they were the same size. Each is the sum of the period's daily rates.
  They are not estimates of protection, because statuses differ in age and health. Bars are confidence
  intervals, and hollow points are unreliable.
rates.table: Tests per 100,000 people and hospital events per million, {start} to {end}, {ages}
rates.standardised: Age-standardised rates per 100,000, {start} to {end}, {ages}
rates.crude: crude {rate}

curves.title: Over time
curves.text: Events in the previous seven days, {ages}. A status is drawn while it holds at least {share} of people.

population.title: Population by status
population.text: >
  Share of the population in each status, stacked from the bottom in the order of the legend. The
  unvaccinated are not counted: they are the residents less the vaccinated.

protection.title: Protection
protection.text: >
  Protection is one minus the relative risk. Tables give it in percent with its {level} interval. Charts
  give the relative risk on a log scale, where 1 means no difference; hollow points are unreliable.
protection.chart: "Relative risk: {outcome}"
protection.residual: Risk once age and status are taken out, relative to the week of {peak}
method.poisson: Poisson model
method.screening: Screening method
method.test_negative: Test-negative design
about.poisson: Weekly rates are compared between statuses within the same week, place and age band.
about.screening: The share of cases in a status is compared with its share of the population, week by week.
about.test_negative: >
  People with symptoms who test positive are compared with similar people who test negative. Positive
  cases are then followed to hospital.
about.scope: The period is {start} to {end}, and the reference is “{reference}”.
about.ages: It covers ages {age} and over.
about.dispersion: Dispersion is {dispersion}. When it is well above 1, the intervals are too narrow.
about.quasi: Intervals are scaled by the dispersion, which is at most {dispersion}.
about.omicron: Only Omicron events count.
table.subgroup: "Protection (%), {subgroup}"
table.test_negative: Protection (%) from the matched odds ratio
table.cox: Hazard ratio among symptomatic cases; a small p speaks against proportional hazards
table.chained: Protection (%) against severe disease, from the odds ratio times the hazard ratio

waning.title: Waning
waning.text: >
  Protection by time since the course or the booster. A change of variant, or of who is in each group,
  can look like waning.
waning.steps: [Under 3 months, 3 to 6 months, 6 months or more]
waning.contrast: "Relative risk of “{status}” against “{reference}”"

regions.title: Regions
regions.table: Positive RT-PCR tests per 100,000, {start} to {end}, {ages}

length_of_stay.title: Length of stay
length_of_stay.text: >
  Stays with a screened test and a known status. Time ratios are adjusted for département, age, variant
  and status; below 1, stays are shorter.
length_of_stay.table: Days in hospital, by variant
length_of_stay.headers: [Stays, Still open, Median, Mean]
length_of_stay.chart: "{measure}: time ratios against {references}"
measure.whole_stay: Whole stay
measure.for_covid: Stays for Covid
measure.critical_care: Time in critical care

sensitivity.title: Sensitivity
sensitivity.text: >
  Each reliable estimate is fitted again with a resident population that is 1% or 2% off, an error that falls
  wholly on the unvaccinated, and, for registers, under each policy for unlinked events.
sensitivity.table: "Protection (%) under other assumptions: {name}, {ages}"
sensitivity.published: As published
scenarios:
  population_minus_2: Population −2%
  population_minus_1: Population −1%
  population_plus_1: Population +1%
  population_plus_2: Population +2%
  unlinked_reallocate: Unlinked shared out
  unlinked_exclude: Unlinked excluded
  unlinked_unvaccinated: Unlinked as unvaccinated

coverage.title: Why more patients are vaccinated as coverage rises
coverage.text:
  - >
    No vaccine prevents every case, so the more people are vaccinated, the more of the remaining cases are
    among them. If everyone were vaccinated, every patient would be, however good the vaccine.
  - >
    Take a vaccine that cuts the risk by 90%. With 40% of people vaccinated, they make up 6% of patients.
    With 90% vaccinated they make up 47%, while the number of patients has fallen by 70%. The share of
    patients who are vaccinated therefore means nothing without the coverage beside it.
coverage.chart: "{outcome}: vaccinated share (up) against coverage (across), by week"
coverage.assumed: Expected at {protection} protection
coverage.observed: Observed

exclusions.title: What was counted
exclusions.table: What became of each input row
exclusions.headers: [Rows, Share]
exclusions.test_negative: The test-negative samples
sources:
  persons: Persons
  injections: Injections
  tests: Tests
  hospital: Hospital
  population: Population
  counts: Aggregate counts
steps:
  stays: Stays
  stays_with_test: … with a positive test
  stays_tested_in_time: … taken in time
  stays_with_known_comorbidity: … linked, with known comorbidity
  stays_for_covid: … for Covid
  tests_with_no_usable_status: Tests with no usable status
  negatives: Eligible negative tests
  cases: Cases
  cases_followed_up: Cases followed to hospital
  cases_matched: Cases with a control
  cases_with_no_control: Cases with no control
  controls: Controls

linkage.title: Linkage
linkage.text: A record is linked when its pseudonym is in the vaccination register's list of people.
linkage.reallocate: Unlinked events are shared out like the linked ones of the same day, region and age.
linkage.exclude: Unlinked events are left out, so rates are too low.
linkage.unvaccinated: Unlinked events count as unvaccinated, which overstates protection.
linkage.chart: "{source}: share linked each week ({rate} overall)"

gate.title: Quality checks
gate.text: "Passed: {passed}. Warned: {warned}. Failed: {failed}. Errored: {errored}. Not applicable: {not_applicable}."
gate.table: Checks that did not pass
gate.headers: [Result, Observed, Meaning]
results: {warned: Warned, failed: Failed, errored: Errored}
# The checks' own wording is English already.
advice: {}

limits.title: Limits
limits.text:
  - >
    These are observational estimates. People choose whether and when to be vaccinated, and those who do
    differ in health, exposure and habits of testing. Adjustment removes only the differences that are recorded.
  - >
    The number of unvaccinated people is a difference between two large figures, so a small error in either
    changes their rates a lot. Past infections that no test recorded are unknown. Hospital events include people
    admitted with Covid rather than for it.
  - >
    Intervals reflect chance alone, not these biases. Recent weeks are revised as late records arrive.

left_out.title: Not in this report
without.no_recent: The input reports nothing for the whole of the last 28 days.
without.too_small: The population is too small, or the period too short, for seven-day rates.
without.regions: The input has no regions.
without.analysis: The study asks for no such analysis.
without.seniority: There are no estimates by time since vaccination.
without.sensitivity: There is no reliable Poisson estimate to vary.
