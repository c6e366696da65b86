"""The status SQL against a slow reference, on arbitrary and on real dose histories."""

from collections import Counter
from datetime import date, timedelta

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import vaxlink
from support.paths import real_file
from support.reference import Person, age_band, status_on
from support.registers import days, write_registers

START = date(2021, 1, 1)
DAYS = days("2021-01-01", 730)
# Gaps crowd around the boundaries of the rules.
GAPS = st.sampled_from([0, 1, 6, 7, 8, 9, 14, 15, 16, 90, 91, 92, 181, 182]) | st.integers(0, 200)


@st.composite
def people(draw):
    day, injections = START + timedelta(draw(st.integers(-30, 200))), []
    infections = [day - timedelta(gap) for gap in draw(st.lists(GAPS, max_size=2))]
    for gap in draw(st.lists(GAPS, max_size=8)):
        injections.append((day, draw(st.sampled_from(["pfizer", "janssen", "other"]))))
        day += timedelta(gap)
    person = Person(
        injections, infections, draw(st.booleans()), draw(st.none() | st.integers(1, 4))
    )
    return person, draw(
        st.dates(date(1940, 1, 1), date(1943, 1, 1)) | st.dates(date(2000, 1, 1), date(2003, 1, 1))
    )


@pytest.mark.parametrize("project", ["sql", "other_sql"])
def test_daily_population_equals_the_reference(project, request):
    models = request.getfixturevalue(project)
    is_default = project == "sql"
    rules = {} if is_default else {"seniority_from": "last_dose", "booster_clock": "primary"}

    @settings(max_examples=15, deadline=None, derandomize=True, database=None)
    @given(st.lists(people(), min_size=12, max_size=12))
    def check(cohort):
        # One region each, so that no person's error can hide behind another's.
        departments = ["01", "21", "22", "18", "2A", "08", "02", "75", "14", "16", "09", "44"]
        regions = [
            "ARA",
            "BFC",
            "BRE",
            "CVL",
            "COR",
            "GES",
            "HDF",
            "IDF",
            "NOR",
            "NAQ",
            "OCC",
            "PDL",
        ]
        tables = {"persons": [], "injections": [], "tests": [], "hospital": []}
        for name, (person, birth) in zip(departments, cohort, strict=True):
            immunocompromised = "yes" if person.is_immunocompromised else "no"
            tables["persons"].append(
                (name, birth, name, None, None, immunocompromised, person.primary_doses)
            )
            tables["injections"] += [(name, *injection) for injection in person.injections]
            tables["tests"] += [(name, day, "pcr", "positive") for day in person.positive_pcrs]
        tables["hospital"] = [("first", None, DAYS[0], "death"), ("last", None, DAYS[-1], "death")]

        found = models.build("fct_daily_population", **tables).sql(
            "select date, region, age_band, status, sum(population) from fct_daily_population "
            f"where status <> 'unvaccinated' and date between '{DAYS[0]}' and '{DAYS[-1]}' "
            "group by all"
        )
        expected = {
            (day, region, age_band(birth, day if is_default else START), status, 1)
            for region, (person, birth) in zip(regions, cohort, strict=True)
            for day in DAYS
            if (status := status_on(person, day, **rules)) != "unvaccinated"
        }
        assert set(found.fetchall()) == expected

    check()


def test_real_dose_histories_from_bogota_agree_with_the_reference(tmp_path):
    cohort = pd.read_csv(real_file("data/bogota_cohort_2021.csv"), dtype=str).fillna("")
    persons, injections, deaths, histories = [], [], [], {}
    for row in cohort.itertuples():
        doses = [(row.vaccine_date_1, row.vaccine_1), (row.vaccine_date_2, row.vaccine_2)]
        doses = [(date.fromisoformat(day), brand) for day, brand in doses if day]
        histories[row.id] = Person(doses)
        persons.append((row.id, 2021 - int(row.age), "75", row.sex))
        injections += [(row.id, *dose) for dose in doses]
        deaths += (
            [(f"s{row.Index}", row.id, date.fromisoformat(row.death_date), "death")]
            if row.death_date
            else []
        )
    tables = {
        "persons": persons,
        "injections": injections,
        "hospital": deaths,
        # The cohort's deaths are confirmed cases, so each is given its positive test.
        "tests": [(pseudonym, day, "pcr", "positive") for _, pseudonym, day, _ in deaths],
        "population": [(2021, "75", age_from, 40000) for age_from in (40, 60, 80)],
    }
    for _, pseudonym, day, _ in deaths:
        histories[pseudonym].positive_pcrs.append(day)

    run = vaxlink.run(write_registers(tmp_path / "in", tables), out=tmp_path / "out")

    population = run.mart("fct_daily_population").query("status != 'unvaccinated'")
    checked = sorted(population["date"].unique())[::20]
    assert len(checked) > 10
    for day in checked:
        expected = Counter(status_on(person, day.date()) for person in histories.values())
        del expected["unvaccinated"]
        assert (
            population[population["date"] == day].groupby("status")["population"].sum().to_dict()
            == expected
        )

    events = run.mart("fct_daily_events").query("outcome == 'death_pcr_positive'")
    expected = Counter(status_on(histories[pseudonym], day) for _, pseudonym, day, _ in deaths)
    assert events.groupby("status")["events"].sum().to_dict() == expected
    assert (
        run.mart("fct_quality_checks").set_index("check_name").result["vaccines_are_known"]
        == "warned"
    )
