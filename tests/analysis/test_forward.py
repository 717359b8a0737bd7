import itertools
import math
import random

import pytest

import hmmtag
from hmmtag.analysis import explain_forward
from hmmtag.analysis.labels import probability


@pytest.mark.parametrize("ngram", [1, 2, 3])
@pytest.mark.parametrize("smoothing", ["none", "laplace"])
def test_each_state_is_the_sum_of_its_terms_and_the_end_that_of_all_paths(ngram, smoothing):
    seeded = random.Random(ngram)
    corpus = [[(seeded.choice("abc"), seeded.choice("XYZ")) for _ in range(4)] for _ in range(6)]
    tagger = hmmtag.train(corpus, preset="textbook", ngram=ngram, smoothing=smoothing)
    for _ in range(5):
        words = seeded.choices("abcd", k=3)
        lattice, before = explain_forward(tagger.using(beam=1), words), [0.0]
        for states in [*(step.states for step in lattice.steps), [lattice.end]]:
            for state in states:
                assert [t.previous for t in state.terms] == [before[t.source] for t in state.terms]
                total = sum(
                    math.exp(t.previous + t.transition + state.emission) for t in state.terms
                )
                assert math.exp(state.score) == pytest.approx(total)
            before = [state.score for state in states]
        paths = itertools.product(tagger.tags, repeat=3)
        expected = sum(math.exp(tagger.score(words, path)) for path in paths)
        assert math.exp(lattice.log_likelihood) == pytest.approx(expected)
        assert lattice.log_likelihood == tagger.log_likelihood(words)


@pytest.mark.parametrize(
    ("score", "shown"),
    [
        (0, "1"),
        (-math.inf, "0"),
        (math.log(1 / 3), "0.3333"),
        (math.log(0.99999999), "1"),
        (math.log(0.112) * 2, "0.012544"),
        (math.log(0.1) * 4, "0.0001"),
        (math.log(3e-5), "3e-5"),
        (math.log(2.5) + 400 * math.log(0.1), "2.5e-400"),
    ],
)
def test_a_probability_is_shown_as_on_paper(score, shown):
    assert probability(score) == shown
