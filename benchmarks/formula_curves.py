#!/usr/bin/env python3
"""Fit many small curves with reflexfit, and with SciPy's curve_fit in applyInPandas.

Each side is one process on every core, timed from its start to its end. Both read the same
Parquet files, begin from the same start and write each curve's parameters, errors and misfit.
Needs PySpark, pandas, PyArrow and SciPy.
"""

import argparse
import json
import shutil
import statistics
import sys
import tempfile
import warnings
from pathlib import Path

import logistic
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from logistic import LOG_DOSES, RESULTS, START
from pyspark.sql import SparkSession
from timing import LAUNCHER, ONE_THREAD_EACH, at_least_one, cores, seconds

CURVES_A_FILE = 50_000
SAME_MISFIT = 1e-6
PEER_VARIABLES = ONE_THREAD_EACH | {
    "SPARK_LOCAL_IP": "127.0.0.1",
    "SPARK_LOCAL_HOSTNAME": "localhost",
    "PYSPARK_PYTHON": sys.executable,
    "PYTHONPATH": str(Path(__file__).resolve().parent),
}


def write_curves(folder: Path, count: int) -> None:
    """Long Parquet, one row a point: dose-response curves with 3% noise."""
    folder.mkdir()
    rng = np.random.default_rng(1)
    for first in range(0, count, CURVES_A_FILE):
        ids = np.arange(first, min(count, first + CURVES_A_FILE))
        points = {
            "id": np.repeat(ids, len(LOG_DOSES)),
            "x": np.tile(LOG_DOSES, len(ids)),
            "y": logistic.simulate(rng, len(ids), {}).ravel(),
        }
        pq.write_table(pa.table(points), folder / f"part-{first:09}.parquet")


def fit_with_scipy(points: pd.DataFrame) -> pd.DataFrame:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        row = logistic.fit_with_scipy(points["x"].to_numpy(), points["y"].to_numpy())
    # One block of floats makes a frame much sooner than mixed columns. It holds the ids exactly.
    return pd.DataFrame(np.array([[points["id"].iat[0], *row]]))


def run_peer(work: Path) -> None:
    spark = (
        SparkSession.builder.master("local[*]")
        .config("spark.driver.memory", "2g")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .config("spark.sql.execution.arrow.pyspark.enabled", "true")
        .config("spark.sql.shuffle.partitions", 4 * cores())
        .config("spark.sql.adaptive.coalescePartitions.enabled", "false")
        .getOrCreate()
    )
    schema = ", ".join(f"{name} double" for name in ["id", *RESULTS])
    curves = spark.read.parquet(str(work / "curves")).groupBy("id")
    curves.applyInPandas(fit_with_scipy, schema).write.parquet(str(work / "scipy"))
    spark.stop()


def read_fits(folder: Path, count: int) -> pd.DataFrame:
    """A row for each curve in order, empty where a side gave none."""
    parts = [str(part) for part in folder.rglob("*.parquet") if part.is_file()]
    fits = pq.read_table(parts, columns=["id", *RESULTS], partitioning=None).to_pandas()
    return fits.set_index(fits["id"].astype("int64")).reindex(range(count))


def print_agreement(ours: pd.DataFrame, theirs: pd.DataFrame) -> None:
    ratio = ours["rss"].fillna(np.inf) / theirs["rss"].fillna(np.inf)
    same = (ratio - 1).abs() <= SAME_MISFIT
    print(f"same misfit, to {SAME_MISFIT:g}: {same.sum():,} of {len(same):,} curves")
    print(f"lower in reflexfit: {(ratio < 1 - SAME_MISFIT).sum():,}")
    print(f"lower in SciPy: {(ratio > 1 + SAME_MISFIT).sum():,}")
    apart = pd.concat((ours[n] - theirs[n]).abs() / theirs[f"{n}_err"] for n in START)
    print(f"99% of parameters agree within {apart.quantile(0.99):.1e} of their error")


def time_both(work: Path, launcher: Path) -> tuple[float, float]:
    for side in ("ours", "scipy"):
        shutil.rmtree(work / side, ignore_errors=True)
    fit = "fit --config fit.conf --format parquet --input curves --output ours"
    peer = [sys.executable, str(Path(__file__).resolve()), "--peer", str(work)]
    return seconds([launcher, *fit.split()], work), seconds(peer, work, PEER_VARIABLES)


def compare(work: Path, count: int, runs: int, launcher: Path) -> None:
    write_curves(work / "curves", count)
    (work / "fit.conf").write_text(json.dumps(logistic.settings()))
    # The launcher builds the jar on its first run, which must not be timed.
    warm = "fit --config fit.conf --input curves --output warm"
    seconds([launcher, *warm.split()], work)
    times = [time_both(work, launcher) for _ in range(runs)]
    ours, theirs = (statistics.median(side) for side in zip(*times))
    print(f"{count:,} curves on {cores()} cores, as the median of {runs} runs")
    print(f"reflexfit: {ours:.1f} s")
    print(f"SciPy in applyInPandas: {theirs:.1f} s")
    print_agreement(read_fits(work / "ours" / "fits", count), read_fits(work / "scipy", count))
    print(f"ratio: {theirs / ours:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--curves", type=at_least_one, default=100_000, help="default: 100,000")
    parser.add_argument("--runs", type=at_least_one, default=3, help="default: 3")
    parser.add_argument("--launcher", type=Path, default=LAUNCHER, help="default: jobs/reflexfit")
    parser.add_argument("--peer", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.peer:
        run_peer(args.peer)
    else:
        with tempfile.TemporaryDirectory() as work:
            compare(Path(work), args.curves, args.runs, args.launcher.resolve())


if __name__ == "__main__":
    main()
