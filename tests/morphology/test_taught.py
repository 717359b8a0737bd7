"""Layers of a model whose network, here a random one, gives the features and the other tag."""

import pickle
from pathlib import Path

import pytest
from network_reference import with_random_network

import hmmtag
from hmmtag.tagger import engine_of

LABELS = {"xpos": ["p", "q"], "feats": ["A=1", "B=1|A=2", "_"]}


@pytest.fixture(scope="module")
def taught(layered_corpus):
    return with_random_network(hmmtag.train(layered_corpus), 3, other_labels=LABELS)


@pytest.fixture(scope="module")
def words(layered_corpus):
    return [[word for word, _ in sentence] for sentence in layered_corpus]


def flat(tagger, sentences, name):
    return [getattr(word, name) for sentence in tagger.annotate(sentences) for word in sentence]


@pytest.mark.parametrize("network", [True, False])
def test_the_network_gives_sorted_features_whoever_gave_the_tags(taught, words, network):
    tagger = taught.using(network=network)
    assert tagger.layers == ("feats", "xpos")
    assert "A=2|B=1" in flat(tagger, words, "feats")
    assert set(flat(tagger, words, "xpos")) <= {"p", "q", "_"}


def test_lemmas_are_added_and_nothing_else_changes(taught, words, layered_corpus):
    added = hmmtag.train(layered_corpus, update=taught, layers="lemma", layers_only=True)
    added = pickle.loads(pickle.dumps(added))
    assert flat(added.using(network=False), words, "lemma")[:3] == ["the", "goose", "fly"]
    assert added.confidence(words[0]) == taught.confidence(words[0])
    assert flat(added, words, "feats") == flat(taught, words, "feats")
    assert engine_of(added).model.word_counts["geese"] == 1


def test_a_network_of_tags_alone_gets_the_classifier(layered_corpus, words):
    plain = with_random_network(hmmtag.train(layered_corpus), 3)
    added = hmmtag.train(layered_corpus, update=plain, layers="all", layers_only=True)
    assert flat(added.using(network=False), words, "xpos")[:3] == ["DT", "NNS", "VBD"]


def test_an_update_teaches_a_new_words_labels_and_warns_of_the_rest(taught, tmp_path):
    rows = ["1\tthe\tthe\tDET\tDT\tC=1", "2\toxen\tox\tNOUN\tNNS\tNumber=Plur"]
    (tmp_path / "new.conllu").write_text("".join(row + "\t_\t_\t_\t_\n" for row in rows))
    with pytest.warns(hmmtag.HmmtagWarning, match="2 of the corpus's 4 such labels are not"):
        tagger = hmmtag.train(hmmtag.read_corpus(tmp_path / "new.conllu"), update=taught)
    the, oxen = pickle.loads(pickle.dumps(tagger)).annotate([["the", "oxen"]])[0]
    assert (oxen.tag, oxen.feats, oxen.xpos, oxen.lemma) == ("NOUN", "Number=Plur", "NNS", None)
    assert the.feats != "C=1"


def test_the_labels_of_an_update_in_format_version_2_are_kept_and_can_be_changed(tmp_path):
    def labels(tagger):
        tagger.save(tmp_path / "saved.hmm")
        fixed = hmmtag.load(tmp_path / "saved.hmm").using(lexicon={"Oxen": "NOUN", "oxen": "NOUN"})
        return {(word.feats, word.xpos) for word in fixed.annotate([["Oxen", "oxen"]])[0]}

    old = hmmtag.load(Path(__file__).parent.parent / "model/fixtures/version-2-updated.hmm")
    assert labels(old) == {("Number=Plur", "NNS")}
    assert labels(hmmtag.train([[("zork", "NEW"), ("oxen", "NOUN")]], update=old)) == {
        ("Number=Plur", "NNS")
    }
    (tmp_path / "new.conllu").write_text("1\toxen\tox\tNOUN\tNNS\tC=1\t_\t_\t_\t_\n\n" * 2)
    assert labels(hmmtag.train(hmmtag.read_corpus(tmp_path / "new.conllu"), update=old)) == {
        ("C=1", "NNS")
    }
