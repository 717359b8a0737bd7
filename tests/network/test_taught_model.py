"""Models with a random network: it gives the scores, and all the rest works as ever."""

import itertools
import math
import pickle
import random
import subprocess
import sys

import network_reference as reference
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from model_files import rewritten
from reference import corpora, sentences
from stages import prepared_for

import hmmtag
from hmmtag.model.storage import from_bytes, to_bytes
from hmmtag.tagger import engine_of
from hmmtag.tokens.columns import Tokens

seeds = st.integers(0, 10**6)
OTHER_LABELS = {"xpos": ["p", "q", "r"], "feats": ["A=1", "A=2", "B=1", "_"]}


@pytest.fixture(scope="module")
def taught(tiny_corpus):
    return reference.with_random_network(hmmtag.train(tiny_corpus), 3, other_labels=OTHER_LABELS)


def network_scores(tagger, words):
    """For each word, the logit of each tag less the highest, from the glance if that is sure."""
    network, blend, _ = engine_of(tagger).model.taught
    glance, whole = reference.logits(network, words)[:, :, : len(tagger.tags)] / 32
    near = (glance > glance.max(axis=1, keepdims=True) - blend.margin).sum(axis=1, keepdims=True)
    chosen = np.where(near == 1, glance, whole)
    return chosen - chosen.max(axis=1, keepdims=True), (near == 1).ravel()


@given(corpora, seeds, sentences, st.booleans())
def test_a_path_scores_the_network_plus_the_weighted_counts(corpus, seed, words, with_words):
    counted = hmmtag.train(corpus)
    tagger = reference.with_random_network(counted, seed, with_words)
    scores, _ = network_scores(tagger, words)
    trigrams = engine_of(counted).model.transitions.probabilities()
    for path in itertools.product(range(len(tagger.tags)), repeat=len(words)):
        tags, padded = [tagger.tags[n] for n in path], [-1, -1, *path, -1]
        counts = sum(math.log(trigrams[*padded[i : i + 3]]) for i in range(len(words) + 1))
        if with_words:
            counts = counted.score(words, tags)
        expected = scores[range(len(words)), path].sum() + 0.3 * counts
        assert tagger.score(words, tags) == pytest.approx(expected, abs=1e-4)


@given(corpora, seeds, sentences, st.booleans(), st.booleans())
def test_viterbi_and_posteriors_equal_brute_force(corpus, seed, words, with_words, limited):
    tagger = reference.with_random_network(hmmtag.train(corpus), seed, with_words)
    scores, is_sure = network_scores(tagger, words)
    candidates = [
        [tag for tag, score in zip(tagger.tags, row, strict=True) if score >= (0 if sure else -6)]
        for row, sure in zip(scores, is_sure, strict=True)
    ]
    if limited:
        tagger = tagger.using(lexicon={"a": tagger.tags[-2:]})
        candidates = [
            tagger.tags[-2:] if w == "a" else c for w, c in zip(words, candidates, strict=True)
        ]
    paths = {tags: tagger.score(words, tags) for tags in itertools.product(*candidates)}
    best = max(paths.values())
    for tags in (tagger.predict([["b"], words, []])[1], [tag for _, tag in tagger.tag(words)]):
        assert paths[tuple(tags)] == pytest.approx(best, abs=1e-5)
    weights = {tags: math.exp(0.8 * (score - best)) for tags, score in paths.items()}
    total = sum(weights.values())
    for i, word in enumerate(tagger.confidence(words)):
        found = {word.tag: word.probability, **dict(word.alternatives)}
        for tag in tagger.tags:
            expected = sum(weight for tags, weight in weights.items() if tags[i] == tag) / total
            assert found.get(tag, 0) == pytest.approx(expected, abs=1e-5)
    expected = sorted((weight / total for weight in weights.values()), reverse=True)[:3]
    assert [path.probability for path in tagger.nbest(words, 3)] == pytest.approx(
        expected, abs=1e-5
    )


@pytest.mark.parametrize("decoder", ["viterbi", "greedy", "column-max", "posterior"])
def test_many_sentences_get_the_tags_that_each_gets_alone(taught, tiny_corpus, decoder):
    tagger = taught.using(decoder=decoder)
    text = [[word for word, _ in sentence] for sentence in tiny_corpus] + [[], reference.UNLISTED]
    assert tagger.tag_sents(text * 12) == [tagger.tag(words) for words in text] * 12
    assert prepared_for(tagger, text[0]).confidence(text[0]) == tagger.confidence(text[0])


@pytest.mark.parametrize("weight", [0.02, 0.1, 0.3])
def test_candidates_that_no_transitions_could_save_are_not_missed(tiny_corpus, weight):
    counted, choose = hmmtag.train(tiny_corpus), random.Random(0)
    text = [choose.choices(reference.LISTED + reference.UNLISTED, k=9) for _ in range(300)]
    overruled = 0
    for seed in range(10):
        tagger = reference.with_random_network(counted, seed, with_words=False, weight=weight)
        whole = [tagger.nbest(words, 1)[0].tags for words in text]
        assert tagger.predict(text) == whole
        overruled += tagger.using(decoder="greedy").predict(text) != whole
    assert overruled  # or the transitions would have had no say


def test_any_tag_can_be_fixed(taught):
    for tag in taught.tags:
        assert taught.tag(["the", "dog"], fixed={0: tag})[0] == ("the", tag)


def test_without_the_network_it_is_the_counted_model(taught, tiny_corpus):
    words, alone = ["The", "zebras", "run", "."], taught.using(network=False)
    expected = hmmtag.train(tiny_corpus).confidence(words)
    assert alone.confidence(words) == expected != taught.confidence(words)
    assert pickle.loads(pickle.dumps(alone)).confidence(words) == expected
    assert alone.using(beam=0, network=True).confidence(words) == taught.confidence(words)


@given(seeds, st.lists(st.sampled_from(reference.LISTED + reference.UNLISTED), min_size=1))
def test_other_columns_get_the_best_combination_that_fits_the_tag(seed, words):
    counted = hmmtag.train([[("a", "X"), ("b", "Y")]])
    engine = engine_of(reference.with_random_network(counted, seed, other_labels=OTHER_LABELS))
    network, tags = engine.model.taught.network, ["XYZ"[len(word) % 3] for word in words]
    found = engine.annotate(Tokens([[], words]), tuple(OTHER_LABELS), tags=tags).columns
    for i, (glance, whole) in enumerate(zip(*reference.logits(network, words), strict=True)):
        rows = network.combinations[network.combinations[:, 0] == "XYZ".index(tags[i]), 1:]
        expected = ["_", "_"]
        if len(rows):
            glanced, sums = (
                logits[rows + np.array([2, 5])].sum(axis=1) for logits in (glance, whole)
            )
            is_sure = (glanced > glanced.max() - 3 * 32).sum() == 1
            xpos, feats = rows[(glanced if is_sure else sums).argmax()]
            expected = [OTHER_LABELS["xpos"][xpos], OTHER_LABELS["feats"][feats]]
        assert [found["xpos"][i], found["feats"][i]] == expected


def test_a_saved_network_comes_back_whole_and_needs_no_pytorch(taught, tmp_path):
    updated = hmmtag.train([[("a", "NEW"), ("zork", "VERB")]], update=taught)
    updated.save(tmp_path / "a.hmm")
    loaded = hmmtag.load(tmp_path / "a.hmm")
    assert to_bytes(engine_of(loaded).model) == (tmp_path / "a.hmm").read_bytes()
    words = [*reference.LISTED, *reference.UNLISTED, "zork"]
    assert loaded.confidence(words) == updated.confidence(words)
    program = """if True:
        import sys, hmmtag
        hmmtag.train([[("a", "NOUN")]], update="a.hmm").tag_text("A dog.")
        assert not {"torch", "transformers"} & set(sys.modules)
    """
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)


def test_every_array_of_another_shape_or_type_is_refused(taught):
    data = to_bytes(engine_of(hmmtag.train([[("zork", "VERB")]], update=taught)).model)
    names = []
    rewritten(data, lambda members: names.extend(m for m in members if m.startswith("network/")))
    assert len(names) == 25
    changes = [
        lambda array: array[..., :-1],
        lambda array: array[None],
        lambda array: array.astype(np.float32),
    ]
    for name, change in itertools.product(names, changes):
        damaged = rewritten(
            data, lambda m, name=name, change=change: m.update({name: change(m[name])})
        )
        with pytest.raises(hmmtag.HmmtagError, match="damaged"):
            from_bytes(damaged, "m")


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (["network/profile_weights", (0, 0)], 64),
        (["network/heads_biases", 0], 2**31 - 1),
        (["network/second_multipliers", 0], -1),
        (["network/edge_profile", -1], -128),
        (["network/combinations", (0, 1)], 3),
        (["network/correction_tags", 0], 15),
        (["network/correction_steps", 0], 2**40),
        (["header", "network", "shifts", "states"], 40),
        (["header", "network", "labels", 0, 1, 0], "AAA"),
        (["header", "network", "blend", "column"], "upos"),
        (["header", "network", "blend", "counts_weight"], 0.0),
        (["header", "network", "blend", "reach"], float("nan")),
        (["header", "settings", "emissions"], "mle"),
    ],
)
def test_bad_values_never_reach_compiled_code(taught, path, value):
    def change(place):
        for step in path[:-1]:
            place = place[step]
        place[path[-1]] = value

    data = to_bytes(engine_of(hmmtag.train([[("zork", "VERB")]], update=taught)).model)
    with pytest.raises(hmmtag.HmmtagError, match="damaged"):
        from_bytes(rewritten(data, change), "m")
