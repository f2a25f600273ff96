import os

import pytest

os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(autouse=True)
def desk(tmp_path, monkeypatch):
    """Each test works in an empty folder, with no Go on the PATH."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path / "nothing"))


@pytest.fixture(scope="session")
def tiny():
    return {"nodes": 10, "duration": "6s", "area": {"width": "400m", "height": "300m"}, "traffic": {"flows": 4, "start": ["1s", "2s"]}}
