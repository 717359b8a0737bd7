"""The key of a word is a polynomial hash, so different words with one key can be written down."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hmmtag
from hmmtag.tokens.words import word_keys

PARITIES = [bin(i).count("1") % 2 for i in range(1024)]
FIRST = "@" + "".join("ab"[t] for t in PARITIES[1:])
SECOND = "A" + "".join("ba"[t] for t in PARITIES[1:])
TWINS = ["".join(letters[t] for t in PARITIES) for letters in ("ab", "ba", "AB", "BA")]


def plain_key(word):
    letters = 0x2545F491
    for letter in word:
        letters = (letters * 0xD1342543DE82EF95 + ord(letter)) % 2**64
    mixed = letters * 0x9E3779B97F4A7C15 % 2**64
    return mixed ^ mixed >> 32


class Subclass(str):
    """Its letters are stored apart from the object, so they take the slower way."""


@settings(max_examples=300)
@given(st.text("@AZ[`az{\0\x7f", max_size=26) | st.text("aZÉéЖ😀", max_size=10))
def test_a_key_is_the_one_that_model_files_hold_however_it_is_worked_out(word):
    keys, lower_keys, _ = word_keys([word, Subclass(word)]).tolist()
    assert keys == [plain_key(word)] * 2
    assert lower_keys == [plain_key(word.lower())] * 2


def test_the_words_do_share_their_keys():
    assert len(set(word_keys([FIRST, SECOND])[0])) == 1
    assert len(set(word_keys(TWINS)[1])) == 1


@pytest.mark.parametrize("choices", [{}, {"emissions": "mle"}, {"preset": "textbook"}])
@pytest.mark.parametrize(
    ("rare", "common"),
    [(FIRST, SECOND), (SECOND, FIRST), TWINS[1:3]],
    ids=["first", "second", "twins"],
)
def test_words_with_one_key_do_no_harm(rare, common, choices):
    corpus = [[(rare, f"T{n}")] for n in range(60)] + [[(common, "T0")]] * 1000
    tagger = hmmtag.train([*corpus, [("dog", "NOUN")]], **choices)
    words = [rare, common, rare.lower(), rare.upper(), common.lower(), *TWINS]
    assert {word.tag for word in tagger.confidence(words)} <= set(tagger.tags)
    assert tagger.tag(["dog"]) == [("dog", "NOUN")]
