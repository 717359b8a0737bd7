"""A bigram model that holds given probabilities, and no counts."""

from collections import Counter
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hmmtag.errors import HmmtagError
from hmmtag.model.archive import checked_names, json_array, json_value, require
from hmmtag.model.arrays import Floats, ratio
from hmmtag.model.counts import EDGE, PLAIN, Counts
from hmmtag.model.emissions import CountedEmissions
from hmmtag.model.guesser import GuesserWeights
from hmmtag.model.model import Model
from hmmtag.model.settings import Settings
from hmmtag.model.transitions import GivenTransitions
from hmmtag.model.tuning import Tuning
from hmmtag.tokens.layers import TAG_COLUMNS
from hmmtag.tokens.limits import MAX_TAGS

_ALMOST_ONE = 1 - 1e-9  # lets a chain with no end state stop
_LARGEST_WORD_COUNT = 1_000_000


class Tables(NamedTuple):
    """Tags and words are sorted. No row need sum to 1."""

    tags: list[str]
    words: list[str]
    transitions: Floats  # by tag and next tag; the extra last index is the start, or the end
    end_state: bool
    emissions: Floats  # by word and tag; the extra last row is for any word that is not listed

    def without_silent_words(self) -> "Tables":
        """A listed word must have a tag, or its column of the lattice would be empty."""
        kept = np.flatnonzero(self.emissions[:-1].any(axis=1)).tolist()
        words = [self.words[number] for number in kept]
        return self._replace(words=words, emissions=self.emissions[[*kept, -1]])


class TableModel(Model):
    """Its `counts` list the tags that each word may have, and say that none was ever seen."""

    def __init__(
        self, tables: Tables, column: str | None = None, spellings: Counter[str] | None = None
    ) -> None:
        self.tables = tables = tables.without_silent_words()
        word, tag = np.nonzero(tables.emissions[:-1])
        entries = np.column_stack([word, np.full_like(word, PLAIN), tag, np.zeros_like(word)])
        pairs, trigrams = np.empty((0, 3), np.int64), np.empty((0, 4), np.int64)
        super().__init__(
            Counts(tables.words, tables.tags, entries, pairs, trigrams, 0, spellings or Counter()),
            Settings(2, "none", "mle", tables.end_state, context=False),
            Tuning(),
            GuesserWeights.none(len(tables.tags)),
            column,
        )

    def _estimate(self) -> None:
        self.transitions = GivenTransitions(self.tables.transitions, self.settings)
        listed, unknown = self.tables.emissions[:-1], self.tables.emissions[-1]
        self.emissions = CountedEmissions(listed[listed > 0], np.zeros_like(unknown), unknown)

    @cached_property
    def tag_shares(self) -> Floats:
        """P(tag) in text that the transitions would produce, if each row were scaled to 1."""
        table = self.tables.transitions
        table = ratio(table, table.sum(axis=1, keepdims=True))
        steps = np.eye(len(table) - 1) - _ALMOST_ONE * table[:EDGE, :EDGE].T
        # A tag that cannot be reached still has to share out the words that only it emits.
        visits = np.maximum(np.linalg.solve(steps, table[EDGE, :EDGE]), 1e-30)
        shares: Floats = visits / visits.sum()
        return shares

    @cached_property
    def word_counts(self) -> dict[str, int]:
        """For the tokenizer: the counts to expect in a text that has the rarest word once."""
        shares = self.tables.emissions[:-1] @ self.tag_shares
        once = max(shares.min(), shares.max() / _LARGEST_WORD_COUNT, np.finfo(float).tiny)
        counts = np.maximum(np.rint(shares / once), 1).astype(int).tolist()
        return dict(zip(self.tables.words, counts, strict=True))


def check_generative(settings: Settings, has_network: bool, purpose: str) -> None:
    """Refuse scores that are not log P(words, tags). `purpose` is what then cannot be done."""
    parts = {
        "a network": has_network,
        "the guesser": settings.emissions == "guesser",
        "word context": settings.context,
    }
    if any(parts.values()):
        *others, last = (part for part, is_used in parts.items() if is_used)
        raise HmmtagError(
            f"cannot {purpose}: this model uses {', '.join(others)}{' and ' * bool(others)}{last}, "
            "so its scores are not probabilities. "
            "Use a model from hmmtag train --preset textbook, or from hmmtag build."
        )


def check_tabular(model: Model, purpose: str) -> None:
    check_generative(model.settings, model.taught is not None, purpose)
    if model.settings.ngram == 3:
        raise HmmtagError(
            f"cannot {purpose}: this is a trigram model, and a table holds bigrams. "
            "Train it with --ngram 2."
        )


def tables_of(model: Model, purpose: str) -> Tables:
    """The probabilities of a textbook model. `purpose` is what an error says cannot be done."""
    if isinstance(model, TableModel):
        return model.tables
    check_tabular(model, purpose)
    assert isinstance(model.emissions, CountedEmissions)
    tags, words, cased = model.counts.tags, model.counts.words, model.vocabulary.cased
    emissions = np.tile(model.emissions.unseen, (len(words) + 1, 1))
    emissions[cased.rows(), cased.tags] = model.emissions.seen
    emissions[-1] = model.emissions.unknown
    # Interpolation can round a certain step to a hair over 1.
    transitions = np.minimum(model.transitions.given(np.arange(len(tags) + 1)), 1)
    return Tables(tags, words, transitions, model.settings.end_state, emissions)


def to_members(model: TableModel, header: dict[str, Any]) -> dict[str, Any]:
    """All that the model file holds. `header` names the format."""
    tables = model.tables
    facts = {"tags": tables.tags, "column": model.column, "tables": {"end_state": tables.end_state}}
    return {
        "header": json_array(header | facts),
        "words": json_array(tables.words),
        "spellings": json_array(model.counts.spellings),
        "transitions": tables.transitions,
        "emissions": tables.emissions,
    }


def from_members(header: Any, archive: Any, spellings: Counter[str]) -> TableModel:
    tags = checked_names(header["tags"], "tags")
    words = checked_names(json_value(archive["words"]), "words")
    end_state = header["tables"]["end_state"]
    require(len(tags) <= MAX_TAGS, "too many tags")
    require(type(end_state) is bool, "bad settings")
    require(header["column"] in (None, *TAG_COLUMNS), "bad column")
    transitions = _checked_table(archive, "transitions", len(tags) + 1, len(tags) + 1)
    emissions = _checked_table(archive, "emissions", len(words) + 1, len(tags))
    require(emissions[:-1].any(axis=1).all(), "a word with no tag")
    tables = Tables(tags, words, transitions, end_state, emissions)
    return TableModel(tables, header["column"], spellings)


def _checked_table(archive: Any, name: str, *shape: int) -> Floats:
    table = archive[name]
    require(table.dtype.kind == "f" and table.shape == shape, f"bad {name}")
    require(((table >= 0) & (table <= 1)).all(), f"{name} out of range")
    return np.ascontiguousarray(table, np.float64)
