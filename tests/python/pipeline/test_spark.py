"""The same models on a local Spark cluster give the same marts as on DuckDB."""

import json

import pandas as pd
import pytest

from support.cli import run_ok

pytest.importorskip("dbt.adapters.spark", reason="Spark is not installed; run `make setup-spark`")


def test_two_executor_processes_give_the_marts_that_duckdb_gives(
    small_registers, small_out, winter, tmp_path
):
    events = tmp_path / "events"
    events.mkdir()
    options = {
        "eventLog.enabled": "true",
        "eventLog.dir": events,
        "eventLog.compress": "false",
        # On so few rows, planning and compiling cost more than they save.
        "sql.adaptive.enabled": "false",
        "sql.codegen.wholeStage": "false",
        "sql.constraintPropagation.enabled": "false",
        "sql.ui.explainMode": "simple",
        "sql.maxPlanStringLength": 200,
        "locality.wait": 0,
    }
    environment = {
        "VAXLINK_SPARK_MASTER": "local-cluster[2,1,1024]",
        "VAXLINK_SPARK_PARTITIONS": "2",
        "SPARK_SUBMIT_OPTS": " ".join(f"-Dspark.{key}={value}" for key, value in options.items()),
        "JAVA_TOOL_OPTIONS": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    }
    settings = [f"--set={name}={value}" for name, value in winter.items()]
    run_ok("run", small_registers, *settings, "--target", "spark", cwd=tmp_path, env=environment)

    executors = set()
    for path in events.rglob("events_*"):
        with path.open() as lines:
            executors |= {
                json.loads(line)["Task Info"]["Executor ID"]
                for line in lines
                if line.startswith('{"Event":"SparkListenerTaskEnd"')
            }
    assert executors == {"0", "1"}

    marts = sorted((small_out / "latest" / "marts").iterdir())
    assert len(marts) > 20
    for path in marts:
        on_spark = pd.read_parquet(tmp_path / "out" / "latest" / "marts" / path.name)
        pd.testing.assert_frame_equal(
            pd.read_parquet(path), on_spark, rtol=1e-6, atol=1e-9, obj=path.stem
        )
