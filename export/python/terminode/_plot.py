"""Draws a sweep's summary with Matplotlib. The titles, units and names are those that `terminode labels` prints."""

import itertools
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ._program import Error

MARKERS = "os^Dv<>P"


@dataclass
class Labels:
    columns: Mapping[str, Mapping[str, Any]]
    protocols: Mapping[str, str]

    def title(self, column: str) -> str:
        return _literal(self.columns[column]["title"])

    def scaled(self, column: str, values: Any) -> Any:
        """Return numbers in the unit of the column's title."""
        scaled = np.asarray(values, dtype=float) * self.columns[column].get("scale", 1)
        return 10 * np.log10(scaled) if self.columns[column].get("decibels") else scaled

    def value(self, key: str, value: Any) -> str:
        if isinstance(value, float):
            return f"{self.scaled(key, value):g} {self.columns[key].get('unit', '')}".strip()
        return _literal(self.protocols.get(value, value) if key.endswith(".protocol") else str(value))

    def line(self, values: Mapping[str, Any]) -> str:
        """Name a line. Where several keys make it, each value but a protocol's says whose it is."""
        named = [key for key in values if len(values) > 1 and not key.endswith(".protocol")]
        return ", ".join((f"{_literal(self.columns[k]['label'])}: " if k in named else "") + self.value(k, v) for k, v in values.items())


def plot(
    summary: pd.DataFrame, keys: list[str], labels: Labels, x: str, y: str, by: str | None, where: Mapping[str, Any], ax: Axes | None
) -> Axes:
    for key in (x, *([by] if by else []), *where):
        _require(key, keys, "a key that the sweep varies")
    if by == x:
        raise Error(f"{x} cannot give both the x axis and the lines; leave out by=")
    metrics = [column.removesuffix("_ci95_low") for column in summary.columns if column.endswith("_ci95_low")]
    y = y if y in metrics else y.removesuffix("_mean")
    _require(y, [metric for metric in metrics if metric in labels.columns], "a metric of the sweep")
    points = summary
    for key, value in where.items():
        _require(value, points[key].unique().tolist(), f"a value of {key}")
        points = points[points[key] == value]
    if points[y + "_mean"].isna().all():
        raise Error(f"no run has a value for {y}")
    line_keys = _line_keys(points, keys, x, by)
    lines = [line for _, line in points.groupby(line_keys, sort=False, dropna=False)] if line_keys else [points]
    categories = [] if points[x].dtype.kind in "if" else points[x].unique().tolist()

    ax = ax or plt.subplots(figsize=(5.5, 3.6), layout="constrained")[1]
    for number, (line, marker) in enumerate(zip(lines, itertools.cycle(MARKERS))):
        if categories:  # side by side, so that no interval hides another
            xs = np.array([categories.index(value) for value in line[x]]) + 0.4 * ((number + 0.5) / len(lines) - 0.5)
        else:
            line = line.sort_values(x)
            xs = labels.scaled(x, line[x])
        mean, low, high = (labels.scaled(y, line[y + part]) for part in ("_mean", "_ci95_low", "_ci95_high"))
        name = labels.line({key: line[key].iloc[0] for key in line_keys})
        ax.errorbar(xs, mean, yerr=[mean - low, high - mean], label=name, marker=marker, linestyle="" if categories else "-", capsize=3)

    if categories:
        ax.set_xticks(range(len(categories)), [labels.value(x, value) for value in categories])
        ax.set_xlim(-0.5, len(categories) - 0.5)
    ax.set(xlabel=labels.title(x), ylabel=labels.title(y))
    ax.grid(alpha=0.3)
    if line_keys:
        titled = len(line_keys) == 1 and not line_keys[0].endswith(".protocol")
        ax.legend(title=_literal(labels.columns[line_keys[0]]["label"]) if titled else None)
    return ax


def _require(name: object, choices: Collection[object], what: str) -> None:
    if name not in choices:
        raise Error(f"{name!r} is not {what}; choose from {', '.join(map(repr, choices)) or 'none'}")


def _line_keys(points: pd.DataFrame, keys: list[str], x: str, by: str | None) -> list[str]:
    """Return `by`, and the keys that tell apart points that would otherwise share an x on one line."""
    chosen = [by] if by else []
    for key in keys:
        if key not in (x, by) and len(points.drop_duplicates([x, *chosen, key])) > len(points.drop_duplicates([x, *chosen])):
            chosen.append(key)
    return chosen


def _literal(text: str) -> str:
    """Keep Matplotlib from reading a name as a formula, or hiding one that starts with an underscore."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")
