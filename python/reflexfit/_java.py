"""Finds Java and the package's jars."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from reflexfit._errors import UnavailableError

_JARS = Path(__file__).resolve().parent / "jars"
_OLDEST_JAVA = 17
_HOW = (
    "Install it, as with `conda install openjdk` or `apt install default-jre-headless`, and put it "
    "on the PATH or set JAVA_HOME."
)
_HUGE_PAGES = Path("/sys/kernel/mm/transparent_hugepage/enabled")


def jar_path() -> str:
    """The path of reflexfit.jar, as for `spark-submit`."""
    jar = _JARS / "reflexfit.jar"
    if not jar.exists():
        raise UnavailableError(f"{jar} is missing. Install the package with pip, which adds it.")
    return str(jar)


def command(main_class: str, *properties: str) -> list[str]:
    """What runs a class without Spark."""
    own = os.environ.get("REFLEXFIT_JAVA_OPTS", "").split()
    inherited = [os.environ.get(name, "") for name in ("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS")]
    options = [f"@{_JARS / 'java.options'}", *properties]
    if not re.search(r"-XX:\+Use\w+GC", " ".join(own + inherited)):
        options.append(f"@{_JARS / 'collector.options'}")
    if _HUGE_PAGES.exists() and "[madvise]" in _HUGE_PAGES.read_text():
        options.append("-XX:+UseTransparentHugePages")
    further = [os.environ.get(name) for name in ("REFLEXFIT_CLASSPATH", "HADOOP_CONF_DIR")]
    class_path = os.pathsep.join(filter(None, [jar_path(), str(_JARS / "*"), *further]))
    return [_java(), *options, *own, "-cp", class_path, main_class]


def environment() -> dict[str, str]:
    """In the C locale, Java 17 cannot open a file whose name is not ASCII."""
    variables = dict(os.environ)
    chosen = variables.get("LC_ALL") or variables.get("LC_CTYPE") or variables.get("LANG") or "C"
    if chosen in ("C", "POSIX"):
        variables["LC_ALL"] = "C.UTF-8"
    return variables


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    if home:
        found = shutil.which("java", path=os.path.join(home, "bin"))
    else:  # A notebook's kernel may run in a conda environment that was never activated.
        found = shutil.which("java") or shutil.which("java", path=os.path.join(sys.prefix, "bin"))
    needs = f"reflexfit needs Java {_OLDEST_JAVA} or later"
    if found is None:
        place = f"in JAVA_HOME, which is {home}" if home else "on the PATH"
        raise UnavailableError(f"{needs}, and there is none {place}. {_HOW}")
    version = _version_of(Path(found).resolve())
    if version < _OLDEST_JAVA:
        fault = f"is Java {version}" if version else "does not run"
        raise UnavailableError(f"{needs}, and {found} {fault}. {_HOW}")
    return found


@cache
def _version_of(java: Path) -> int:
    """0 for a program that does not say, such as the stand-in on macOS."""
    release = java.parent.parent / "release"
    said = release.read_text() if release.is_file() else ""
    if "JAVA_VERSION=" not in said:
        said = subprocess.run([java, "-version"], capture_output=True, text=True).stderr
    found = re.search(r'(?:JAVA_VERSION=|version )"(?:1\.)?(\d+)', said)
    return int(found[1]) if found else 0
