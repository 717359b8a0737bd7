import itertools
import math
from unittest import mock

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from reference import Reference, any_settings, corpora, sentences, textbook_settings

import hmmtag
from hmmtag.model import transitions
from hmmtag.tagger import engine_of


def train(corpus, settings, sparse=False):
    """`sparse` takes the way that large tag sets go."""
    with mock.patch.object(transitions, "_MOST_DENSE_TAGS", 0 if sparse else 99):
        return hmmtag.train(corpus, **settings)


def tags_of(tagged):
    return tuple(tag for _, tag in tagged)


def check_posteriors(confidences, weights):
    total = sum(weights.values())
    for i, confidence in enumerate(confidences):
        found = {confidence.tag: confidence.probability, **dict(confidence.alternatives)}
        for tag in "XYZ":
            expected = sum(weight for tags, weight in weights.items() if tags[i] == tag) / total
            assert found.get(tag, 0) == pytest.approx(expected, abs=1e-5)


def check_nbest(paths, n, weights):
    total = sum(weights.values())
    expected = [weight / total for weight in sorted(weights.values(), reverse=True)[:n]]
    assert [path.probability for path in paths] == pytest.approx(expected, abs=1e-5)
    assert [weights[tuple(p.tags)] / total for p in paths] == pytest.approx(expected, abs=1e-5)
    assert len({tuple(path.tags) for path in paths}) == len(paths)


@given(corpora, textbook_settings, sentences, st.booleans())
def test_viterbi_finds_the_best_of_all_paths(corpus, settings, words, sparse):
    paths = Reference(corpus, **settings).paths(words)
    found = tags_of(train(corpus, settings, sparse).tag(words))
    assert paths[found] == pytest.approx(max(paths.values()), rel=1e-6)


@given(corpora, textbook_settings, sentences, st.booleans())
def test_score_is_the_logarithm_of_the_joint_probability(corpus, settings, words, sparse):
    reference, tagger = Reference(corpus, **settings), train(corpus, settings, sparse)
    for tags in itertools.product(reference.tags, repeat=len(words)):
        zeros, product = reference.rate(words, tags)
        expected = math.log(product) if product and not zeros else -math.inf
        assert tagger.score(words, tags) == pytest.approx(expected, abs=1e-9)


@given(corpora, textbook_settings, sentences, st.booleans(), st.integers(1, 12))
def test_textbook_posteriors_and_nbest_are_exact(corpus, settings, words, sparse, n):
    paths, tagger = Reference(corpus, **settings).paths(words), train(corpus, settings, sparse)
    check_posteriors(tagger.confidence(words), paths)
    check_nbest(tagger.nbest(words, n), n, paths)
    for confidence in tagger.using(decoder="posterior").confidence(words):
        assert all(confidence.probability >= other for _, other in confidence.alternatives)


@given(corpora, textbook_settings, sentences, st.data())
def test_fixed_tags_give_the_best_path_through_them(corpus, settings, words, data):
    reference, position = Reference(corpus, **settings), data.draw(st.integers(0, len(words) - 1))
    fixed = {position: sorted(data.draw(st.sets(st.sampled_from(reference.tags), min_size=1)))}
    assume(any(reference.emission(words[position], tag) for tag in fixed[position]))
    paths, tagger = reference.paths(words, fixed), train(corpus, settings)
    assert paths[tags_of(tagger.tag(words, fixed))] == pytest.approx(max(paths.values()), rel=1e-6)
    check_posteriors(tagger.confidence(words, fixed), paths)


@given(corpora, textbook_settings, sentences)
def test_greedy_takes_the_best_next_step(corpus, settings, words):
    reference = Reference(corpus, **settings)
    tags = tags_of(train(corpus, settings).using(decoder="greedy").tag(words))
    for word, (history, tag) in zip(words, reference.steps(tags), strict=False):
        gain = {
            t: reference.transition(history, t) * reference.emission(word, t)
            for t in reference.tags
        }
        assert gain[tag] == pytest.approx(max(gain.values()), rel=1e-6)
        assert reference.emission(word, tag) > 0


@given(corpora, textbook_settings, sentences)
def test_column_max_ends_the_best_path_of_each_prefix(corpus, settings, words):
    reference = Reference(corpus, **settings)
    tags = tags_of(train(corpus, settings).using(decoder="column-max").tag(words))
    reference.steps = lambda tags, steps=reference.steps: steps(tags)[: len(tags)]
    for i, tag in enumerate(tags):
        paths = reference.paths(words[: i + 1])
        best = max(product for path, product in paths.items() if path[-1] == tag)
        assert best == pytest.approx(max(paths.values()), rel=1e-6)


@given(corpora, any_settings, sentences, st.booleans(), st.data())
def test_every_model_decodes_its_own_scores_exactly(corpus, settings, words, sparse, data):
    tagger = train(corpus, settings, sparse)
    limited = data.draw(st.sets(st.sampled_from(tagger.tags), min_size=1))
    tagger = tagger.using(lexicon={"a": limited})
    candidates = [[c.tag, *dict(c.alternatives)] for c in tagger.confidence(words)]
    assert all(set(tags) == limited for w, tags in zip(words, candidates, strict=True) if w == "a")
    scores = {tags: tagger.score(words, tags) for tags in itertools.product(*candidates)}
    assert scores[tags_of(tagger.tag(words))] == pytest.approx(max(scores.values()), abs=1e-5)
    weights = {
        tags: math.exp(engine_of(tagger).sharpness * score) for tags, score in scores.items()
    }
    check_posteriors(tagger.confidence(words), weights)
    check_nbest(tagger.nbest(words, 5), 5, weights)


@given(corpora, any_settings, sentences, st.integers(1, 9))
def test_a_beam_keeps_the_best_partial_paths(corpus, settings, words, beam):
    tagger = train(corpus, settings)
    narrow = tagger.using(beam=beam)
    columns = hmmtag.decode.states(engine_of(narrow).analyse(words, None))
    assert max(map(len, columns)) <= beam
    best = tagger.score(words, tags_of(tagger.tag(words)))
    found = tagger.score(words, tags_of(narrow.tag(words)))
    assert found == pytest.approx(columns[-1][0].score, abs=1e-5)
    assert found <= best + 1e-5
    if beam == 9:  # three tags make nine states at most
        assert found == best
    for confidence in narrow.confidence(words):
        assert confidence.probability + sum(
            dict(confidence.alternatives).values()
        ) == pytest.approx(1)
