"""The stages for a Spark ML Pipeline. Their names follow PySpark's."""

from __future__ import annotations

import os
from functools import partial
from typing import Any, TypeVar

from pyspark.ml.param import Param, Params
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator, JavaModel
from pyspark.sql import DataFrame

from reflexfit._bridge import classic_session, interruptibly, java_class, plain_errors
from reflexfit._settings import Folder, Settings, as_text

_Stage = TypeVar("_Stage", bound="_Shared")


def _session(owner: DataFrame | None) -> Any:
    instead = "Learn with ReflexFit(settings, memory=...).fit and apply the memory with register"
    return classic_session(owner, "The Spark ML stage", instead)


def _param(name: str, doc: str, converter: Any) -> Param[str]:
    return Param(Params._dummy(), name, doc, converter)


class _Reader(JavaMLReader[Any]):
    @classmethod
    def _load_java_obj(cls, clazz: Any) -> Any:
        return java_class(f"spark.ml.{clazz.__name__}", _session(None))

    def load(self, path: str) -> Any:
        with plain_errors():
            return super().load(path)


class _Shared(Params):
    settings = _param("settings", "a mapping, HOCON text or the Path of a file", as_text)
    table = _param("table", "the table that the model returns: fits, profiles or curves", str)
    outputCol = _param("outputCol", "if set, the model is lazy, and adds this column", str)

    def __init__(self) -> None:
        super().__init__()
        self._setDefault(settings="", table="fits", outputCol="")

    def getSettings(self) -> str:
        return self.getOrDefault(self.settings)

    def setSettings(self: _Stage, value: Settings) -> _Stage:
        """On a model, they are laid over the settings that it was trained with."""
        return self._set(settings=as_text(value))

    def getTable(self) -> str:
        return self.getOrDefault(self.table)

    def setTable(self: _Stage, value: str) -> _Stage:
        """What the model returns: fits, profiles or curves."""
        return self._set(table=value)

    def getOutputCol(self) -> str:
        return self.getOrDefault(self.outputCol)

    def setOutputCol(self: _Stage, value: str) -> _Stage:
        """Makes the model lazy: it keeps its input's rows, and adds the result as this column."""
        return self._set(outputCol=value)


class ReflexFitModel(JavaModel, _Shared, JavaMLReadable["ReflexFitModel"], JavaMLWritable):
    """Fits new data with a learned memory, which it never changes.

    `transform` fits every observation at once, and returns `table` in place of the input's rows.
    With `outputCol`, it is lazy, keeps the rows, and adds that column.
    """

    @classmethod
    def read(cls) -> JavaMLReader[ReflexFitModel]:
        return _Reader(cls)

    def describeMemory(self) -> str:
        """What the memory holds, as `reflexfit memory` prints it."""
        return str(self._call_java("describeMemory"))

    def saveMemory(self, folder: Folder) -> None:
        """Saves the memory as the newest version in a folder that `--memory` can name."""
        with plain_errors():
            self._call_java("saveMemory", os.fspath(folder))

    def _transform(self, dataset: DataFrame) -> DataFrame:
        return interruptibly(_session(dataset), partial(super()._transform, dataset))


class ReflexFitEstimator(
    JavaEstimator[ReflexFitModel], _Shared, JavaMLReadable["ReflexFitEstimator"], JavaMLWritable
):
    """Fits its training data to learn where fits should start, and gives that memory to a model."""

    initialMemory = _param("initialMemory", "a memory's folder to start from", os.fspath)

    def __init__(
        self,
        *,
        settings: Settings | None = None,
        table: str | None = None,
        initialMemory: Folder | None = None,
        outputCol: str | None = None,
    ) -> None:
        self._java_obj = None  # PySpark looks at it even if the next line refuses
        estimator = java_class("spark.ml.ReflexFitEstimator", _session(None))
        super().__init__()
        self._java_obj = estimator(self.uid)
        self._setDefault(initialMemory="")
        if settings is not None:
            self.setSettings(settings)
        if table is not None:
            self.setTable(table)
        if outputCol is not None:
            self.setOutputCol(outputCol)
        if initialMemory is not None:
            self.setInitialMemory(initialMemory)

    @classmethod
    def read(cls) -> JavaMLReader[ReflexFitEstimator]:
        return _Reader(cls)

    def getInitialMemory(self) -> str:
        return self.getOrDefault(self.initialMemory)

    def setInitialMemory(self, value: Folder) -> ReflexFitEstimator:
        """Goes on learning from the memory in this folder, or in this run. It is only read."""
        return self._set(initialMemory=value)

    def _create_model(self, java_model: Any) -> ReflexFitModel:
        return ReflexFitModel(java_model)

    def _fit(self, dataset: DataFrame) -> ReflexFitModel:
        return interruptibly(_session(dataset), partial(super()._fit, dataset))
