"""`fit` on Spark Connect."""

import subprocess
import sys

import pytest
from pyspark.sql import functions as F

import reflexfit
from reflexfit import InvalidInputError, ReflexFit, UnavailableError

pytestmark = pytest.mark.connect


def test_rounds_of_queries_teach_a_memory_that_the_function_uses(
    spark, decay, curves, arrays, tmp_path
):
    settings = {"batch-size": 2, "output.curves": True}

    result = ReflexFit(decay, settings, memory=tmp_path).fit(curves(1, 8).repartition(3))

    assert {row.id: round(row.tau, 4) for row in result.fits.collect()} == {
        str(n): n for n in range(1, 8)
    }
    assert result.status_counts["ok"] == 7
    assert "7 ok" in result._repr_html_()
    assert len(result.plot(3).lines[0].get_xdata()) == 8
    # Four batches make epochs of two and of two.
    said = subprocess.check_output([sys.executable, "-m", "reflexfit", "memory", tmp_path])
    assert b"after 2 saves" in said
    function = ReflexFit(decay, memory=tmp_path).register(spark, "decay")
    assert arrays.where("id = 2").select(function()).first().fit.tau == pytest.approx(2)


def test_channels_are_joined_and_a_bad_curve_costs_its_own_row(spark, decay, curves):
    rows = curves(1, 3).withColumn("detector", F.explode(F.array(F.lit("a"), F.lit("b"))))
    rows = rows.withColumn("y", F.when(F.col("id") == 1, F.col("y")))

    fits = ReflexFit(decay, {"input.channel": "detector"}).fit(rows).fits.orderBy("id").collect()

    assert [fit.status for fit in fits] == ["ok", "invalid"]
    assert fits[0].fit_points == 16


def test_what_cannot_work_is_refused_by_name_with_the_way_that_does(spark, decay, curves):
    for name, call in {
        "output": lambda: ReflexFit(decay, output="run").fit(curves(1, 2)),
        "fit_files": lambda: ReflexFit(decay).fit_files(spark, "in"),
        "FitResult.open": lambda: reflexfit.FitResult.open(spark, "run"),
        "ML stage": lambda: reflexfit.ReflexFitEstimator(),
        "simulated radar": lambda: reflexfit.simulated_radar(spark),
    }.items():
        with pytest.raises(UnavailableError, match=f"{name}.* Spark Connect.* classic"):
            call()
    with pytest.raises(InvalidInputError, match=r"'a' cannot be shared\. Use fit on a classic"):
        ReflexFit(decay, {"formula.parameters.a.shared": True}).fit(curves(1, 2))
    with pytest.raises(InvalidInputError, match="'y'"):
        ReflexFit(decay).fit(curves(1, 2).drop("y"))
