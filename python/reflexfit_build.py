"""Builds the package with setuptools, after adding the jar, its libraries and Java's options."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from setuptools import build_meta

SOURCE = Path(__file__).resolve().parent
HOME = SOURCE.parent

# Of the libraries that come with Spark, those that the commands need without it.
LIBRARIES = re.compile(
    r"(hadoop-client-(api|runtime)|jackson-(annotations|core|databind)"
    r"|slf4j-api|(jcl-over|jul-to)-slf4j|log4j-(api|core|slf4j2-impl)"
    r"|parquet-[a-z-]+|aircompressor|snappy-java|zstd-jni|lz4-java|jts-core"
    r"|commons-(codec|compress|io|lang3|math3)|compress-lzf"
    # For the descent lbfgs.
    r"|scala-library|(breeze|spire|algebra|cats-kernel)(-[a-z]+)?_[\d.]+|blas|lapack|arpack\w*"
    r")-\d.*\.jar"
)


def build_wheel(wheel_directory: str, config_settings: Any = None, *_: Any, **__: Any) -> str:
    target = os.path.abspath(wheel_directory)
    with _copy_with_jars():
        return build_meta.build_wheel(target, config_settings)


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    """It carries the jars too, so that installing it needs no Maven."""
    target = os.path.abspath(sdist_directory)
    with _copy_with_jars():
        Path("MANIFEST.in").write_text(f"include {Path(__file__).name}\n")
        return build_meta.build_sdist(target, config_settings)


def build_editable(wheel_directory: str, config_settings: Any = None, *_: Any, **__: Any) -> str:
    target = os.path.abspath(wheel_directory)
    _add_jars(SOURCE)
    with _working_in(SOURCE):
        return build_meta.build_editable(target, config_settings)


def get_requires_for_build_wheel(config_settings: Any = None) -> list[str]:
    with tempfile.TemporaryDirectory() as empty, _working_in(Path(empty)):
        return build_meta.get_requires_for_build_wheel(config_settings)


get_requires_for_build_editable = get_requires_for_build_wheel


@contextmanager
def _working_in(folder: Path) -> Iterator[None]:
    before = os.getcwd()
    os.chdir(folder)
    try:
        yield
    finally:
        os.chdir(before)


@contextmanager
def _copy_with_jars() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as work:
        copy = Path(work) / "source"
        litter = shutil.ignore_patterns("tests", "build", "jars", "__pycache__", "*.egg-info")
        shutil.copytree(SOURCE, copy, ignore=litter)
        _add_jars(copy)
        with _working_in(copy):
            yield


def _add_jars(source: Path) -> None:
    jar, libraries = _jars()
    folder = source / "reflexfit" / "jars"
    if jar.parent != folder:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        needed = (found for found in libraries if LIBRARIES.fullmatch(found.name))
        for file in [jar, *needed, *(HOME / "jobs").glob("*.options")]:
            shutil.copyfile(file, folder / file.name)


def _jars() -> tuple[Path, list[Path]]:
    """From a source distribution, an unpacked archive, or a checkout, which is built if need be."""
    if (SOURCE / "PKG-INFO").exists():
        own = SOURCE / "reflexfit" / "jars"
        return own / "reflexfit.jar", list(own.iterdir())
    if (HOME / "lib" / "reflexfit.jar").exists():
        return HOME / "lib" / "reflexfit.jar", list((HOME / "lib" / "spark").iterdir())
    if not (HOME / "pom.xml").exists():
        raise SystemExit(f"reflexfit's Java sources are not in {HOME}. Install a whole checkout.")
    jar, class_path = HOME / "target" / "reflexfit.jar", HOME / "target" / "classpath.txt"
    if not _is_current(jar, class_path):
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit("Building reflexfit needs Maven and JDK 17. Its wheel needs neither.")
        build = [maven, "-B", "-q", "-Dquick", "-Dmaven.test.skip", "package"]
        if subprocess.run(build, cwd=HOME, stdin=subprocess.DEVNULL).returncode:
            raise SystemExit("Maven could not build reflexfit.jar. It needs JDK 17 or later.")
    return jar, [Path(name) for name in class_path.read_text().strip().split(os.pathsep)]


def _is_current(jar: Path, class_path: Path) -> bool:
    """The class path is the last thing that a build writes."""
    if not (jar.exists() and class_path.exists()):
        return False
    with zipfile.ZipFile(jar) as content:
        whole = any(name.startswith("io/reflexfit/shaded/") for name in content.namelist())
    sources = [HOME / "pom.xml", *(HOME / "src" / "main").rglob("*")]
    return whole and max(file.stat().st_mtime for file in sources) <= class_path.stat().st_mtime
