"""Reaches the jar in a classic Spark session through Py4J, and puts it there if need be."""

from __future__ import annotations

import threading
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar, cast

from reflexfit._errors import InvalidInputError, UnavailableError
from reflexfit._java import jar_path

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession

_Answer = TypeVar("_Answer")


def refusal_on_connect(what: str, instead: str) -> UnavailableError:
    return UnavailableError(
        f"{what} cannot work on Spark Connect, which hides the driver. {instead}, or use a classic "
        "session: on Databricks, compute with dedicated access."
    )


def session_of(owner: DataFrame | SparkSession | None) -> SparkSession:
    """The session that `owner` is or belongs to; with None, the one that is running."""
    from pyspark.sql import DataFrame, SparkSession

    if owner is None:
        running = SparkSession.getActiveSession() or SparkSession._instantiatedSession
        if running is None:
            raise UnavailableError("There is no Spark session yet. Create one first.")
        return running
    if isinstance(owner, (DataFrame, SparkSession)) or is_connect(owner):
        session: Any = getattr(owner, "sparkSession", owner)
        return cast(SparkSession, session)
    raise TypeError(
        f"Expected a PySpark DataFrame or session, not {type(owner).__name__}. reflexfit.fit takes "
        "a pandas DataFrame, and spark.createDataFrame converts one."
    )


def is_connect(owner: object) -> bool:
    return any(kind.__module__.startswith("pyspark.sql.connect") for kind in type(owner).__mro__)


def classic_session(owner: DataFrame | SparkSession | None, what: str, instead: str) -> Any:
    """As `session_of`, but on Spark Connect it refuses `what`, and says what to do `instead`."""
    session = session_of(owner)
    if is_connect(session):
        raise refusal_on_connect(what, instead)
    return session


def frame_of(java: Any, spark: SparkSession) -> DataFrame:
    from pyspark.sql import DataFrame

    return DataFrame(java, spark)


def java_texts(texts: Sequence[str], spark: Any) -> Any:
    array = spark._sc._gateway.new_array(spark._jvm.String, len(texts))
    for position, text in enumerate(texts):
        array[position] = text
    return array


def java_class(name: str, spark: Any) -> Any:
    """The class io.reflexfit.NAME, in the session's JVM."""
    from py4j.java_gateway import JavaPackage

    # A package is what Py4J makes of any name that it cannot find.
    if isinstance(getattr(spark._jvm, f"io.reflexfit.{name}"), JavaPackage):
        _add_to_driver(spark)
    found = getattr(spark._jvm, f"io.reflexfit.{name}")
    if isinstance(found, JavaPackage):
        raise UnavailableError(
            "reflexfit.jar cannot be added to this session, or an older one is in it. Restart "
            f'Python, and build the session with .config("spark.jars", "{jar_path()}"). '
            "On Databricks, install that jar as a library of the cluster."
        )
    # The JVM outlives a stopped context, so each new one is told.
    if getattr(spark._sc._gateway, "has_reflexfit", False) and not hasattr(spark._sc, "has_jar"):
        spark._jsc.addJar(jar_path())
        spark._sc.has_jar = True
    return found


def _add_to_driver(spark: Any) -> None:
    """Adds the jar where `spark.jars` would have: to the outermost loader that can take one."""
    from py4j.java_gateway import is_instance_of

    gateway, outermost = spark._sc._gateway, None
    loader = spark._jvm.Thread.currentThread().getContextClassLoader()
    while loader is not None:
        if is_instance_of(gateway, loader, "org.apache.spark.util.MutableURLClassLoader"):
            outermost = loader
        loader = loader.getParent()
    if outermost is not None:
        outermost.addURL(spark._jvm.java.io.File(jar_path()).toURI().toURL())
        gateway.has_reflexfit = True


@contextmanager
def plain_errors() -> Iterator[None]:
    """Raises the jar's refusals as InvalidInputError, without a Java stack trace."""
    from py4j.protocol import Py4JJavaError

    try:
        yield
    except Py4JJavaError as error:
        thrown = error.java_exception
        if thrown.getClass().getName() != "io.reflexfit.InvalidInputException":
            raise
        raise InvalidInputError(thrown.getMessage()) from None


def interruptibly(spark: Any, call: Callable[[], _Answer]) -> _Answer:
    """Makes a long call into Java. An interrupt cancels its Spark jobs, and waits for it to end.

    Python alone would abandon the call, which would go on and keep its claim on the output.
    """
    from py4j.clientserver import ClientServer

    if not isinstance(spark._sc._gateway, ClientServer):  # threads are not paired with Java's
        with plain_errors():
            return call()
    context, jvm, name = spark._jsc.sc(), spark._jvm, f"reflexfit-{uuid.uuid4()}"
    properties = context.getLocalProperties().clone()
    loader = jvm.Thread.currentThread().getContextClassLoader()
    answer: Future[_Answer] = Future()
    paired: list[Any] = []
    ended = threading.Event()

    def work() -> None:
        try:
            paired.append(jvm.Thread.currentThread())
            paired[0].setContextClassLoader(loader)
            jvm.org.apache.spark.sql.SparkSession.setActiveSession(spark._jsparkSession)
            context.setLocalProperties(properties)
            # The caller's own group stays, since a notebook may cancel by it. The tag serves both.
            if context.getLocalProperty("spark.jobGroup.id") is None:
                context.setJobGroup(name, "reflexfit", False)
            context.addJobTag(name)
            with plain_errors():
                answer.set_result(call())
        except BaseException as error:
            answer.set_exception(error)
        finally:
            ended.set()

    threading.Thread(target=work, name=name, daemon=True).start()
    try:
        while not ended.wait(0.5):  # in turns, because Windows cannot interrupt a wait
            pass
    except BaseException:
        while not ended.is_set():
            for thread in paired:
                thread.interrupt()
            context.cancelJobsWithTag(name)
            ended.wait(2)
        raise
    return answer.result()
