#!/usr/bin/env python3
"""Fit radar archives of growing size in a 2 GB heap.

Ten days are simulated, and the archives repeat them under later dates. Each fit is one command on
every core, timed from its start to its end. A thousand days need about 10 GB of temporary disk.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

LAUNCHER = Path(__file__).resolve().parent.parent / "jobs" / "reflexfit"
SIMULATED_DAYS = 10


@dataclass(frozen=True)
class Run:
    days: int
    seconds: float
    # The megabytes in use before and after each collection.
    collections: list[tuple[int, int]]
    summary: dict[str, Any]


def launch(launcher: Path, work: Path, *arguments: str) -> float:
    """Runs a command in `work`, and returns its seconds."""
    options = (
        os.environ.get("REFLEXFIT_JAVA_OPTS", "") + " -Xmx2g -Xlog:gc:file=gc.log::filecount=0"
    )
    began = time.perf_counter()
    done = subprocess.run(
        [launcher, *arguments],
        cwd=work,
        env=os.environ | {"REFLEXFIT_JAVA_OPTS": options},
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode:
        sys.exit(f"reflexfit {arguments[0]} failed:\n{done.stderr[-4000:]}")
    return time.perf_counter() - began


def write_archive(simulated: list[Path], folder: Path, days: int) -> None:
    folder.mkdir()
    first = date.fromisoformat(simulated[0].stem)
    for number in range(days):
        source = simulated[number % len(simulated)]
        day = (first + timedelta(days=number)).isoformat()
        content = source.read_bytes().replace(source.stem.encode(), day.encode())
        (folder / f"{day}.csv").write_bytes(content)


def fit(launcher: Path, work: Path, days: int) -> Run:
    write_archive(sorted((work / "simulated" / "archive").glob("*.csv")), work / "archive", days)
    command = "fit --config simulated/radar.conf --input archive --output fitted"
    seconds = launch(launcher, work, *command.split())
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
        "--days", type=int, nargs="+", default=[10, 100, 1000], help="default: 10 100 1000"
    )
    parser.add_argument("--launcher", type=Path, default=LAUNCHER, help="default: jobs/reflexfit")
    args = parser.parse_args()
    if min(args.days) < 1:
        parser.error("--days must be at least 1")
    launcher = args.launcher.resolve()
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        simulated = str(min(SIMULATED_DAYS, max(args.days)))
        launch(launcher, work, "simulate", "--output", "simulated", "--days", simulated)
        fit(launcher, work, 1)  # The launcher's first fit prepares its archive of classes.
        print(f"{cores} cores. The heap is the most megabytes in use.")
        print("  days   profiles      ok  seconds  heap after GC  heap at all")
        runs = []
        for days in sorted({1, *args.days}):
            runs.append(fit(launcher, work, days))
            print_run(runs[-1])
    for small, large in zip(runs, runs[1:]):
        print_growth(small, large)
    steps = runs[-1].summary["seconds"].items()
    print("The largest: " + ", ".join(f"{step} {seconds:.1f} s" for step, seconds in steps))


if __name__ == "__main__":
    main()
