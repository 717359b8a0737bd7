"""Getting a tagger: by loading a model, or by training one."""

import functools
import itertools
import os
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from hmmtag.catalogue.names import is_bundled, model_path, with_download_advice
from hmmtag.dictionary import Dictionary, combined
from hmmtag.engine import Engine
from hmmtag.errors import HmmtagError, number_of, warn
from hmmtag.formats.paths import FilePath
from hmmtag.model import storage
from hmmtag.model.counts import Counts, batches, count, merge
from hmmtag.model.model import Model
from hmmtag.model.settings import Settings, check_choice, preset_named, resolve
from hmmtag.model.table_model import TableModel
from hmmtag.model.tuning import Tuning
from hmmtag.tagger import Tagger, engine_of, prepared
from hmmtag.tokens.corpus import NO_TAG, TaggedSentence, TaggedSentences
from hmmtag.tokens.layers import LAYERS, LayerChoice, expanded, learned_layers

if TYPE_CHECKING:
    from hmmtag.dictionary.files import DictionarySource
    from hmmtag.morphology import LayerCounts


def load(model: FilePath = "en") -> Tagger:
    """Load a bundled model, such as "en", "en-penn" or "de", a downloaded one, or a model file."""
    return _bundled(os.fspath(model)) if is_bundled(model) else prepared(load_unprepared(model))


def load_unprepared(model: FilePath) -> Tagger:
    """Like `load`, but the tables for decoding are left until they are needed."""
    path = model_path(model)
    try:
        return Tagger(storage.load(path))
    except HmmtagError as error:
        raise with_download_advice(error, path) from error.__cause__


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
    layers: LayerChoice = (),
    forms: FilePath | Iterable[tuple[str, str, str]] | None = None,
    layers_only: bool = False,
    dictionary: "DictionarySource | None" = None,
) -> Tagger:
    """Train a tagger on sentences of (word, tag). Words tagged "_" are left out.

    `preset` is "full" (the default) or "textbook", and the settings after it override it: see
    docs/models.md. `column` says which CoNLL-U column the tags belong in, where the corpus does
    not. `update` names a model to add the corpus to; its settings are the defaults then.

    `layers` names what else to learn from sentences that `read_corpus` gave: "lemma", "feats",
    "xpos" (or "upos") or "all". `forms` is a file or rows of more (form, tag, lemma). With
    `layers_only`, an update learns nothing else, so every tag stays as it was.
    `dictionary` is a file or rows of (form, tag, lemma) and perhaps features. It goes into the
    model, and informs its splitting, its tags and its layers.
    """
    if isinstance(corpus, str | bytes | os.PathLike):
        raise TypeError("train() takes sentences, not a path. Call train(read_corpus(path)).")
    name = getattr(corpus, "name", None)
    first_batch: list[TaggedSentence] = []
    return train_with(
        functools.partial(tally_corpus, corpus, first_batch=first_batch),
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
        layers=layers,
        forms=forms,
        layers_only=layers_only,
        dictionary=dictionary,
    )


class Tally(NamedTuple):
    """All that is counted in a corpus, or in a part of one."""

    counts: Counts
    layers: "LayerCounts | None"
    unspaced_words: int  # those of the batches that are written without spaces

    def plus(self, more: "Tally") -> "Tally":
        layers = self.layers.plus(more.layers) if self.layers and more.layers else None
        unspaced_words = self.unspaced_words + more.unspaced_words
        return Tally(merge([self.counts, more.counts]), layers, unspaced_words)


def train_with(
    counter: Callable[[Settings, tuple[str, ...]], Tally],
    lesson: Callable[[], Sequence[TaggedSentence]],
    where: str = "",
    network_layers: Sequence[str] | None = None,
    /,
    *,
    preset: str | None = None,
    column: str | None = None,
    update: Tagger | FilePath | None = None,
    layers: LayerChoice = (),
    forms: FilePath | Iterable[tuple[str, str, str]] | None = None,
    layers_only: bool = False,
    dictionary: "DictionarySource | None" = None,
    **choices: Any,
) -> Tagger:
    """All of `train` but the counting, which `counter` may spread over many machines.

    `lesson` gives the first batch of what was counted, for what cannot be learned from counts:
    the corrections to a taught network, and the gaps of a language without spaces.
    `network_layers` are left to a network that is yet to be taught.
    """
    if strangers := sorted(choices.keys() - Settings._fields):
        raise TypeError(f"train() got an unexpected keyword argument {strangers[0]!r}")
    old = None if update is None else as_tagger(update)
    old_engine = engine_of(old) if old else None
    old_model = old_engine.model if old_engine else None
    if isinstance(old_model, TableModel):
        raise HmmtagError(
            "cannot update a model from tables, which has probabilities and no counts to add to. "
            "Train anew, or use hmmtag reestimate to learn from untagged text."
        )
    base = old.settings if old and preset is None else preset_named(preset or "full")
    settings = resolve(base, **choices)
    check_choice("column", column or "upos", ("upos", "xpos"))
    asked = learned_layers(layers)
    if layers_only and not (
        old and (asked or forms is not None) and settings == old.settings and dictionary is None
    ):
        raise HmmtagError(
            "--layers-only adds layers to a model, and changes nothing else. "
            "Give it --update and --with, and no settings or --dictionary."
        )
    own_column = (old.column if old else None) or column
    kept = old.layers if old and not layers_only else ()
    names = expanded(
        [*asked, *kept, *["lemma"] * (forms is not None or dictionary is not None)], LAYERS
    )
    names = tuple(name for name in names if name != own_column)
    if names:
        from hmmtag import morphology

    form_list, listed = _read_dictionary(forms), _read_dictionary(dictionary)

    counts, layer_counts, unspaced_words = counter(settings, names)
    _check_tagged(counts, where)
    if old:
        _check_update(old, counts, settings, column)
    lesson = functools.cache(lesson)
    if old_model and layers_only:
        model = old_model
    else:
        counts = merge([old_model.counts, counts]) if old_model else counts
        listed = _dictionary_for(counts, listed, old_model.dictionary if old_model else None)
        model = Model.fit(counts, settings, Tuning(), own_column, listed)
        if old_engine and old_engine.uses_network:
            from hmmtag.engine.lessons import with_lesson

            model = with_lesson(old_engine.model, model, lesson())
        gaps = old_model.gaps if old_model else None
        if unspaced_words and (gaps is not None or 2 * unspaced_words > counts.word_count):
            from hmmtag.text.gaps import learn_gaps

            gaps = learn_gaps(lesson(), model.dictionary, gaps)
        model = model.with_gaps(gaps)
    if layer_counts:
        morphology.check_has_layers(layer_counts, asked, Engine(model).tag_column, where)
        model = morphology.with_layers(
            model, layer_counts, names, form_list, old_model, network_layers
        )
        if old_model and set(names) & set(layer_counts.names) & set(model.network_layers):
            from hmmtag.engine.lessons import with_label_lesson

            model = with_label_lesson(old_model, model, lesson())
    return prepared(Tagger(model))


def count_corpus(corpus: TaggedSentences, settings: Settings) -> Counts:
    return tally_corpus(corpus, settings, ()).counts


def tally_corpus(
    corpus: TaggedSentences,
    settings: Settings,
    layers: tuple[str, ...],
    first_batch: list[TaggedSentence] | None = None,
) -> Tally:
    """Count a corpus a batch at a time, so that it never has to be held whole."""
    from hmmtag.text import count_spellings
    from hmmtag.text.gaps import is_unspaced

    def tally(number: int, batch: list[TaggedSentence]) -> Tally:
        if number == 0 and first_batch is not None:
            first_batch.extend(batch)
        counts = count(batch, settings.folds_apostrophes)._replace(spellings=count_spellings(batch))
        unspaced_words = counts.word_count if is_unspaced(batch) else 0
        if not layers:
            return Tally(counts, None, unspaced_words)
        from hmmtag.morphology import count_layers

        return Tally(counts, count_layers(batch, layers), unspaced_words)

    return functools.reduce(Tally.plus, itertools.starmap(tally, enumerate(batches(corpus))))


def _read_dictionary(source: "DictionarySource | None") -> Dictionary | None:
    if source is None:
        return None
    from hmmtag.dictionary.files import read_dictionary

    return read_dictionary(source)


def _dictionary_for(
    counts: Counts, new: Dictionary | None, old: Dictionary | None
) -> Dictionary | None:
    # X is the tag of a mere list of words.
    if new and (named := set(new.tags) - {"X"}) and named.isdisjoint(counts.tags):
        warn(
            f"the dictionary has none of the corpus's tags, but {min(named)!r}, so it gives no "
            f"lemmas or features. For those, give it tags such as {counts.tags[0]!r}."
        )
    return combined(new, old) if new and old else new or old


def _check_tagged(counts: Counts, where: str) -> None:
    if not counts.words:
        raise HmmtagError(f"{where}there are no tagged words. Train on sentences of (word, tag).")
    if counts.words == ["_"] and len(counts.tags) > 1:
        raise HmmtagError(f'{where}every word is "_", so the text is missing. Put the words back.')
    if counts.untagged:
        words = number_of(counts.untagged, "word has", "words have")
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
