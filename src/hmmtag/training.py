"""Getting a tagger: by loading a model, or by training one."""

import functools
import itertools
import os
from collections.abc import Callable, Sequence
from typing import Any

from hmmtag.corpus import NO_TAG, TaggedSentence, TaggedSentences
from hmmtag.errors import HmmtagError, warn
from hmmtag.model import storage
from hmmtag.model.counts import Counts, batches, count, merge
from hmmtag.model.model import Model
from hmmtag.model.settings import Settings, check_choice, preset_named, resolve
from hmmtag.model.tuning import Tuning
from hmmtag.paths import FilePath
from hmmtag.tagger import Tagger, engine_of, prepared

BUNDLED = ("en", "en-penn")


def load(model: FilePath = "en") -> Tagger:
    """Load "en" (English, UPOS tags), "en-penn" (English, Penn Treebank tags) or a model file."""
    return _bundled(model) if model in BUNDLED else prepared(load_unprepared(model))


def load_unprepared(model: FilePath) -> Tagger:
    """Like `load`, but the tables for decoding are left until they are needed."""
    return Tagger(storage.load(model_path(model)))


def model_path(model: FilePath) -> FilePath:
    """The file that `load` reads for a name or a path."""
    folder = os.path.join(os.path.dirname(__file__), "pretrained")
    return os.path.join(folder, f"{model}.hmm") if model in BUNDLED else model


def as_tagger(model: Tagger | FilePath) -> Tagger:
    return model if isinstance(model, Tagger) else load(model)


@functools.cache
def _bundled(name: str) -> Tagger:
    return prepared(load_unprepared(name))


def train(
    corpus: TaggedSentences,
    *,
    preset: str | None = None,
    ngram: int | None = None,
    smoothing: str | None = None,
    emissions: str | None = None,
    end_state: bool | None = None,
    context: bool | None = None,
    unknown_probability: float | None = None,
    column: str | None = None,
    update: Tagger | FilePath | None = None,
) -> Tagger:
    """Train a tagger on sentences of (word, tag). Words tagged "_" are left out.

    `preset` is "full" (the default) or "textbook", and the settings after it override it: see
    docs/models.md. `column` says which CoNLL-U column the tags belong in, where the corpus does
    not. `update` names a model to add the corpus to; its settings are the defaults then.
    """
    if isinstance(corpus, str | bytes | os.PathLike):
        raise TypeError("train() takes sentences, not a path. Call train(read_corpus(path)).")
    name = getattr(corpus, "name", None)
    first_batch: list[TaggedSentence] = []
    return train_with(
        functools.partial(count_corpus, corpus, first_batch=first_batch),
        lambda: first_batch,
        f"{name}: " if isinstance(name, str) else "",
        preset=preset,
        ngram=ngram,
        smoothing=smoothing,
        emissions=emissions,
        end_state=end_state,
        context=context,
        unknown_probability=unknown_probability,
        column=column or getattr(corpus, "column", None),
        update=update,
    )


def train_with(
    counter: Callable[[Settings], Counts],
    lesson: Callable[[], Sequence[TaggedSentence]],
    where: str = "",
    /,
    *,
    preset: str | None = None,
    column: str | None = None,
    update: Tagger | FilePath | None = None,
    **choices: Any,
) -> Tagger:
    """All of `train` but the counting, which `counter` may spread over many machines.

    `lesson` gives sentences that were counted, for a taught model to check its network against.
    """
    if strangers := sorted(choices.keys() - Settings._fields):
        raise TypeError(f"train() got an unexpected keyword argument {strangers[0]!r}")
    old = None if update is None else as_tagger(update)
    base = old.settings if old and preset is None else preset_named(preset or "full")
    settings = resolve(base, **choices)
    check_choice("column", column or "upos", ("upos", "xpos"))
    counts = counter(settings)
    _check_tagged(counts, where)
    if old:
        _check_update(old, counts, settings, column)
        counts, column = merge([engine_of(old).model.counts, counts]), old.column or column
    model = Model.fit(counts, settings, Tuning(), column)
    if old and engine_of(old).uses_network:
        from hmmtag.lessons import with_lesson

        model = with_lesson(engine_of(old).model, model, lesson())
    return prepared(Tagger(model))


def count_corpus(
    corpus: TaggedSentences, settings: Settings, first_batch: list[TaggedSentence] | None = None
) -> Counts:
    """Count a corpus a batch at a time, so that it never has to be held whole."""
    from hmmtag.text import count_spellings

    def counted(number: int, batch: list[TaggedSentence]) -> Counts:
        if number == 0 and first_batch is not None:
            first_batch.extend(batch)
        return count(batch, settings.folds_apostrophes)._replace(spellings=count_spellings(batch))

    parts = itertools.starmap(counted, enumerate(batches(corpus)))
    return functools.reduce(lambda total, part: merge([total, part]), parts)


def _check_tagged(counts: Counts, where: str) -> None:
    if not counts.words:
        raise HmmtagError(f"{where}there are no tagged words. Train on sentences of (word, tag).")
    if counts.words == ["_"] and len(counts.tags) > 1:
        raise HmmtagError(f'{where}every word is "_", so the text is missing. Put the words back.')
    if counts.untagged:
        words = "1 word has" if counts.untagged == 1 else f"{counts.untagged:,} words have"
        warn(f'{where}{words} no tag ("{NO_TAG}") and will not be learned.')


def _check_update(old: Tagger, counts: Counts, settings: Settings, column: str | None) -> None:
    if old.column and column and old.column != column:
        raise HmmtagError(
            f"the model learned the {old.column} column, but the corpus was read from {column}. "
            f"Read it with --column {old.column}."
        )
    if old.settings.folds_apostrophes != settings.folds_apostrophes:
        raise HmmtagError(
            "the guesser and the textbook emissions count words differently, so an update cannot "
            "change from one to the other. Keep the model's emissions, or train anew."
        )
    if not set(counts.tags) & set(old.tags):
        warn("the corpus shares no tag with the model. Check that both use the same tag set.")
