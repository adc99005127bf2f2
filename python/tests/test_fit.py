import json
import os
import signal
import threading
import time
from datetime import date
from pathlib import Path

import numpy as np
import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.feature import SQLTransformer, VectorAssembler

from reflexfit import (
    FitResult,
    InvalidInputError,
    ReflexFit,
    ReflexFitEstimator,
    ReflexFitModel,
    simulated_radar,
    simulated_radar_settings,
)
from reflexfit._bridge import java_class, java_texts
from reflexfit._settings import as_text

pytestmark = pytest.mark.classic


def taus(fits):
    return {int(row.id): round(row.tau, 4) for row in fits.collect()}


def test_a_dataframe_gives_fits_and_curves_and_the_session_is_unchanged(spark, decay, curves):
    before = spark.sql("set").collect()

    result = ReflexFit(decay, {"output.curves": True}).fit(curves(1, 4))

    assert taus(result.fits) == {1: 1, 2: 2, 3: 3}
    assert result.curves.where("abs(fitted - y) < 1e-6").count() == 24
    assert result.status_counts["ok"] == 3
    assert result.warnings == []
    assert "<html" in result.report_html()
    assert spark.sql("set").collect() == before
    result.release()
    assert not Path(result.location).exists()


def test_files_are_fitted_into_an_output_that_can_be_opened(spark, tmp_path):
    (tmp_path / "in.csv").write_text("id;x;y\n7;1;0,5\n7;2;1,0\n")
    (tmp_path / "line.conf").write_text('model = formula, formula.expression = "x / tau"')
    start = "formula.parameters.tau.start = 1"

    fitter = ReflexFit(tmp_path / "line.conf", start, output=tmp_path / "run")
    fitter.fit_files(spark, tmp_path / "in.csv")

    assert taus(FitResult.open(spark, tmp_path / "run").fits) == {7: 2}


def test_radar_profiles_give_back_their_truth(spark):
    noon = simulated_radar(spark).limit(490).orderBy("time", ascending=False).limit(10).cache()

    result = ReflexFit(simulated_radar_settings(spark)).fit(noon)

    right = result.fits.join(noon, "time").where("abs(fof2_mhz / true_fof2_mhz - 1) < 0.03")
    assert right.count() == 10
    assert result.profiles.where("height_km = 300").count() == 10


def test_mistakes_are_named_before_any_job_starts(spark, decay, curves):
    spark.sparkContext.setJobGroup("mistakes", "must stay empty")
    with pytest.raises(InvalidInputError, match="'y'"):
        ReflexFit(decay).fit(curves(1, 2).drop("y"))
    with pytest.raises(InvalidInputError, match="tolerance"):
        ReflexFit(decay, {"tolerence": 1}).fit(curves(1, 2))
    with pytest.raises(InvalidInputError, match="'x'"):
        ReflexFitEstimator(settings=decay).fit(curves(1, 2).drop("x"))
    with pytest.raises(TypeError, match="createDataFrame"):
        ReflexFit(decay).fit([(1, 2)])
    assert spark.sparkContext.statusTracker().getJobIdsForGroup("mistakes") == []


def test_a_saved_pipeline_trains_and_its_saved_model_fits_new_data(spark, decay, curves, tmp_path):
    rename = SQLTransformer(statement="select id, x, signal as y from __THIS__")
    Pipeline(stages=[rename, ReflexFitEstimator(settings=decay)]).save(str(tmp_path / "pipeline"))
    training, fresh = (curves(*ids).withColumnRenamed("y", "signal") for ids in ((1, 4), (4, 6)))

    trained = Pipeline.load(str(tmp_path / "pipeline")).fit(training)
    trained.save(str(tmp_path / "model"))
    loaded = PipelineModel.load(str(tmp_path / "model"))

    assert taus(loaded.transform(fresh)) == {4: 4, 5: 5}
    model = loaded.stages[1]
    assert model.describeMemory() == trained.stages[1].describeMemory()
    assert loaded.transform(fresh, {model.table: "curves"}).count() == 16
    assert model.getTable() == "fits"
    in_java = spark._jvm.org.apache.spark.ml.PipelineModel.load(str(tmp_path / "model"))
    assert in_java.stages()[1].describeMemory() == model.describeMemory()


def test_a_model_of_vectors_hands_its_memory_on(spark, tmp_path):
    line = {"model": "formula", "formula": {"expression": "x / tau", "parameters.tau.start": 1}}
    rows = spark.sql("select 4 as id, array(1, 2) as x, 0.25 as first, 0.5 as second")
    vectors = VectorAssembler(inputCols=["first", "second"], outputCol="y").transform(rows)

    ReflexFitEstimator(settings=line).fit(vectors).saveMemory(tmp_path / "memory")
    model = ReflexFitEstimator(settings=line, initialMemory=tmp_path / "memory").fit(vectors)

    assert "after 2 saves" in model.describeMemory()
    assert taus(model.transform(vectors)) == {4: 4}
    with pytest.raises(InvalidInputError, match="none was saved there"):
        ReflexFitModel.load(str(tmp_path / "memory"))


def test_watch_runs_on_this_spark(spark, decay, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a.csv").write_text(
        "id,x,y\n" + "".join(f"1,{x},{2.0**-x}\n" for x in range(5))
    )
    (tmp_path / "decay.conf").write_text(as_text(decay))
    words = ["watch", "--settle=0", "--interval=0.1", "--stop-when-idle=0"]
    words += [
        f"--{k}={tmp_path / v}"
        for k, v in (("config", "decay.conf"), ("input", "in"), ("output", "run"))
    ]
    jvm, arguments = spark._jvm, java_texts(words, spark)
    printed = jvm.java.io.StringWriter()
    out = jvm.java.io.PrintWriter(printed)

    assert java_class("cli.Main", spark).run(out, out, arguments) == 0, printed.toString()
    assert taus(FitResult.open(spark, tmp_path / "run").fits) == {1: round(1 / np.log(2), 4)}


def test_settings_keep_text_as_text_and_take_numpy_paths_and_dates(spark):
    awkward = 'a "b" ${HOME} // \\ \n é'
    given = {
        "a.b": awkward,
        "a": {"c": np.arange(2)},
        "d": [{"e": Path("f"), "g": date(2020, 1, 2)}],
    }

    parsed = java_class("settings.Settings", spark).parse(as_text(given))

    assert json.loads(parsed.toString()) == {
        "a": {"b": awkward, "c": [0, 1]},
        "d": [{"e": "f", "g": "2020-01-02"}],
    }


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"a": {"max": float("inf")}}, "'a.max' cannot be inf"),
        ("conf/radar.conf", r"Path\('conf/radar.conf'\)"),
        (Path("absent.conf"), "absent.conf"),
    ],
)
def test_settings_that_cannot_be_passed_on_are_refused(settings, message):
    with pytest.raises(InvalidInputError, match=message):
        ReflexFit(settings)


def test_a_result_shows_itself_predicts_and_has_its_shared_values(spark, decay, curves):
    result = ReflexFit(decay, {"formula.parameters.a.shared": True}).fit(curves(1, 4))

    assert "3 ok" in result._repr_html_()
    assert result.joint.first().value == pytest.approx(3)
    assert result.predict(1.5, ids=3).fitted[0] == pytest.approx(3 * np.exp(-0.5))


def test_a_model_with_an_output_column_is_lazy_and_keeps_its_rows(spark, decay, arrays, tmp_path):
    ReflexFitEstimator(settings=decay, outputCol="fit").fit(arrays).save(str(tmp_path / "model"))
    model = ReflexFitModel.load(str(tmp_path / "model"))

    model.transform(arrays.where("raise_error('It must read nothing yet.') is null"))
    fitted = model.transform(arrays).where("note = 'kept'")
    assert taus(fitted.select("id", "fit.tau")) == {1: 1, 2: 2, 3: 3, 4: 4}


def test_an_interrupt_cancels_the_jobs_and_the_next_try_is_taken(spark, decay, curves, tmp_path):
    tracker = spark.sparkContext.statusTracker()
    # Each task would wait for ten minutes, a row at a time.
    slow = curves(1, 15_000).where("reflect('java.lang.Thread', 'sleep', 10L + 0 * x) = 'null'")

    def interrupt_once_running():
        while not tracker.getActiveStageIds():
            time.sleep(0.05)
        os.kill(os.getpid(), signal.SIGINT)

    # As in a notebook's kernel. PySpark's own handler would cancel every job itself.
    own = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt_once_running).start()
    with pytest.raises(KeyboardInterrupt):
        ReflexFit(decay, output=tmp_path).fit(slow)
    signal.signal(signal.SIGINT, own)

    assert taus(ReflexFit(decay, output=tmp_path).fit(curves(1, 3)).fits) == {1: 1, 2: 2}
    assert list(tracker.getActiveJobsIds()) == []
