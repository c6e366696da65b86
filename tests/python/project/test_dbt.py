"""The project as an analytics engineer meets it: plain dbt in a clone, and as a package."""

import json

import duckdb
import pytest

from support.cli import call, succeed
from support.paths import copy_of_project
from support.registers import site, write_registers
from support.sql_project import create_sources

pytestmark = pytest.mark.xdist_group("dbt")


@pytest.fixture(scope="module")
def clone(once):
    def build(folder):
        copy_of_project(folder)
        (folder / "build.txt").write_text(succeed("dbt", "build", cwd=folder))
        succeed("dbt", "docs", "generate", cwd=folder)

    return once("clone", build)


@pytest.fixture(scope="module")
def manifest(clone):
    return json.loads((clone / "target" / "manifest.json").read_text())


@pytest.fixture(scope="module")
def models(manifest):
    return {
        node["name"]: node
        for node in manifest["nodes"].values()
        if node["resource_type"] == "model"
    }


def layer(model):
    return model["fqn"][1]


def test_plain_dbt_builds_the_demo_and_compiles_the_papers_tables(clone, manifest):
    assert "WARN=0 ERROR=0 SKIP=0" in (clone / "build.txt").read_text()
    assert len(manifest["unit_tests"]) > 20
    queries = list((clone / "target" / "compiled" / "vaxlink" / "analysis").glob("*.sql"))
    assert len(queries) == len(list((clone / "analysis").glob("*.sql")))
    with duckdb.connect(clone / "vaxlink.duckdb", read_only=True) as connection:
        rows = {query.stem: len(connection.sql(query.read_text()).fetchall()) for query in queries}
    assert rows["drees_2021_12_table_1"] > 50


def test_only_staging_reads_sources_and_no_layer_reads_upwards(models):
    prefixes = {
        "demo": ("demo_",),
        "staging": ("stg_",),
        "intermediate": ("int_",),
        "marts": ("fct_", "dim_"),
    }
    may_read = {
        "demo": {"demo"},
        "staging": {"source", "demo"},
        # The two daily marts are where the entrances meet; the rates are built on them.
        "intermediate": {"staging", "intermediate", "marts"},
        "marts": {"staging", "intermediate", "marts"},
    }
    shared_marts = {"fct_daily_events", "fct_daily_population", "dim_status"}
    for name, model in models.items():
        assert name.startswith(prefixes[layer(model)])
        for parent in model["depends_on"]["nodes"]:
            kind, parent_name = parent.split(".")[0], parent.split(".")[-1]
            if kind != "seed":
                parent_layer = "source" if kind == "source" else layer(models[parent_name])
                assert parent_layer in may_read[layer(model)], (name, parent)
                assert (layer(model), parent_layer) != (
                    "intermediate",
                    "marts",
                ) or parent_name in shared_marts
                # A refit rebuilds only the tagged models, so nothing else may depend on them.
                assert (
                    "analysis" in model["tags"]
                    or kind == "source"
                    or "analysis" not in models[parent_name]["tags"]
                )


def test_every_model_is_described_and_has_its_key_checked(models, manifest):
    tests = {node["name"] for node in manifest["nodes"].values() if node["resource_type"] == "test"}
    for name, model in models.items():
        meta = model["config"]["meta"]
        assert model["description"].startswith(("One row", "The simulated")), name
        assert meta.get("key_checked_by", f"{name}_key") in tests or meta.get("grain"), name


def test_marts_and_only_marts_are_public_contracted_and_exposed(models, manifest):
    exposed = {
        parent.split(".")[-1]
        for exposure in manifest["exposures"].values()
        for parent in exposure["depends_on"]["nodes"]
    }
    for name, model in models.items():
        is_mart = layer(model) == "marts"
        assert (model["access"] == "public", model["contract"]["enforced"], name in exposed) == (
            is_mart,
        ) * 3, name
        assert (
            all(column["description"].strip() for column in model["columns"].values())
            or not is_mart
        )


def test_plain_dbt_builds_on_loaded_data_and_refuses_a_mistyped_rule(tmp_path):
    copy_of_project(tmp_path)
    succeed("vaxlink", "load", write_registers(tmp_path / "registers", site()), cwd=tmp_path)
    succeed(
        "dbt",
        "build",
        "--vars",
        "{unlinked: unvaccinated, complete_day: 14, window_days_after: 5}",
        cwd=tmp_path,
    )
    with duckdb.connect(tmp_path / "vaxlink.duckdb", read_only=True) as connection:
        assert connection.sql("select is_simulated from dim_run").fetchall() == [(False,)]
        found = (
            "select status, sum(events - linked_events) from fct_daily_events where outcome = "
            "'pcr' group by all order by all"
        )
        assert connection.sql(found).fetchall() == [
            ("complete_0_3m", 0),
            ("complete_3_6m", 0),
            ("unvaccinated", 4 * 56),
        ]
    refused = call("dbt", "compile", "--vars", "{booster_clock: primery}", cwd=tmp_path)
    assert refused.returncode != 0
    assert "must be one of: booster, primary" in refused.stdout


def test_another_project_uses_this_one_as_a_package_over_its_own_tables(tmp_path):
    package, agency = copy_of_project(tmp_path / "vaxlink"), tmp_path / "agency"
    (agency / "models").mkdir(parents=True)
    files = {
        "packages.yml": f"packages: [{{local: {package}}}]",
        "profiles.yml": (
            "agency: {target: dev, outputs: {dev: {type: duckdb, path: agency.duckdb}}}"
        ),
        "dbt_project.yml": """
name: agency
profile: agency
flags: {send_anonymous_usage_stats: false}
vars:
  source_schema: registers
  source_tables: {tests: lab_results}
  unlinked: exclude
""",
        "models/our_tests.sql": (
            "select sum(events) from {{ ref('vaxlink', 'fct_daily_events') }} where outcome = 'pcr'"
        ),
    }
    for name, text in files.items():
        (agency / name).write_text(text)
    with duckdb.connect(agency / "agency.duckdb") as connection:
        create_sources(connection, "registers", site())
        connection.execute("create schema registers")
        connection.execute(
            "create table registers.lab_results as select * exclude (screening, variant) "
            "from raw.tests"
        )
        for table in ("persons", "injections", "hospital", "population"):
            connection.execute(f"create table registers.{table} as from raw.{table}")
        connection.execute("drop schema raw cascade")

    succeed("dbt", "deps", cwd=agency)
    assert "demo_people" not in succeed("dbt", "build", cwd=agency)
    with duckdb.connect(agency / "agency.duckdb", read_only=True) as connection:
        assert connection.table("our_tests").fetchall() == [(36 * 56,)]
