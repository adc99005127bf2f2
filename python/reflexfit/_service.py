"""Talks to a Java process of our own, in lines of JSON."""

from __future__ import annotations

import json
import subprocess
import sys
import time
from collections import deque
from contextlib import suppress
from typing import Any

from reflexfit import _java
from reflexfit._errors import InvalidInputError

_MARK = "reflexfit:"
_PATIENCE_SECONDS = 5
_QUIET_SECONDS = 2


class Progress:
    """A line on standard error. With `shown` None, it appears only once the work proves long."""

    def __init__(self, shown: bool | None) -> None:
        self._shown = shown is not False
        self._due = time.monotonic() + (0 if shown else _QUIET_SECONDS)
        self._redraws = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._width = 0

    def update(self, step: str, things: str, done: int, total: int) -> None:
        now = time.monotonic()
        ending = done == total and self._width > 0
        if self._shown and (now >= self._due or ending):
            self._due = now + (0.2 if self._redraws else 10)
            line = f"{step}: {done:,} of {total:,} {things}"
            sys.stderr.write(f"\r{line.ljust(self._width)}" if self._redraws else f"{line}\n")
            sys.stderr.flush()
            self._width = len(line)

    def close(self) -> None:
        if self._width and self._redraws:
            sys.stderr.write("\n")


class Service:
    """For one request. Java starts at once, and loads its classes while that is being made."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            _java.command("io.reflexfit.cli.FrameService"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=_java.environment(),
            encoding="utf-8",
            errors="replace",
            start_new_session=True,  # so that an interrupt reaches it only through __exit__
        )

    def __enter__(self) -> Service:
        return self

    def __exit__(self, *_: object) -> None:
        """Closes its input, on which it stops. A killed job is safe too, but may leave a lock."""
        try:
            with suppress(subprocess.TimeoutExpired):
                self._process.communicate(timeout=_PATIENCE_SECONDS)
        finally:
            self._process.kill()
            self._process.wait()

    def ask(self, progress: bool | None = False, **request: Any) -> Any:
        assert self._process.stdin and self._process.stdout
        with suppress(BrokenPipeError):  # Java did not start, and its last words will say why
            print(json.dumps(request), file=self._process.stdin, flush=True)
        line, last_words = Progress(progress), deque[str](maxlen=10)
        try:
            for text in self._process.stdout:
                other, mark, message = text.partition(_MARK + "{")
                last_words.append(other)
                said = json.loads("{" + message) if mark else {}
                if "progress" in said:
                    line.update(*said["progress"])
                elif "answer" in said:
                    return said["answer"]
                elif "refusal" in said:
                    raise InvalidInputError(said["refusal"])
                elif "failure" in said:
                    raise RuntimeError(f"reflexfit: {said['failure']}")
        finally:
            line.close()
        status = self._process.wait()
        raise RuntimeError(f"Java ended with the status {status}. {''.join(last_words).strip()}")
