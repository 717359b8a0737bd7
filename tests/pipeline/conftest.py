import csv
import io
import json
from pathlib import Path

import pytest

import hmmtag


@pytest.fixture
def tagged(tmp_path, monkeypatch):
    """Tag some content as a file of the given name, and return the output's text."""
    monkeypatch.chdir(tmp_path)

    def tagged(content, name="input", **options):
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        hmmtag.tag_file(name, "output", **options)
        return Path("output").read_bytes().decode()

    return tagged


@pytest.fixture
def rows(tagged):
    """The same for an output that is CSV, as a dictionary for each row."""

    def rows(*arguments, **options):
        output = tagged(*arguments, **options)
        assert output[0] == "\ufeff"
        return list(csv.DictReader(io.StringIO(output[1:], newline=""), strict=True))

    return rows


@pytest.fixture
def objects(tagged):
    """The same with JSON Lines as the output."""
    return lambda *arguments, **options: [
        json.loads(line) for line in tagged(*arguments, to="jsonl", **options).splitlines()
    ]


@pytest.fixture
def sentences(objects):
    """The same, with just the words of each sentence."""
    return lambda *arguments, **options: [
        " ".join(each["tokens"]) for each in objects(*arguments, **options)
    ]
