import functools

import pytest
from udtools import udeval

import hmmtag


@pytest.fixture(scope="module")
def trained(treebank):
    return functools.cache(lambda name: hmmtag.train(treebank(name, "dev"), layers="lemma,feats"))


@pytest.mark.parametrize(
    ("language", "least_lemmas", "least_feats"),
    [("es", 97.2, 94.5), ("nl", 91, 91.5), ("cs", 90, 73), ("de", 95, 75), ("fa", 96.4, 93.5)],
)
def test_accuracy_with_predicted_tags(treebank, trained, language, least_lemmas, least_feats):
    scores = hmmtag.evaluate(trained(language), treebank(language, "test"), layers="all").layers
    assert 100 * scores["lemma"] >= least_lemmas
    assert 100 * scores["feats"] >= least_feats


def test_the_official_evaluator_agrees(treebanks, treebank, trained, tmp_path):
    (gold,) = treebanks.glob("*/cs_*-test.conllu")
    hmmtag.tag_file(gold, tmp_path / "out.conllu", trained("cs"), layers="all")
    official = udeval.evaluate(*map(udeval.load_conllu_file, [gold, tmp_path / "out.conllu"]))
    scores = hmmtag.evaluate(trained("cs"), treebank("cs", "test"), layers="all").layers
    assert scores["lemma"] == pytest.approx(official["Lemmas"].f1, abs=1e-12)
    assert scores["ufeats"] == pytest.approx(official["UFeats"].f1, abs=1e-12)
    assert scores["feats"] < scores["ufeats"]
