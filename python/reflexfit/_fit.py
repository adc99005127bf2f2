"""A PySpark DataFrame in, DataFrames out."""

from __future__ import annotations

import os
import uuid
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from reflexfit._bridge import (
    classic_session,
    frame_of,
    interruptibly,
    is_connect,
    java_class,
    java_texts,
    plain_errors,
    refusal_on_connect,
    session_of,
)
from reflexfit._errors import InvalidInputError
from reflexfit._function import FitFunction, column_named
from reflexfit._pandas import no_table
from reflexfit._result import Result
from reflexfit._settings import Folder, Settings, as_text

if TYPE_CHECKING:
    import pandas as pd
    from pyspark.sql import DataFrame, SparkSession

    from reflexfit._connect import Rounds

_SUBMIT = "Run `spark-submit reflexfit.jar fit ...`"


class FitResult(Result):
    """The tables of a finished run. Get one from `ReflexFit.fit` or `FitResult.open`."""

    def __init__(self, java: Any, spark: SparkSession) -> None:
        self._java = java
        self._spark = spark

    @classmethod
    def open(cls, spark: SparkSession, output: Folder) -> FitResult:
        """The results in an output folder, whether a notebook or the command line wrote them."""
        classic_session(spark, "FitResult.open", "Read the run's `fits` with spark.read.parquet")
        results = java_class("spark.FitResult", spark)
        with plain_errors():
            return cls(results.open(spark._jsparkSession, os.fspath(output)), spark)

    @property
    def fits(self) -> DataFrame:
        """One row for each observation."""
        return self._table("fits")

    @property
    def profiles(self) -> DataFrame:
        """The recovered functions, for a model that has any."""
        return self._table("profiles")

    @property
    def curves(self) -> DataFrame:
        """The fitted value and the residual at each point. It needs `output.curves = true`."""
        return self._table("curves")

    @property
    def joint(self) -> DataFrame:
        """The shared values and the populations, for a model that has any."""
        return self._table("joint")

    @property
    def status_counts(self) -> dict[str, int]:
        """The number of rows of `fits` with each status. It runs no Spark job."""
        return {status.label(): count for status, count in self._java.statusCounts().items()}

    @property
    def warnings(self) -> list[str]:
        return list(self._java.warnings())

    @property
    def location(self) -> str:
        """The run's folder."""
        return str(self._java.location())

    def report_html(self) -> str:
        """The run's report, as one page that needs no other file."""
        return str(self._java.reportHtml())

    def release(self) -> None:
        """Deletes a temporary folder now. A folder that you named is left alone."""
        self._java.release()

    def __repr__(self) -> str:
        return f"<FitResult: {self._counts()}; in {self.location}>"

    def _table(self, name: str) -> DataFrame:
        with plain_errors():
            return frame_of(getattr(self._java, name)(), self._spark)

    def _first_rows(self, count: int) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame([row.asDict() for row in self.fits.take(count)])

    def _answer(self, question: str) -> str:
        with plain_errors():
            questions = java_class("run.RunQuestions", self._spark)
            return str(questions.answer(self._java.run(), question))


class _ConnectResult(FitResult):
    """Its tables are with the executors, and there is no run's folder."""

    def __init__(self, rounds: Rounds) -> None:
        self._rounds: Rounds | None = rounds
        self._status_counts = rounds.status_counts
        self._warnings = rounds.warnings

    @property
    def status_counts(self) -> dict[str, int]:
        return dict(self._status_counts)

    @property
    def warnings(self) -> list[str]:
        return list(self._warnings)

    @property
    def location(self) -> str:
        raise refusal_on_connect("A run's folder", "Keep the tables with result.fits.write")

    def report_html(self) -> str:
        raise refusal_on_connect("The report", f"Use result.plot. {_SUBMIT}")

    def release(self) -> None:
        self._rounds = None

    def __repr__(self) -> str:
        return f"<FitResult: {self._counts()}>"

    def _table(self, name: str) -> DataFrame:
        if self._rounds is None:
            raise InvalidInputError("This result has been released.")
        if name == "joint":
            raise refusal_on_connect("The table 'joint'", _SUBMIT)
        table = self._rounds.table(name)
        if table is None:
            raise no_table(name)
        return table

    def _answer(self, question: str) -> str:
        raise refusal_on_connect("predict", "Call it on reflexfit.fit of the chosen rows in pandas")

    def _curves_to_plot(self, ids: list[str]) -> list[dict[str, Any]]:
        chosen = column_named("id").isin(ids)
        points: Any = self.curves.where(chosen).toPandas()
        curves = []
        for fit in self.fits.where(chosen).select("id", "status").collect():
            own = points[points["id"] == fit.id]
            parts = own.groupby("channel") if "channel" in own and len(own) else [("", own)]
            for channel, part in parts:
                lines = {"x": part.x, "y": part.y, "line_x": part.x, "line_y": part.fitted}
                curves.append({**fit.asDict(), "channel": channel, **lines})
        return curves


class ReflexFit:
    """Fits observations on their own Spark session, which it never stops or reconfigures.

    Args:
        settings: mappings, HOCON texts or Paths of files. Each is laid over those before it.
        output: the run's folder, in which a repeated fit resumes. None: a temporary one.
        memory: the folder that the memory is read from and saved to. None: the run's own.
        overwrite: whether to discard the run that `output` holds.
    """

    def __init__(
        self,
        *settings: Settings,
        output: Folder | None = None,
        memory: Folder | None = None,
        overwrite: bool = False,
    ) -> None:
        self._layers = [as_text(layer) for layer in settings]
        self._output = None if output is None else os.fspath(output)
        self._memory = None if memory is None else os.fspath(memory)
        self._overwrite = overwrite

    def fit(self, observations: DataFrame) -> FitResult:
        """Fits rows in any layout. A wrong setting or column is refused before they are read."""
        spark = session_of(observations)
        if is_connect(spark):
            return self._fit_by_queries(observations)
        fitter = self._java(spark)
        return FitResult(interruptibly(spark, lambda: fitter.fit(observations._jdf)), spark)

    def fit_files(self, spark: SparkSession, path: Folder) -> FitResult:
        """Fits a file, folder, glob, or a Delta or Iceberg table, as the command line does."""
        classic_session(spark, "fit_files", "Read the files with spark.read and call fit")
        fitter, session = self._java(spark), spark._jsparkSession
        fitted = interruptibly(spark, lambda: fitter.fitFiles(session, os.fspath(path)))
        return FitResult(fitted, spark)

    def register(
        self, spark: SparkSession, name: str, arguments: Sequence[str] = (), table: str = "fits"
    ) -> FitFunction:
        """Registers a lazy SQL function over arrays, and returns it as a maker of columns.

        It fits each row alone, from the memory as it is now, and learns nothing.

        Args:
            name: the function's name in SQL.
            arguments: what they are, by the names that a DataFrame's columns would have, such as
                ["x", "y", "sigma"]. By default x, y and the model's further columns.
            table: what it returns: a struct of `fits`, or an array of `profiles` or `curves`.
        """
        if isinstance(arguments, str):
            raise TypeError('arguments is a list of names, such as ["x", "y", "sigma"].')
        if self._output is not None:
            raise InvalidInputError("A function keeps no run, so it takes no output.")
        over_struct = f"reflexfit_{uuid.uuid4().hex[:12]}"
        if is_connect(session_of(spark)):
            from reflexfit import _connect

            request = {"settings": self._layers, "memory": self._memory, "table": table}
            return _connect.register(
                spark, name, over_struct, {**request, "arguments": [*arguments]}
            )
        fitter, session = self._java(spark), spark._jsparkSession
        names = java_texts(arguments, spark)
        with plain_errors():
            function = fitter.function(session, names).withTable(table).register(session, name)
            function.registerOverStruct(session, over_struct)
        return FitFunction(over_struct, list(function.arguments()))

    def _fit_by_queries(self, observations: DataFrame) -> FitResult:
        from reflexfit._connect import Rounds

        if self._output is not None:
            instead = "Leave it out and keep the tables with result.fits.write"
            raise refusal_on_connect("output, a run's folder that can resume and grow,", instead)
        if observations.isStreaming:
            raise InvalidInputError("Cannot fit a streaming DataFrame. Use register's function.")
        return _ConnectResult(Rounds(observations, self._layers, self._memory))

    def _java(self, spark: SparkSession) -> Any:
        with plain_errors():
            settings = java_class("run.FrameCalls", spark).layered(self._layers)
            fitter = java_class("spark.ReflexFit", spark).of(settings)
        fitter = fitter.withOverwrite(self._overwrite)
        if self._output is not None:
            fitter = fitter.withOutput(self._output)
        if self._memory is not None:
            fitter = fitter.withMemory(self._memory)
        return fitter
