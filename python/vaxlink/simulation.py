"""Writes the simulated registers out as files, in the documented layout."""

import json
import tempfile
from pathlib import Path
from typing import Literal

from vaxlink.dbt_project import dbt_vars, open_project, raise_on_model_errors
from vaxlink.errors import InputError
from vaxlink.sql import connect, literal
from vaxlink.study import Study, read_study

FileFormat = Literal["csv", "parquet"]

_TABLES = ["persons", "injections", "tests", "hospital", "population"]
_MARKER = "simulation.json"


def simulate(
    folder: str | Path,
    *,
    people: int | None = None,
    seed: int | None = None,
    file_format: FileFormat = "csv",
) -> Path:
    """Simulate registers into `folder`. The same size and seed give the same files."""
    given = {"demo_people": people, "demo_seed": seed}
    study = read_study(
        overrides={name: value for name, value in given.items() if value is not None}
    )
    if file_format not in ("csv", "parquet"):
        raise InputError(f"The format is '{file_format}'; it must be csv or parquet.")
    write_registers(Path(folder), study, file_format)
    return Path(folder)


def write_registers(folder: Path, study: Study, file_format: FileFormat) -> None:
    if folder.is_file():
        raise InputError(f"{folder} is a file, not a folder.")
    existing = [path for table in _TABLES for path in folder.glob(f"{table}*")]
    if existing and not (folder / _MARKER).exists():
        raise InputError(f"{existing[0]} exists and was not simulated. Choose an empty folder.")
    folder.mkdir(parents=True, exist_ok=True)

    with tempfile.TemporaryDirectory(prefix=".simulate-", dir=folder) as scratch:
        work = Path(scratch).resolve()
        # As views, the registers stream into their files without being stored first.
        variables = dbt_vars(study, "demo") | {"demo_materialized": "view"}
        with open_project(work, "duckdb", variables, lambda _: None) as project:
            selection = [f"+demo_{table}" for table in _TABLES]
            results = project.invoke(
                "build", "--resource-types", "seed", "model", "--select", *selection
            )
            raise_on_model_errors(list(results))

        with connect(work / "warehouse.duckdb", study.settings) as connection:
            planted = connection.sql("from planted_effects order by all").df()
            marker = {
                "format_version": 1,
                "notice": "Simulated data. It says nothing about real vaccines.",
                "people": study.settings["demo_people"],
                "seed": study.settings["demo_seed"],
                "planted_effects": planted.to_dict("records"),
            }
            (folder / _MARKER).write_text(json.dumps(marker, indent=2) + "\n", encoding="utf-8")
            for table in _TABLES:
                # Ordered by a hash: the same on every run, and no kinder to a join than real files.
                path = work / f"{table}.{file_format}"
                connection.execute(
                    f"copy (from demo_{table} order by hash(*columns(*))) to {literal(path)}"
                )
        for table in _TABLES:
            for suffix in ("csv", "parquet"):
                (folder / f"{table}.{suffix}").unlink(missing_ok=True)
            (work / f"{table}.{file_format}").replace(folder / f"{table}.{file_format}")
