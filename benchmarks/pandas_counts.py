"""The daily counts of drees-2021-12 as a good pandas script would make them: the benchmark's rival.

It reads only the columns and rows that it needs, and works on integer keys and day numbers. It
trusts its input, and does not share out unlinked events or split by prior infection or variant.
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

SEEDS = Path(__file__).resolve().parents[1] / "seeds"
NEVER = 10**6
BANDS = np.array(["0-19", "20-39", "40-59", "60-79", "80+"])
SENIORITY = ["0_3m", "3_6m", "6m_plus"]
STATUSES = np.array(
    ["unvaccinated", "dose1_recent", "dose1_effective"]
    + [f"complete_{band}{suffix}" for suffix in ("", "_boosted") for band in SENIORITY]
)


def day(text: str) -> int:
    return int(np.datetime64(text, "D").astype(int))


START, END = day("2021-05-31"), day("2021-12-12")


def read(source: Path, table: str, columns: list[str], filters: Any = None) -> pd.DataFrame:
    frame = pd.read_parquet(
        source / f"{table}.parquet", columns=columns, filters=filters, dtype_backend="pyarrow"
    )
    for name in [name for name in columns if name.endswith("_date")]:
        frame[name] = frame[name].astype("int32[pyarrow]").fillna(NEVER).to_numpy("int32")
    return frame


def status_of(people: dict[str, np.ndarray], who: np.ndarray, when: np.ndarray) -> np.ndarray:
    first, effective, complete, boosted = (
        people[name][who] for name in ("first", "effective", "complete", "boosted")
    )
    band = (when - complete >= 91).astype("int8") + (when - complete >= 182)
    return np.select(
        [when >= boosted, when >= complete, when >= effective, when >= first],
        [6 + band, 3 + band, 2, 1],
    )


def milestones(
    persons: pd.DataFrame, doses: pd.DataFrame, positives: pd.DataFrame
) -> dict[str, np.ndarray]:
    doses = doses.sort_values(["person", "injection_date", "is_janssen"]).drop_duplicates(
        ["person", "injection_date"]
    )
    number = doses.groupby("person").cumcount().to_numpy()
    dates = np.full((len(persons), max(number.max(), 9) + 2), NEVER, "int32")
    dates[doses["person"], number] = doses["injection_date"]
    is_janssen = np.zeros(len(persons), bool)
    is_janssen[doses["person"][number == 0]] = doses["is_janssen"][number == 0]
    first_positive = positives[positives["person"] >= 0].groupby("person")["sample_date"].min()
    was_infected = (
        first_positive.reindex(persons.index, fill_value=NEVER).to_numpy() + 91 <= dates[:, 0]
    )

    usual = np.where(
        persons["immunocompromised"] == "yes", 3, np.where(is_janssen | was_infected, 1, 2)
    )
    given = persons["primary_doses"].fillna(0).to_numpy("int64")
    needed = np.where(given > 0, given, usual)
    everyone = np.arange(len(persons))
    return {
        "first": dates[:, 0],
        "effective": np.minimum(dates[:, 0] + 15, np.where(needed > 1, dates[:, 1], NEVER)),
        "complete": dates[everyone, needed - 1]
        + np.where((needed == 1) & is_janssen & ~was_infected, 15, 8),
        "boosted": dates[everyone, needed] + 8,
    }


def hospital_events(hospital: pd.DataFrame, positives: pd.DataFrame) -> pd.DataFrame:
    stays = hospital.assign(is_other=(hospital["for_covid"] == "no").fillna(False)).groupby(
        "stay_id"
    )
    stays = stays.agg(
        person=("person", "max"), first=("event_date", "min"), is_other=("is_other", "max")
    )
    events = hospital[hospital["event"].isin(["conventional", "critical_care", "death"])]
    events = (
        events.groupby(["stay_id", "event"], as_index=False)["event_date"]
        .min()
        .join(stays, on="stay_id")
    )
    events = events[(events["person"] >= 0) & events["event_date"].between(START, END)]
    events = events[(events["event"] != "death") | (events["first"] > day("2021-05-15"))]
    tested = events.reset_index().merge(positives, on="person")
    in_window = tested["sample_date"].between(tested["first"] - 21, tested["event_date"] + 21)
    return events.assign(is_positive=events.index.isin(tested.loc[in_window, "index"]))


def main(source: Path, out: Path) -> None:
    columns = ["pseudonym", "birth_date", "department", "immunocompromised", "primary_doses"]
    persons = read(source, "persons", columns).drop_duplicates("pseudonym", ignore_index=True)
    known = pa.array(persons.pop("pseudonym"))

    def linked(frame: pd.DataFrame) -> pd.DataFrame:
        # Arrow's own look-up is quicker than pandas' on so many strings.
        places = pc.index_in(pa.array(frame.pop("pseudonym")), known)
        return frame.assign(person=places.fill_null(-1).to_numpy())

    start, end = (pd.Timestamp(number, unit="D").date() for number in (START, END))
    doses = linked(
        read(
            source,
            "injections",
            ["pseudonym", "injection_date", "vaccine", "department"],
            [("injection_date", "<=", end)],
        )
    )
    doses = doses[doses["person"] >= 0].assign(
        is_janssen=lambda rows: (rows.pop("vaccine") == "janssen").to_numpy(bool)
    )
    pcr = ("test_type", "==", "pcr")
    wanted = [
        [pcr, ("result", "==", "positive")],
        [
            pcr,
            ("result", "==", "negative"),
            ("sample_date", ">=", start),
            ("sample_date", "<=", end),
        ],
    ]
    tests = linked(
        read(source, "tests", ["pseudonym", "sample_date", "result", "symptomatic"], wanted)
    )
    tests["is_positive"] = (tests.pop("result") == "positive").to_numpy(bool)
    tests["has_symptoms"] = (tests.pop("symptomatic") == "yes").fillna(False).to_numpy(bool)
    positives = tests.loc[tests["is_positive"], ["person", "sample_date"]]
    hospital = linked(
        read(source, "hospital", ["stay_id", "pseudonym", "event_date", "event", "for_covid"])
    )

    geography = pd.read_csv(SEEDS / "geography.csv", dtype=str).set_index("department")["region"]
    region_of, regions = pd.factorize(geography)
    homeless = doses[persons["department"].isna().to_numpy()[doses["person"]]]
    first_places = (
        homeless.sort_values("injection_date")
        .drop_duplicates("person")
        .set_index("person")["department"]
    )
    place = geography.index.get_indexer(persons["department"].fillna(first_places))
    birth = persons["birth_date"].to_numpy()
    birth_years = (birth - 1).astype("datetime64[D]").astype("datetime64[Y]").astype(int) + 1970
    band = np.clip((2020 - birth_years) // 20, 0, 4)
    cell = np.where((place >= 0) & (birth != NEVER), region_of[place] * 5 + band, -1)
    people = milestones(persons, doses.drop(columns="department"), positives)
    shape = (END - START + 1, 5 * len(regions), len(STATUSES))

    def tally(who: np.ndarray, when: np.ndarray, status: np.ndarray) -> np.ndarray:
        kept = cell[who] >= 0
        places = np.ravel_multi_index((when[kept] - START, cell[who][kept], status[kept]), shape)
        return np.bincount(places, minlength=np.prod(shape)).reshape(shape)

    def table(counts: np.ndarray, **labels: str) -> pd.DataFrame:
        days, cells, statuses = np.nonzero(counts)
        dates = pd.array((days + START).astype("int32"), "int32[pyarrow]").astype("date32[pyarrow]")
        keys = {
            "date": dates,
            "region": regions[cells // 5],
            "age_band": BANDS[cells % 5],
            "status": STATUSES[statuses],
        }
        return pd.DataFrame(keys | labels | {"n": counts[days, cells, statuses].astype(float)})

    def count(rows: pd.DataFrame, date: str, subsets: dict[str, Any]) -> list[pd.DataFrame]:
        who, when = rows["person"].to_numpy("int64"), rows[date].to_numpy("int64")
        status = status_of(people, who, when)
        masks = {
            outcome: np.broadcast_to(np.asarray(mask, bool), len(rows))
            for outcome, mask in subsets.items()
        }
        return [
            table(tally(who[mask], when[mask], status[mask]), outcome=outcome)
            for outcome, mask in masks.items()
        ]

    tests = tests[(tests["person"] >= 0) & tests["sample_date"].between(START, END)]
    tests = tests.groupby(["person", "sample_date"], as_index=False, sort=False).max()
    positive, symptoms = tests["is_positive"], tests["has_symptoms"]
    subsets = {
        "pcr": True,
        "pcr_symptomatic": symptoms,
        "pcr_positive": positive,
        "pcr_positive_symptomatic": positive & symptoms,
    }
    events = count(tests, "sample_date", subsets)
    for event, rows in hospital_events(hospital, positives).groupby("event"):
        name, positive = "admission" if event == "conventional" else event, rows["is_positive"]
        for_covid = positive & ~rows["is_other"].astype(bool)
        events += count(
            rows,
            "event_date",
            {
                name: True,
                f"{name}_pcr_positive": positive,
                f"{name}_pcr_positive_for_covid": for_covid,
            },
        )
    pd.concat(events).to_parquet(out / "events.parquet", index=False)

    # Everyone's status on the first day, then each move on the day that it happens.
    everyone, first_day = np.arange(len(persons)), np.full(len(persons), START)
    moves = tally(everyone, first_day, status_of(people, everyone, first_day))
    turns = [*people.values(), people["complete"] + 91, people["complete"] + 182]
    for number, turn in enumerate(turns):
        is_new = np.all([turn != earlier for earlier in turns[:number]], axis=0)
        who = np.flatnonzero((turn > START) & (turn <= END) & is_new)
        when = turn[who]
        moves += tally(who, when, status_of(people, who, when)) - tally(
            who, when, status_of(people, who, when - 1)
        )
    population = moves.cumsum(axis=0)
    residents = pd.read_parquet(source / "population.parquet").query("year == 2021")
    cells = region_of[geography.index.get_indexer(residents["department"])] * 5 + np.minimum(
        residents["age_from"] // 20, 4
    )
    totals = np.bincount(cells, residents["population"], shape[1])
    population[:, :, 0] = np.maximum(0, totals - population[:, :, 1:].sum(axis=2))
    table(population).to_parquet(out / "population.parquet", index=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
