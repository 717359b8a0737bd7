"""What a model has learned: as a whole, about one word, and about one tag."""

from dataclasses import dataclass

import numpy as np

from hmmtag.analysis.glosses import glosses
from hmmtag.analysis.labels import END, START
from hmmtag.analysis.parameters import probabilities
from hmmtag.model.arrays import Floats, ratio, sums
from hmmtag.model.counts import EDGE
from hmmtag.model.network.weights import Layer, Taught
from hmmtag.model.settings import Settings
from hmmtag.model.table_model import TableModel
from hmmtag.tagger import Tagger, engine_of


@dataclass(frozen=True)
class NetworkSummary:
    words: int  # that have a vector of their own
    weights: int  # in its layers, without the vectors of words and spellings
    bytes: int  # of all its arrays
    columns: list[str]  # that it has learned
    counts_weight: float  # of the counts' scores, beside the network's 1


@dataclass(frozen=True, eq=False)
class ModelSummary:
    """The arrays are those of `probabilities`, in the order of `tags`."""

    settings: Settings
    column: str | None
    sentences: int
    words: int
    forms: int
    lambdas: tuple[float, ...]  # of deleted interpolation, the unigram's first
    tags: tuple[str, ...]
    tag_counts: list[int]
    glosses: dict[str, str]
    initial: Floats
    transitions: Floats
    end: Floats | None
    empty_sentence: float = 0.0  # P(end | start)
    from_tables: bool = False  # if so, every count is 0
    network: NetworkSummary | None = None


@dataclass(frozen=True)
class WordAndTag:
    word: str
    tag: str
    count: int  # in training
    word_given_tag: float | None  # None where the guesser reads an unknown word
    tag_given_word: float


@dataclass(frozen=True)
class WordSummary:
    word: str
    known: bool
    count: int
    tags: list[WordAndTag]  # those that are possible, the likeliest first


@dataclass(frozen=True)
class Successor:
    tag: str | None  # None for the end of the sentence
    probability: float


@dataclass(frozen=True)
class TagSummary:
    tag: str
    gloss: str | None
    count: int
    words: list[WordAndTag]  # those seen with it, the likeliest first
    successors: list[Successor]  # those that are possible, the likeliest first


def inspect_model(tagger: Tagger) -> ModelSummary:
    """The settings, the size of the corpus, the tags and the transitions."""
    model, arrays = engine_of(tagger).model, probabilities(tagger)
    _, _, tag, count = model.counts.entries.T
    return ModelSummary(
        settings=tagger.settings,
        column=tagger.column,
        sentences=model.counts.sentence_count,
        words=model.counts.word_count,
        forms=len(arrays.words),
        lambdas=model.transitions.lambdas,
        tags=arrays.tags,
        tag_counts=sums(tag, count, len(arrays.tags)).astype(int).tolist(),
        glosses=glosses(arrays.tags),
        initial=arrays.initial,
        transitions=arrays.transitions,
        end=arrays.end,
        empty_sentence=float(arrays._after_tag[EDGE, EDGE]),
        from_tables=isinstance(model, TableModel),
        network=_network_summary(model.taught) if model.taught else None,
    )


def _network_summary(taught: Taught) -> NetworkSummary:
    network = taught.network
    layers = [part for part in network if isinstance(part, Layer)]
    parts = [*network, *(part for layer in layers for part in layer)]
    return NetworkSummary(
        words=len(network.word_keys),
        weights=sum(layer.weights.size for layer in layers),
        bytes=sum(part.nbytes for part in parts if isinstance(part, np.ndarray)),
        columns=network.layers,
        counts_weight=taught.blend.counts_weight,
    )


def inspect_word(tagger: Tagger, word: str) -> WordSummary:
    """P(word | tag) and P(tag | word) out of context, or the guess for an unknown word."""
    arrays, cased = probabilities(tagger), engine_of(tagger).model.vocabulary.cased
    counts, emissions = np.zeros(len(arrays.tags)), arrays.unknown
    if tagger.knows(word):
        number = arrays.words.index(engine_of(tagger).model.canonical(word))
        seen = cased.rows() == number
        counts[cased.tags[seen]] = cased.counts[seen]
        emissions = arrays._emissions_of(number)
    shares = _tag_shares(tagger, word, emissions)
    tags = [
        WordAndTag(
            word,
            arrays.tags[tag],
            int(counts[tag]),
            None if emissions is None else float(emissions[tag]),
            float(shares[tag]),
        )
        for tag in _likeliest_first(shares)
    ]
    return WordSummary(word, tagger.knows(word), int(counts.sum()), tags)


def inspect_tag(tagger: Tagger, tag: str) -> TagSummary:
    """The words that a tag emits, and the tags that follow it."""
    engine_of(tagger).packed(tag, "cannot inspect")
    arrays, cased = probabilities(tagger), engine_of(tagger).model.vocabulary.cased
    number = arrays.tags.index(tag)
    seen = cased.tags == number
    words = []
    for row, count in zip(cased.rows()[seen], cased.counts[seen], strict=True):
        word, emissions = arrays.words[row], arrays._emissions_of(row)
        share = _tag_shares(tagger, word, emissions)[number]
        words.append(WordAndTag(word, tag, int(count), float(emissions[number]), float(share)))
    words.sort(key=lambda pair: -(pair.word_given_tag or 0))
    following, names = arrays._after_tag[number], (*arrays.tags, None)
    successors = [Successor(names[i], float(following[i])) for i in _likeliest_first(following)]
    total = sum(pair.count for pair in words)
    return TagSummary(tag, glosses(arrays.tags).get(tag), total, words, successors)


def transition_table(summary: ModelSummary) -> tuple[list[str], list[str], Floats]:
    """Row labels, column labels and cells, with the start on top and any end on the right."""
    rows, columns = [START, *summary.tags], list(summary.tags)
    cells = np.vstack([summary.initial, summary.transitions])
    if summary.end is None:
        return rows, columns, cells
    return rows, [*columns, END], np.column_stack([cells, [summary.empty_sentence, *summary.end]])


def _tag_shares(tagger: Tagger, word: str, emissions: Floats | None) -> Floats:
    model = engine_of(tagger).model
    if emissions is None or tagger.settings.emissions == "guesser":
        return model.counted_scorer.tag_probabilities(model.canonical(word)).astype(np.float64)
    priors = model.tag_shares if isinstance(model, TableModel) else model.vocabulary.tag_totals
    joint = emissions * priors
    return ratio(joint, joint.sum(keepdims=True))


def _likeliest_first(shares: Floats) -> list[int]:
    return [index for index in np.argsort(-shares, kind="stable").tolist() if shares[index] > 0]
