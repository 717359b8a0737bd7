"""Words that come already split may hold a contraction that the corpus always splits."""

import pytest

import hmmtag


@pytest.mark.parametrize(
    ("name", "whole", "parts", "firsts"),
    [
        ("pt", "Na casa do João .", "Em a casa de o João .", [0, 2, 3, 5, 6]),
        ("fr", "Il va au marché .", "Il va à le marché .", [0, 1, 2, 4, 5]),
        ("de", "Sie ist IM Haus .", "Sie ist IN DEM Haus .", [0, 1, 2, 4, 5]),
        ("en", "I don’t know .", "I do n't know .", [0, 1, 3, 4]),
    ],
)
def test_a_contraction_gets_what_its_first_part_gets(cli, name, whole, parts, firsts):
    tagger, words = hmmtag.load(name), whole.split()
    (found,), (expected,) = tagger.annotate([words]), tagger.annotate([parts.split()])
    tags = [expected[at].tag for at in firsts]
    assert [word.text for word in found] == words
    assert [(word.tag, word.lemma) for word in found] == [
        (expected[at].tag, expected[at].lemma) for at in firsts
    ]
    assert tagger.predict([words] * 500) == [tags] * 500
    assert [word.tag for word in tagger.confidence(words)] == tags == tagger.nbest(words, 3)[0].tags
    written = cli("tag", "-m", name, "--from", "tokens", stdin=whole).stdout
    assert [token.rpartition("/")[2] for token in written.split()] == tags


def test_the_users_choice_keeps_a_contraction_whole():
    tagger, words = hmmtag.load("pt"), ["Na", "casa", "do", "João"]
    assert tagger.tag(words, fixed={2: "X", 3: "SYM"})[2:] == [("do", "X"), ("João", "SYM")]
    assert tagger.using(lexicon={"do": "X"}).predict([words])[0][:3] == ["ADP", "NOUN", "X"]


def test_a_word_that_the_corpus_once_split_as_a_typo_stays_whole():
    (words,) = hmmtag.load().annotate([["The", "plumbers", "are", "here", "."]])
    assert (words[1].xpos, words[1].feats) == ("NNS", "Number=Plur")
