#!/usr/bin/env python3
"""Find the periods of simulated light curves with reflexfit, and with astropy's Lomb-Scargle.

Both fit a mean and three harmonics, on one core. reflexfit gets only the formula and the bounds of
the frequency. astropy gets as many evenly spaced frequencies as reflexfit made evaluations, which
is reflexfit's own grid, and is timed without its start-up. Needs NumPy and astropy.
"""

import argparse
import csv
import json
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from astropy.timeseries import LombScargle
from numpy.typing import NDArray
from timing import LAUNCHER, at_least_one

Array = NDArray[np.float64]

HARMONICS = (1, 2, 3)
LOWEST, HIGHEST = 1.0, 5.0
DAYS, NIGHTS, NOISE = 3000, 60, 0.02


@dataclass(frozen=True)
class Star:
    days: Array
    magnitudes: Array
    frequency: float


def simulate(rng: np.random.Generator) -> Star:
    """A sawtooth of four harmonics, so that the model is a little short of the truth."""
    days = np.sort(rng.choice(DAYS, NIGHTS, replace=False) + rng.uniform(0, 0.3, NIGHTS))
    frequency = rng.uniform(LOWEST + 0.1, HIGHEST - 0.1)
    angle = 2 * np.pi * frequency * days + rng.uniform(0, 2 * np.pi)
    shape = sum(np.sin(k * angle) / k**1.5 for k in (*HARMONICS, 4))
    return Star(days, rng.normal(17 + rng.uniform(0.15, 0.45) * shape, NOISE), frequency)


def with_reflexfit(stars: list[Star], work: Path) -> tuple[float, list[float], int]:
    """The seconds of the whole command, each frequency, and the mean count of evaluations."""
    waves = [f"a{k}*sin({2 * k}*pi*f*x) + b{k}*cos({2 * k}*pi*f*x)" for k in HARMONICS]
    parameters = {f"{name}{k}": {"start": 0.1} for k in HARMONICS for name in "ab"}
    parameters |= {"m": {"start": 17}, "f": {"start": 2, "min": LOWEST, "max": HIGHEST}}
    formula = {"expression": " + ".join(["m", *waves]), "parameters": parameters}
    (work / "stars.conf").write_text(json.dumps({"model": "formula", "formula": formula}))
    with open(work / "stars.csv", "w", newline="") as out:
        rows = csv.writer(out)
        rows.writerow(["id", "x", "y"])
        for number, star in enumerate(stars):
            rows.writerows([number, *p] for p in zip(star.days, star.magnitudes, strict=True))
    command = [str(LAUNCHER), "fit", "--master", "local[1]", "--format", "csv", "--overwrite"]
    for flag, name in (("config", "stars.conf"), ("input", "stars.csv"), ("output", "run")):
        command += [f"--{flag}", str(work / name)]
    started = time.monotonic()
    subprocess.run(command, check=True, capture_output=True)
    seconds = time.monotonic() - started
    fits: list[dict[str, str]] = []
    for part in (work / "run" / "fits").rglob("*.csv"):
        fits += csv.DictReader(part.read_text().splitlines())
    fits.sort(key=lambda row: int(row["id"]))
    evaluations = round(sum(int(row["evaluations"]) for row in fits) / len(fits))
    return seconds, [float(row["f"]) for row in fits], evaluations


def with_astropy(stars: list[Star], points: int, method: str) -> tuple[float, list[float]]:
    grid = np.linspace(LOWEST, HIGHEST, points)
    started = time.monotonic()
    found = []
    for star in stars:
        periodogram = LombScargle(star.days, star.magnitudes, nterms=len(HARMONICS))
        found.append(float(grid[np.argmax(periodogram.power(grid, method=method))]))
    return time.monotonic() - started, found


def report(name: str, seconds: float, found: list[float], stars: list[Star]) -> None:
    """A frequency is right if it slips by under half a turn over all the days."""
    right = sum(abs(f - star.frequency) * DAYS < 0.5 for f, star in zip(found, stars, strict=True))
    print(f"{name:20} {1000 * seconds / len(stars):8.1f} ms a curve, {right} of {len(stars)} right")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stars", type=int, default=200)
    parser.add_argument("--peer-stars", type=int, default=20, help="how many astropy fits")
    parser.add_argument("--runs", type=at_least_one, default=3, help="the median counts")
    args = parser.parse_args()
    rng = np.random.default_rng(1)
    stars = [simulate(rng) for _ in range(args.stars)]
    with tempfile.TemporaryDirectory() as work:
        with_reflexfit(stars[:1], Path(work))  # builds the jar, if need be
        runs = [with_reflexfit(stars, Path(work)) for _ in range(args.runs)]
    seconds, found, points = sorted(runs, key=lambda run: run[0])[args.runs // 2]
    print(f"{points} frequencies")
    report("reflexfit", seconds, found, stars)
    few = stars[: args.peer_stars]
    for method in ("fastchi2", "chi2"):
        theirs = [with_astropy(few, points, method) for _ in range(args.runs)]
        seconds, found = sorted(theirs, key=lambda run: run[0])[args.runs // 2]
        report(f"astropy, {method}", seconds, found, few)


if __name__ == "__main__":
    main()
