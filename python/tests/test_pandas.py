"""reflexfit.fit and the command. Curves are exact, and that of number n has tau = n."""

import gc
import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import reflexfit
from reflexfit import InvalidInputError, UnavailableError
from reflexfit._ids import Originals, text_of

X = np.arange(8.0)


def long_rows(ids):
    y = [3 * np.exp(-X / (n + 1)) for n in range(len(ids))]
    return pd.DataFrame(
        {"id": pd.Series(ids).repeat(8).array, "x": [*X] * len(y), "y": np.ravel(y)}
    )


def wide_rows(index):
    return pd.DataFrame([3 * np.exp(-X / (n + 1)) for n in range(len(index))], index, X)


def taus(result, key="id"):
    return dict(zip(result.fits[key], result.fits.tau.round(4)))


def test_long_rows_give_tables_a_page_a_plot_and_predictions(decay, capsys):
    rows = long_rows([30, 4, 200]).sample(frac=1, random_state=1)
    rows = rows.assign(plate=pd.Categorical(["<b>"] * 24), y=rows.y.astype(object))
    rows.loc[23, "y"] = "broken"
    settings = {"output.curves": True, "input.labels": ["plate"]}

    result = reflexfit.fit(rows, decay, settings, progress=True)

    assert result.fits.id.tolist() == [4, 30, 200]
    assert result.fits.id.dtype == np.int64
    assert result.fits.plate.dtype == rows.plate.dtype
    assert result.fits.status.tolist() == ["ok", "ok", "invalid"]
    assert "broken" in result.fits.message[2]
    np.testing.assert_allclose(result.curves.query("id == 30").fitted, 3 * np.exp(-X), atol=1e-6)
    assert "Fitting: 3 of 3 observations" in capsys.readouterr().err
    assert "2 ok, 1 invalid" in result._repr_html_()
    assert "&lt;b&gt;" in result._repr_html_()
    predicted = result.predict([0.5, 10], ids=4)
    assert predicted.id.tolist() == [4, 4]
    np.testing.assert_allclose(predicted.fitted, 3 * np.exp([-0.25, -5]), rtol=1e-5)
    points, line, *_ = result.plot([30, 200]).lines
    assert list(points.get_xdata()) == list(X)
    np.testing.assert_allclose(line.get_ydata(), 3 * np.exp(-np.array(line.get_xdata())), atol=1e-6)
    with pytest.raises(InvalidInputError, match="recovers no function"):
        _ = result.profiles


def test_an_index_names_wide_rows_and_arrays(decay):
    pairs = pd.MultiIndex.from_tuples([("a/b", 1), ("a", 2)])
    times = pd.date_range("2024-03-21", periods=2, tz="Asia/Irkutsk")
    arrays = pd.DataFrame({"x": [X, X], "y": list(wide_rows([0, 1]).to_numpy())})
    arrays["sigma"] = [None, np.full(8, 0.1)]

    assert taus(reflexfit.fit(wide_rows(pairs), decay)) == {("a/b", 1): 1, ("a", 2): 2}
    assert taus(reflexfit.fit(wide_rows(times), decay), "time") == {times[0]: 1, times[1]: 2}
    assert taus(reflexfit.fit(arrays, decay)) == {0: 1, 1: 2}


def test_curves_in_columns_are_named_by_their_headings(decay):
    by_number = wide_rows([10, 20]).T
    by_name = wide_rows(["p", "q"]).T.set_axis(pd.to_timedelta(X, "s").rename("elapsed"))

    assert taus(reflexfit.fit(by_number, decay)) == {10: 1, 20: 2}
    assert taus(reflexfit.fit(by_name.reset_index().iloc[[0, 1, 3, 6]], decay)) == {"p": 1, "q": 2}
    with pytest.raises(InvalidInputError, match="no column 'y'"):
        reflexfit.fit(long_rows([1, 2])[["x", "y"]].rename(columns={"y": "signal"}), decay)


def test_channels_and_a_shared_parameter_are_fitted_together(decay):
    rows = long_rows(["p", "q", "r"])
    both = pd.concat([rows.assign(detector="left"), rows.assign(detector="right")])
    together = {"input.channel": "detector", "formula.parameters.a.shared": True}

    result = reflexfit.fit(both, decay, together)

    assert taus(result) == {"p": 1, "q": 2, "r": 3}
    assert result.fits.fit_points.tolist() == [16] * 3
    assert result.joint.set_index("parameter").value["a"] == pytest.approx(3)
    folder = Path(result.location)
    del result
    gc.collect()
    assert not folder.exists()


def test_an_interrupt_stops_java_and_the_same_call_resumes_with_a_memory(
    decay, tmp_path, monkeypatch
):
    rows = wide_rows(range(3000))
    places = {"output": tmp_path / "run", "memory": tmp_path / "memory"}
    settings = {"batch-size": 50, "max-iterations": 20}

    def interrupt(self, step, *counts):
        if step == "Fitting":
            os.kill(os.getpid(), signal.SIGINT)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("reflexfit._service.Progress.update", interrupt)
        reflexfit.fit(rows, decay, settings, **places)

    assert not (tmp_path / "run" / "summary.json").exists()
    assert reflexfit.fit(rows, decay, settings, **places).fits.id.tolist() == list(range(3000))
    said = subprocess.check_output([sys.executable, "-m", "reflexfit", "memory", places["memory"]])
    assert b"formula" in said


def test_mistakes_are_named(decay):
    with pytest.raises(InvalidInputError, match="DataFrame: there is no column 'y'"):
        reflexfit.fit(long_rows([1]).drop(columns="y"), decay)
    with pytest.raises(InvalidInputError, match="two columns named 'y'"):
        reflexfit.fit(long_rows([1]).set_axis(["x", "y", "y"], axis="columns"), decay)
    with pytest.raises(InvalidInputError, match="empty"):
        reflexfit.fit(long_rows([1]).head(0), decay)


def test_a_missing_or_old_java_is_named(decay, tmp_path, monkeypatch):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(UnavailableError, match="Java 17 or later, and there is none in JAVA_HOME"):
        reflexfit.fit(long_rows([1]), decay)

    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "java").touch(0o755)
    (tmp_path / "release").write_text('JAVA_VERSION="1.8.0_402"')
    with pytest.raises(UnavailableError, match="is Java 8"):
        reflexfit.fit(long_rows([1]), decay)


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        (np.array([2**63 + 1, 7], np.uint64), ["9223372036854775809", "7"]),
        (np.array([0.1, 2e10], np.float32), ["0.1", "20000000000"]),
        ([True, False], ["true", "false"]),
        ([b"\xff\x00", b"ab"], ["0xff00", "ab"]),
        ([" e\u0301", "007"], ["\u00e9", "007"]),
        (pd.array([5, 6], "Int8"), ["5", "6"]),
        (pd.to_datetime(["2024-03-21 07:05:00.25"]), ["2024-03-21T07:05:00.250Z"]),
    ],
)
def test_ids_come_back_from_their_texts(values, texts):
    column = pd.Series(values)

    assert [text_of(value) for value in column.array] == texts
    pd.testing.assert_series_equal(Originals(column).restored(pd.Series(texts)), column)


def test_an_id_that_the_frame_never_had_stays_text():
    restored = Originals(pd.Series([2**60 + 1])).restored(pd.Series([str(2**60 + 1), "7#repeat2"]))

    assert restored.tolist() == [2**60 + 1, "7#repeat2"]
