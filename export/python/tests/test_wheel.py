import importlib.util
import os
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder
from packaging import tags
from packaging.utils import parse_wheel_filename

ROOT = Path(__file__).parents[3]


def build():
    return Path(next(WheelBuilder(str(ROOT)).build(directory=os.getcwd(), versions=["standard"])))


@pytest.mark.parametrize(
    ("target", "machines"),
    [
        ("linux/amd64", ["manylinux2014_x86_64", "musllinux_1_1_x86_64"]),
        ("linux/arm64", ["manylinux2014_aarch64"]),
        ("darwin/amd64", tags.mac_platforms((12, 0), "x86_64")),
        ("darwin/arm64", tags.mac_platforms((15, 0), "arm64")),
        ("windows/amd64", ["win_amd64"]),
        ("windows/arm64", ["win_arm64"]),
    ],
)
def test_a_release_wheel_is_for_its_target_and_carries_the_program(target, machines, monkeypatch):
    system, processor = target.split("/")
    program = "terminode.exe" if system == "windows" else "terminode"
    Path(program).write_text(target)
    Path(program).chmod(0o755)
    Path("THIRD-PARTY-LICENSES").write_text("theirs")
    for name, value in {"GOOS": system, "GOARCH": processor, "TERMINODE_VERSION": "v1.2.0", "TERMINODE_BUILT": os.getcwd()}.items():
        monkeypatch.setenv(name, value)
    wheel = build()
    _, version, _, offered = parse_wheel_filename(wheel.name)
    assert str(version) == "1.2.0"
    assert offered & set(tags.compatible_tags((3, 10), platforms=list(machines)))
    assert "any" not in {tag.platform for tag in offered}
    with zipfile.ZipFile(wheel) as archive:
        entry = archive.getinfo(f"terminode/bin/{program}")
        assert archive.read(entry).decode() == target and entry.external_attr >> 16 & 0o111
        assert {"py.typed", "LICENSE", "THIRD-PARTY-LICENSES"} <= {Path(name).name for name in archive.namelist()}


def test_building_without_go_says_what_to_do():
    with pytest.raises(RuntimeError, match="needs Go"):
        build()


@pytest.mark.parametrize(
    ("release", "version"),
    [
        ("v1.2.0", "1.2.0"),
        ("v2.0.0-rc.1", "2.0.0rc1"),
        ("v1.2.0-3-gabc1234-dirty", "1.2.0+3.gabc1234.dirty"),
        ("v1.2.0-paper", "0+v1.2.0.paper"),
        ("1234567", "0+1234567"),
        ("devel", "0+devel"),
    ],
)
def test_any_release_name_gives_a_version(release, version):
    spec = importlib.util.spec_from_file_location("hatch_build", ROOT / "export/python/hatch_build.py")
    hooks = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(hooks)
    assert hooks.python_version(release) == version
