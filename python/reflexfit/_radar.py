"""A simulated radar, for trying things out."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from reflexfit._bridge import classic_session, frame_of, java_class, plain_errors

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession


def simulated_radar(spark: SparkSession, days: int = 1, seed: int = 1) -> DataFrame:
    """960 profiles a day: `time`, the arrays `range_km` and `power`, and three `true_` columns."""
    with plain_errors():
        return frame_of(_radar(spark).observations(spark._jsparkSession, days, seed), spark)


def simulated_radar_settings(spark: SparkSession) -> str:
    """The settings that fit `simulated_radar`, as JSON."""
    return str(_radar(spark).settings().toString())


def _radar(spark: SparkSession) -> Any:
    classic_session(spark, "The simulated radar", "Write one with `reflexfit simulate`")
    return java_class("spark.SimulatedRadar", spark)
