#!/usr/bin/env python3
"""Fit ODE models with reflexfit, and with SciPy's solve_ivp inside least_squares.

Both sides start from the same values, within the same bounds, and integrate to the same relative
tolerance. Times are CPU time. Ours is that of the whole job, with the JVM's start, reading and
writing; SciPy's is that of its fits alone, on a sample of the curves. Needs NumPy and SciPy.
"""

import argparse
import csv
import json
import resource
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares
from timing import LAUNCHER, at_least_one

Array = NDArray[np.float64]


TOLERANCE = 1e-6
TRUTHS = 100


@dataclass
class Case:
    formula: dict[str, object]
    typical: dict[str, float]
    x: Array
    sigma: float
    solve: Callable[[Array, Array, str, float], Array]
    methods: list[str]


def saturating(x: Array, p: Array, method: str, tolerance: float) -> Array:
    ka, volume, vmax, km = p.tolist()

    def rates(_: float, state: Array) -> tuple[float, float]:
        gut, blood = state.tolist()
        level = blood / volume
        return -ka * gut, ka * gut - vmax * level / (km + level)

    path = solve_ivp(rates, (0, x[-1]), (500, 0), method, x, rtol=tolerance, atol=0.05 * tolerance)
    return np.asarray(path.y[1] / volume)


def robertson(x: Array, p: Array, method: str, tolerance: float) -> Array:
    k1, k3 = p.tolist()

    def rates(_: float, state: Array) -> tuple[float, float, float]:
        a, b, c = state.tolist()
        made, used = k1 * a - k3 * b * c, 3e7 * b * b
        return -made, made - used, used

    floors = np.array([1e-4, 1e-8, 1e-4]) * tolerance
    path = solve_ivp(rates, (0, x[-1]), (1, 0, 0), method, x, rtol=tolerance, atol=floors)
    return np.asarray(path.y[0])


CASES = {
    "kinetics": Case(
        {
            "expression": "level",
            "define": {"level": "blood / volume"},
            "states": {
                "gut": {"initial": 500, "rate": "-ka * gut"},
                "blood": {"initial": 0, "rate": "ka * gut - vmax * level / (km + level)"},
            },
        },
        {"ka": 1.2, "volume": 30, "vmax": 25, "km": 4},
        np.array([0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 16, 20, 24, 30, 36, 48, 72]),
        0.05,
        saturating,
        ["RK45", "LSODA"],
    ),
    "stiff": Case(
        {
            "expression": "a",
            "define": {"made": "k1 * a - k3 * b * c", "used": "3e7 * b^2"},
            "states": {
                "a": {"initial": 1, "rate": "-made"},
                "b": {"initial": 0, "rate": "made - used"},
                "c": {"initial": 0, "rate": "used"},
            },
        },
        {"k1": 0.04, "k3": 1e4},
        np.logspace(-1, 4, 25),
        0.002,
        robertson,
        ["LSODA"],
    ),
}


def simulate(case: Case, count: int) -> Array:
    rng = np.random.default_rng(1)
    typical = np.array(list(case.typical.values()))
    truths = typical * rng.lognormal(0, 0.25, (TRUTHS, len(typical)))
    exact = np.array([case.solve(case.x, truth, "LSODA", 1e-9) for truth in truths])
    return rng.normal(exact[np.arange(count) % TRUTHS], case.sigma)


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def fit_with_reflexfit(
    case: Case, curves: Array, folder: Path, searches: bool
) -> tuple[float, list[dict[str, str]]]:
    parameters = {
        name: {"start": 2 * value, "min": value / 20, "max": value * 20}
        for name, value in case.typical.items()
    }
    config, data, run = folder / "model.json", folder / "curves.csv", folder / "run"
    config.write_text(
        json.dumps({"model": "formula", "formula": {**case.formula, "parameters": parameters}})
    )
    with data.open("w") as out:
        out.write("id,x,y,sigma\n")
        for i, curve in enumerate(curves):
            out.writelines(
                f"c{i:07},{x},{y},{case.sigma}\n" for x, y in zip(case.x, curve, strict=True)
            )
    before = children_cpu()
    options = ["--config", str(config), "--input", str(data), "--output", str(run)]
    options += [] if searches else ["--set", "memory.enabled=false"]
    subprocess.run([LAUNCHER, "fit", *options, "--format", "csv"], check=True, capture_output=True)
    spent = children_cpu() - before
    rows = [
        row
        for part in (run / "fits").glob("*.csv")
        for row in csv.DictReader(part.read_text().splitlines())
    ]
    return spent, sorted(rows, key=lambda row: row["id"])


def fit_with_scipy(case: Case, curve: Array, method: str) -> Array:
    typical = np.array(list(case.typical.values()))
    found = least_squares(
        lambda p: (case.solve(case.x, p, method, TOLERANCE) - curve) / case.sigma,
        2 * typical,
        bounds=(typical / 20, typical * 20),
        x_scale=typical,
        diff_step=1e-3,
    )
    return np.asarray(found.x)


def race(name: str, count: int, sample: int, searches: bool, runs: int) -> None:
    case = CASES[name]
    curves = simulate(case, count)
    spent = []
    for _ in range(runs):
        with tempfile.TemporaryDirectory() as folder:
            seconds, rows = fit_with_reflexfit(case, curves, Path(folder), searches)
        spent.append(seconds)
    ours = statistics.median(spent) / count
    ok = sum(row["status"] == "ok" for row in rows)
    print(f"{name}: reflexfit {1e3 * ours:.3f} ms a curve, {ok} of {count} ok")
    values, errors = (
        np.array([[float(row[key + suffix]) for key in case.typical] for row in rows[:sample]])
        for suffix in ("", "_err")
    )
    for method in case.methods:
        spent = []
        for _ in range(runs):
            before = time.process_time()
            found = np.array([fit_with_scipy(case, curve, method) for curve in curves[:sample]])
            spent.append(time.process_time() - before)
        theirs = statistics.median(spent) / sample
        gap = np.max(np.abs(found - values) / errors)
        print(
            f"  SciPy {method}: {1e3 * theirs:.1f} ms a curve, {theirs / ours:.0f} times ours;"
            f" the answers differ by up to {gap:.2g} sigma"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    parser.add_argument("--curves", type=int, default=40_000)
    parser.add_argument("--sample", type=int, default=12, help="how many of them SciPy fits")
    parser.add_argument("--one-descent", action="store_true", help="no scans, as SciPy has none")
    parser.add_argument("--runs", type=at_least_one, default=3, help="the median counts")
    arguments = parser.parse_args()
    for name in arguments.cases:
        race(name, arguments.curves, arguments.sample, not arguments.one_descent, arguments.runs)


if __name__ == "__main__":
    main()
