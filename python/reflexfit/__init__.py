"""Fits one nonlinear model to very many measurements, and learns where to start.

`fit` takes pandas and needs only Java. `ReflexFit` and the ML stages take PySpark's DataFrames.
The work is done by a jar, which the package carries.
"""

import sys
from typing import TYPE_CHECKING, Any

from reflexfit._errors import InvalidInputError, UnavailableError
from reflexfit._fit import FitResult, ReflexFit
from reflexfit._function import FitFunction
from reflexfit._java import jar_path
from reflexfit._pandas import PandasResult, fit
from reflexfit._radar import simulated_radar, simulated_radar_settings

if TYPE_CHECKING:
    from reflexfit._ml import ReflexFitEstimator, ReflexFitModel

__all__ = [
    "FitFunction",
    "FitResult",
    "InvalidInputError",
    "PandasResult",
    "ReflexFit",
    "ReflexFitEstimator",
    "ReflexFitModel",
    "UnavailableError",
    "fit",
    "jar_path",
    "simulated_radar",
    "simulated_radar_settings",
]

# A saved pipeline names each stage's Java class, and PySpark imports a module of that name.
sys.modules["io.reflexfit.spark.ml"] = sys.modules[__name__]


def __getattr__(name: str) -> Any:
    """The ML stages extend PySpark's classes, so they are imported only when they are wanted."""
    if name not in ("ReflexFitEstimator", "ReflexFitModel"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from reflexfit import _ml

    return getattr(_ml, name)
