"""Accuracy against the amount of training data."""

import contextlib
import math
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from hmmtag import training
from hmmtag.analysis.evaluation import as_sentences, evaluate
from hmmtag.errors import HmmtagError, HmmtagWarning
from hmmtag.model.settings import PRESETS, check_choice
from hmmtag.tagger import engine_of
from hmmtag.tokens.corpus import TaggedSentences

SIZES = (1, 5, 10, 25, 50, 75, 100)
MODELS = ("bigram", "bigram-interpolation", "trigram", "trigram-interpolation", "full")

_CLASSIC = {"preset": "textbook", "emissions": "epsilon", "end_state": False}
_NAMED_MODELS: dict[str, dict[str, Any]] = {
    "unigram": _CLASSIC | {"ngram": 1, "smoothing": "none"},
    **{
        f"{name}-{smoothing}".removesuffix("-none"): _CLASSIC | {"ngram": n, "smoothing": smoothing}
        for name, n in (("bigram", 2), ("trigram", 3))
        for smoothing in ("none", "laplace", "interpolation", "witten-bell")
    },
    **{preset: {"preset": preset} for preset in PRESETS},
}


@dataclass(frozen=True)
class CurvePoint:
    """One model, trained on the first `percent` of the sentences."""

    model: str
    percent: float
    sentences: int
    words: int
    accuracy: float
    known_accuracy: float | None
    unknown_accuracy: float | None
    unknown_share: float


@dataclass(frozen=True)
class Curve:
    points: list[CurvePoint]  # by rising size, and then in the order of the models


def learning_curve(
    train: TaggedSentences,
    test: TaggedSentences,
    *,
    sizes: Iterable[float] = SIZES,
    models: Iterable[str] | Mapping[str, Mapping[str, Any]] = MODELS,
    decoder: str = "viterbi",
    beam: int = 0,
    progress: Callable[[], object] = lambda: None,
) -> Curve:
    """Train each model on the first `sizes` percent of `train`, and score it on `test`.

    `models` lists names such as "trigram-laplace" and "full", or maps names of your own to
    keywords for `hmmtag.train`. `progress` is called after each point.
    """
    settings = models if isinstance(models, Mapping) else named_models(models)
    if not settings:
        raise HmmtagError("no model was given. Name at least one, such as bigram or full.")
    percents = checked_sizes(sizes)
    train, test = as_sentences(train), as_sentences(test)

    def point(model: str, percent: float) -> CurvePoint:
        # As a float, 7% of 100 sentences would come to a little over 7.
        part = train[: math.ceil(Fraction(str(percent)) * len(train) / 100)]
        tagger = training.train(part, **settings[model])
        result = evaluate(tagger.using(decoder=decoder, beam=beam), test)
        progress()
        return CurvePoint(
            model,
            percent,
            len(part),
            engine_of(tagger).model.counts.word_count,
            result.accuracy,
            result.known_accuracy,
            result.unknown_accuracy,
            result.unknown_share or 0.0,
        )

    # The largest size goes first and gives the warnings. The others would repeat them, or take
    # the tags that they have not yet met for another tag set.
    largest = [point(model, percents[-1]) for model in settings]
    with warnings.catch_warnings(action="ignore", category=HmmtagWarning):
        smaller = [point(model, percent) for percent in percents[:-1] for model in settings]
    return Curve(smaller + largest)


def named_models(names: Iterable[str]) -> dict[str, dict[str, Any]]:
    models = {}
    for name in [names] if isinstance(names, str) else names:
        check_choice("a model", name, tuple(_NAMED_MODELS))
        models[name] = _NAMED_MODELS[name]
    return models


def checked_sizes(sizes: Iterable[float | str]) -> list[float]:
    percents = set()
    for size in list(sizes) or [""]:
        percent = math.nan
        with contextlib.suppress(ValueError):
            percent = float(str(size).removesuffix("%"))
        if not 0 < percent <= 100:
            raise HmmtagError(f"a size cannot be {size!r}. Give percentages above 0, up to 100.")
        percents.add(percent)
    return sorted(percents)
