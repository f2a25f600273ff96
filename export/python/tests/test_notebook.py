from pathlib import Path

import nbclient
import nbformat

NOTEBOOK = Path(__file__).parents[3] / "docs" / "analysis.ipynb"


def test_the_manuals_notebook_runs_without_a_warning(monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    updates = []

    class Client(nbclient.NotebookClient):
        def process_message(self, msg, cell, cell_index):
            updates.append(msg["content"].get("data", {}).get("text/html", ""))
            return super().process_message(msg, cell, cell_index)

    Client(notebook, timeout=600).execute()
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    outputs = [output for cell in cells for output in cell.outputs]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    assert len(cells[0].source.splitlines()) < 10
    assert any("image/png" in output.get("data", {}) for output in cells[0].outputs)
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 4
    assert any("<progress" in update for update in updates)
    assert any("<iframe" in update for update in updates)
