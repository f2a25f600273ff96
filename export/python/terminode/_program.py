"""Calls the terminode program, and turns what it says into progress, warnings and exceptions."""

import contextlib
import os
import re
import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable
from pathlib import Path
from types import FrameType

from ._notebook import Progress

StrPath = str | os.PathLike[str]

BUNDLED = Path(__file__).parent / "bin" / ("terminode.exe" if sys.platform == "win32" else "terminode")

PROGRESS = re.compile(r"progress: ([\d.]+) (.*)")
# A study puts the name of its sweep in front.
WARNING = re.compile(r"(\S+: )?warning: (.*)")


class Error(Exception):
    """The program's message about bad input or a failure. `status` is its exit status: 2 for bad input."""

    def __init__(self, message: str, status: int = 2) -> None:
        super().__init__(message)
        self.status = status


class TerminodeWarning(UserWarning):
    """Something is allowed, but is probably not what was meant."""


def warn(message: str) -> None:
    """Give a warning that points at the user's own line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, TerminodeWarning, stacklevel=level)


def locate(binary: StrPath | None) -> str:
    """Return the program to call. A file is named in full, so that it is still found from another working folder."""
    if binary is None:
        return str(BUNDLED)
    path = os.path.expanduser(binary)
    return os.path.abspath(path) if os.path.isfile(path) else path


def call(program: str, arguments: list[str], *, stdin: str = "", progress: bool = True, notes: bool = True) -> str:
    """Run a command to its end and return its standard output. Notes are the lines that say what is reused or submitted."""
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as output:
        given.write(stdin.encode(errors="surrogateescape"))
        given.seek(0)
        try:
            process = subprocess.Popen(
                [program, *arguments],
                stdin=given,
                stdout=output,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
                env={**os.environ, "TERMINODE_PROGRESS": "lines"},
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except (OSError, ValueError) as cause:
            raise Error(f"cannot start {program}: {getattr(cause, 'strerror', cause)}") from None
        with process, contextlib.closing(Progress(shown=progress)) as bar:
            try:
                said = _follow(process.stderr or [], Path(program).name.removesuffix(".exe"), bar, notes and progress)
                status = process.wait()
            except BaseException:  # an interrupt, or a warning that the user has made an error
                _stop(process)
                raise
        if status != 0:
            ending = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
            raise Error(said or f"{program} {ending}", status)
        output.seek(0)
        return output.read().decode(errors="replace")


def _follow(lines: Iterable[str], name: str, bar: Progress, notes: bool) -> str:
    """Pass on what the program says. Return its error message, or else the lines that were not shown."""
    unshown: list[str] = []
    lines = iter(lines)
    for line in lines:
        if line.startswith(name + ": "):
            return (line.removeprefix(name + ": ") + "".join(lines)).strip()
        if step := PROGRESS.match(line):
            bar.set(float(step[1]), step[2])
        elif warning := WARNING.match(line):
            bar.clear_line()
            warn((warning[1] or "") + warning[2])
        elif notes:
            bar.note(line)
        else:
            unshown.append(line)
    return "".join(unshown).strip()


def _stop(process: "subprocess.Popen[str]") -> None:
    """Ask the program to stop and save what it has. A second interrupt kills it."""
    try:
        with contextlib.suppress(OSError):
            process.send_signal(getattr(signal, "CTRL_BREAK_EVENT", signal.SIGINT))
            for _ in process.stderr or []:
                pass
            process.wait()
    finally:
        process.kill()
