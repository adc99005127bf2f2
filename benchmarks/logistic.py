#!/usr/bin/env python3
"""The benchmarks' small curve: a four-parameter logistic on 16 points, with 3% noise.

As a command, it fits a folder of CSV files with SciPy, one process a core: logistic.py IN OUT
"""

import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import curve_fit
from timing import fit_folder

Array = NDArray[np.float64]

EXPRESSION = "bottom + (top - bottom) / (1 + exp(hill * (x - middle)))"
START = {"bottom": 0.0, "top": 1.0, "hill": 1.0, "middle": 0.0}
RESULTS = [*START, *(f"{name}_err" for name in START), "rss"]
LOG_DOSES = np.linspace(-5, 5, 16)


def settings(shared: Collection[str] = ()) -> dict[str, Any]:
    parameters = {
        name: {"start": start} | ({"shared": True} if name in shared else {})
        for name, start in START.items()
    }
    return {"model": "formula", "formula": {"expression": EXPRESSION, "parameters": parameters}}


def values(x: Array, bottom: float, top: float, hill: float, middle: float) -> Array:
    return bottom + (top - bottom) / (1 + np.exp(hill * (x - middle)))


def derivatives(x: Array, bottom: float, top: float, hill: float, middle: float) -> Array:
    offset = x - middle
    share = 1 / (1 + np.exp(hill * offset))
    rest = 1 - share
    slope = (top - bottom) * share * rest
    return np.array([rest, share, -slope * offset, slope * hill])


def simulate(rng: np.random.Generator, count: int, shared: dict[str, float]) -> Array:
    """A curve in each row. The parameters that are not shared are drawn for each."""
    truths = rng.uniform([-0.1, 0.8, 0.7, -2], [0.3, 1.2, 2.5, 2], (count, len(START)))
    for name, value in shared.items():
        truths[:, list(START).index(name)] = value
    return rng.normal(values(LOG_DOSES, *truths.T[:, :, None]), 0.03)


def write_csv(folder: Path, count: int, a_file: int, shared: dict[str, float]) -> None:
    """One curve a line."""
    folder.mkdir()
    rng = np.random.default_rng(1)
    header = ",".join(["id", *map(repr, LOG_DOSES.tolist())])
    formats = ["%d"] + ["%.4f"] * len(LOG_DOSES)
    for first in range(0, count, a_file):
        ids = np.arange(first, min(count, first + a_file))
        rows = np.c_[ids, simulate(rng, len(ids), shared)]
        np.savetxt(folder / f"{first:09}.csv", rows, formats, ",", header=header, comments="")


def fit_with_scipy(x: Array, y: Array) -> list[float]:
    """The RESULTS by MINPACK, with an analytic Jacobian in its own layout: SciPy's quickest way."""
    try:
        found, covariance, info, _, _ = curve_fit(
            values,
            x,
            y,
            list(START.values()),
            method="lm",
            jac=derivatives,
            col_deriv=True,
            check_finite=False,
            full_output=True,
        )
    except RuntimeError:
        return [np.nan] * len(RESULTS)
    return [*found, *np.sqrt(np.diag(covariance)), info["fvec"] @ info["fvec"]]


def fit_file(source: Path, target: Path) -> None:
    warnings.simplefilter("ignore")
    curves = np.loadtxt(source, delimiter=",", skiprows=1, ndmin=2)
    rows = [[curve[0], *fit_with_scipy(LOG_DOSES, curve[1:])] for curve in curves]
    np.savetxt(target, rows, "%.10g", ",", header=",".join(["id", *RESULTS]), comments="")


if __name__ == "__main__":
    fit_folder(fit_file)
