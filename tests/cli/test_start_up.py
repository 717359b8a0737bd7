"""Imports are most of a short run."""

import os
import subprocess
import sys
from importlib.metadata import entry_points

import pytest

PROGRAM = "import sys, hmmtag.cli; hmmtag.cli.main(); print(*sys.modules)"


def test_a_short_text_imports_only_the_formats_that_it_needs():
    command = [sys.executable, "-c", PROGRAM, "tag", "--text", "Hi."]
    loaded = set(subprocess.check_output(command, text=True).split())
    assert "hmmtag.formats.slash" in loaded
    assert not loaded & {f"hmmtag.formats.{name}" for name in ("tables", "conllu", "csv", "jsonl")}


def installed_command(*arguments, **options):
    (entry,) = entry_points(group="console_scripts", name="hmmtag")
    program = f"from {entry.module} import {entry.attr} as command; command()"
    command = [sys.executable, "-c", program, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, **options)


@pytest.mark.parametrize(
    ("arguments", "status", "shown"),
    [
        (["tag", "--text", "Hi."], 0, "Hi/INTJ ./PUNCT\n"),
        ([], 0, "Examples:"),
        (["tag", "missing.txt"], 1, "error: missing.txt"),
        (["tag", "--jobs", "0"], 2, "error: Invalid value"),
    ],
)
def test_the_installed_command_ends_with_its_output_and_its_status(arguments, status, shown):
    done = installed_command(*arguments)
    assert done.returncode == status
    assert shown in (done.stderr if status else done.stdout)


@pytest.mark.skipif(os.name != "posix", reason="closes a descriptor in the child")
def test_a_file_is_written_with_standard_output_closed(tmp_path):
    path = tmp_path / "out.tsv"
    done = installed_command("tag", "--text", "Hi", "-o", path, preexec_fn=lambda: os.close(1))
    assert (done.returncode, done.stderr) == (0, "")
    assert path.read_text() == "Hi\tINTJ\n\n"
