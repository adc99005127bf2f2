#!/usr/bin/env python3
"""Fit the files of `reflexfit simulate` with SciPy, one process a core: radar_in_scipy.py IN OUT

It has reflexfit's splines and tolerance, like priors, and an exact Jacobian for MINPACK. Each
profile starts from the one before, or else from the best of many layers. It does not calibrate or
smooth. It works out each density profile with its errors, but writes only foF2 and the misfit.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline
from scipy.optimize import leastsq
from scipy.sparse import csr_array
from timing import fit_folder

Array = NDArray[np.float64]

PULSE_KM = 14.99
PULSES = 2200
GAMMA = 1e-16
EARTH_KM = 6371
NE_KNOTS = [85, 97, 109, 121, *range(135, 396, 20), 425, 460, 500, 560, 640, 750, 900, 1090]
RATIO_KNOTS = [85, 130, 165, 200, 240, 290, 360, 460, 650, 1090]
EDGES = np.r_[np.arange(85, 500, 1.5), np.arange(500.5, 700, 3), np.arange(701.5, 1088, 4.5), 1090]
CELLS = (EDGES[1:] + EDGES[:-1]) / 2
HEIGHTS = np.arange(100.0, 1001, 5)
TOLERANCE = 3e-4
GOOD_REDUCED_CHI2 = 1.3
COLD_STARTS = 8

# The unknowns are ln gain, the noise, and the coefficients of ln Ne and of Te/Ti.
NE = slice(2, 4 + len(NE_KNOTS))
RATIO = slice(NE.stop, NE.stop + len(RATIO_KNOTS) + 2)


def basis(knots: list[int], heights: Array, derivative: int = 0) -> Array:
    padded = np.r_[[knots[0]] * 3, knots, [knots[-1]] * 3]
    return np.asarray(BSpline(padded, np.eye(len(knots) + 2), 3)(heights, derivative))


def priors() -> tuple[Array, Array]:
    """Rows and targets whose squared difference is the penalty, in at most a row an unknown."""
    step = 5
    km = np.arange(87.5, 1090, step)

    def term(part: slice, order: int, mean: Array | float, sigma: Array, reach: float) -> Array:
        rows = np.zeros((len(km), RATIO.stop + 1))
        rows[:, part] = basis(NE_KNOTS if part == NE else RATIO_KNOTS, km, order)
        rows[:, -1] = mean
        return np.asarray(rows * (np.sqrt(step / reach) / sigma)[:, None])

    def falling(heights: list[int], sizes: list[float]) -> Array:
        return np.asarray(np.exp(np.interp(km, heights, np.log(sizes))))

    bend = falling([85, 150, 300, 450, 700, 1090], [1e-2, 1.5e-3, 2.5e-4, 5e-5, 1e-5, 5e-6])
    topside = np.interp(km, [450, 700], [-7e-3, -3.5e-3])
    bottomside = np.log(falling([85, 105, 190], [1.5e9, 1.4e10, 2.7e10]))
    spread = np.interp(km, [85, 115, 160, 220], [0.01, 0.02, 0.3, 0.5])
    terms = [
        term(NE, 2, 0, bend, 28),
        term(NE, 1, topside, np.where(km > 450, 2.5e-3, np.inf), 300),
        term(NE, 0, bottomside, np.where(km < 190, 2, np.inf), 50),
        term(RATIO, 2, 0, falling([250, 450, 1090], [1.2e-4, 2.5e-5, 2.5e-6]), 55),
        term(RATIO, 0, np.interp(km, [115, 220], [1, 1.6]), spread, 300),
    ]
    triangle = np.linalg.qr(np.vstack(terms)[:, NE.start :]).R[:-1]
    return np.pad(triangle[:, :-1], ((0, 0), (NE.start, 0))), triangle[:, -1]


class Radar:
    def __init__(self, gates: Array) -> None:
        self.ne, self.ratio = basis(NE_KNOTS, CELLS), basis(RATIO_KNOTS, CELLS)
        self.at_heights = basis(NE_KNOTS, HEIGHTS)
        self.turn = GAMMA * ((EARTH_KM + 300) / (EARTH_KM + CELLS)) ** 3 * np.diff(EDGES) * 1e3
        within = np.clip(EDGES - gates[:, None], -PULSE_KM / 2, PULSE_KM / 2)
        self.pulse = csr_array(np.diff(within) / PULSE_KM * 2e-12 * (300 / CELLS) ** 2)
        self.rows, self.targets = priors()
        self.layers = self.chapman_layers()
        self.shapes = np.array([self.cells(layer)[2] for layer in self.layers]) @ self.pulse.T

    def chapman_layers(self) -> Array:
        peaks, heights, scales = np.meshgrid(
            np.geomspace(5e10, 2.5e12, 100), np.arange(230, 380, 20), [35, 50, 65]
        )
        z = (CELLS[:, None] - heights.ravel()) / scales.ravel()
        density = peaks.ravel() * np.exp((1 - z - np.exp(-z)) / 2) + 5e9
        layers = np.zeros((peaks.size, RATIO.stop))
        layers[:, NE] = np.linalg.lstsq(self.ne, np.log(density))[0].T
        layers[:, RATIO] = np.linalg.lstsq(self.ratio, np.interp(CELLS, [115, 220], [1, 1.6]))[0]
        return layers

    def cells(self, unknowns: Array) -> tuple[Array, Array, Array, Array]:
        """Each cell's rotation, its angle, its echo, and 1 + Te/Ti."""
        density = np.exp(np.minimum(self.ne @ unknowns[NE], 40))
        turn = density * self.turn
        angle = np.cumsum(turn) - turn / 2
        divisor = 1 + self.ratio @ unknowns[RATIO]
        return turn, angle, np.exp(unknowns[0]) * density / divisor * np.cos(angle) ** 2, divisor

    def residuals(self, unknowns: Array, power: Array, weights: Array) -> Array:
        misfit = (self.pulse @ self.cells(unknowns)[2] + unknowns[1] - power) * weights
        return np.concatenate([misfit, self.rows @ unknowns - self.targets])

    def jacobian(self, unknowns: Array, _: Array, weights: Array) -> Array:
        turn, angle, echo, divisor = self.cells(unknowns)
        more = self.ne * turn[:, None]
        turned = np.cumsum(more, axis=0) - more / 2
        shares = np.zeros((len(CELLS), RATIO.stop))
        shares[:, 0] = 1
        shares[:, NE] = self.ne - 2 * np.tan(angle)[:, None] * turned
        shares[:, RATIO] = -self.ratio / divisor[:, None]
        slopes = self.pulse @ (shares * echo[:, None])
        slopes[:, 1] = 1
        return np.vstack([slopes * weights[:, None], self.rows])

    def cold_starts(self, power: Array, weights: Array) -> Array:
        """The layers that fit best, each with its own gain and noise."""
        share = weights**2 / np.sum(weights**2)
        means = self.shapes @ share
        centred = self.shapes - means[:, None]
        overlaps = centred @ (share * power)
        gains = np.maximum(overlaps / (centred**2 @ share), 1e-9)
        starts = self.layers.copy()
        starts[:, 0], starts[:, 1] = np.log(gains), share @ power - gains * means
        return starts[np.argsort(-gains * overlaps)[:COLD_STARTS]]

    def descend(self, start: Array, power: Array, weights: Array) -> tuple[float, Array, Array]:
        found, covariance, info, _, _ = leastsq(
            self.residuals, start, (power, weights), self.jacobian, True, ftol=TOLERANCE, maxfev=30
        )
        known = np.full((len(start), len(start)), np.nan) if covariance is None else covariance
        return info["fvec"] @ info["fvec"] / len(power), found, known


def fit_file(source: Path, target: Path) -> None:
    np.seterr(all="ignore")
    header, *lines = source.read_text().splitlines()
    radar = Radar(np.array(header.split(",")[1:], float))
    previous: list[Array] = []
    rows = ["id,fof2_mhz,fof2_mhz_err,reduced_chi2"]
    for line in lines:
        time, *cells = line.split(",")
        power = np.array(cells, float)
        weights = np.sqrt(PULSES) / np.convolve(np.pad(power, 2, "edge"), [0.2] * 5, "valid")
        fits = [radar.descend(start, power, weights) for start in previous]
        if not (fits and fits[0][0] < GOOD_REDUCED_CHI2):
            for start in radar.cold_starts(power, weights):
                fits.append(radar.descend(start, power, weights))
                if fits[-1][0] < GOOD_REDUCED_CHI2:
                    break
        chi2, found, covariance = min(fits, key=lambda fit: np.nan_to_num(fit[0], nan=np.inf))
        previous = [found]
        density = np.exp(radar.at_heights @ found[NE])
        errors = np.sqrt(np.sum(radar.at_heights @ covariance[NE, NE] * radar.at_heights, axis=1))
        peak = np.argmax(np.where(HEIGHTS > 170, density, 0))
        fof2 = 8.978663e-6 * np.sqrt(density[peak])
        rows.append(f"{time},{fof2:.5g},{fof2 * errors[peak] / 2:.3g},{chi2:.4g}")
    target.write_text("\n".join(rows) + "\n")


if __name__ == "__main__":
    fit_folder(fit_file)
