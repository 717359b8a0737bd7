import pytest

import hmmtag


def _sentences(*lines):
    return [[tuple(token.rsplit("/", 1)) for token in line.split()] for line in lines]


@pytest.fixture
def sentences():
    """Turns "a/X b/Y" lines into sentences of (word, tag)."""
    return _sentences


@pytest.fixture
def corpus():
    """Small enough to work on paper. N occurs 4 times, V 4 times and D once.

    After the start: N 3, D 1. After D: N 1. After N: V 3, end 1. After V: V 1, end 3.
    """
    return _sentences("dogs/N bark/V", "the/D bark/N", "dogs/N can/V bark/V", "cats/N run/V")


@pytest.fixture
def bigram(corpus):
    return hmmtag.train(corpus, preset="textbook", smoothing="none")
