"""What people see: progress, small tables and the report's page."""

import html
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class Progress:
    """A bar in a notebook or a line in a terminal, which goes away at the end. Elsewhere it shows nothing."""

    def __init__(self, shown: bool) -> None:
        self._notebook = shown and in_notebook()
        self._terminal = shown and not self._notebook and sys.stderr is not None and sys.stderr.isatty()
        self._display: Any = None
        self._width = 0

    def set(self, share: float, text: str) -> None:
        if self._notebook:
            self._show({"text/html": f'<progress value="{share}"></progress> {html.escape(text)}', "text/plain": text})
        elif self._terminal:
            line = f"[{'=' * round(30 * share):30}] {text}"
            print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = len(line)

    def _show(self, content: dict[str, str]) -> None:
        from IPython.display import display

        if self._display is None:
            self._display = display(content, raw=True, display_id=True)
        else:
            self._display.update(content, raw=True)

    def note(self, line: str) -> None:
        self.clear_line()
        print(line, end="", file=sys.stdout if self._notebook else sys.stderr)  # a notebook shows the latter in red

    def clear_line(self) -> None:
        if self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)
            self._width = 0

    def close(self) -> None:
        self.clear_line()
        if self._display is not None:
            self._show({"text/plain": ""})


def caption(text: str) -> str:
    return f"<p>{html.escape(text)}</p>"


def fields_table(fields: Mapping[str, str]) -> str:
    rows = (f"<tr><th>{html.escape(name)}</th><td>{html.escape(value)}</td></tr>" for name, value in fields.items())
    return f"<table>{''.join(rows)}</table>"


@dataclass(frozen=True)
class Report:
    """A report's page. As the last line of a notebook's cell, it shows inline."""

    path: Path
    height: int = 800

    def __fspath__(self) -> str:
        return str(self.path)

    def _repr_html_(self) -> str:
        # Without a base of its own, the page's links to its sections would lead to the notebook's address.
        page = self.path.read_text(encoding="utf-8").replace("<head>", '<head><base href="about:srcdoc">', 1)
        style = f"width: 100%; height: {self.height:d}px; border: 0"
        return f'<div><iframe title="Report" sandbox="allow-scripts allow-downloads" style="{style}" srcdoc="{html.escape(page)}"></iframe></div>'
