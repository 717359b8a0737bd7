"""Everyday text through the bundled models, with their dictionaries."""

import pytest

import hmmtag


def words_of(code, text):
    return [word for words in hmmtag.load(code).annotate_text(text) for word in words]


@pytest.mark.parametrize(
    ("code", "text", "words", "lemma"),
    [
        ("es", "Dime la verdad.", "Di me", "decir"),
        ("es", "Dámelo.", "Da me lo", "dar"),
        ("it", "Dammi la mano.", "Da' mi", "dare"),
        ("it", "Chiamalo stasera.", "Chiama lo", "chiamare"),
        ("fr", "Veux-tu du thé ?", "Veux -tu", "vouloir"),
        ("fr", "Parlez-vous français ?", "Parlez -vous", "parler"),
        ("fr", "Prends-le.", "Prends -le", "prendre"),
        ("fr", "J'ai un rendez-vous.", "J' ai un rendez-vous", "rendez-vous"),
        ("pt", "O banco enviar-lhe-á uma carta.", "O banco enviará lhe", "enviar"),
        ("cs", "Kdybych mohl, zůstanu.", "Když bych", "být"),
        ("de", "Heute gibt's Suppe.", "Heute gibt 's", "geben"),
        ("de", "Alle Lehrer:innen kommen.", "Alle Lehrer:innen", "Lehrerin"),
        ("fr", "Les client·e·s attendent.", "Les client·e·s", "client"),
    ],
)
def test_words_are_split_as_the_treebank_splits_them(code, text, words, lemma):
    found = words_of(code, text)[: len(words.split())]
    assert [word.text for word in found] == words.split()
    assert lemma in [word.lemma for word in found]


def test_persian_spaces_are_read_as_half_spaces():
    spaced, joined = "بچه ها به مدرسه می روند.", "بچه\u200cها به مدرسه می\u200cروند."
    assert words_of("fa", spaced) == words_of("fa", joined)
