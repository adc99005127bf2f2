"""A simulated radar, for trying things out."""

from __future__ import annotations

from pyspark.sql import DataFrame, SparkSession

from reflexfit._bridge import java_class, plain_errors


def simulated_radar(spark: SparkSession, days: int = 1, seed: int = 1) -> DataFrame:
    """960 profiles a day: `time`, the arrays `range_km` and `power`, and three `true_` columns."""
    radar = java_class("spark.SimulatedRadar", spark)
    with plain_errors():
        return DataFrame(radar.observations(spark._jsparkSession, days, seed), spark)


def simulated_radar_settings(spark: SparkSession) -> str:
    """The settings that fit `simulated_radar`, as JSON."""
    return str(java_class("spark.SimulatedRadar", spark).settings().toString())
