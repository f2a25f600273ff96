"""The terminode command, which hands over to the program in the package."""

import os
import signal
import subprocess
import sys

from ._program import BUNDLED


def main() -> None:
    command = [str(BUNDLED), *sys.argv[1:]]
    if sys.platform == "win32":
        # Windows cannot replace a process. Ctrl-C reaches the program too, which then saves what it has.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    os.execv(BUNDLED, command)


if __name__ == "__main__":
    main()
