"""Runs the examples on a page of the manual.

`python` blocks are plain code or doctests, and share their names. In `console` blocks, each
`$ command` is followed by what it prints; `...` stands for any text. Other blocks are not run.
"""

import contextlib
import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
_BLOCK = re.compile(r"^```(python|console)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
_FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(name):
    page = ROOT / name if (ROOT / name).is_file() else ROOT / "docs" / name
    return _BLOCK.findall(page.read_text(encoding="utf-8"))


def run_page(name, folder):
    """Run the examples of docs/`name` in `folder`, which gets a copy of examples/."""
    assert blocks(name), f"{name} has no examples"
    shutil.copytree(ROOT / "examples", Path(folder) / "examples", dirs_exist_ok=True)
    names = {"__name__": "__main__"}
    with contextlib.chdir(folder):
        for language, code in blocks(name):
            if language == "console":
                _run_console(code)
            elif code.startswith(">>>"):
                names = _run_doctest(code, names, name)
            else:
                exec(compile(code, name, "exec"), names)


def _run_doctest(code, names, page):
    test = doctest.DocTestParser().get_doctest(code, names, page, page, 0)
    report = []
    results = doctest.DocTestRunner(optionflags=_FLAGS, verbose=False).run(
        test, out=report.append, clear_globs=False
    )
    assert not results.failed, "".join(report)
    return test.globs


def _run_console(code):
    if sys.platform == "win32":
        pytest.skip("needs a POSIX shell")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for example in re.split(r"^\$ ", code.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, _, expected = example.partition("\n")
        printed = subprocess.run(
            ["bash", "-c", command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            env=os.environ | {"PATH": path},
            timeout=120,
        )
        assert (printed.returncode != 0) == ("error: " in expected), printed.stdout
        if expected:
            assert doctest.OutputChecker().check_output(expected, printed.stdout, _FLAGS), (
                f"$ {command}\n{printed.stdout}"
            )
