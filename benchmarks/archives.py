#!/usr/bin/env python3
"""Fit radar archives of growing size in a 2 GB heap.

Ten days are simulated, and the archives repeat them under later dates. Each fit is one command on
every core, timed from its start to its end. A thousand days need about 15 GB of temporary disk.
"""

import argparse
import json
import re
import shutil
import tempfile
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from timing import LAUNCHER, at_least_one, cores, in_small_heap

SIMULATED_DAYS = 10


@dataclass(frozen=True)
class Run:
    days: int
    seconds: float
    # The megabytes in use before and after each collection.
    collections: list[tuple[int, int]]
    summary: dict[str, Any]


def write_archive(source_folder: Path, folder: Path, days: int) -> None:
    """Repeats the simulated days under later dates."""
    simulated = sorted(source_folder.glob("*.csv"))
    folder.mkdir()
    first = date.fromisoformat(simulated[0].stem)
    for number in range(days):
        source = simulated[number % len(simulated)]
        day = (first + timedelta(days=number)).isoformat()
        content = source.read_bytes().replace(source.stem.encode(), day.encode())
        (folder / f"{day}.csv").write_bytes(content)


def fit(launcher: Path, work: Path, days: int) -> Run:
    write_archive(work / "simulated" / "archive", work / "archive", days)
    command = "fit --config simulated/radar.conf --input archive --output fitted"
    seconds = in_small_heap(launcher, work, *command.split())
    sizes = re.findall(r"(\d+)M(?:\(\d+%\))?->(\d+)M", (work / "gc.log").read_text())
    summary = json.loads((work / "fitted" / "summary.json").read_text())
    shutil.rmtree(work / "archive")
    shutil.rmtree(work / "fitted")
    return Run(days, seconds, [(int(before), int(after)) for before, after in sizes], summary)


def print_run(run: Run) -> None:
    profiles = run.summary["observations"]
    ok = run.summary["statuses"].get("ok", 0) / profiles
    before = max((sizes[0] for sizes in run.collections), default="-")
    after = max((sizes[1] for sizes in run.collections), default="-")
    print(
        f"{run.days:6,} {profiles:10,} {ok:7.1%} {run.seconds:8.1f} {after:>14} {before:>12}",
        flush=True,
    )


def print_growth(small: Run, large: Run) -> None:
    more = large.summary["observations"] - small.summary["observations"]
    print(
        f"{small.days:,} to {large.days:,} days: {large.days / small.days:.3g} times the archive "
        f"in {large.seconds / small.seconds:.2f} times the time; "
        f"{1e3 * (large.seconds - small.seconds) / more:.3f} ms for each further profile"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--days", type=at_least_one, nargs="+", default=[10, 100, 1000], help="default: 10 100 1000"
    )
    parser.add_argument("--launcher", type=Path, default=LAUNCHER, help="default: jobs/reflexfit")
    parser.add_argument("--runs", type=at_least_one, default=3, help="default: 3")
    args = parser.parse_args()
    launcher = args.launcher.resolve()
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        simulated = str(min(SIMULATED_DAYS, max(args.days)))
        in_small_heap(launcher, work, "simulate", "--output", "simulated", "--days", simulated)
        fit(launcher, work, 1)  # The launcher's first fit prepares its archive of classes.
        print(f"The median of {args.runs} runs on {cores()} cores.")
        print("The heap is the most megabytes in use.")
        print("  days   profiles      ok  seconds  heap after GC  heap at all")
        runs = []
        for days in sorted({1, *args.days}):
            tries = [fit(launcher, work, days) for _ in range(args.runs)]
            runs.append(sorted(tries, key=lambda run: run.seconds)[len(tries) // 2])
            print_run(runs[-1])
    for small, large in zip(runs, runs[1:]):
        print_growth(small, large)
    steps = runs[-1].summary["seconds"].items()
    print("The largest: " + ", ".join(f"{step} {seconds:.1f} s" for step, seconds in steps))


if __name__ == "__main__":
    main()
