"""What the benchmarks share: running a command against the clock."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from multiprocessing import Pool
from pathlib import Path

LAUNCHER = Path(__file__).resolve().parent.parent / "jobs" / "reflexfit"
ONE_THREAD_EACH = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def seconds(
    command: Sequence[str | Path], work: Path, variables: Mapping[str, str] | None = None
) -> float:
    """Runs a command in `work`, which must succeed, from its start to its end."""
    environment = os.environ | dict(variables or {})
    began = time.perf_counter()
    done = subprocess.run(
        command, cwd=work, env=environment, capture_output=True, text=True, check=False
    )
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr[-4000:]}")
    return time.perf_counter() - began


def in_small_heap(launcher: Path, work: Path, *arguments: str) -> float:
    """The seconds of a reflexfit command in a 2 GB heap, whose collections go to gc.log."""
    own = os.environ.get("REFLEXFIT_JAVA_OPTS", "")
    options = f"{own} -Xmx2g -Xlog:gc:file=gc.log::filecount=0"
    return seconds([launcher, *arguments], work, {"REFLEXFIT_JAVA_OPTS": options})


def fit_folder(fit_file: Callable[[Path, Path], None]) -> None:
    """A peer's command, IN OUT: fits each CSV file of a folder, one process a core."""
    source, target = map(Path, sys.argv[1:])
    target.mkdir()
    with Pool(cores()) as pool:
        pool.starmap(fit_file, [(file, target / file.name) for file in source.glob("*.csv")], 1)


def at_least_one(text: str) -> int:
    """A count on the command line."""
    if int(text) < 1:
        raise ValueError(text)
    return int(text)
