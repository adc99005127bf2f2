#!/usr/bin/env python3
"""Fit many small curves apart, and then with two shared parameters, in a 2 GB heap.

Each fit is one command on every core, timed from its start to its end. Needs NumPy.
"""

import argparse
import csv
import json
import shutil
import statistics
import tempfile
from pathlib import Path

import numpy as np
from archives import LAUNCHER, launch

EXPRESSION = "bottom + (top - bottom) / (1 + exp(hill * (x - middle)))"
START = {"bottom": 0, "top": 1, "hill": 1, "middle": 0}
SHARED = {"bottom": 0.1, "top": 1.05}
LOG_DOSES = np.linspace(-5, 5, 16)
CURVES_A_FILE = 20_000


def write_curves(folder: Path, count: int) -> None:
    """Dose-response curves with 3% noise, one a line."""
    folder.mkdir()
    rng = np.random.default_rng(1)
    header = ",".join(["id", *map(repr, LOG_DOSES.tolist())])
    for first in range(0, count, CURVES_A_FILE):
        ids = np.arange(first, min(count, first + CURVES_A_FILE))
        hill, middle = rng.uniform([0.7, -2], [2.5, 2], (len(ids), 2)).T[:, :, None]
        height = (SHARED["top"] - SHARED["bottom"]) / (1 + np.exp(hill * (LOG_DOSES - middle)))
        rows = np.c_[ids, rng.normal(SHARED["bottom"] + height, 0.03)]
        formats = ["%d"] + ["%.4f"] * len(LOG_DOSES)
        np.savetxt(folder / f"{first:09}.csv", rows, formats, ",", header=header, comments="")


def fit(work: Path, source: str, shares: bool) -> float:
    parameters = {
        name: {"start": start} | ({"shared": True} if shares and name in SHARED else {})
        for name, start in START.items()
    }
    settings = {"model": "formula", "formula": {"expression": EXPRESSION, "parameters": parameters}}
    (work / "fit.conf").write_text(json.dumps(settings))
    shutil.rmtree(work / "run", ignore_errors=True)
    return launch(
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
    parser.add_argument("--curves", type=int, default=1_000_000, help="default: a million")
    parser.add_argument("--runs", type=int, default=3, help="default: 3")
    args = parser.parse_args()
    if min(args.curves, args.runs) < 1:
        parser.error("--curves and --runs must be at least 1")
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        write_curves(work / "few", 10)
        fit(work, "few", False)  # The launcher's first fit builds, which must not be timed.
        write_curves(work / "curves", args.curves)
        pairs = [(fit(work, "curves", False), fit(work, "curves", True)) for _ in range(args.runs)]
        apart, together = (statistics.median(side) for side in zip(*pairs))
        print(f"apart: {apart:.1f} s; together: {together:.1f} s; ratio {together / apart:.2f}")
        print_result(work / "run")


if __name__ == "__main__":
    main()
