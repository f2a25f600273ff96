"""Puts the terminode program into the wheel, and tags the wheel with the platform that the program runs on.

Go builds the program, for GOOS and GOARCH if they are set. A release names a folder that holds it already, in TERMINODE_BUILT.
"""

import os
import platform
import re
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface
from packaging.version import InvalidVersion, Version

# A static program needs no C library, so one wheel serves both kinds of Linux. Go 1.26 needs macOS 12.
PLATFORMS = {
    "linux/amd64": "manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


def release_name(root: str) -> str:
    """Return TERMINODE_VERSION, or else what git calls the commit, as .ci/release does."""
    if name := os.environ.get("TERMINODE_VERSION"):
        return name
    if shutil.which("git") and Path(root, ".git").exists():
        describe = ["git", "describe", "--tags", "--always", "--dirty"]
        return subprocess.run(describe, cwd=root, capture_output=True, text=True, check=False).stdout.strip() or "devel"
    return "devel"


def python_version(release: str) -> str:
    """Turn a name such as v1.2.0 or v1.2.0-3-gabc1234 into a version that pip accepts."""
    tagged = re.fullmatch(r"(v?\d+\.\d+.*?)(-\d+-g[0-9a-f]+)?(-dirty)?", release)
    try:
        version, rest = (str(Version(tagged[1])), release[tagged.end(1) :]) if tagged else ("0", release)
    except InvalidVersion:
        version, rest = "0", release
    local = ".".join(re.findall(r"[A-Za-z0-9]+", rest))
    return version + ("." if "+" in version else "+") + local if local else version


def platform_tag() -> str:
    """Name the platform that GOOS and GOARCH ask for, or else this Python's own."""
    if "GOOS" not in os.environ and "GOARCH" not in os.environ:
        own = re.sub(r"[-.]", "_", sysconfig.get_platform())
        return f"macosx_12_0_{platform.machine()}" if own.startswith("macosx") else own
    target = f"{os.environ.get('GOOS', '')}/{os.environ.get('GOARCH', '')}"
    if target not in PLATFORMS:
        raise RuntimeError(f"there is no wheel for GOOS/GOARCH = {target}; unset both, or choose one of {', '.join(PLATFORMS)}")
    return PLATFORMS[target]


def build_program(root: str, folder: Path, release: str) -> None:
    if not shutil.which("go"):
        raise RuntimeError("building terminode needs Go on the PATH; install Go, or install one of the release's wheels, which need none")
    flags = f"-s -w -X github.com/terminode-sim/terminode/internal/app/cli.release={release}"
    command = ["go", "build", "-buildvcs=false", "-ldflags", flags, "-o", f"{folder}{os.sep}", "./cmd/terminode"]
    subprocess.run(command, cwd=root, env={"CGO_ENABLED": "0", **os.environ}, check=True)


class VersionHook(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = python_version(release_name(self.root))


class ProgramHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        build_data.update(pure_python=False, tag="py3-none-" + platform_tag())
        if version == "editable":
            build_program(self.root, Path(__file__).parent / "terminode" / "bin", release_name(self.root))
            return
        if built := os.environ.get("TERMINODE_BUILT"):
            folder = Path(built)
            build_data["extra_metadata"][str(folder / "THIRD-PARTY-LICENSES")] = "THIRD-PARTY-LICENSES"
        else:
            self.scratch = tempfile.TemporaryDirectory()
            folder = Path(self.scratch.name)
            build_program(self.root, folder, release_name(self.root))
        name = "terminode.exe" if platform_tag().startswith("win") else "terminode"
        build_data["force_include"][str(folder / name)] = f"terminode/bin/{name}"
