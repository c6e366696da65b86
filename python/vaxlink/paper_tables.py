"""Runs the queries under analysis/ on published marts."""

from pathlib import Path

import duckdb
import jinja2
import pandas as pd

from vaxlink.csv_files import write_csv
from vaxlink.project import PROJECT_DIR


def paper_table(connection: duckdb.DuckDBPyConnection, name: str) -> pd.DataFrame:
    """The result of analysis/NAME.sql. These queries use no Jinja from dbt but ref()."""
    source = (PROJECT_DIR / "analysis" / f"{name}.sql").read_text(encoding="utf-8")
    return connection.sql(jinja2.Template(source).render(ref=str)).df()


def write_paper_tables(
    connection: duckdb.DuckDBPyConnection, names: list[str], folder: Path, is_simulated: bool
) -> None:
    for name in names:
        table = paper_table(connection, name)
        write_csv(
            table.assign(is_simulated=True) if is_simulated else table, folder / f"{name}.csv"
        )
