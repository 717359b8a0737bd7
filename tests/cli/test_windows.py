"""What the command does on Windows in place of a shell."""

import os

import pytest

from hmmtag.cli import _windows, tag


@pytest.fixture
def parsed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TEXTS", "texts")
    for parameter in tag.command.params:
        monkeypatch.setattr(parameter, "callback", parameter.callback)  # to be put back
    _windows.expand_file_names(tag.command)
    for name in ("b.txt", "a.txt", "[a].txt", "$TEXTS.md"):
        (tmp_path / name).touch()
    return lambda *arguments: tag.command.make_context("tag", list(arguments)).params


def test_file_names_are_expanded(parsed):
    given = parsed("?.txt", "*.none", "-o", "~/$TEXTS.tsv")
    assert given["files"] == ("a.txt", "b.txt", "*.none")
    assert given["output"] == os.path.expanduser("~/texts.tsv")


def test_a_file_that_exists_keeps_its_name(parsed):
    assert parsed("[a].txt", "$TEXTS.md")["files"] == ("[a].txt", "$TEXTS.md")


@pytest.mark.parametrize("text", ["*", "~", "$TEXTS"])
def test_text_is_not_expanded(parsed, text):
    assert parsed("--text", text)["text"] == text


def test_dollars_and_per_cent_signs_are_kept(cli):
    text = "It costs $$$ and is 50%% off"
    assert cli("tag", "--text", text, "--to", "conllu").stdout.count(f"# text = {text}\n") == 1
