import pytest

from hmmtag.errors import number_of


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((0, "word"), "0 words"),
        ((1, "word"), "1 word"),
        ((2000, "word"), "2,000 words"),
        ((1, "word has", "words have"), "1 word has"),
        ((2, "word has", "words have"), "2 words have"),
    ],
)
def test_a_noun_agrees_with_its_count(arguments, expected):
    assert number_of(*arguments) == expected


def test_messages_about_a_corpus_of_one_word_are_in_the_singular(cli, tmp_path):
    (tmp_path / "one.tsv").write_text("Hi\tINTJ\n")
    assert "1 tag, learned from 1 word in 1 sentence." in (
        cli("train", "one.tsv", "-o", "one.hmm").stderr
    )
    assert "1 sentence, 1 word, 1 distinct form, 1 tag\n" in cli("inspect", "-m", "one.hmm").stdout
    assert "1 of 1 sentence leaves" in cli("curve", "one.tsv", status=1).stderr
