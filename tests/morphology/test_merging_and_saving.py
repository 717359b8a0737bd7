import contextlib
import json
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from stages import classify, lemmatise

from hmmtag import HmmtagError
from hmmtag.dictionary import build_dictionary
from hmmtag.morphology import (
    AnnotatedSentence,
    Morphology,
    count,
    from_arrays,
    merge,
    to_arrays,
)

WORDS = st.text("abSİß_.1’\u0301\ud800", max_size=7)
TAGS = st.sampled_from(["N", "V", "_"])
FEATS = st.sampled_from(["_", "A=1", "B=2|A=2", "Typo=Yes"])
TOKENS = st.tuples(WORDS, TAGS, WORDS, FEATS, TAGS, st.sampled_from(["x", "x", "goeswith"]))
SENTENCES = st.lists(TOKENS, min_size=1, max_size=5).map(
    lambda rows: AnnotatedSentence(*zip(*rows, strict=True))
)


def saved(morphology):
    header, arrays = to_arrays(morphology)
    return header, {name: (array.shape, array.tobytes()) for name, array in arrays.items()}


def results(morphology, words, tags):
    feats, other_tags = classify(morphology, words, tags)
    return feats, other_tags, morphology.has_lemmas and lemmatise(morphology, words, tags, feats)


@settings(max_examples=40)
@given(st.lists(SENTENCES, max_size=5), st.lists(SENTENCES, max_size=3))
def test_any_corpus_can_be_split_saved_and_used(first, second):
    whole = Morphology.fit(count(first + second))
    header, arrays = to_arrays(Morphology.fit(count(first)))
    old = from_arrays(json.loads(json.dumps(header)), arrays)
    assert saved(Morphology.fit(merge([count(second), old.evidence]))) == saved(whole)
    words = [[word + "b" for word in s.lemmas] + list(s.words) for s in first]
    tags = [s.tags * 2 for s in first]
    found = results(whole, words, tags)
    assert all(map(all, found[2] or []))


def test_the_sample_of_contexts_is_bounded_and_ignores_the_split(sentence):
    corpus = [sentence(f"w{n}/N/w/A={n % 2} the/D/the/_") for n in range(300)]
    whole = count(corpus)
    assert np.bincount(whole.windows[:, 0]).max() == 100
    random.Random(1).shuffle(corpus)
    parts = merge([count(corpus[170:]), merge([count(corpus[:20]), count(corpus[20:170])])])
    assert saved(Morphology.fit(parts)) == saved(Morphology.fit(whole))


def test_columns_of_unequal_length_are_refused():
    with pytest.raises(HmmtagError, match=r"2 words but 1 lemma\."):
        count([AnnotatedSentence(["a", "b"], ["X", "X"], ["a"])])


@pytest.fixture(scope="module")
def stored(learn):
    lines = ["'s/A/be/T=1/Z cats/N/cat/N=2/S", "'s/A/have/T=2/Z had/V/have/T=2/D dog/N/dog/N=1/N"]
    forms = build_dictionary([("geese", "N", "goose"), ("oxen", "N", "ox")])
    return to_arrays(learn(*lines * 3, forms=forms))


def test_a_missing_or_misshapen_part_is_refused(stored):
    header, arrays = stored
    for name, array in arrays.items():
        needed = "names" if name in ("particles", "pronouns") else name  # older files lack those
        with pytest.raises(ValueError, match=r"lemmas and features|bad dictionary"):
            from_arrays(header, {key: arrays[key] for key in arrays.keys() - {needed}})
        for wrong in (array.astype(float), np.full_like(array, 100)[1:]):
            with pytest.raises(ValueError, match=r"."):
                from_arrays(header, arrays | {name: wrong})
    for wrong in ({"version": 3}, {"tuning": header["tuning"] | {"backoff": float("nan")}}):
        with pytest.raises(ValueError, match="bad"):
            from_arrays(header | wrong, arrays)


def test_altered_bytes_are_refused_or_harmless(stored):
    header, arrays = stored
    generator = random.Random(1)
    loaded = 0
    for name in sorted(arrays) * 40:
        array = arrays[name].copy()
        array.flat[generator.randrange(array.size)] = generator.choice([0, 1, 2, 9, 49, 57, 127])
        morphology = None
        with contextlib.suppress(ValueError):
            morphology = from_arrays(header, arrays | {name: array})
        if morphology:
            loaded += 1
            lemmas = results(morphology, [["'s", "geese", "hats"]], [["A", "N", "N"]])[2]
            assert all(lemmas[0])
            Morphology.fit(merge([morphology.evidence]), morphology.forms)
    assert 0 < loaded < 40 * len(arrays)
