"""The package's four calls."""

import contextlib
import hashlib
import itertools
import os
import time
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ._arguments import as_yaml, flags, set_flags
from ._program import Error, StrPath, call, locate
from ._results import Run, Study, Sweep

Settings = Mapping[str, Any]

RESULTS = Path("results")


def run(
    scenario: StrPath | Settings,
    set: Settings | None = None,
    *,
    seed: int | None = None,
    out: StrPath | None = None,
    workers: int | None = None,
    force: bool = False,
    binary: StrPath | None = None,
    progress: bool = True,
) -> Run:
    """Simulate a scenario: a built-in name, the path of a file, or a dict. `set` changes some of its settings.

    The results go to the folder `out`, or to a new one under results/. `force` replaces a finished run there.
    `binary` is your own build of terminode, such as one with your protocol.
    """
    program, changes = locate(binary), set_flags(set)
    source, text = ("-", as_yaml(scenario)) if isinstance(scenario, Mapping) else (_source(scenario), "")
    folder = _new_folder(_name(scenario)) if out is None else _folder(out)
    options = flags(seed=seed, out=folder, workers=workers, force=force)
    try:
        call(program, ["run", *changes, *options, "--", source], stdin=text, progress=progress, notes=False)
    finally:
        if out is None:
            with contextlib.suppress(OSError):
                folder.rmdir()  # succeeds only if a failure left it empty
    return Run(folder, program)


def sweep(
    scenario: StrPath | Settings,
    vary: Mapping[str, Iterable[Any]] | None = None,
    *,
    set: Settings | None = None,
    points: Iterable[Settings] | None = None,
    seeds: int | Iterable[int] | None = None,
    out: StrPath | None = None,
    jobs: int | None = None,
    rerun: bool = False,
    on: str | None = None,
    sbatch: Iterable[str] = (),
    wait: bool = True,
    binary: StrPath | None = None,
    progress: bool = True,
) -> Sweep:
    """Run a scenario with every combination of the values in `vary`, once for each seed. `seeds` is a count or a list.

    A file that is given without `vary`, `points` and `seeds` is read as a sweep file.
    The same call again makes only the runs that are missing. The other arguments are the flags of `terminode sweep`.
    """
    design = {key: value for key, value in {"vary": vary, "points": points, "seeds": seeds}.items() if value is not None}
    if isinstance(scenario, Mapping):
        source, text = "-", as_yaml({"set": scenario, **design})
    elif design or not os.path.isfile(_source(scenario)):
        source, text = "-", as_yaml({"scenario": _source(scenario), **design})
    else:
        source, text = _source(scenario), ""
    program, changes = locate(binary), set_flags(set)
    # The same call finds its folder again, and a different one leaves that folder alone.
    digest = hashlib.sha256(repr([source, text, changes]).encode()).hexdigest()[:8]
    folder = _folder(RESULTS / f"{_name(scenario)}-{digest}" if out is None else out)
    options = flags(out=folder, jobs=jobs, rerun=rerun) + _cluster_flags(on, sbatch, wait)
    call(program, ["sweep", *changes, *options, "--", source], stdin=text, progress=progress)
    return Sweep(folder, program)


def study(
    name: str,
    *,
    quick: bool = False,
    full: bool = False,
    out: StrPath | None = None,
    jobs: int | None = None,
    rerun: bool = False,
    on: str | None = None,
    sbatch: Iterable[str] = (),
    wait: bool = True,
    binary: StrPath | None = None,
    progress: bool = True,
) -> Study:
    """Reproduce a paper, and judge its claims. The other arguments are the flags of `terminode study`."""
    program = locate(binary)
    folder = _folder(RESULTS / (name + ("-quick" if quick else "-full" if full else "")) if out is None else out)
    options = flags(quick=quick, full=full, out=folder, jobs=jobs, rerun=rerun) + _cluster_flags(on, sbatch, wait)
    call(program, ["study", *options, "--", name], progress=progress)
    return Study(folder, program)


def load(path: StrPath, *, binary: StrPath | None = None) -> Run | Sweep | Study:
    """Open the run, sweep or study that is stored in a folder."""
    folder = _folder(path)
    for kind in (Study, Sweep, Run):
        if (folder / kind.FILE).is_file():
            return kind(folder, locate(binary))
    raise Error(f"{path}: there is no run, sweep or study here; name a folder with {Run.FILE}, {Sweep.FILE} or {Study.FILE}")


def _cluster_flags(on: str | None, sbatch: Iterable[str], wait: bool) -> list[str]:
    return flags(on=on, no_wait=not wait) + [f"--sbatch={option}" for option in ([sbatch] if isinstance(sbatch, str) else sbatch)]


def _source(scenario: StrPath) -> str:
    """A string may be a built-in name, and a Path is always a file."""
    if not isinstance(scenario, str | os.PathLike):
        raise Error(f"{scenario!r} is not a scenario; give a built-in name, the path of a file, or a dict")
    path = os.path.expanduser(scenario)
    return path if isinstance(scenario, str) else os.path.join(os.curdir, path)


def _name(scenario: StrPath | Settings) -> str:
    name = "" if isinstance(scenario, Mapping) else Path(scenario).stem[:60]
    return name if name and name.isprintable() else "scenario"


def _folder(path: StrPath) -> Path:
    if path == "":
        raise Error("the folder's name is empty; name a folder")
    return Path(path).expanduser().absolute()


def _new_folder(name: str) -> Path:
    stem = name + time.strftime("-%Y%m%d-%H%M%S")
    folder = _folder(RESULTS / stem)
    for number in itertools.count(2):
        try:
            RESULTS.mkdir(exist_ok=True)
            with contextlib.suppress(FileExistsError):
                folder.mkdir()
                break
        except OSError as cause:
            raise Error(f"cannot make {folder}: {cause.strerror}; name another folder with out=", 1) from None
        folder = folder.with_name(f"{stem}-{number}")
    return folder
