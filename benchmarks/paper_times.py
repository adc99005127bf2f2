#!/usr/bin/env python3
"""The times in `reflexfit reproduce`'s table, as medians of several runs of it."""

import argparse
import csv
import statistics
import tempfile
from collections import defaultdict
from pathlib import Path

from timing import LAUNCHER, at_least_one, seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="simplex", help="the papers, as `reproduce` takes them")
    parser.add_argument("--runs", type=at_least_one, default=3)
    options = parser.parse_args()
    measured: dict[tuple[str, str, str], list[float]] = defaultdict(list)
    for _ in range(options.runs):
        with tempfile.TemporaryDirectory() as work:
            seconds([LAUNCHER, "reproduce", "--only", options.only, "--output", "out"], Path(work))
            with open(Path(work) / "out" / "tables.csv", encoding="utf-8", newline="") as table:
                for row in csv.DictReader(table):
                    if "cpu" in row["quantity"] or "seconds" in row["quantity"]:
                        key = (row["case"], row["method"], row["quantity"])
                        measured[key].append(float(row["measured"]))
    for key, values in measured.items():
        print(f"{'; '.join(key)}: {statistics.median(values):.3g}")


if __name__ == "__main__":
    main()
