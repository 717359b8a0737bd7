"""A network that reads the model's dictionary, and gives each feature by itself."""

import pickle

import network_reference as reference
import numpy as np
import pytest

import hmmtag
from hmmtag.dictionary import build_dictionary
from hmmtag.model.network.combinations import names, with_listed
from hmmtag.model.network.forward import Forward
from hmmtag.model.network.inputs import DictionaryKeys, HashedWords
from hmmtag.model.network.weights import Blend, Corrections, Taught
from hmmtag.tagger import engine_of

ROWS = [
    ("ab", "VERB", "a", "Mood=Imp|Person=2"),
    ("ab", "VERB", "a", "Mood=Ind|Person=3"),
    ("c", "VERB", "c", "Mood=Ind|Person=3"),
    ("c", "VERB", "cc", "Mood=Imp|Person=2"),
    ("Dog", "PROPN", "Dog", "_"),
    ("dog", "VERB", "dog", "Mood=Imp,Sub|Voice=Act"),
    ("x-ray", "VERB", "x-ray", "Mood=Ind|Person=3"),
]
LABELS = {
    "upos": ["VERB"],
    "feats:Mood": ["Mood=Imp", "Mood=Ind", "_"],
    "feats:Person": ["Person=1", "Person=2", "Person=3", "_"],
}


def listed_keys(rows, words):
    return HashedWords([words]).feature_keys(DictionaryKeys(build_dictionary(rows)))[:, -3:]


def test_words_that_are_listed_alike_have_the_same_keys_in_any_dictionary():
    words = ["ab", "c", "x-ray", "zzz", "Dog"]
    ab, c, x_ray, unlisted, dog = keys = listed_keys(ROWS, words)
    assert (ab == c).all()
    assert (x_ray == ab).tolist() == [True, False, True]
    assert (unlisted != 0).tolist() == [True, False, False]
    assert dog.all()
    assert (listed_keys([("aa", "ADJ", "a", "A=1"), *ROWS[::-1]], words) == keys).all()


@pytest.mark.parametrize("seed", range(3))
def test_only_a_network_that_was_taught_with_a_dictionary_reads_it(seed):
    dictionary, words = build_dictionary(ROWS), reference.LISTED + reference.UNLISTED
    plain = reference.random_network(seed, LABELS, dictionary=DictionaryKeys(dictionary))
    found = []
    for network in plain, plain._replace(reads_dictionary=True):
        forward = Forward(network, 3, dictionary=dictionary)
        found.append(forward.logits(HashedWords([words]), network, np.arange(8)))
        keys = DictionaryKeys(dictionary) if network.reads_dictionary else None
        assert np.array_equal(found[-1], reference.logits(network, words, keys))
    assert not np.array_equal(*found)


def network_that_favours(logits, combinations):
    """It gives every word the same logits."""
    network = reference.random_network(0, LABELS)
    biases = np.array([0, *logits], np.int32) * 64

    def constant(layer):
        halves = np.full(8, 2**14, np.int16)
        return layer._replace(weights=0 * layer.weights, biases=biases, multipliers=halves, shift=0)

    return network._replace(
        glance=constant(network.glance),
        heads=constant(network.heads),
        combinations=np.array(combinations),
        reads_dictionary=True,
    )


@pytest.mark.parametrize(
    ("first_person", "expected"),
    [
        (3, ["Mood=Ind|Person=1", "Mood=Imp|Person=2", "Mood=Ind|Person=3", "Mood=Imp"]),
        (30, ["Mood=Ind|Person=1"] * 4),
    ],
)
def test_the_features_are_a_listed_analysis_unless_the_network_is_very_sure(first_person, expected):
    network = network_that_favours(
        [1, 0, -9, first_person, 0, 0, 1], [[0, 0, 1], [0, 0, 3], [0, 1, 0], [0, 1, 2], [0, 2, 3]]
    )
    taught = Taught(network, Blend("upos", 0.3, 0.8, 3.0, 6.0, True), Corrections.none())
    counted = engine_of(hmmtag.train([[("a", "VERB")]], column="upos")).model
    model = counted.with_dictionary(build_dictionary(ROWS)).with_network(taught)
    tagger = pickle.loads(pickle.dumps(hmmtag.Tagger(model)))
    assert "feats" in tagger.layers
    (words,) = tagger.annotate([["zzz", "ab", "x-ray", "Dog"]], layers="feats")
    assert [word.feats for word in words] == expected


def test_an_analysis_that_no_combination_comes_near_is_added():
    network = network_that_favours([0] * 7, [[0, 0, 0], [0, 1, 1], [0, 1, 2]])
    network = with_listed(network, "upos", build_dictionary(ROWS))
    assert names(network, network.combinations, "feats") == [
        "Mood=Imp|Person=1", "Mood=Imp|Person=2", "Mood=Ind|Person=2", "Mood=Ind|Person=3"
    ]  # fmt: skip
