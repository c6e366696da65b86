"""Pass text and Arrow tables to DuckDB."""

from contextlib import suppress

import duckdb
import pyarrow as pa


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def execute_with(connection: duckdb.DuckDBPyConnection, statement: str, rows: pa.Table) -> None:
    """Run a statement that reads the rows under the name `incoming`."""
    connection.register("incoming", rows)
    try:
        connection.execute(statement)
    finally:
        # After a failed statement the transaction refuses this too; its rollback does the same.
        with suppress(duckdb.Error):
            connection.unregister("incoming")
