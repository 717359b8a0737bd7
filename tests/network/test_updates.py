"""`train --update` on the bundled taught model."""

import pytest

import hmmtag
from hmmtag.tagger import engine_of


def tagged(*sentences):
    return [[tuple(pair.split("/")) for pair in sentence.split()] for sentence in sentences]


def tag_of(tagger, word, sentence):
    return dict(tagger.tag(sentence.split()))[word]


@pytest.fixture(scope="module")
def updated():
    lesson = tagged(
        "This/DET food/NOUN is/AUX blorft/ADJ ./PUNCT",
        "Run/VERB pytest/TOOL now/ADV",
        "We/PRON like/VERB pytest/TOOL ./PUNCT",
        "The/DET python/PROPN is/AUX slow/ADJ ./PUNCT",
        "I/PRON fed/VERB a/DET python/PROPN ./PUNCT",
        "They/PRON saw/VERB the/NOUN zebra/NOUN ./PUNCT",
        "It/PRON is/_ late/ADJ",
    )
    with pytest.warns(hmmtag.HmmtagWarning, match="no tag"):
        return hmmtag.train(lesson, update="en")


def test_the_network_stays_as_it_is(updated):
    assert engine_of(updated).model.taught.network is engine_of(hmmtag.load()).model.taught.network


@pytest.mark.parametrize(
    ("word", "sentence", "tag"),
    [
        ("blorft", "It was a bit blorft", "ADJ"),
        ("pytest", "They never use pytest at work .", "TOOL"),
        ("python", "She wants the python to sleep .", "PROPN"),
    ],
    ids=["a new word", "a new tag", "a disagreement"],
)
def test_the_lesson_carries_over_to_other_sentences(updated, word, sentence, tag):
    assert tag_of(updated, word, sentence) == tag


def test_a_common_word_changes_only_where_it_was_taught(updated):
    assert tag_of(updated, "the", "They saw the zebra .") == "NOUN"
    assert tag_of(updated, "the", "We sold the house .") == "DET"


def test_a_later_update_keeps_the_earlier_lesson(updated):
    again = hmmtag.train(tagged("Hello/INTJ zed/AAA"), update=updated)
    assert tag_of(again, "python", "I fed a python .") == "PROPN"
    assert tag_of(again, "zed", "Hello zed") == "AAA"


def test_an_update_of_the_counts_alone_gives_a_counted_model(tiny_corpus):
    tagger = hmmtag.train(tiny_corpus, update=hmmtag.load().using(network=False))
    assert engine_of(tagger).model.taught is None


def test_the_rest_stays_as_good_as_it_was(updated, tiny_corpus, treebank):
    dev = treebank("en", "dev")
    before = hmmtag.evaluate(hmmtag.load(), dev).accuracy
    for tagger in (updated, hmmtag.train(tiny_corpus, update="en")):
        assert hmmtag.evaluate(tagger, dev).accuracy == pytest.approx(before, abs=0.001)


def test_a_large_lesson_is_learned_and_does_no_harm_elsewhere(treebank):
    lesson, rest = treebank("en", "dev")[:1000], treebank("en", "dev")[1000:]
    with pytest.warns(hmmtag.HmmtagWarning, match="features and XPOS"):
        old, new = hmmtag.load(), hmmtag.train(lesson, update="en")
    assert hmmtag.evaluate(new, lesson).accuracy > 0.995
    assert hmmtag.evaluate(new, rest).accuracy > hmmtag.evaluate(old, rest).accuracy - 0.001
