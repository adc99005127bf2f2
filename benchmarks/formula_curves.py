#!/usr/bin/env python3
"""Fit many small curves with reflexfit, and with SciPy's curve_fit in applyInPandas.

Each side is one process on every core, timed from its start to its end. Both read the same
Parquet files, begin from the same start and write each curve's parameters, errors and misfit.
Needs PySpark, pandas, PyArrow and SciPy.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray
from pyspark.sql import SparkSession
from scipy.optimize import curve_fit

Array = NDArray[np.float64]

LAUNCHER = Path(__file__).resolve().parent.parent / "jobs" / "reflexfit"
EXPRESSION = "bottom + (top - bottom) / (1 + exp(hill * (x - middle)))"
START = {"bottom": 0.0, "top": 1.0, "hill": 1.0, "middle": 0.0}
RESULTS = [*START, *(f"{name}_err" for name in START), "rss"]
LOG_DOSES = np.linspace(-5, 5, 16)
CURVES_A_FILE = 50_000
SAME_MISFIT = 1e-6


def logistic(x: Array, bottom: float, top: float, hill: float, middle: float) -> Array:
    return bottom + (top - bottom) / (1 + np.exp(hill * (x - middle)))


def derivatives(x: Array, bottom: float, top: float, hill: float, middle: float) -> Array:
    offset = x - middle
    share = 1 / (1 + np.exp(hill * offset))
    rest = 1 - share
    slope = (top - bottom) * share * rest
    return np.array([rest, share, -slope * offset, slope * hill])


def write_curves(folder: Path, count: int) -> None:
    """Long Parquet, one row a point: dose-response curves with 3% noise."""
    folder.mkdir()
    rng = np.random.default_rng(1)
    for first in range(0, count, CURVES_A_FILE):
        ids = np.arange(first, min(count, first + CURVES_A_FILE))
        truths = rng.uniform([-0.1, 0.8, 0.7, -2], [0.3, 1.2, 2.5, 2], (len(ids), 4))
        y = logistic(LOG_DOSES, *truths.T[:, :, None])
        points = {
            "id": np.repeat(ids, len(LOG_DOSES)),
            "x": np.tile(LOG_DOSES, len(ids)),
            "y": rng.normal(y, 0.03).ravel(),
        }
        pq.write_table(pa.table(points), folder / f"part-{first:09}.parquet")


def fit_with_scipy(points: pd.DataFrame) -> pd.DataFrame:
    """MINPACK with an analytic Jacobian in its own layout: SciPy's quickest way."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            values, covariance, info, _, _ = curve_fit(
                logistic,
                points["x"].to_numpy(),
                points["y"].to_numpy(),
                list(START.values()),
                method="lm",
                jac=derivatives,
                col_deriv=True,
                check_finite=False,
                full_output=True,
            )
            row = [*values, *np.sqrt(np.diag(covariance)), info["fvec"] @ info["fvec"]]
        except RuntimeError:
            row = [np.nan] * len(RESULTS)
    # One block of floats makes a frame much sooner than mixed columns. It holds the ids exactly.
    return pd.DataFrame(np.array([[points["id"].iat[0], *row]]))


def run_peer(work: Path) -> None:
    spark = (
        SparkSession.builder.master("local[*]")
        .config("spark.driver.memory", "2g")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .config("spark.sql.execution.arrow.pyspark.enabled", "true")
        .config("spark.sql.shuffle.partitions", 4 * (os.cpu_count() or 1))
        .config("spark.sql.adaptive.coalescePartitions.enabled", "false")
        .getOrCreate()
    )
    schema = ", ".join(f"{name} double" for name in ["id", *RESULTS])
    curves = spark.read.parquet(str(work / "curves")).groupBy("id")
    curves.applyInPandas(fit_with_scipy, schema).write.parquet(str(work / "scipy"))
    spark.stop()


def seconds(command: list[str | Path], log: Path) -> float:
    environment = os.environ | {
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_HOSTNAME": "localhost",
        "PYSPARK_PYTHON": sys.executable,
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }
    with log.open("w") as out:
        began = time.perf_counter()
        done = subprocess.run(command, env=environment, stdout=out, stderr=out, check=False)
    if done.returncode:
        sys.exit(f"{command[0]} failed:\n{log.read_text()[-4000:]}")
    return time.perf_counter() - began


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


def compare(work: Path, count: int, launcher: Path) -> None:
    write_curves(work / "curves", count)
    parameters = {name: {"start": start} for name, start in START.items()}
    settings = {"model": "formula", "formula": {"expression": EXPRESSION, "parameters": parameters}}
    (work / "fit.conf").write_text(json.dumps(settings))
    fit: list[str | Path] = [launcher, "fit", "--config", work / "fit.conf", "--format", "parquet"]
    # The launcher builds the jar on its first run, which must not be timed.
    write_curves(work / "few", 10)
    seconds([*fit, "--input", work / "few", "--output", work / "warm"], work / "warm.log")
    ours = seconds([*fit, "--input", work / "curves", "--output", work / "ours"], work / "our.log")
    print(f"{count:,} curves of {len(LOG_DOSES)} points on {os.cpu_count()} cores")
    print(f"reflexfit: {ours:.1f} s", flush=True)
    theirs = seconds([sys.executable, __file__, "--peer", work], work / "peer.log")
    print(f"SciPy in applyInPandas: {theirs:.1f} s")
    print_agreement(read_fits(work / "ours" / "fits", count), read_fits(work / "scipy", count))
    print(f"ratio: {theirs / ours:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--curves", type=int, default=1_000_000, help="default: a million")
    parser.add_argument("--launcher", type=Path, default=LAUNCHER, help="default: jobs/reflexfit")
    parser.add_argument("--peer", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.curves < 1:
        parser.error("--curves must be at least 1")
    if args.peer:
        run_peer(args.peer)
    else:
        with tempfile.TemporaryDirectory() as work:
            compare(Path(work), args.curves, args.launcher)


if __name__ == "__main__":
    main()
