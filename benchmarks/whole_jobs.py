#!/usr/bin/env python3
"""Whole jobs beside SciPy: radar days, and small curves. Needs NumPy and SciPy.

Each side is one command on every core, timed from its start to its end, and the sides take turns.
The cost of one more profile or curve comes from the times at two sizes.
"""

import argparse
import csv
import json
import shutil
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import logistic
from archives import write_archive
from timing import LAUNCHER, ONE_THREAD_EACH, at_least_one, cores, seconds

PROFILES_A_DAY = 960
CURVES_A_FILE = 2500
HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Race:
    """One model's inputs are the folders input-SIZE, and each side's last results stay."""

    work: Path
    config: str
    peer: str

    def ours(self, size: int, table: str = "parquet") -> float:
        shutil.rmtree(self.work / "ours", ignore_errors=True)
        flags = f"--config {self.config} --input input-{size} --output ours --format {table}"
        return seconds([LAUNCHER, "fit", *flags.split()], self.work)

    def theirs(self, size: int) -> float:
        shutil.rmtree(self.work / "theirs", ignore_errors=True)
        command = [sys.executable, str(HERE / self.peer), f"input-{size}", "theirs"]
        return seconds(command, self.work, ONE_THREAD_EACH)

    def medians(
        self, runs: int, ours: list[int], theirs: list[int]
    ) -> tuple[list[float], list[float]]:
        times = [
            [*(self.ours(size) for size in ours), *(self.theirs(size) for size in theirs)]
            for _ in range(runs)
        ]
        middles = [statistics.median(job) for job in zip(*times)]
        return middles[: len(ours)], middles[len(ours) :]

    def print_agreement(self, size: int, column: str, share: float) -> None:
        self.ours(size, "csv")
        self.theirs(size)
        ours, theirs = (read(self.work / side, column) for side in ("ours/fits", "theirs"))
        alike = sum(abs(theirs[key] - value) <= share * value for key, value in ours.items())
        print(f"{column} agrees to {share:g} in {alike:,} of {len(ours):,} fits")


def read(folder: Path, column: str) -> dict[str, float]:
    files = (file.read_text().splitlines() for file in folder.rglob("*.csv"))
    return {
        row["id"]: float(row[column] or "nan") for rows in files for row in csv.DictReader(rows)
    }


def print_row(work: str, ours: float, theirs: float, unit: str) -> None:
    print(f"{work:28} {ours:8.3g} {unit:2} {theirs:8.3g} {unit:2} {theirs / ours:6.1f}", flush=True)


def race_radar(work: Path, runs: int) -> None:
    seconds([LAUNCHER, "simulate", "--output", "simulated", "--days", "6"], work)
    for days in (1, 6, 18, 96):
        write_archive(work / "simulated" / "archive", work / f"input-{days}", days)
    race = Race(work, "simulated/radar.conf", "radar_in_scipy.py")
    race.print_agreement(6, "fof2_mhz", 0.05)
    ours, theirs = race.medians(runs, [1, 6, 96], [1, 6, 18])
    our_day, their_day = (ours[2] - ours[1]) / 90, (theirs[2] - theirs[1]) / 12
    in_ms = 1e3 / PROFILES_A_DAY
    print_row("One more radar profile", in_ms * our_day, in_ms * their_day, "ms")
    print_row("One radar day", ours[0], theirs[0], "s")
    print_row("6 days", ours[1], theirs[1], "s")
    print_row("96 days; SciPy extrapolated", ours[2], theirs[1] + 90 * their_day, "s")


def race_curves(work: Path, runs: int) -> None:
    for count in (1000, 100_000, 200_000, 2_000_000):
        logistic.write_csv(work / f"input-{count}", count, CURVES_A_FILE, {})
    (work / "fit.conf").write_text(json.dumps(logistic.settings()))
    race = Race(work, "fit.conf", "logistic.py")
    race.print_agreement(1000, "rss", 1e-6)
    ours, theirs = race.medians(runs, [1000, 100_000, 2_000_000], [1000, 100_000, 200_000])
    print_row("One more curve", (ours[2] - ours[1]) / 1.9, (theirs[2] - theirs[1]) / 0.1, "µs")
    print_row("1,000 curves", ours[0], theirs[0], "s")
    print_row("100,000 curves", ours[1], theirs[1], "s")


def main() -> None:
    races = {"radar": race_radar, "curves": race_curves}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=races)
    parser.add_argument("--runs", type=at_least_one, default=3, help="default: 3")
    args = parser.parse_args()
    print(f"Medians of {args.runs} runs on {cores()} cores: reflexfit, SciPy, and their ratio")
    for name in [args.only] if args.only else races:
        with tempfile.TemporaryDirectory() as folder:
            races[name](Path(folder), args.runs)


if __name__ == "__main__":
    main()
