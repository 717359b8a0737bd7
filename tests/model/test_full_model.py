import math
import subprocess
import sys

import numpy as np
import pytest
from stages import prepared_for

import hmmtag
from hmmtag.model.tuning import Tuning
from hmmtag.tagger import engine_of


def words_of(corpus):
    return [[word for word, _ in sentence] for sentence in corpus]


def smooth(count, total, distinct, base, b):
    return (count + b * distinct * base) / (total + b * distinct)


def test_word_context_follows_its_formula():
    # Every word is too common to have a class, and has one tag, so pairs add nothing.
    corpus = [[("a", "X"), ("c", "Y")]] * 60 + [[("b", "X"), ("a", "X")]] * 40
    plain, full = (hmmtag.train(corpus, emissions="mle", context=on) for on in (False, True))
    tuning, b = Tuning(), Tuning().bigram_b
    edge = (100 + 1) / (300 + 3)  # the add-one share of the edge among X, Y and the edge
    start_before_x, end_after_x = smooth(100, 140, 2, edge, b), smooth(40, 140, 3, edge, b)
    left = smooth(60, 100, 2, start_before_x, tuning.left_b) / start_before_x
    right = smooth(40, 100, 2, end_after_x, tuning.right_b) / end_after_x
    expected = tuning.left_weight * math.log(left) + tuning.right_weight * math.log(right)
    # Each of the four terms is rounded to a sixteenth.
    assert full.score(["a"], ["X"]) - plain.score(["a"], ["X"]) == pytest.approx(
        expected, abs=1 / 8
    )


def test_a_neighbouring_word_decides_where_tags_cannot():
    corpus = [[("p", "P"), ("w", "A")], [("q", "P"), ("w", "B")]] * 5
    assert hmmtag.train(corpus).predict([["p", "w"], ["q", "w"]]) == [["P", "A"], ["P", "B"]]


def test_the_guesser_learns_endings_in_any_script():
    stems = [a + b + c for a in "بتسم" for b in "اوی" for c in "ردن"]
    corpus = [[(stem + "ها", "plural")] for stem in stems] + [[(s + "ید", "verb")] for s in stems]
    assert hmmtag.train(corpus).predict([["کلمها"], ["کلمید"]]) == [["plural"], ["verb"]]


@pytest.mark.parametrize("network", [True, False])
def test_tables_for_a_few_words_give_the_scores_of_the_whole_model(tiny_corpus, network):
    whole = hmmtag.load().using(network=network)
    odd = [[], [""], ["Zorblat", "is", "n’t", "UNBLINKINGLY", "9-ish", "cafe\u0301"]]
    for words in words_of(tiny_corpus) + odd:
        for respell in (str, str.lower, str.title, str.upper):
            variant = list(map(respell, words))
            assert prepared_for(whole, variant).confidence(variant) == whole.confidence(variant)


@pytest.mark.parametrize(
    ("language", "part", "column", "least"),
    [
        ("en", "train", "upos", 95.5),
        ("en", "train", "xpos", 95.0),
        ("es", "dev", "upos", 94.3),
        ("nl", "dev", "upos", 93.4),
        ("cs", "dev", "upos", 94.6),
        ("de", "dev", "upos", 93.3),
        ("fa", "dev", "upos", 94.2),
        ("cs", "dev", "xpos", 75.0),
    ],
)
def test_accuracy_with_the_default_settings(treebank, language, part, column, least):
    tagger = hmmtag.train(treebank(language, part, column))
    assert 100 * hmmtag.evaluate(tagger, treebank(language, "test", column)).accuracy >= least


@pytest.mark.parametrize(("name", "column"), [("en", "upos"), ("en-penn", "xpos")])
def test_the_bundled_counts_are_what_the_trainer_makes(treebank, name, column):
    fresh = hmmtag.train(treebank("en", "train", column))
    bundled = hmmtag.load(name).using(network=False)
    sentences = words_of(treebank("en", "dev"))
    assert bundled.predict(sentences) == fresh.predict(sentences), "see docs/training.md to rebuild"
    assert engine_of(bundled).model.tuning == engine_of(fresh).model.tuning
    assert engine_of(bundled).model.counts.spellings == engine_of(fresh).model.counts.spellings


def test_confidence_is_calibrated(treebank):
    corpus = treebank("en", "test")
    found = [c for words in words_of(corpus) for c in hmmtag.load().confidence(words)]
    gold = [tag for sentence in corpus for _, tag in sentence]
    sure = np.array([confidence.probability for confidence in found])
    right = np.array([confidence.tag == tag for confidence, tag in zip(found, gold, strict=True)])
    gaps = np.bincount(np.minimum(sure * 10, 9).astype(int), sure - right)
    assert np.abs(gaps).sum() / len(gold) <= 0.01


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
def test_hundreds_of_tags_fit_in_little_memory(treebanks):
    program = """if True:
        import sys, hmmtag
        dev, test = (hmmtag.read_corpus(path, column="xpos") for path in sys.argv[1:])
        hmmtag.evaluate(hmmtag.train(dev), test)
        print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
    """
    files = sorted(treebanks.glob("*/cs_*.conllu"))
    assert int(subprocess.check_output([sys.executable, "-c", program, *files])) < 300 * 1000
