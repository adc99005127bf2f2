"""The function and the fit on Spark Connect, where the jar can be reached only through queries."""

from __future__ import annotations

import base64
import hashlib
import json
import threading
import uuid
import weakref
from typing import Any

from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F
from pyspark.sql.types import ArrayType, BinaryType, DataType, StructType

from reflexfit._errors import InvalidInputError, UnavailableError
from reflexfit._function import FitFunction, column_named
from reflexfit._java import jar_path
from reflexfit._service import Progress

_STEP = "io.reflexfit.spark.ConnectStep"
_MERGERS = 64
_MOST_TASKS = 4096

_sessions_with_jar: weakref.WeakSet[Any] = weakref.WeakSet()
_setting_up = threading.Lock()


def register(spark: Any, name: str, over_struct: str, request: dict[str, Any]) -> FitFunction:
    facts = _prepare(spark, request)
    returned = _type_of(facts["type"])
    with _setting_up:
        spark.conf.set(facts["setting"], facts["value"])
        try:
            spark.udf.registerJavaFunction(name, facts["in_sql"], returned)
            spark.udf.registerJavaFunction(over_struct, facts["over_struct"], returned)
        finally:
            spark.conf.unset(facts["setting"])
    return FitFunction(over_struct, facts["arguments"])


class Rounds:
    """A fit as queries: one to make batches, then one for each epoch, with learning between."""

    def __init__(self, observations: DataFrame, settings: list[str], memory: str | None) -> None:
        self._spark = observations.sparkSession
        self._memory = memory
        request = {"settings": settings, "memory": memory, "schema": observations.schema.json()}
        self._facts = _prepare(self._spark, request)
        self._shipment = base64.b64decode(self._facts["shipment"])
        self.warnings: list[str] = self._facts["warnings"]
        self.status_counts = dict.fromkeys(self._facts["statuses"], 0)
        self._fitted = self._run(*self._batches(self._observations(observations)))

    def table(self, name: str) -> DataFrame | None:
        """It reads what the executors keep, for as long as anything refers to it."""
        return self._fitted.select(F.inline(name)) if name in self._facts["tables"] else None

    def _step(self, name: str, returned: DataType | str, data: Column) -> Column:
        return _step(self._spark, name, returned, self._shipment, data)

    def _observations(self, rows: DataFrame) -> DataFrame:
        """Rows are grouped twice, because cells that differ, as "a" and " a" do, can be one id."""
        cells = F.struct(*map(column_named, self._facts["columns"]))
        keys = [column_named(key) for key in self._facts["keys"]] or [F.spark_partition_id()]
        keyed = rows.select(F.struct(*keys).alias("key"), cells.alias("cells"))
        read = self._step("read", "array<struct<key: string, entry: binary>>", F.col("rows"))
        groups = keyed.groupBy("key").agg(F.collect_list("cells").alias("rows"))
        entries = groups.select(F.inline(read)).groupBy("key")
        settled = "array<struct<time: bigint, id: string, places: int, entry: binary>>"
        settle = self._step("settle", settled, F.col("entries"))
        return entries.agg(F.collect_list("entry").alias("entries")).select(F.inline(settle))

    def _batches(self, observations: DataFrame) -> tuple[DataFrame, int]:
        """Consecutive observations, whatever the partitions; and the number of the last batch."""
        order = [F.col("time"), F.length("id"), F.col("id")]
        ranges = observations.repartitionByRange(*order).withColumn("part", F.spark_partition_id())
        ranges = ranges.localCheckpoint()
        starts, total = [], 0
        for part, places in sorted(ranges.groupBy("part").sum("places").collect()):
            starts += [F.lit(part), F.lit(total).cast("bigint")]
            total += places
        if not total:
            raise InvalidInputError("The input is empty: the DataFrame has no observations.")
        before = F.sum("places").over(Window.partitionBy("part").orderBy(*order)) - F.col("places")
        size = self._facts["batch_size"]
        batch = F.floor((F.create_map(*starts)[F.col("part")] + before) / size)
        batches = ranges.withColumn("batch", batch).groupBy("batch")
        entries = batches.agg(F.collect_list("entry").alias("entries"))
        return entries.localCheckpoint(), (total - 1) // size

    def _run(self, batches: DataFrame, last: int) -> DataFrame:
        returned = StructType().add("lessons", BinaryType())
        for name, columns in self._facts["tables"].items():
            returned.add(name, ArrayType(_type_of(columns)))
        size = self._facts["first_epoch"] if self._facts["learns"] else last + 1
        epochs, first, progress = [], 0, Progress(None)
        try:
            while first <= last:
                count = min(size, last + 1 - first)
                own = batches.where(F.col("batch").between(first, first + count - 1))
                fit = self._step("fit", returned, F.col("entries"))
                tasks = own.repartitionByRange(min(count, _MOST_TASKS), "batch")
                epoch = tasks.select("batch", fit.alias("fitted")).localCheckpoint()
                epochs.append(epoch.select("batch", "fitted.*"))
                if self._facts["learns"]:
                    self._learn(epochs[-1])
                first, size = first + count, min(2 * size, self._facts["largest_epoch"])
                progress.update("Fitting", "batches", first, last + 1)
        finally:
            progress.close()
        while len(epochs) > 1:  # in pairs, to keep the plan shallow
            epochs = [*epochs[2:], epochs[0].union(epochs[1])]
        statuses = epochs[0].select(F.explode("fits.status").alias("status"))
        self.status_counts.update(map(tuple, statuses.groupBy("status").count().collect()))
        return epochs[0]

    def _learn(self, epoch: DataFrame) -> None:
        some = epoch.groupBy(F.col("batch") % _MERGERS).agg(F.collect_list("lessons").alias("some"))
        merged = some.select(self._step("merge", "binary", F.col("some")).alias("merged"))
        # With the token, a task that is tried twice teaches the memory's folder once.
        data = F.struct("all", F.lit(self._memory).cast("string"), F.lit(uuid.uuid4().hex))
        learn = self._step("learn", "struct<shipment: binary, warnings: array<string>>", data)
        ((taught,),) = merged.agg(F.collect_list("merged").alias("all")).select(learn).collect()
        self._shipment = bytes(taught.shipment)
        self.warnings += taught.warnings


def _step(spark: Any, name: str, returned: DataType | str, shipment: bytes, data: Column) -> Column:
    """The name tells the type too, so that two fits in one session do not disturb each other."""
    function = f"reflexfit_{name}_{hashlib.sha256(repr(returned).encode()).hexdigest()[:12]}"
    spark.udf.registerJavaFunction(function, _STEP, returned)
    return F.call_udf(function, F.lit(name), F.lit(shipment), data).alias(name)


def _prepare(spark: Any, request: dict[str, Any]) -> Any:
    """Has the server check the settings, and read the memory and the files that they name."""
    _add_jar(spark)
    step = _step(spark, "prepare", "string", b"", F.lit(json.dumps(request)))
    facts = json.loads(spark.sql("VALUES (0)").select(step).collect()[0][0])
    if "refusal" in facts:
        raise InvalidInputError(facts["refusal"])
    return facts


def _add_jar(spark: Any) -> None:
    with _setting_up:
        if spark in _sessions_with_jar:
            return
        if int(spark.version.split(".")[0]) < 4:
            raise UnavailableError(
                f"On Spark Connect, reflexfit needs Spark 4, not {spark.version}. Use a classic "
                "session, or reflexfit.fit on a pandas DataFrame."
            )
        spark.addArtifacts(jar_path())
        _sessions_with_jar.add(spark)


def _type_of(text: str) -> DataType:
    parsed = json.loads(text)
    return ArrayType.fromJson(parsed) if parsed["type"] == "array" else StructType.fromJson(parsed)
