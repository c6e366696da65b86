"""Times the warehouse on simulated registers, beside a DuckDB floor and a pandas script.

    python benchmarks/warehouse.py                      # 6.7 million people
    python benchmarks/warehouse.py --only france        # 67 million people, every analysis

Every contender is a process of its own. Registers are simulated once and kept in --scratch.
"""

import argparse
import contextlib
import json
import os
import shutil
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import duckdb

HERE = Path(__file__).resolve().parent
STUDY = "drees-2021-12"
VAXLINK = [sys.executable, "-m", "vaxlink"]
PARTS = ["floor", "pandas", "csv", "scale", "france"]


@dataclass(frozen=True)
class Usage:
    seconds: float
    memory_gib: float
    disk_gib: float


def folder_gib(folder: Path) -> float:
    total = 0
    for root, _, names in os.walk(folder):
        for name in names:
            with contextlib.suppress(FileNotFoundError):
                total += Path(root, name).stat().st_blocks * 512
    return total / 2**30


def measure(label: str, command: list[object], folder: Path) -> Usage:
    """Run a command that writes under `folder`, which starts empty."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    disk, has_ended = [0.0], threading.Event()

    def watch() -> None:
        while not has_ended.wait(1):
            disk.append(folder_gib(folder))

    threading.Thread(target=watch, daemon=True).start()
    started = time.monotonic()
    with (folder / "printed.txt").open("w") as printed:
        process = subprocess.Popen(list(map(str, command)), stdout=printed)
        _, status, resources = os.wait4(process.pid, 0)
    has_ended.set()
    if status:
        sys.exit(f"{label} failed; see {folder / 'printed.txt'}")
    usage = Usage(
        time.monotonic() - started, resources.ru_maxrss / 2**20, max(*disk, folder_gib(folder))
    )
    print(
        f"{label:<52}{usage.seconds:8.1f} s{usage.memory_gib:7.1f} GiB memory"
        f"{usage.disk_gib:7.1f} GiB disk",
        flush=True,
    )
    return usage


def registers(scratch: Path, people: int, file_format: str = "parquet") -> Path:
    folder = scratch / f"{people}-{file_format}"
    if not (folder / f"population.{file_format}").exists():
        arguments = ["simulate", str(folder), "--people", str(people), "--format", file_format]
        subprocess.run([*VAXLINK, *arguments], check=True, stdout=subprocess.DEVNULL)
    return folder


def run(scratch: Path, people: int, study: str = STUDY, file_format: str = "parquet") -> Usage:
    out = scratch / "out"
    command = [
        *VAXLINK,
        "run",
        registers(scratch, people, file_format),
        "--study",
        study,
        "--out",
        out,
    ]
    usage = measure(f"vaxlink run, {people:,}, {study}, {file_format}", command, out)
    manifest = json.loads((out / "latest" / "manifest.json").read_text(encoding="utf-8"))
    slowest = sorted(manifest["dbt_seconds"].items(), key=lambda item: -item[1])[:12]
    for kind, seconds in [
        ("stages", manifest["stage_seconds"].items()),
        ("slowest nodes", slowest),
    ]:
        print(f"    {kind}: " + ", ".join(f"{name} {value:.1f}" for name, value in seconds))
    print(f"    all dbt nodes: {sum(manifest['dbt_seconds'].values()):.1f}", flush=True)
    return usage


def against_pandas(scratch: Path, people: int) -> None:
    source, ours, theirs = registers(scratch, people), scratch / "counts", scratch / "pandas"
    mine = measure(
        "daily counts, vaxlink", [sys.executable, HERE / "rivals.py", "vaxlink", source, ours], ours
    )
    rival = measure(
        "daily counts, pandas", [sys.executable, HERE / "pandas_counts.py", source, theirs], theirs
    )
    with duckdb.connect(ours / "warehouse.duckdb", read_only=True) as connection:
        keys = "date, region, age_band, status"
        for name, counted in {
            "events": f"select {keys}, outcome, sum(linked_events) as n from fct_daily_events",
            "population": f"select {keys}, sum(population) as n from fct_daily_population",
        }.items():
            sql = connection.sql(f"{counted} group by all having n > 0")
            frame = connection.read_parquet(str(theirs / f"{name}.parquet")).filter("n > 0")
            if len(sql) != len(frame) or len(sql.except_(frame)):
                sys.exit(f"The pandas script and vaxlink disagree on the {name}.")
    print(
        f"=> same counts; vaxlink is {rival.seconds / mine.seconds:.2f} times as fast "
        f"(target: 3), in {mine.memory_gib / rival.memory_gib:.0%} of the memory"
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--people", type=int, default=6_700_000)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS[:3])
    parser.add_argument("--scratch", type=Path, default=HERE / "scratch")
    options = parser.parse_args()
    scratch, people, only = options.scratch.resolve(), options.people, set(options.only)
    print(f"SIMULATED DATA, {os.cpu_count()} cores")

    if only & {"floor", "csv", "scale"}:
        base = run(scratch, people)
    if "floor" in only:
        command = [sys.executable, HERE / "rivals.py", "floor", registers(scratch, people)]
        label = "floor: read every column, join to persons"
        # The floor is short enough for noise to matter, so its best time of three counts.
        floor = min(measure(label, command, scratch / "floor").seconds for _ in range(3))
        print(f"=> {base.seconds / floor:.1f} times the floor (target: at most 10)")
    if "pandas" in only:
        against_pandas(scratch, people)
    if "csv" in only:
        csv = run(scratch, people, file_format="csv")
        print(f"=> {csv.seconds / base.seconds:.1f} times Parquet")
    if "scale" in only:
        ratio = run(scratch, 10 * people).seconds / base.seconds
        print(f"=> ten times the people: {ratio:.1f} times the time (target: at most 12)")
    if "france" in only:
        run(scratch, 10 * people, "default")


if __name__ == "__main__":
    main()
