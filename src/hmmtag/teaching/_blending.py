"""Choosing, on held-out sentences, how the network and the counts work together."""

import numpy as np

from hmmtag.corpus import NO_TAG
from hmmtag.model.arrays import Bools
from hmmtag.model.model import Model
from hmmtag.model.network.forward import Forward
from hmmtag.model.network.inputs import HashedWords
from hmmtag.model.network.weights import LOGIT_STEPS, Blend, Corrections, Network, Taught
from hmmtag.tagger import Tagger

_COUNTS_WEIGHTS = (0.025, 0.05, 0.1, 0.2, 0.35, 0.6, 1.0, 2.0)
# The counted emissions and word context make tagging about half as slow again.
_GAIN_WORTH_THE_TIME = 0.001
_SHARPNESS_FACTORS = tuple(np.geomspace(0.6, 1.8, 12).tolist())
_LEAST_MARGIN, _LARGEST_MARGIN = 4.0, 12.0
# The share of the words on which a glance may overrule the whole network.
_OVERRULED = 0.0003
# A candidate may be this far behind, and farther where the counts have more say.
_REACH, _REACH_FOR_COUNTS = 5.0, 5.0


def blended(
    counted: Model,
    network: Network,
    column: str,
    held_out: list[list[str]],
    gold: list[list[str]],
    untagged: list[list[str]],
) -> Taught:
    margin = _margin(network, column, untagged)

    def taught(weight: float, with_words: bool, sharpness: float = 1.0) -> Taught:
        reach = _REACH + _REACH_FOR_COUNTS * weight
        blend = Blend(column, weight, sharpness, margin, reach, with_words)
        return Taught(network, blend, Corrections.none())

    def best_weight(with_words: bool) -> tuple[float, float]:
        nonlocal counted
        accuracies = []
        for weight in _COUNTS_WEIGHTS:
            counted = counted.with_network(taught(weight, with_words))
            accuracies.append(hits(Tagger(counted).predict(held_out), gold).mean())
        # One weight's luck with a few words should not decide.
        smoothed = np.convolve(np.pad(accuracies, 1, "edge"), [0.25, 0.5, 0.25], "valid")
        return _COUNTS_WEIGHTS[int(smoothed.argmax())], float(smoothed.max())

    (light_weight, light), (full_weight, full) = best_weight(False), best_weight(True)
    with_words = full > light + _GAIN_WORTH_THE_TIME
    weight = full_weight if with_words else light_weight
    # Each of the two is calibrated by itself, so their sum is about this much too sure.
    usual = 1 / (1 + weight / counted.tuning.sharpness)

    def loss(factor: float) -> float:
        tagger = Tagger(counted.with_network(taught(weight, with_words, usual * factor)))
        found = [tagger.confidence(words) for words in held_out]
        right = hits([[word.tag for word in words] for words in found], gold)
        sure = np.array([word.probability for words in found for word in words])
        return float(np.square(sure[_is_tagged(gold)] - right).mean())

    return taught(weight, with_words, usual * min(_SHARPNESS_FACTORS, key=loss))


def hits(found: list[list[str]], gold: list[list[str]]) -> Bools:
    """For each word that has a tag, whether it was found."""
    pairs = (pair for tags in zip(found, gold, strict=True) for pair in zip(*tags, strict=True))
    return np.array([tag == wanted for tag, wanted in pairs if wanted != NO_TAG])


def _is_tagged(gold: list[list[str]]) -> Bools:
    return np.array([tag != NO_TAG for tags in gold for tag in tags])


def _margin(network: Network, column: str, sentences: list[list[str]]) -> float:
    """The least lead at which a glance all but always agrees with the whole network."""
    outputs = network.first_logit(column) + np.arange(len(network.labels[column]))
    if len(outputs) == 1:
        return _LEAST_MARGIN
    glance, whole = Forward(network, 0).logits(HashedWords(sentences), network, outputs)
    wrong = np.sort(glance[glance.argmax(1) != whole.argmax(1)].astype(np.int32), axis=1)
    leads = np.sort(wrong[:, -1] - wrong[:, -2])[::-1] / LOGIT_STEPS
    allowed = int(_OVERRULED * len(glance))
    lead = leads[allowed] if allowed < len(leads) else 0
    return float(np.clip(lead, _LEAST_MARGIN, _LARGEST_MARGIN))
