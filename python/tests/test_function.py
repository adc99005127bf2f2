"""The lazy function, on a classic session and on Spark Connect."""

import pytest
from pyspark.sql import functions as F

from reflexfit import InvalidInputError, ReflexFit


def taus(fitted):
    return {row.id: (row.note, round(row.fit.tau, 4)) for row in fitted.collect()}


EXPECTED = {n: ("kept", n) for n in range(1, 5)}


def test_it_is_a_lazy_column_and_a_sql_function(spark, decay, arrays):
    function = ReflexFit(decay).register(spark, "decay")
    ReflexFit(decay, {"formula.expression": "a * exp(-x * tau)"}).register(spark, "rate")

    arrays.where(F.raise_error("It must read nothing yet.").isNull()).select(function())
    assert taus(arrays.withColumn("fit", function("x", F.col("y")))) == EXPECTED
    assert taus(arrays.repartition(3).selectExpr("*", "decay(x, y) as fit")) == EXPECTED
    assert arrays.where("id = 4").selectExpr("round(rate(x, y).tau, 4)").first()[0] == 0.25


def test_it_fits_a_stream(spark, decay, arrays, tmp_path):
    function = ReflexFit(decay).register(spark, "decay")
    arrays.write.parquet(str(tmp_path / "in"))
    stream = spark.readStream.schema(arrays.schema).parquet(str(tmp_path / "in"))

    writer = stream.select("*", function()).writeStream.format("memory").queryName("streamed")
    writer.trigger(availableNow=True).start().awaitTermination()

    assert taus(spark.table("streamed")) == EXPECTED


def test_it_takes_sigma_and_further_columns_and_gives_curves(spark, arrays):
    level = {"model": "formula", "formula": {"expression": "c * gain", "parameters.c.start": 1}}
    ReflexFit(level).register(spark, "level", ["y", "sigma", "gain"])
    ReflexFit(level).register(spark, "points", ["y", "gain"], table="curves")

    row = (
        spark.range(1)
        .selectExpr(
            "level(array(5, 7, 5, 7), 2.0, 3) as fit", "points(array(5, 7), array(5, 7)) as points"
        )
        .first()
    )

    # The mean of four points has the error sigma / 2.
    assert (row.fit.c, row.fit.c_err) == pytest.approx((6 / 3, 1 / 3))
    assert [point.fitted for point in row.points] == pytest.approx([5, 7])


def test_what_it_cannot_do_is_refused_by_name(spark, decay, tmp_path):
    with pytest.raises(InvalidInputError, match="'a' cannot be shared"):
        ReflexFit(decay, {"formula.parameters.a.shared": True}).register(spark, "f")
    with pytest.raises(InvalidInputError, match="holds no memory"):
        ReflexFit(decay, memory=tmp_path).register(spark, "f")
    with pytest.raises(InvalidInputError, match="'sigam'"):
        ReflexFit(decay).register(spark, "f", ["x", "y", "sigam"])
