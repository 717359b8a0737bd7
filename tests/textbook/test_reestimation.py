import itertools
import math

import pytest
from numpy.testing import assert_allclose

import hmmtag
from hmmtag import analysis


def test_a_round_is_the_one_worked_on_paper(fish):
    # "they fish" is N N with probability 0.006, and N V with 0.04.
    noun, verb = 0.006 / 0.046, 0.04 / 0.046
    arrays = analysis.probabilities(hmmtag.reestimate(fish, [["they", "fish"], []], rounds=1))
    assert arrays.words == ("fish", "they")
    assert_allclose(arrays.initial, [1, 0])
    assert_allclose(arrays.transitions, [[noun / (1 + noun), verb / (1 + noun)], [0, 0]])
    assert_allclose(arrays.end, [noun / (1 + noun), 1])
    assert_allclose(arrays.emissions, [[noun / (1 + noun), 1 / (1 + noun)], [1, 0]])


@pytest.mark.parametrize("emissions", ["mle", "epsilon", "laplace", "witten-bell"])
@pytest.mark.parametrize("start", [0, 20])
def test_new_words_are_learned_and_the_likelihood_still_rises(tiny_corpus, emissions, start):
    trained = hmmtag.train(tiny_corpus[:20], preset="textbook", emissions=emissions, column="xpos")
    text = [[word for word, _ in sentence] for sentence in tiny_corpus[start:]] + [["new"]] * 50
    result = analysis.reestimation(trained, text, rounds=4, test=tiny_corpus)
    assert all(a.log_likelihood < b.log_likelihood for a, b in itertools.pairwise(result.rounds))
    assert result.rounds[0].accuracy == hmmtag.evaluate(trained, tiny_corpus).accuracy
    assert result.rounds[4].accuracy == hmmtag.evaluate(result.tagger, tiny_corpus).accuracy
    assert (result.tagger.knows("new"), result.tagger.column) == (True, "xpos")
    assert result.tagger.log_likelihood(["unheard"]) > -math.inf


def test_the_first_round_counts_the_posteriors_of_the_given_model(tiny_corpus):
    trained, words = hmmtag.train(tiny_corpus, preset="textbook"), ["new", "walk", "newer"]
    first = trained.confidence(words)[0]
    posterior = {first.tag: first.probability, **dict(first.alternatives)}
    arrays = analysis.probabilities(hmmtag.reestimate(trained, [words], rounds=1))
    assert_allclose(arrays.initial, [posterior[tag] for tag in arrays.tags])


def test_a_long_sentence_does_not_underflow(fish):
    words = ["they", "fish", "swim"] * 3000
    first = analysis.reestimation(fish, [words], rounds=1).rounds[0]
    assert first.log_likelihood == pytest.approx(fish.log_likelihood(words))


def test_impossible_sentences_are_left_out_with_a_warning(fish):
    with pytest.warns(hmmtag.HmmtagWarning, match='1 of 2 sentences.*No tag emits "fly"'):
        learned = hmmtag.reestimate(fish, [["they", "fly"], ["swim"]])
    assert learned.log_likelihood(["swim"]) == pytest.approx(0)


def test_a_text_that_is_all_impossible_is_an_error():
    tagger = hmmtag.from_tables({"N": 1}, {"N": {}}, {"N": {"a": 1}})
    with pytest.raises(hmmtag.HmmtagError, match=r'every sentence probability 0.*"a a"'):
        hmmtag.reestimate(tagger, [["a", "a"]])


@pytest.mark.parametrize(
    ("sentences", "rounds", "error", "message"),
    [
        ([[]], 1, hmmtag.HmmtagError, "no words"),
        ([["fish"]], 0, hmmtag.HmmtagError, "whole number"),
        (["they fish"], 1, TypeError, "expected a list"),
        ([[("fish", "N")]], 1, TypeError, "Leave out any tags"),
    ],
)
def test_bad_arguments_name_the_remedy(fish, sentences, rounds, error, message):
    with pytest.raises(error, match=message):
        hmmtag.reestimate(fish, sentences, rounds=rounds)


@pytest.mark.parametrize(
    "settings", [{"ngram": 2}, {"ngram": 2, "context": False}, {"ngram": 2, "emissions": "mle"}]
)
def test_a_model_whose_scores_are_no_probabilities_is_refused(tiny_corpus, settings):
    tagger = hmmtag.train(tiny_corpus, **settings)
    for call in (
        lambda: hmmtag.reestimate(tagger, [["a"]]),
        lambda: tagger.log_likelihood(["a"]),
        lambda: analysis.explain_forward(tagger, ["a"]),
        lambda: analysis.plot(analysis.explain(tagger, ["a"]), probabilities=True),
    ):
        with pytest.raises(hmmtag.HmmtagError, match=r"not probabilities.*--preset textbook"):
            call()
