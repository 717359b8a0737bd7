"""Choosing, on held-out sentences, how the network and the counts work together."""

import functools
import itertools
import statistics

import numpy as np

from hmmtag.dictionary import Dictionary
from hmmtag.model.arrays import Bools
from hmmtag.model.model import Model
from hmmtag.model.network.forward import Forward
from hmmtag.model.network.inputs import HashedWords
from hmmtag.model.network.weights import LOGIT_STEPS, Blend, Corrections, Network, Taught
from hmmtag.tagger import Tagger
from hmmtag.tokens.corpus import NO_TAG

_COUNTS_WEIGHTS = (0.025, 0.05, 0.1, 0.2, 0.35, 0.6, 1.0, 2.0)
# The counted emissions and word context make tagging about half as slow again. This gain in Brier
# score comes with a little over a tenth of a point of accuracy.
_GAIN_WORTH_THE_TIME = 0.0025
_SHARPNESS_FACTORS = tuple(np.geomspace(0.6, 1.8, 12).tolist())
_LEAST_MARGIN, _LARGEST_MARGIN = 4.0, 12.0
# The share of the words on which a glance may overrule the whole network.
_OVERRULED = 0.0003
# A candidate may be this far behind. Where the counts have more say it may be farther, and a glance
# must be surer.
_REACH, _REACH_FOR_COUNTS = 5.0, 5.0


def blended(
    counted: Model,
    network: Network,
    column: str,
    held_out: list[list[str]],
    gold: list[list[str]],
    untagged: list[list[str]],
    is_quick: bool,
) -> Taught:
    """With `is_quick`, the counts give only their transitions, whatever the rest would gain."""
    margin = _margin(network, counted.dictionary, column, untagged)

    def taught(weight: float, with_words: bool, factor: float) -> Taught:
        # Each of the two is calibrated by itself, so their sum is about this much too sure.
        sharpness = factor / (1 + weight / counted.tuning.sharpness)
        say = _REACH_FOR_COUNTS * weight
        blend = Blend(
            column, weight, sharpness, margin + say * with_words, _REACH + say, with_words
        )
        return Taught(network, blend, Corrections.none())

    @functools.cache
    def loss(weight: float, with_words: bool, factor: float) -> float:
        nonlocal counted
        counted = counted.with_network(taught(weight, with_words, factor))
        return _brier_score(Tagger(counted), held_out, gold) + _GAIN_WORTH_THE_TIME * with_words

    kinds = (False,) if is_quick else (False, True)
    choices = itertools.product(_COUNTS_WEIGHTS, kinds, _SHARPNESS_FACTORS[1::3])
    weight, with_words, _ = min(choices, key=lambda choice: loss(*choice))
    factor = min(_SHARPNESS_FACTORS, key=lambda factor: loss(weight, with_words, factor))
    return taught(weight, with_words, factor)


def _brier_score(tagger: Tagger, sentences: list[list[str]], gold: list[list[str]]) -> float:
    """The mean squared error of the probabilities. Luck with a few words would decide accuracy."""
    errors = []
    for words, tags in zip(sentences, gold, strict=True):
        for word, wanted in zip(tagger.confidence(words), tags, strict=True):
            if wanted != NO_TAG:
                shares = {wanted: 0.0, word.tag: word.probability, **dict(word.alternatives)}
                errors.append(sum((share - (tag == wanted)) ** 2 for tag, share in shares.items()))
    return statistics.fmean(errors)


def hits(found: list[list[str]], gold: list[list[str]]) -> Bools:
    """For each word that has a tag, whether it was found."""
    pairs = (pair for tags in zip(found, gold, strict=True) for pair in zip(*tags, strict=True))
    return np.array([tag == wanted for tag, wanted in pairs if wanted != NO_TAG])


def _margin(
    network: Network, dictionary: Dictionary | None, column: str, sentences: list[list[str]]
) -> float:
    """The least lead at which a glance all but always agrees with the whole network."""
    outputs = network.first_logit(column) + np.arange(len(network.labels[column]))
    if len(outputs) == 1:
        return _LEAST_MARGIN
    forward = Forward(network, 0, dictionary=dictionary)
    glance, whole = forward.logits(HashedWords(sentences), network, outputs)
    wrong = np.sort(glance[glance.argmax(1) != whole.argmax(1)].astype(np.int32), axis=1)
    leads = np.sort(wrong[:, -1] - wrong[:, -2])[::-1] / LOGIT_STEPS
    allowed = int(_OVERRULED * len(glance))
    lead = leads[allowed] if allowed < len(leads) else 0
    return float(np.clip(lead, _LEAST_MARGIN, _LARGEST_MARGIN))
