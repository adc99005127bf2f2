"""The `reflexfit` command, for the jobs that need no Spark. `reflexfit --jar` names the jar."""

import os
import subprocess
import sys

from reflexfit import _java
from reflexfit._errors import UnavailableError


def main() -> None:
    try:
        if sys.argv[1:] == ["--jar"]:
            print(_java.jar_path())
            return
        terminal = f"-Dreflexfit.terminal={str(sys.stderr.isatty()).lower()}"
        words = _java.command("io.reflexfit.cli.Main", terminal) + sys.argv[1:]
    except UnavailableError as error:
        sys.exit(str(error))
    if os.name == "posix":
        os.execve(words[0], words, _java.environment())
    sys.exit(subprocess.call(words))


if __name__ == "__main__":
    main()
