"""The key of a word is a polynomial hash, so different words with one key can be written down."""

import pytest

import hmmtag
from hmmtag.model.words import word_keys

PARITIES = [bin(i).count("1") % 2 for i in range(1024)]
FIRST = "@" + "".join("ab"[t] for t in PARITIES[1:])
SECOND = "A" + "".join("ba"[t] for t in PARITIES[1:])
TWINS = ["".join(letters[t] for t in PARITIES) for letters in ("ab", "ba", "AB", "BA")]


def test_the_words_do_share_their_keys():
    assert len(set(word_keys([FIRST, SECOND])[0])) == 1
    assert len(set(word_keys(TWINS)[1])) == 1


@pytest.mark.parametrize("settings", [{}, {"emissions": "mle"}, {"preset": "textbook"}])
@pytest.mark.parametrize(
    ("rare", "common"),
    [(FIRST, SECOND), (SECOND, FIRST), TWINS[1:3]],
    ids=["first", "second", "twins"],
)
def test_words_with_one_key_do_no_harm(rare, common, settings):
    corpus = [[(rare, f"T{n}")] for n in range(60)] + [[(common, "T0")]] * 1000
    tagger = hmmtag.train([*corpus, [("dog", "NOUN")]], **settings)
    words = [rare, common, rare.lower(), rare.upper(), common.lower(), *TWINS]
    assert {word.tag for word in tagger.confidence(words)} <= set(tagger.tags)
    assert tagger.tag(["dog"]) == [("dog", "NOUN")]
