"""Vaccination status and age, one person and one day at a time: slow, and plain to read."""

from dataclasses import dataclass, field
from datetime import date


@dataclass
class Person:
    injections: list[tuple[date, str]] = field(default_factory=list)
    positive_pcrs: list[date] = field(default_factory=list)
    is_immunocompromised: bool = False
    primary_doses: int | None = None


def band(days):
    return "0_3m" if days <= 90 else "3_6m" if days <= 181 else "6m_plus"


def status_on(person, day, *, seniority_from="completion", booster_clock="booster"):
    doses = sorted({given for given, _ in person.injections if given <= day})
    if not doses:
        return "unvaccinated"
    ages = [(day - dose).days for dose in doses]
    is_janssen = {vaccine for given, vaccine in person.injections if given == doses[0]} == {
        "janssen"
    }
    was_infected = any((doses[0] - test).days >= 91 for test in person.positive_pcrs)
    needed = person.primary_doses or (
        3 if person.is_immunocompromised else 1 if is_janssen or was_infected else 2
    )

    if len(doses) >= needed:
        wait = 15 if needed == 1 and is_janssen and not was_infected else 8
        seniority = ages[needed - 1] - (wait if seniority_from == "completion" else 0)
        boosters = [age for age in ages[needed:] if age > 7]
        if boosters and booster_clock == "booster":
            return f"booster{min(len(boosters), 3)}_{band(boosters[-1])}"
        if boosters:
            return f"complete_{band(seniority)}_boosted"
        if ages[needed - 1] >= wait:
            return f"complete_{band(seniority)}"
    return "dose1_effective" if ages[0] > 14 or min(len(doses), needed) >= 2 else "dose1_recent"


def age_band(birth, day):
    age = day.year - birth.year - ((day.month, day.day) < (birth.month, birth.day))
    low = min(80, max(0, age) // 20 * 20)
    return "80+" if low == 80 else f"{low}-{low + 19}"
