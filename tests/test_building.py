"""The choices that setup.py makes. Nothing is compiled here."""

import platform
import runpy
import sys
import sysconfig
from pathlib import Path

import pytest


@pytest.fixture
def script(monkeypatch, tmp_path):
    """Its functions, on a Linux machine with glibc whose PATH is an empty folder."""
    names = runpy.run_path(str(Path(__file__).parent.parent / "setup.py"))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CC", raising=False)
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(platform, "libc_ver", lambda: ("glibc", "2.36"))
    monkeypatch.setattr(platform, "machine", lambda: "x86_64")
    return names


@pytest.mark.parametrize(
    ("system", "machine", "target"),
    [
        ("linux", "x86_64", "x86_64-linux-gnu.2.27"),
        ("darwin", "arm64", "aarch64-macos.11.0"),
        ("win32", "ARM64", "x86_64-windows-gnu"),
    ],
)
def test_zig_compiles_where_there_is_no_compiler(script, monkeypatch, system, machine, target):
    monkeypatch.setattr(sys, "platform", system)
    monkeypatch.setattr(platform, "machine", lambda: machine)
    monkeypatch.setattr(sysconfig, "get_platform", lambda: "win-amd64")
    assert script["zig_target"]() == target


def test_zig_is_not_asked_for_beside_a_compiler(script, monkeypatch):
    monkeypatch.setattr("shutil.which", lambda name: name)
    assert script["zig_target"]() is None


def test_a_compiler_that_the_user_names_is_used(script, monkeypatch):
    monkeypatch.setenv("CC", "ccache gcc")
    assert script["zig_target"]() is None


def test_missing_headers_are_one_line_that_names_the_package(script, monkeypatch, tmp_path):
    monkeypatch.setattr(sysconfig, "get_path", lambda name: tmp_path)
    with pytest.raises(SystemExit, match=r"^[^\n]*install the package python3\.\d+-dev[^\n]*$"):
        script["check_python_headers"]()
