"""From a corpus's layers to a model that has them."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from hmmtag.dictionary import Dictionary, build_dictionary
from hmmtag.errors import HmmtagError, warn
from hmmtag.model.model import Model
from hmmtag.morphology._morphology import Morphology
from hmmtag.morphology.evidence import (
    FEATS,
    LEMMA,
    OTHER_TAG,
    AnnotatedSentence,
    Evidence,
    count,
    merge,
)
from hmmtag.morphology.packing import packed, unpacked, unpacked_whole
from hmmtag.tokens.corpus import NO_TAG, TaggedSentence, columns_of
from hmmtag.tokens.layers import LAYERS, TAG_COLUMNS, expanded, in_words


class LayerCounts(NamedTuple):
    evidence: Evidence
    other_column: str | None  # the one that its other tags are from

    @property
    def names(self) -> list[str]:
        """The layers that it has more of than "_"."""
        columns = ("lemma", LEMMA), ("feats", FEATS), (self.other_column, OTHER_TAG)
        return [name for name, column in columns if name and self.evidence.states(column)]

    def plus(self, more: "LayerCounts") -> "LayerCounts":
        other_column = _only_column({self.other_column, more.other_column})
        return LayerCounts(merge([self.evidence, more.evidence]), other_column)


def count_layers(batch: Iterable[TaggedSentence], names: Collection[str]) -> LayerCounts:
    """Features are counted with lemmas too, since they mark the typos."""
    has_lemmas, has_feats = "lemma" in names, "lemma" in names or "feats" in names
    sentences, other_columns = [], set()
    for sentence in batch:
        if sentence and (columns := columns_of(sentence)):
            other = next((n for n in TAG_COLUMNS if n in names and n in columns), None)
            other_columns.add(other)
            words, tags = zip(*sentence, strict=True)
            lemmas = columns.get("lemma") if has_lemmas else None
            feats = columns.get("feats") if has_feats else None
            others = columns[other] if other else None
            relations = columns.get("deprel")
            sentences.append(AnnotatedSentence(words, tags, lemmas, feats, others, relations))
    return LayerCounts(count(sentences), _only_column(other_columns))


def with_layers(
    model: Model,
    counts: LayerCounts,
    names: Collection[str],
    forms: Dictionary | None,
    old: Model | None,
    network_layers: Collection[str] | None,
) -> Model:
    """The model with the layers of `old`, and with those of `names` that the corpus has.

    `network_layers` are those that a network is going to give, for a model that has none yet.
    """
    from_network = model.network_layers if network_layers is None else network_layers
    stored = old.stored_layers if old else None
    loses_network = old is not None and old.network_layers and model.taught is None
    has_new_dictionary = model.dictionary is not (old.dictionary if old else None)
    if not (forms or has_new_dictionary or set(names) & set(counts.names) or loses_network):
        return model.with_layers(stored)
    if forms is not None and set(forms.tags).isdisjoint(model.counts.tags):
        raise HmmtagError(
            f"the list of forms has none of the model's tags, but {min(forms.tags, default='')!r}. "
            f"Give it the corpus's tags, such as {model.counts.tags[0]!r}, in its second column."
        )
    if stored is not None:
        earlier = unpacked_whole(stored)
        counts = counts.plus(LayerCounts(earlier.evidence, stored.other_column))
        if forms is None:
            forms = earlier.forms
        elif earlier.forms is not None:
            forms = build_dictionary([*earlier.forms.rows(), *forms.rows()])
    names = {*names, *(stored.names if stored else ())}
    given = {name for name in counts.names if name in names and name not in from_network}
    morphology = Morphology.fit(
        counts.evidence, forms, model.dictionary, classifier=bool(given - {"lemma"})
    )
    given |= {"lemma"} if morphology.has_lemmas else set()
    return model.with_layers(packed(morphology, given, counts.other_column))


def forms_of(model: Model) -> Dictionary | None:
    stored = model.stored_layers
    return unpacked(stored, model.dictionary).forms if stored else None


def check_has_layers(
    counts: LayerCounts, asked: Iterable[str], tag_column: str, where: str
) -> None:
    """Warn of each layer that was asked for, and that the corpus cannot teach."""
    present = counts.names
    every = ("lemma", "feats") if counts.other_column in present else LAYERS
    if missing := [name for name in expanded(asked, every) if name not in (*present, tag_column)]:
        warn(
            f'{where}the corpus has no {in_words(missing, "or")}, or only "{NO_TAG}" for them, so '
            "they are not learned from it."
            + " If a table has lemmas, name their column with --lemma-column."
            * ("lemma" in missing and not present)
        )


def _only_column(names: Collection[str | None]) -> str | None:
    if set(TAG_COLUMNS) <= set(names):
        raise HmmtagError(
            "some tags have XPOS beside them, and others UPOS. "
            "Read every corpus with the same --column."
        )
    return next(filter(None, names), None)
