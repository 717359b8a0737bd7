"""Taggers that hmmtag 0.1.0 trained on examples/tiny.tsv and pickled."""

import pickle

import pytest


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
