"""Random models, with hmmlearn's `CategoricalHMM` as the judge."""

import itertools
import math

import numpy as np
import pytest
from hmmlearn.hmm import CategoricalHMM
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import hmmtag
from hmmtag import analysis

TAGS, WORDS = "ABCDE", "uvwxyz"


class Case:
    """hmmlearn has no end state, so it gets one more state, which emits one more word."""

    def __init__(self, seed, has_end, has_zeros):
        self.random, self.has_end, self.has_zeros = np.random.default_rng(seed), has_end, has_zeros
        self.size, self.word_count = size, count = self.random.integers(1, (6, 7)).tolist()
        initial, transitions = self.rows(1, size), self.rows(size, size + has_end)
        if has_end:
            transitions = 0.8 * transitions + 0.2 * np.eye(size + 1)[size]
        emissions = self.rows(size, count)
        # With one tag that emits every word, the tables list all of them.
        emissions[0] = (emissions[0] + 1 / count) / 2
        self.tagger = hmmtag.from_tables(
            dict(zip(TAGS, initial[0], strict=False)),
            self.named(transitions[:, :size], TAGS),
            self.named(emissions, WORDS),
            dict(zip(TAGS, transitions[:, size], strict=False)) if has_end else None,
        )
        peer = CategoricalHMM(size + has_end, n_features=count + has_end, n_iter=1, init_params="")
        peer.startprob_ = np.pad(initial[0], (0, int(has_end)))
        peer.transmat_ = np.vstack([transitions, np.eye(size + has_end)[size:]])
        peer.emissionprob_ = np.pad(emissions, (0, int(has_end)))
        peer.emissionprob_[size:, count:] = 1
        self.peer = peer
        self.samples = [self.sample() for _ in range(12)]
        self.sentences = [[WORDS[n] for n in sample if n < count] for sample in self.samples]

    def rows(self, count, width):
        cells = self.random.random((count, width)) + 0.01
        if self.has_zeros:
            cells[(self.random.random(cells.shape) < 0.4) & (cells < cells.max(1)[:, None])] = 0
        return cells / cells.sum(axis=1, keepdims=True)

    @staticmethod
    def named(table, names):
        return {t: dict(zip(names, r, strict=False)) for t, r in zip(TAGS, table, strict=False)}

    def sample(self):
        peer, length = self.peer, math.inf if self.has_end else self.random.integers(1, 10)
        sample, state = [], self.random.choice(len(peer.startprob_), p=peer.startprob_)
        while len(sample) < length and self.word_count not in sample:
            sample.append(self.random.choice(peer.n_features, p=peer.emissionprob_[state]))
            state = self.random.choice(len(peer.startprob_), p=peer.transmat_[state])
        return sample


cases = st.builds(Case, st.integers(0, 2**32), st.booleans(), st.booleans())


def column(numbers):
    return np.array(numbers)[:, None]


@settings(max_examples=60)
@given(cases)
def test_likelihoods_and_viterbi_paths_are_the_same(case):
    for words, sample in zip(case.sentences, case.samples, strict=True):
        expected = case.peer.score(column(sample))
        assert case.tagger.log_likelihood(words) == pytest.approx(expected, rel=1e-10, abs=1e-12)
        score, states = case.peer.decode(column(sample), algorithm="viterbi")
        (tags,), theirs = case.tagger.predict([words]), [TAGS[n] for n in states[: len(words)]]
        assert case.tagger.score(words, tags) == pytest.approx(score, rel=1e-10, abs=1e-12)
        # Paths tie when they take the same steps in another order.
        assert tags == theirs or steps_of(words, tags) == steps_of(words, theirs)


def steps_of(words, tags):
    return sorted(itertools.pairwise(["", *tags, ""])), sorted(zip(words, tags, strict=True))


@settings(max_examples=60)
@given(cases)
def test_a_round_of_reestimation_is_the_same(case):
    text, lengths = column(np.concatenate(case.samples)), list(map(len, case.samples))
    before = analysis.probabilities(case.tagger)
    result = analysis.reestimation(case.tagger, case.sentences, rounds=1)
    assert result.rounds[0].log_likelihood == pytest.approx(case.peer.score(text, lengths))
    peer, size = case.peer.fit(text, lengths), case.size
    after = analysis.probabilities(result.tagger)
    assert_allclose(after.initial, peer.startprob_[:size], atol=1e-10)
    # hmmlearn leaves a row of zeros for a tag that nothing follows, where hmmtag keeps the row.
    old, new = (
        np.c_[p.transitions, p.end] if case.has_end else p.transitions for p in (before, after)
    )
    theirs = peer.transmat_[:size]
    assert_allclose(new, np.where(theirs.any(axis=1)[:, None], theirs, old), atol=1e-10)
    emissions = np.zeros((size, case.word_count))
    emissions[:, [WORDS.index(word) for word in after.words]] = after.emissions
    assert_allclose(emissions, peer.emissionprob_[:size, : case.word_count], atol=1e-10)


@settings(max_examples=40)
@given(cases)
def test_the_likelihood_never_falls(case):
    result = analysis.reestimation(case.tagger, case.sentences, rounds=25)
    likelihoods = [each.log_likelihood for each in result.rounds]
    assert all(b >= a - 1e-9 for a, b in itertools.pairwise(likelihoods))
    again = hmmtag.reestimate(case.tagger, case.sentences, rounds=25)
    assert sum(map(again.log_likelihood, case.sentences)) == pytest.approx(
        likelihoods[-1], abs=1e-8
    )
