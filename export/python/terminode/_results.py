"""Stored runs, sweeps and studies. pandas is imported when a table is first used, so the terminode command starts at once."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from ._arguments import flags
from ._notebook import Report, caption, fields_table
from ._program import BUNDLED, Error, call, warn

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

FORMAT_VERSION = 1
TABLE_SUFFIXES = (".parquet", ".arrow")
# What a notebook shows of a result.
HEADLINE = ("delivery_ratio", "delay_mean_s", "hops_mean", "throughput_bps", "routing_load")


class _Stored:
    FILE: ClassVar[str]

    def __init__(self, path: Path, program: str) -> None:
        self.path = path
        """The folder."""
        self._program = program
        file = path / self.FILE
        try:
            self._record: dict[str, Any] = json.loads(file.read_bytes())
            version = int(self._record["format_version"])
        except OSError as cause:
            raise Error(f"{file}: {cause.strerror}") from None
        except (ValueError, LookupError, TypeError):
            raise Error(f"{file}: the file is damaged, or terminode did not write it") from None
        if version > FORMAT_VERSION:
            raise Error(f"{file}: the results have format {version}, and this package reads up to {FORMAT_VERSION}; install a newer one")

    def __fspath__(self) -> str:
        return str(self.path)

    def report(self, *, height: int = 800, rerun: str | None = None) -> Report:
        """Write report.html in the folder. As the last line of a notebook's cell, the page shows inline, so many pixels high."""
        call(self._program, ["report", *flags(rerun=rerun), "--", str(self.path)])
        return Report(self.path / "report.html", height)


class _WithTables(_Stored):
    """Each of its files is an attribute, which loads the table on first use."""

    @property
    def files(self) -> dict[str, Path]:
        """The path of each table, for Polars and DuckDB."""
        return _tables_in(self.path)

    def _load(self, name: str) -> pd.DataFrame:
        return _read(self.files[name])

    def _lacks(self, name: str) -> Exception:
        tables = ", ".join(self.files) or "none"
        return AttributeError(f"there is no table {name!r} in {self.path}, which has {tables}; the setting output.tables chooses them")

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name.startswith("_") or name in ("path", "files"):
            raise AttributeError(name)
        if name not in self.files:
            raise self._lacks(name)
        table = self.__dict__[name] = self._load(name)
        return table

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.files})


class Run(_WithTables):
    """A run. `summary` is a dict, and `packets`, `flows`, `nodes` and its other tables are pandas DataFrames."""

    FILE = "summary.json"

    @property
    def summary(self) -> dict[str, Any]:
        return self._record

    def _title(self) -> str:
        s = self.summary
        ending = "" if s["complete"] else " (interrupted)"
        return f"{s['scenario']}: {s['protocol']}, {s['nodes']} nodes, {s['sim_s']:g} s{ending}, seed {s['seed']}"

    def _fields(self) -> dict[str, str]:
        values = {name: self.summary.get(name) for name in ("sent", "delivered", *HEADLINE)}
        values |= {f"drops.{reason}": count for reason, count in self.summary["drops"].items()}
        return {name: _number(value) for name, value in values.items()} | {"tables": ", ".join(self.files), "path": str(self.path)}

    def __repr__(self) -> str:
        fields = self._fields()
        width = max(map(len, fields))
        return "\n".join([self._title(), *(f"  {name:{width}}  {value}" for name, value in fields.items())])

    def _repr_html_(self) -> str:
        return caption(self._title()) + fields_table(self._fields())


class Sweep(_WithTables):
    """A sweep. `runs` has a row for each run, and `summary` a row for each point. `packets` and the like join all runs' tables."""

    FILE = "sweep.json"

    @property
    def keys(self) -> list[str]:
        """The varied keys."""
        return [key["name"] for key in self._record["keys"]]

    @property
    def files(self) -> dict[str, Path]:
        """The path of each table, for Polars and DuckDB. For a table that each run has, it is a pattern with *."""
        runs = self.path / "runs"
        samples = (next(runs.glob(point["id"] + "-*"), None) for point in self._record["points"])
        of_runs = {name: runs / "*" / file.name for run in samples if run for name, file in _tables_in(run).items()}
        return _tables_in(self.path) | of_runs

    def _load(self, name: str) -> pd.DataFrame:
        import pandas as pd

        if name in _tables_in(self.path):
            if self._pending():
                warn(f"{self._unfinished()}; until then its {name} table is that of an earlier sweep")
            return _read(_tables_in(self.path)[name])
        files = sorted(file for suffix in TABLE_SUFFIXES for file in self.path.glob(f"runs/*/{name}{suffix}"))
        return pd.concat(map(_read, files), ignore_index=True)

    def _lacks(self, name: str) -> Exception:
        return Error(self._unfinished()) if name in ("runs", "summary") else super()._lacks(name)

    def _pending(self) -> int:
        runs = {f"{point['id']}-{seed}" for point in self._record["points"] for seed in self._record["seeds"]}
        return len(runs - {entry.stem for ended in ("runs", "failed") for entry in self.path.glob(ended + "/*")})

    def _unfinished(self) -> str:
        return f"{self.path}: the sweep has not ended, with {self._pending()} of its runs to come; the same call or command completes it"

    def run(self, run_id: str) -> Run:
        """Open one of the runs, by its id in the column `run`."""
        return Run(self.path / "runs" / run_id, self._program)

    def plot(
        self,
        x: str,
        y: str = "delivery_ratio",
        by: str | None = None,
        *,
        where: Mapping[str, Any] | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the mean of the metric `y` against the key `x`, with 95 % intervals and a line for each value of the key `by`.

        Nothing is averaged over other varied keys: `where` holds them at one value, or else they get lines too.
        """
        from ._plot import Labels, plot

        labels = Labels(self._labels["columns"], self._labels["protocols"])
        return plot(self.summary, self.keys, labels, x, y, by, where or {}, ax)

    @cached_property
    def _labels(self) -> Any:
        return json.loads(call(str(BUNDLED), ["labels", "--", str(self.path)]))

    def _title(self) -> str:
        points, seeds = len(self._record["points"]), len(self._record["seeds"])
        return f"Means and 95 % intervals (points: {points}, seeds: {seeds}) in {self.path}"

    def _table(self) -> pd.DataFrame | None:
        if self._pending() or "summary" not in _tables_in(self.path):
            return None
        table = self.summary[[*self.keys, "runs"]].copy()
        for name in HEADLINE:
            if name + "_mean" in self.summary:
                means = self.summary[name + "_mean"]
                halves = self.summary[name + "_ci95_high"] - means
                table[name] = [
                    _number(mean) + (f" ± {_number(half, 2)}" if half >= 0 else "") for mean, half in zip(means, halves, strict=True)
                ]
        return table

    def __repr__(self) -> str:
        table = self._table()
        return self._unfinished() if table is None else f"{self._title()}\n{table.to_string(index=False, max_rows=20)}"

    def _repr_html_(self) -> str:
        table = self._table()
        return caption(self._unfinished()) if table is None else caption(self._title()) + table.to_html(index=False, max_rows=20, border=0)


class Study(_Stored):
    """A study of a paper."""

    FILE = "study.json"

    @property
    def findings(self) -> dict[str, Any]:
        """All of study.json."""
        return self._record

    @cached_property
    def claims(self) -> pd.DataFrame:
        """A row for each of the paper's claims, with its verdict."""
        import pandas as pd

        return pd.DataFrame(self.findings["claims"] or [], columns=["text", "verdict", "rule", "measured", "reading"])

    @cached_property
    def sweeps(self) -> dict[str, Sweep]:
        """The sweeps that hold its runs, by name."""
        folders = (self.path / name for name in self.findings["sweeps"] or [])
        return {folder.name: Sweep(folder, self._program) for folder in folders if (folder / Sweep.FILE).exists()}

    def _lines(self) -> list[str]:
        return [f"{self.findings['name']}: {self.findings['title']}", *(self.findings["notes"] or [])]

    def __repr__(self) -> str:
        return "\n".join([*self._lines(), *(f"  {claim['verdict']}: {claim['text']}" for claim in self.findings["claims"] or [])])

    def _repr_html_(self) -> str:
        verdicts = {claim["text"]: claim["verdict"] for claim in self.findings["claims"] or []}
        return "".join(map(caption, self._lines())) + fields_table(verdicts)


def _tables_in(folder: Path) -> dict[str, Path]:
    return {file.stem: file for file in sorted(folder.glob("[!.]*")) if file.suffix in TABLE_SUFFIXES}


def _read(file: Path) -> pd.DataFrame:
    import pyarrow
    import pyarrow.ipc
    import pyarrow.parquet

    try:
        with pyarrow.OSFile(str(file)) as source:
            if file.suffix == ".arrow":
                table = pyarrow.ipc.open_file(source).read_all()
                metadata = table.schema.metadata
            else:
                reader = pyarrow.parquet.ParquetFile(source)
                table, metadata = reader.read(), reader.metadata.metadata
    except (OSError, pyarrow.ArrowException) as cause:
        raise Error(f"{file}: the table cannot be read: {cause}") from None
    if b"incomplete" in (metadata or {}):
        warn(f"{file} is incomplete, since a run failed or was interrupted")
    frame: pd.DataFrame = table.to_pandas()
    return frame


def _number(value: float | None, digits: int = 4) -> str:
    if value is None or math.isnan(value):
        return "-"
    return f"{value:.0f}" if isinstance(value, int) or abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"
