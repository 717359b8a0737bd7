"""Likelihood and accuracy over the rounds of Baum–Welch."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from hmmtag.analysis.evaluation import as_sentences, evaluate
from hmmtag.errors import HmmtagWarning
from hmmtag.tagger import Tagger
from hmmtag.textbook import ROUNDS, BaumWelch
from hmmtag.tokens.corpus import TaggedSentences


@dataclass(frozen=True)
class Round:
    number: int  # 0 for the model that was given
    log_likelihood: float  # of the text
    accuracy: float | None  # on the test sentences


@dataclass(frozen=True)
class Reestimation:
    rounds: list[Round]
    tagger: Tagger  # after the last round


def reestimation(
    tagger: Tagger,
    sentences: Iterable[Iterable[str]],
    *,
    rounds: int = ROUNDS,
    test: TaggedSentences | None = None,
    progress: Callable[[], object] = lambda: None,
) -> Reestimation:
    """Do as `hmmtag.reestimate` does, and measure each round. `progress` is called after each."""
    gold = None if test is None else as_sentences(test)
    learner = BaumWelch(tagger, sentences, rounds)
    accuracy = None if gold is None else evaluate(tagger, gold).accuracy
    results = [Round(0, learner.log_likelihood, accuracy)]
    for number in range(1, rounds + 1):
        learner.improve()
        if gold is not None:
            with warnings.catch_warnings(action="ignore", category=HmmtagWarning):  # given already
                accuracy = evaluate(learner.tagger(), gold).accuracy
        results.append(Round(number, learner.log_likelihood, accuracy))
        progress()
    return Reestimation(results, learner.tagger())
