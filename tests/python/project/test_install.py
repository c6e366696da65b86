"""An installed vaxlink runs from any folder and writes nothing where it is installed."""

import sys

import pytest

import vaxlink
from support.cli import succeed
from support.paths import copy_of_project, real_file


def listing(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_vaxlink_runs_the_demo_and_a_real_file(origin, tmp_path):
    source, installed, elsewhere = (
        copy_of_project(tmp_path / "source"),
        tmp_path / "installed",
        tmp_path / "an agency's folder",
    )
    if origin == "wheel":
        succeed(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=source)
        requirement = next((source / "dist").glob("*.whl"))
    else:
        author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        for command in (["init", "-q"], ["add", "-A"], [*author, "commit", "-qm", "Copy"]):
            succeed("git", *command, cwd=source)
        requirement = f"git+{source.as_uri()}"
    # The dependencies are those of this environment, so the test needs no network.
    succeed(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        installed,
        requirement,
    )
    source.rename(tmp_path / "moved away")
    elsewhere.mkdir()
    before = listing(installed)

    options = {"cwd": elsewhere, "env": {"PYTHONPATH": str(installed)}}
    where = succeed(
        sys.executable,
        "-c",
        "from vaxlink.project import PROJECT_DIR; print(PROJECT_DIR)",
        **options,
    )
    assert where.startswith(str(installed))
    succeed(
        installed / "bin" / "vaxlink",
        "run",
        "--set",
        "demo_people=2000",
        "--set",
        "end_date=2021-03-28",
        **options,
    )
    assert vaxlink.open_run(elsewhere / "out").manifest["is_simulated"]
    succeed(
        installed / "bin" / "vaxlink",
        "run",
        real_file("data/drees_national_2021-07-25.csv"),
        **options,
    )
    assert not vaxlink.open_run(elsewhere / "out").manifest["is_simulated"]
    assert listing(installed) == before
    assert [path.name for path in elsewhere.iterdir()] == ["out"]
