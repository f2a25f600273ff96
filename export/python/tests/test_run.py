import json
import pickle
import subprocess
import sys
import warnings
from datetime import timedelta
from pathlib import Path

import duckdb
import numpy as np
import polars
import pytest

import terminode

COMMAND = Path(sys.executable).with_name("terminode")
FLOWS = "src,dst,start_s,stop_s,bytes,interval_s\n0,1,1,5,64,0.5\n"


def test_a_run_is_the_one_that_the_command_makes():
    run = terminode.run("lgf-50", {"duration": "20s", "routing.protocol": "aodv", "traffic.start": [1, 5]}, seed=3)
    flags = ["--set=duration=20s", "--set=routing.protocol=aodv", "--set=traffic.start=1s,5s", "--seed=3", "--json"]
    printed = json.loads(subprocess.run([COMMAND, "run", "lgf-50", *flags], capture_output=True, check=True).stdout)
    assert run.summary["fingerprint"] == printed["fingerprint"]
    assert len(run.packets) == run.summary["sent"] > 0
    assert len(run.nodes) == 50
    assert run.path.parent == Path.cwd() / "results"


def test_the_command_passes_on_its_exit_status():
    assert subprocess.run([COMMAND, "run", "absent"], capture_output=True, check=False).returncode == 2


def test_a_scenario_is_a_dict_a_path_or_an_earlier_run(tiny):
    Path("towns").write_text(json.dumps(tiny))
    first = terminode.run(tiny)
    others = [terminode.run(Path("towns")), terminode.run("./towns", workers=2), terminode.run(first)]
    assert {run.summary["fingerprint"] for run in others} == {first.summary["fingerprint"]}
    assert len({run.path for run in [first, *others]}) == 4


def test_values_of_python_and_numpy_are_settings(tiny):
    changes = {"nodes": np.int64(12), "duration": timedelta(seconds=4), "traffic": {"jitter": True}, "output.tables": ("flows",)}
    run = terminode.run(tiny, changes, seed=np.int32(0))
    assert (run.summary["nodes"], run.summary["sim_s"], run.summary["seed"], list(run.files)) == (12, 4, 0, ["flows"])
    assert "jitter: true" in (run.path / "scenario.yaml").read_text()


@pytest.mark.parametrize("name", ['-it\'s "a" $(touch pwned); ü😀.csv', "[a] b: c, #d.csv"])
def test_any_path_arrives_as_it_is(tiny, name):
    Path(name).write_text(FLOWS)
    scenario = tiny | {"traffic": {"file": Path(name)}}
    run = terminode.run(scenario, out=name + " out")
    again = terminode.run(tiny | {"traffic": {}}, {"traffic.file": Path(name)})
    assert len(run.packets) == len(again.packets) == 8
    assert run.path.name == name + " out"
    assert not Path("pwned").exists()


@pytest.mark.parametrize("format", ["parquet", "arrow"])
def test_tables_load_on_first_use_from_any_working_folder(tiny, format, monkeypatch):
    terminode.run(tiny, {"output.format": format}, out="a")
    run = terminode.load("a")
    monkeypatch.chdir("a")
    assert "packets" in dir(run) and "packets" not in vars(run)
    assert run.packets is run.packets
    assert len(pickle.loads(pickle.dumps(run)).flows) == 4
    with pytest.raises(AttributeError, match="output.tables"):
        _ = run.hops


def test_polars_and_duckdb_take_the_paths(tiny):
    run = terminode.run(tiny)
    assert len(polars.read_parquet(run.files["packets"])) == len(duckdb.read_parquet(str(run.files["packets"]))) == run.summary["sent"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: terminode.run("lfg-50"), "did you mean lgf-50"),
        (lambda: terminode.run("--help"), "no file or built-in scenario"),
        (lambda: terminode.run("lgf-50", {"durration": 1}), "durration"),
        (lambda: terminode.run("lgf-50", {"nodes": object()}), "cannot be a setting"),
        (lambda: terminode.run("lgf-50", {"nodes": "1\0"}), "null"),
        (lambda: terminode.run("lgf-50", "nodes=3"), "expected a dict"),
        (lambda: terminode.run("lgf-50", workers=-1), "--workers"),
        (lambda: terminode.run({"nodes": float("nan")}), "nodes"),
        (lambda: terminode.run(None), "not a scenario"),
        (lambda: terminode.run("lgf-50", binary="absent"), "cannot start absent"),
        (lambda: terminode.sweep("lgf-50", {"nodes": 5}), "expected a list"),
        (lambda: terminode.sweep("lgf-50", seeds=0), "not a number of seeds"),
        (lambda: terminode.study("absent"), "absent"),
        (lambda: terminode.load("."), "no run, sweep or study"),
    ],
)
def test_bad_input_raises_one_type_and_leaves_nothing(call, message):
    with pytest.raises(terminode.Error, match=message) as raised:
        call()
    assert raised.value.status == 2
    assert not list(Path().glob("results/*"))


def test_a_finished_run_is_replaced_only_by_force(tiny):
    terminode.run(tiny, out="a")
    with pytest.raises(terminode.Error, match="force"):
        terminode.run(tiny, out="a", seed=2)
    assert terminode.run(tiny, out="a", seed=2, force=True).summary["seed"] == 2


def test_damaged_and_newer_results_are_refused(tiny):
    run = terminode.run(tiny)
    run.files["packets"].write_text("damaged")
    with pytest.raises(terminode.Error, match="packets.parquet"):
        _ = run.packets
    for text, message in {"{": "damaged", '{"format_version": 99}': "format 99"}.items():
        (run.path / "summary.json").write_text(text)
        with pytest.raises(terminode.Error, match=message):
            terminode.load(run)


def test_warnings_point_at_the_callers_line(tiny, capsys):
    with pytest.warns(terminode.TerminodeWarning, match="start after the run ends") as given:
        terminode.run(tiny, {"traffic.start": ["10s", "11s"]})
    assert given[0].filename == __file__
    with warnings.catch_warnings(), pytest.raises(terminode.TerminodeWarning):
        warnings.simplefilter("error")
        terminode.run(tiny, {"traffic.start": ["1000h", "1001h"], "duration": "999h"})
    assert capsys.readouterr() == ("", "")


def test_a_users_own_binary_runs_and_reports(tiny):
    Path("mine").write_text(f'#!/bin/sh\necho "$1" >>calls\nexec "{COMMAND}" "$@"\n')
    Path("mine").chmod(0o755)
    page = terminode.run(tiny, binary="mine").report()
    assert Path("calls").read_text().split() == ["run", "report"]
    assert Path(page).read_text().startswith("<!DOCTYPE html>")


def test_a_run_shows_as_a_table_in_which_names_stay_text(tiny):
    Path("<b>.yaml").write_text(json.dumps(tiny))
    run = terminode.run("<b>.yaml")
    assert "delivery_ratio" in repr(run)
    assert "<th>delivery_ratio</th>" in run._repr_html_() and "<b>" not in run._repr_html_()
