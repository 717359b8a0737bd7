import itertools
import math

import pytest
from hypothesis import given
from nltk.probability import LaplaceProbDist, WittenBellProbDist
from nltk.tag import HiddenMarkovModelTrainer
from reference import END, START, Reference, corpora, textbook_settings

import hmmtag
from hmmtag.tagger import engine_of

FISH = [
    [("they", "N"), ("fish", "V")],
    [("fish", "N"), ("swim", "V")],
    [("they", "N"), ("eat", "V"), ("fish", "N")],
]


@given(corpora, textbook_settings)
def test_transition_rows_follow_their_definition_and_sum_to_one(corpus, settings):
    reference = Reference(corpus, **settings)
    transitions = engine_of(hmmtag.train(corpus, **settings)).model.transitions
    table, names = transitions.probabilities(), [*reference.tags, START]
    for index in itertools.product(range(len(names)), repeat=settings["ngram"] - 1):
        history = tuple(names[i] for i in index)
        expected = [reference.transition(history, tag) for tag in reference.outcomes]
        assert table[index][: len(expected)].tolist() == pytest.approx(expected)
        unseen = settings["smoothing"] == "none" and not reference.total(history)
        assert table[index].sum() == pytest.approx(0 if unseen else 1)
    assert reference.outcomes[-1] == END or not table[..., -1].any()
    if settings["smoothing"] == "interpolation":
        assert list(transitions.lambdas) == pytest.approx(reference.lambdas())


def test_a_sentence_worked_out_on_paper():
    tagger = hmmtag.train(FISH, preset="textbook")
    # P(N | start) P(they | N) P(V | N) P(fish | V) P(end | V), with add-one transitions.
    expected = 4 / 6 * 2 / 4 * 4 / 7 * 1 / 3 * 3 / 6
    assert tagger.score(["they", "fish"], ["N", "V"]) == pytest.approx(math.log(expected))
    assert tagger.tag(["they", "fish"]) == [("they", "N"), ("fish", "V")]


def test_the_unknown_probability_scales_each_unknown_word():
    plain, scaled = (
        hmmtag.train(FISH, preset="textbook", unknown_probability=p) for p in (1, 0.001)
    )
    path = (["they", "dive", "deep"], ["N", "V", "N"])
    assert scaled.score(*path) - plain.score(*path) == pytest.approx(2 * math.log(0.001))


def test_textbook_words_are_counted_as_written():
    tagger = hmmtag.train([[("it's", "A"), ("it’s", "B"), ("It's", "C")]], preset="textbook")
    assert tagger.predict([["It's", "it’s", "it's"]]) == [["C", "B", "A"]]


def test_a_long_sentence_of_impossible_steps_still_gets_its_best_tags():
    tagger = hmmtag.train(FISH, preset="textbook", smoothing="none")
    # V never follows V. Between two of them, N is the only way round a further impossible step.
    words = ["swim", "swim", "fish"] * 20_000 + ["swim"]
    assert tagger.predict([words]) == [["V", "V", "N"] * 20_000 + ["V"]]


def test_slow_exact_search_points_to_the_beam():
    corpus = [[(f"w{i}", f"T{i}") for i in range(120)]]
    tagger = hmmtag.train(corpus, preset="textbook", ngram=3)
    with pytest.warns(hmmtag.HmmtagWarning, match="--beam"):
        tagger.tag(["w1"])
    assert tagger.using(beam=50).predict([["w0", "new", "w2"]]) == [["T0", "T1", "T2"]]


@pytest.mark.parametrize(
    ("ngram", "smoothing", "emissions", "end_state", "decoder", "accuracy", "lambdas"),
    [
        (1, "none", "mle", True, "viterbi", 86.21, []),
        (2, "none", "mle", False, "viterbi", 88.58, []),
        (2, "none", "mle", False, "column-max", 85.36, []),
        (2, "laplace", "mle", True, "viterbi", 88.72, []),
        (2, "laplace", "laplace", True, "viterbi", 84.62, []),
        (2, "witten-bell", "witten-bell", True, "viterbi", 89.22, []),
        (2, "witten-bell", "witten-bell", True, "greedy", 86.75, []),
        (2, "none", "epsilon", False, "viterbi", 88.56, []),
        (2, "interpolation", "epsilon", False, "viterbi", 88.48, [0.2689, 0.7311]),
        (3, "none", "epsilon", False, "viterbi", 89.16, []),
        (3, "interpolation", "epsilon", False, "viterbi", 89.14, [0.2014, 0.2944, 0.5041]),
    ],
)
def test_english_matches_an_independent_implementation(
    treebank, ngram, smoothing, emissions, end_state, decoder, accuracy, lambdas
):
    settings = {"ngram": ngram, "smoothing": smoothing, "emissions": emissions}
    tagger = hmmtag.train(
        treebank("en", "train"), preset="textbook", end_state=end_state, **settings
    )
    result = hmmtag.evaluate(tagger.using(decoder=decoder), treebank("en", "test"))
    assert 100 * result.accuracy == pytest.approx(accuracy, abs=0.15)
    assert [round(weight, 4) for weight in engine_of(tagger).model.transitions.lambdas] == lambdas


@pytest.mark.parametrize("emissions", ["laplace", "witten-bell"])
def test_a_bigram_model_tags_as_nltk_does(treebank, emissions):
    corpus = treebank("en", "train")
    words = {word for sentence in corpus for word, _ in sentence}
    estimate = LaplaceProbDist if emissions == "laplace" else WittenBellProbDist

    def estimator(counts, bins):
        # NLTK leaves no room for the unknown word unless it is told to.
        return estimate(counts, bins + 1) if bins == len(words) else LaplaceProbDist(counts, bins)

    theirs = HiddenMarkovModelTrainer().train_supervised(corpus, estimator)
    ours = hmmtag.train(corpus, preset="textbook", emissions=emissions, end_state=False)
    sentences = [[word for word, _ in sentence] for sentence in treebank("en", "dev")[:300]]
    assert ours.tag_sents(sentences) == theirs.tag_sents(sentences)
