import json
import os
import pty
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import polars
import pytest

import terminode

SPEED, PROTOCOL, PAUSE = "mobility.max_speed", "routing.protocol", "mobility.pause"


@pytest.fixture(scope="module")
def grid(tiny, tmp_path_factory):
    vary = {PROTOCOL: ["aodv", "gpsr"], SPEED: np.array([20, 5]), PAUSE: ("0s", "1s")}
    return terminode.sweep(tiny, vary, set={"mobility.min_speed": 1}, seeds=range(3), out=tmp_path_factory.mktemp("grid"))


def test_a_sweep_has_its_own_tables_and_those_of_its_runs(grid):
    assert (len(grid.runs), len(grid.summary)) == (24, 8)
    assert len(grid.packets) == len(polars.read_parquet(grid.files["packets"])) == grid.runs["sent"].sum()
    assert grid.run(grid.runs["run"][5]).summary["fingerprint"] == grid.runs["fingerprint"][5]
    assert terminode.load(grid.path).summary.equals(grid.summary)
    assert "±" in repr(grid) and "<table" in grid._repr_html_()


def test_a_plot_has_the_means_the_intervals_and_the_programs_titles(grid):
    ax = grid.plot(SPEED, "delay_mean_s", by=PROTOCOL, where={PAUSE: 0})
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Maximum speed (m/s)", "Mean delay (ms)")
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["AODV", "GPSR"]
    points = grid.summary[(grid.summary[PROTOCOL] == "aodv") & (grid.summary[PAUSE] == 0)].sort_values(SPEED)
    line, _, (bars,) = ax.containers[0]
    assert list(line.get_xdata()) == [5, 20]
    assert list(line.get_ydata()) == pytest.approx(list(1000 * points["delay_mean_s_mean"]))
    ends = np.array(bars.get_segments())[:, :, 1]
    assert ends == pytest.approx(1000 * points[["delay_mean_s_ci95_low", "delay_mean_s_ci95_high"]].to_numpy())


def test_a_plot_averages_over_no_key(grid):
    assert len(grid.plot(SPEED, by=PROTOCOL).containers) == 4
    ax = grid.plot(PROTOCOL, "hops_mean", where={PAUSE: 1})
    assert [label.get_text() for label in ax.get_xticklabels()] == ["AODV", "GPSR"]
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["20 m/s", "5 m/s"]


@pytest.mark.parametrize("wrong", [{"x": "speed"}, {"y": "delivery"}, {"by": "seed"}, {"by": SPEED}, {"where": {PAUSE: 7}}])
def test_a_plot_refuses_what_the_sweep_lacks(grid, wrong):
    with pytest.raises(terminode.Error, match="choose from|leave out"):
        grid.plot(**{"x": SPEED} | wrong)


def test_the_same_call_resumes_and_another_gets_its_own_folder(tiny, capsys):
    Path("base.yaml").write_text(json.dumps(tiny))
    first, again, other = (terminode.sweep("base.yaml", points=[{"nodes": 9}, {"nodes": n}]) for n in (11, 11, 12))
    assert first.path == again.path != other.path
    assert capsys.readouterr().err.count("reusing 2 of 2 runs") == 1
    assert len(other.plot("nodes").containers) == 1


def test_a_file_alone_is_a_sweep_file(tiny):
    Path("mine.yaml").write_text(json.dumps({"set": tiny, "seeds": 2}))
    assert list(terminode.sweep("mine.yaml", set={"nodes": 9}).runs["nodes"]) == [9, 9]


def test_an_interrupt_stops_the_program_and_keeps_the_finished_runs(tiny):
    # The run with more nodes goes first. The other has a thousand times the packets.
    points = [{"nodes": 11, "traffic.interval": "100s"}, {"nodes": 10, "traffic.interval": "5ms"}]
    code = f"import terminode; terminode.sweep({tiny}, set={{'duration': '10h', 'routing.protocol': 'none'}}, points={points}, jobs=1, out='s')"
    screen, terminal = pty.openpty()
    python = subprocess.Popen([sys.executable, "-c", code], stderr=terminal, start_new_session=True)
    os.close(terminal)
    shown, deadline = b"", time.monotonic() + 120
    try:
        while b"1 of 2 runs" not in shown and time.monotonic() < deadline:
            shown += os.read(screen, 1 << 16)
    finally:
        python.send_signal(signal.SIGINT)
    assert b"\r[" in shown
    assert python.wait(60) == -signal.SIGINT
    with pytest.raises(ProcessLookupError):
        os.killpg(python.pid, 0)
    assert len(list(Path("s/runs").iterdir())) == 1
    with pytest.raises(terminode.Error, match="1 of its runs to come"):
        _ = terminode.load("s").runs


def test_a_study_has_claims_and_loads_again():
    study = terminode.study("small-world", quick=True)
    assert len(study.claims) > 0 and study.claims["verdict"].notna().all()
    assert terminode.load("results/small-world-quick").claims.equals(study.claims)
    assert study.claims["verdict"][0] in study._repr_html_()
