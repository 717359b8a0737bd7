"""Terminal codes and marks of no width."""

import pytest

from hmmtag.text import TokenTooLongError


@pytest.mark.parametrize(
    "text",
    [
        "It \x1b[1;31mrained\x1b[0m. We left.",
        "\x1b[32mIt rained.\x1b(B\x1b[m \x1b[KWe left.\x1b[0m",
        "It \x1b]8;;https://example.org\x1b\\rained\x1b]8;;\x1b\\. We left.",
        "It rained.\u200b We left.",
        "It\u200brained.\u200bWe \u200b left.",
        "\ufeffIt rained.\u200e \u202aWe\u202c left.",
    ],
)
def test_they_are_no_part_of_a_word_and_no_bar_to_an_end(english, text):
    tokens = english.split(text)
    assert tokens.by_sentence() == [["It", "rained", "."], ["We", "left", "."]]
    assert [text[a:b] for a, b in tokens.spans] == tokens.words


def test_a_word_that_is_coloured_in_part_is_one_word(english):
    tokens = english.split("two \x1b[31mdog\x1b[0ms")
    assert (tokens.words, tokens.spans.tolist()) == (["two", "dogs"], [[0, 3], [9, 17]])


def test_a_mark_inside_a_word_stays(english):
    assert english.split("co\u2060op").by_sentence() == [["co\u2060op"]]


def test_a_refusal_gives_the_offset_in_the_input(english):
    with pytest.raises(TokenTooLongError) as refusal:
        english.split("\x1b[0mGo " + "x" * 1_000_001)
    assert refusal.value.offset == 7


@pytest.mark.parametrize("unit", ["\x1b[1", "\x1b]8", "\u200e", "\u200ea"])
def test_a_long_run_of_them_is_read_without_backtracking(english, unit):
    text = "a" + unit * (100_000 // len(unit)) + "é"
    assert "".join(english.split(text).words) == text
