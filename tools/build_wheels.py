"""Builds a release on one Linux machine: the source archive, and from it a wheel for each platform.

    python tools/build_wheels.py [--platform win_amd64 ...] [--python 3.12 ...] [--output dist]

It needs build, wheel, twine and auditwheel, and micromamba to fetch each Python's headers from
conda-forge. ziglang does the compiling, as it does for a user who has no compiler: see setup.py.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
from pathlib import Path
from typing import NamedTuple

from build import ProjectBuilder
from build.env import DefaultIsolatedEnv

ROOT = Path(__file__).resolve().parent.parent
QUIET = {"quiet": "true"}


class Platform(NamedTuple):
    zig_target: str
    conda_name: str
    module_suffix: str  # with {} for Python's version


PLATFORMS = {
    "manylinux_2_27_x86_64": Platform(
        "x86_64-linux-gnu.2.27", "linux-64", ".cpython-{}-x86_64-linux-gnu.so"
    ),
    "manylinux_2_27_aarch64": Platform(
        "aarch64-linux-gnu.2.27", "linux-aarch64", ".cpython-{}-aarch64-linux-gnu.so"
    ),
    "win_amd64": Platform("x86_64-windows-gnu", "win-64", ".cp{}-win_amd64.pyd"),
    "macosx_11_0_x86_64": Platform("x86_64-macos.11.0", "osx-64", ".cpython-{}-darwin.so"),
    "macosx_11_0_arm64": Platform("aarch64-macos.11.0", "osx-arm64", ".cpython-{}-darwin.so"),
}


def supported_pythons():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    named = (line for line in project["classifiers"] if ":: Python :: 3." in line)
    return [line.split()[-1] for line in named]


def run_module(*arguments):
    subprocess.run([sys.executable, "-m", *arguments], check=True)


def fetch_python(platform, python, folder):
    command = ["micromamba", "create", "--yes", "--quiet", "--no-deps", "--prefix", folder]
    command += ["--override-channels", "--channel", "conda-forge"]
    # Naming the build leaves out the free-threaded ones.
    name = "cpython" if python in ("3.11", "3.12") else f"cp{python.replace('.', '')}"
    command += ["--platform", platform.conda_name, f"python={python}.*=*_{name}"]
    subprocess.run(command, check=True, env=os.environ | {"CONDA_OVERRIDE_OSX": "11.0"})


def build(environment, source, kind, folder):
    builder = ProjectBuilder.from_isolated_env(environment, source)
    environment.install(builder.build_system_requires)
    environment.install(builder.get_requires_for_build(kind, QUIET))
    return Path(builder.build(kind, folder, QUIET))


def build_wheel(environment, source, tag, python, output):
    """The wheels share an environment and the unpacked archive, so that Cython runs only once."""
    platform, version = PLATFORMS[tag], python.replace(".", "")
    for modules in source.glob("build/lib*"):
        shutil.rmtree(modules)
    with tempfile.TemporaryDirectory() as folder:
        fetch_python(platform, python, Path(folder, "python"))
        os.environ.update(
            HMMTAG_ZIG_TARGET=platform.zig_target,
            HMMTAG_ZIG_PYTHON=str(Path(folder, "python")),
            SETUPTOOLS_EXT_SUFFIX=platform.module_suffix.format(version),
        )
        # At first the wheel is named for the Python that built it.
        wheel = build(environment, source, "wheel", folder)
        tags = [f"--python-tag=cp{version}", f"--abi-tag=cp{version}", f"--platform-tag={tag}"]
        run_module("wheel", "tags", "--remove", *tags, wheel)
        (wheel,) = Path(folder).glob("*.whl")
        return Path(shutil.move(wheel, output / wheel.name))


def check(wheel, tag):
    run_module("twine", "check", "--strict", wheel)
    if tag.startswith("manylinux"):
        run_module("auditwheel", "show", wheel)
    if wheel.stat().st_size > 95e6:
        sys.exit(f"{wheel}: it is over 95 MB, and PyPI takes no file over 100 MB.")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--platform", nargs="+", choices=PLATFORMS, default=list(PLATFORMS))
    parser.add_argument("--python", nargs="+", default=supported_pythons())
    parser.add_argument("--output", type=Path, default=ROOT / "dist")
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, DefaultIsolatedEnv() as environment:
        archive = build(environment, ROOT, "sdist", folder)
        run_module("twine", "check", "--strict", archive)
        with tarfile.open(archive) as packed:
            packed.extractall(folder, filter="data")
        source = Path(folder, archive.name.removesuffix(".tar.gz"))
        shutil.move(archive, options.output / archive.name)
        for tag in options.platform:
            for python in options.python:
                check(build_wheel(environment, source, tag, python, options.output), tag)


if __name__ == "__main__":
    main()
