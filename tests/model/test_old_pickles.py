"""Taggers that earlier releases trained on the corpora in examples/, and pickled."""

import pickle
from pathlib import Path

import pytest

import hmmtag

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.mark.parametrize(("name", "tags"), [("tagger", "full"), ("using", "using")])
def test_an_old_pickle_gives_its_tags_and_can_be_pickled_again(
    version_1, assert_version_1_tags, name, tags
):
    tagger = pickle.loads(version_1(f"{name}.pickle").read_bytes())
    assert_version_1_tags(tagger.tag, tags)
    assert_version_1_tags(pickle.loads(pickle.dumps(tagger)).tag, tags)


@pytest.mark.parametrize("default", [{"decoder": "viterbi"}, {"beam": 0}, {"lexicon": {}}])
def test_each_choice_of_using_shows_in_the_old_tags(version_1, assert_version_1_tags, default):
    tagger = pickle.loads(version_1("using.pickle").read_bytes()).using(**default)
    with pytest.raises(AssertionError):
        assert_version_1_tags(tagger.tag, "using")


def test_what_was_pickled_with_format_version_2_gives_the_words_that_it_did():
    old = pickle.loads((FIXTURES / "version-2-objects.pickle").read_bytes())
    text = "The oxen walked. Dogs were barking at the mice."

    def fields(sentences):
        names = ("text", "tag", "lemma", "feats", "upos", "xpos", "start", "end")
        return [[getattr(word, name) for name in names] for words in sentences for word in words]

    assert fields(old["words"])[1] == ["oxen", "NOUN", "ox", "Number=Plur", "NOUN", "NNS", 4, 8]
    assert "oxen" in repr(old["words"])
    for tagger in (old["tagger"], hmmtag.load(FIXTURES / "version-2-layers.hmm")):
        assert fields(tagger.annotate_text(text)) == fields(old["words"])
        assert tagger.tag_text(text) == old["tokens"]
    assert old["nltk"].tag(["The", "oxen"]) == [("The", "DET"), ("oxen", "NOUN")]
    assert hmmtag.train([old["sentence"]], layers="lemma").layers == ("lemma",)
