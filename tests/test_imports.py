"""A folder offers what others need by name. The order of the layers is in pyproject.toml."""

import re
from pathlib import Path

import pytest

SOURCE = Path(__file__).parent.parent / "src"

# Python's parser cannot read Cython, so statements are found by their look.
FROM_IMPORT = re.compile(r"^ *from +([\w.]+) +c?import +(\([^)]*\)|.*)", re.MULTILINE)
PLAIN_IMPORT = re.compile(r"^ *c?import +(.*)", re.MULTILINE)


def imported_names(code, package):
    """Yield each imported thing as a list such as ["hmmtag", "errors", "warn"]."""
    code = re.sub("#.*", "", code)
    statements = FROM_IMPORT.findall(code) + [("", names) for names in PLAIN_IMPORT.findall(code)]
    for module, names in statements:
        dots = len(module) - len(module.lstrip("."))
        start = package[: len(package) + 1 - dots] if dots else []
        for name in filter(str.strip, names.strip("()").split(",")):
            yield start + [part for part in f"{module}.{name.split()[0]}".split(".") if part]


def private_imports(code, package):
    """The underscored modules and names that this code takes from another folder."""
    found = []
    for parts in imported_names(code, package):
        for index, part in enumerate(parts if parts[0] == "hmmtag" else []):
            owner = parts[:index]
            folder = owner if SOURCE.joinpath(*owner, "__init__.py").exists() else owner[:-1]
            if re.match("_(?!_)", part) and folder != package:
                found.append(".".join(parts))
                break
    return found


@pytest.mark.parametrize(
    ("code", "is_private"),
    [
        ("from hmmtag.text._runs import RunRules", True),
        ("    from hmmtag.text._scanner cimport Scan", True),
        ("from hmmtag.text import (\n    Tokenizer,  # (first)\n    _runs as runs,\n)", True),
        ("from hmmtag.tagger import Tagger, _whole_number", True),
        ("import os, hmmtag.text._runs", True),
        ("from ..text import _runs", True),
        ("from hmmtag.cli._progress import _Bar", False),
        ("from hmmtag.text import Tokenizer as _Tokenizer", False),
        ("from os import _exit", False),
    ],
)
def test_private_imports_are_found_however_they_are_written(code, is_private):
    assert bool(private_imports(code, ["hmmtag", "cli"])) == is_private


def test_no_folder_imports_the_underscored_modules_or_names_of_another():
    suffixes = (".py", ".pyi", ".pyx", ".pxd", ".pxi")
    paths = [path for path in (SOURCE / "hmmtag").rglob("*") if path.suffix in suffixes]
    assert {path.suffix for path in paths} == set(suffixes)
    found = [
        f"{path.relative_to(SOURCE)}: {name}"
        for path in paths
        for name in private_imports(
            path.read_text("utf-8"), list(path.parent.relative_to(SOURCE).parts)
        )
    ]
    assert not found, "\n".join(found)
