import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import hmmtag
from hmmtag.analysis import inspect_model, inspect_tag, inspect_word, probabilities


def test_the_arrays_are_the_relative_frequencies(bigram):
    arrays = probabilities(bigram)
    assert arrays.tags == ("D", "N", "V")
    assert arrays.words == ("bark", "can", "cats", "dogs", "run", "the")
    assert_allclose(arrays.initial, [1 / 4, 3 / 4, 0])
    assert_allclose(arrays.transitions, [[0, 1, 0], [0, 0, 3 / 4], [0, 0, 1 / 4]])
    assert_allclose(arrays.end, [0, 1 / 4, 3 / 4])
    assert_allclose(
        arrays.emissions * 4, [[0, 0, 0, 0, 0, 4], [1, 0, 1, 2, 0, 0], [2, 1, 0, 0, 1, 0]]
    )
    assert_allclose(arrays.unknown, 1)


def test_changing_an_array_leaves_the_model_alone(bigram):
    arrays = probabilities(bigram)
    for array in (arrays.initial, arrays.transitions, arrays.emissions, arrays.unknown):
        array[:] = 7
    fresh = probabilities(bigram)
    assert (fresh.initial[0], fresh.transitions[0, 0]) == (0.25, 0)
    assert (fresh.emissions[0, 0], fresh.unknown[0]) == (0, 1)


def test_unsmoothed_trigrams_average_to_the_bigrams(corpus, bigram):
    arrays = probabilities(hmmtag.train(corpus, preset="textbook", ngram=3, smoothing="none"))
    assert_allclose(arrays.transitions, probabilities(bigram).transitions)
    assert_allclose(arrays.initial, [1 / 4, 3 / 4, 0])
    assert_allclose(arrays.trigrams[1, 2], [0, 0, 1 / 3, 2 / 3])  # after N V


@pytest.mark.parametrize("emissions", ["epsilon", "laplace", "witten-bell"])
@pytest.mark.parametrize("smoothing", ["laplace", "interpolation", "witten-bell"])
def test_the_arrays_multiply_to_the_score_of_a_path(corpus, smoothing, emissions):
    tagger = hmmtag.train(corpus, preset="textbook", smoothing=smoothing, emissions=emissions)
    p = probabilities(tagger)
    product = p.initial[1] * p.emissions[1, 0] * p.transitions[1, 0] * p.unknown[0] * p.end[0]
    assert tagger.score(["bark", "moo"], ["N", "D"]) == pytest.approx(math.log(product))
    assert_allclose(p.emissions.sum(axis=1) + p.unknown, 1)


def test_the_full_models_rows_are_distributions(corpus):
    arrays = probabilities(hmmtag.train(corpus))
    assert_allclose(arrays.transitions.sum(axis=1) + arrays.end, 1)
    assert_allclose(arrays.emissions.sum(axis=1), 1)
    assert arrays.unknown is None


def test_a_summary_has_the_corpus_size_and_the_lambdas(corpus):
    # Of the 9 bigrams, D N and V V are best predicted by the unigram, and start D is a tie.
    tagger = hmmtag.train(corpus, preset="textbook", smoothing="interpolation", end_state=False)
    summary = inspect_model(tagger)
    assert (summary.sentences, summary.words, summary.forms) == (4, 9, 6)
    assert (summary.tag_counts, summary.end, summary.glosses) == ([1, 4, 4], None, {})
    assert summary.lambdas == pytest.approx((3 / 9, 6 / 9))


def test_a_word_has_both_conditional_probabilities(bigram):
    summary = inspect_word(bigram, "bark")
    assert (summary.known, summary.count) == (True, 3)
    assert [(p.tag, p.count, p.word_given_tag, p.tag_given_word) for p in summary.tags] == [
        ("V", 2, 2 / 4, 2 / 3),
        ("N", 1, 1 / 4, 1 / 3),
    ]


def test_a_textbook_model_guesses_by_the_tag_counts(bigram):
    summary = inspect_word(bigram, "Bark")
    assert not summary.known
    assert np.array([p.tag_given_word for p in summary.tags]) * 9 == pytest.approx([4, 4, 1])


def test_the_guesser_reads_an_unknown_word():
    best, *_ = inspect_word(hmmtag.load(), "zorblatingly").tags
    assert (best.tag, best.count, best.word_given_tag) == ("ADV", 0, None)


def test_a_tag_has_its_words_and_successors(bigram):
    summary = inspect_tag(bigram, "N")
    assert [(p.word, p.word_given_tag) for p in summary.words] == [
        ("dogs", 1 / 2),
        ("bark", 1 / 4),
        ("cats", 1 / 4),
    ]
    assert [(s.tag, s.probability) for s in summary.successors] == [("V", 3 / 4), (None, 1 / 4)]


@pytest.mark.parametrize("model", ["en", "en-penn"])
def test_every_bundled_tag_has_a_gloss(model):
    summary = inspect_model(hmmtag.load(model))
    assert tuple(summary.glosses) == summary.tags


def test_a_foreign_tag_set_gets_no_gloss_by_chance(sentences):
    assert inspect_tag(hmmtag.train(sentences("a/X b/Y")), "X").gloss is None
