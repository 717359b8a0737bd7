import runpy
from pathlib import Path

import pytest

from hmmtag import HmmtagError
from hmmtag.morphology import FormList


def test_rows_come_back_and_regular_words_share_a_paradigm():
    lines = ["\ufeffcats\tN\tcat\r\n", "\n", "dogs\tN\tdog\t\n", "went\tV\tgo", "dogs\tN\tdog"]
    forms = FormList.parse(lines, "forms.tsv")
    assert list(forms.rows()) == [("cats", "N", "cat"), ("dogs", "N", "dog"), ("went", "V", "go")]
    assert len(forms.paradigms) == 2
    assert forms.tags == {"N", "V"}


@pytest.mark.parametrize("line", ["cats N cat", "cats\t\tcat", "cats\tN\tcat\t3", "\tN\tcat"])
def test_a_bad_line_is_named(line):
    with pytest.raises(HmmtagError, match=r"forms\.tsv:2: expected"):
        FormList.parse(["a\tD\ta", line], "forms.tsv")


def test_agid_is_converted_without_its_doubtful_forms():
    rows = runpy.run_path(Path(__file__).parents[2] / "tools" / "agid_to_forms.py")["rows"]
    lines = [
        "blick V: black, blicked 2 | blucken {sense} | blicking, blickking~ 1 | blicks",
        "wug N: wugs, wugges? 1",
        "wugs N?: wugses?",
        "Wugland N: Wuglands",
    ]
    assert {f"{form}/{tag}" for form, tag, _ in rows(lines, "penn")} == {
        *["blick/VB", "blick/VBP", "black/VBD", "black/VBN", "blucken/VBN"],
        *["blicking/VBG", "blicks/VBZ", "wug/NN", "wugs/NNS"],
    }
    assert list(rows(lines[1:], "upos")) == [("wug", "NOUN", "wug"), ("wugs", "NOUN", "wug")]
