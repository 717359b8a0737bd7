import sys

import click
import pytest

from hmmtag.cli._results import print_line, print_table


@pytest.fixture
def on_terminal(capsys, monkeypatch):
    def lines_of(function, *arguments, **keywords):
        monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
        monkeypatch.setenv("COLUMNS", "80")
        function(*arguments, **keywords)
        lines = click.unstyle(capsys.readouterr().out).splitlines()
        assert max(map(len, lines)) <= 80
        return lines

    return lines_of


def test_a_wide_table_comes_in_blocks_that_repeat_the_first_column(on_terminal):
    numbers = [f"{n:,}" for n in range(100_000, 100_012)]
    lines = on_terminal(print_table, ["name", *"abcdefghijkl"], [["row", *numbers]])
    assert [line.split() for line in lines] == [
        ["name", *"abcdefgh"],
        ["row", *numbers[:8]],
        [],
        ["name", *"ijkl"],
        ["row", *numbers[8:]],
    ]


def test_prose_is_broken_only_at_spaces(on_terminal):
    text = " ".join(["-204,577.5e-3 words,"] * 9)
    assert " ".join(on_terminal(print_line, text)) == text
    lines = on_terminal(print_table, None, [["corpus", text]], left=(0, 1))
    assert " ".join(lines).split() == ["corpus", *text.split()]
