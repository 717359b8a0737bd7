"""What a new user sees first."""

import re
import shlex
import shutil

import pytest
from doc_examples import ROOT


def examples_in(help):
    """The arguments of each example, without the remark that may follow it."""
    return [shlex.split(line) for line in re.findall(r"^ +hmmtag (.+?)(?:  |$)", help, re.M)]


def test_the_bare_command_shows_the_help(cli):
    assert cli().stdout == cli("--help").stdout


@pytest.mark.parametrize("command", [[], ["tag"]])
def test_the_help_has_examples_that_run(cli, tmp_path, command):
    (tmp_path / "texts").mkdir()
    for name in ("story.txt", "texts/story.txt"):
        shutil.copy(ROOT / "examples" / "story.txt", tmp_path / name)
    shutil.copy(ROOT / "examples" / "tiny-lemmas.conllu", tmp_path / "corpus.conllu")
    (tmp_path / "text.txt").write_text("Der Hund bellt.\n")
    first, *others = examples_in(cli(*command, "--help").stdout)
    assert cli(*first).stdout == "The/DET dog/NOUN sleeps/VERB ./PUNCT\n"
    assert others
    for arguments in others:
        assert "warning" not in cli(*arguments).stderr
