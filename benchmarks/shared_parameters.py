#!/usr/bin/env python3
"""Fit many small curves apart, and then with two shared parameters, in a 2 GB heap.

Each fit is one command on every core, timed from its start to its end. Needs NumPy and SciPy.
"""

import argparse
import csv
import json
import shutil
import statistics
import tempfile
from pathlib import Path

import logistic
from timing import LAUNCHER, at_least_one, in_small_heap

SHARED = {"bottom": 0.1, "top": 1.05}
CURVES_A_FILE = 20_000


def fit(work: Path, source: str, shares: bool) -> float:
    (work / "fit.conf").write_text(json.dumps(logistic.settings(SHARED if shares else ())))
    shutil.rmtree(work / "run", ignore_errors=True)
    return in_small_heap(
        LAUNCHER, work, "fit", "--config", "fit.conf", "--input", source, "--output", "run"
    )


def print_result(run: Path) -> None:
    summary = json.loads((run / "summary.json").read_text())
    print(f"{summary['statuses']['ok']:,} of {summary['observations']:,} rows are ok")
    print(", ".join(f"{step} {seconds:.1f} s" for step, seconds in summary["seconds"].items()))
    with (run / "joint.csv").open(newline="") as lines:
        for line in csv.DictReader(lines):
            name, value = line["parameter"], float(line["value"])
            if line["quantity"] == "bias":
                print(f"  its estimated bias is {value:+.6f}")
            else:
                error = float(line["error"])
                print(f"{name} = {value:.6f} ± {error:.6f}; the truth is {SHARED[name]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--curves", type=at_least_one, default=1_000_000, help="default: a million")
    parser.add_argument("--runs", type=at_least_one, default=3, help="default: 3")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        logistic.write_csv(work / "few", 10, CURVES_A_FILE, SHARED)
        fit(work, "few", False)  # The launcher's first fit builds, which must not be timed.
        logistic.write_csv(work / "curves", args.curves, CURVES_A_FILE, SHARED)
        pairs = [(fit(work, "curves", False), fit(work, "curves", True)) for _ in range(args.runs)]
        apart, together = (statistics.median(side) for side in zip(*pairs))
        print(f"apart: {apart:.1f} s; together: {together:.1f} s; ratio {together / apart:.2f}")
        print_result(work / "run")


if __name__ == "__main__":
    main()
