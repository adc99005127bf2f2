"""REFLEXFIT_MASTER chooses the session's master, and REFLEXFIT_CONNECT makes it Spark Connect."""

import os

import pytest

CONNECT = bool(os.environ.get("REFLEXFIT_CONNECT"))


def pytest_configure(config):
    # Connect's client repeats the settings that it has just started its server with.
    config.addinivalue_line("filterwarnings", "ignore:Failed to set spark")
    config.addinivalue_line("markers", "classic: only without Spark Connect")
    config.addinivalue_line("markers", "connect: only on Spark Connect")


def pytest_collection_modifyitems(items):
    other = "classic" if CONNECT else "connect"
    items[:] = [item for item in items if not item.get_closest_marker(other)]


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    """It is not given the jar."""
    from pyspark.sql import SparkSession

    master = os.environ.get("REFLEXFIT_MASTER", "local[2]")
    builder = SparkSession.builder
    if lakes := os.environ.get("REFLEXFIT_LAKES"):
        for key, value in {
            "spark.driver.extraClassPath": lakes,
            "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
            "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
            "spark.databricks.delta.snapshotPartitions": "1",
            "spark.sql.catalog.lake": "org.apache.iceberg.spark.SparkCatalog",
            "spark.sql.catalog.lake.type": "hadoop",
            "spark.sql.catalog.lake.warehouse": str(tmp_path_factory.mktemp("lake")),
        }.items():
            builder = builder.config(key, value)
    session = (
        (builder.remote(master) if CONNECT else builder.master(master))
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .config("spark.driver.host", "localhost")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.connect.grpc.binding.address", "127.0.0.1")
        .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
        .config("spark.sql.shuffle.partitions", "2")
        .config("spark.sql.warehouse.dir", str(tmp_path_factory.mktemp("warehouse")))
        .config("spark.reflexfit.scratch", str(tmp_path_factory.mktemp("scratch")))
        .getOrCreate()
    )
    yield session
    session.stop()


@pytest.fixture
def decay():
    return {
        "model": "formula",
        "formula.expression": "a * exp(-x / tau)",
        "formula.parameters": {"a": {"start": 1}, "tau.start": 1},
    }


@pytest.fixture
def curves(spark):
    """Exact long rows, in which the curve with the id n has tau = n."""

    def between(first, end):
        points = spark.range(8 * first, 8 * end).selectExpr("id div 8 as id", "id % 8 as x")
        return points.selectExpr("id", "x", "3 * exp(-x / id) as y")

    return between


@pytest.fixture
def arrays(spark):
    """Four such curves, with a row each."""
    rows = spark.range(1, 5).selectExpr("id", "'kept' as note", "sequence(0, 7) as x")
    return rows.selectExpr("*", "transform(x, t -> 3 * exp(-t / id)) as y")
