"""All that a model remembers of its corpus. Counts add up, in any order."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hmmtag.errors import HmmtagError
from hmmtag.model.arrays import Ints, sums
from hmmtag.tokens.corpus import NO_TAG, TaggedSentence, TaggedSentences
from hmmtag.tokens.limits import MAX_TAGS, MAX_TOKEN_LENGTH
from hmmtag.tokens.words import canonical, number_tokens

STYLE_COUNT = 4
PLAIN, OPENING, HEADLINE, CASUAL = range(STYLE_COUNT)  # as in words.pxd

# Stand-ins for a tag. As indices they pick the last two of `len(tags) + 2` places.
EDGE = -1  # the start or the end of a sentence
GAP = -2  # a word with no tag

_BATCH_WORDS = 1_000_000


class Counts(NamedTuple):
    """Words and tags are sorted, and so are the rows of each table. A row ends with its count."""

    words: list[str]
    tags: list[str]
    entries: Ints  # word, style, tag
    pairs: Ints  # an entry or EDGE, and the next one
    trigrams: Ints  # two tags, EDGEs or GAPs, and the tag or EDGE that follows
    untagged: int  # the number of words that had no tag
    spellings: Counter[str]  # for the tokenizer

    @property
    def word_count(self) -> int:
        return int(self.entries[:, -1].sum())

    @property
    def sentence_count(self) -> int:
        return int(self.trigrams[self.trigrams[:, 2] == EDGE, -1].sum())


def batches(sentences: TaggedSentences) -> Iterator[list[TaggedSentence]]:
    """Cut a corpus into lists of lists that are quick to count and small enough to hold."""
    batch: list[TaggedSentence] = []
    size = 0
    for sentence in sentences:
        batch.append(sentence if isinstance(sentence, list) else list(sentence))
        size += len(batch[-1])
        if size >= _BATCH_WORDS:
            yield batch
            batch, size = [], 0
    yield batch


def count(batch: list[TaggedSentence], fold_apostrophes: bool) -> Counts:
    words, tags, tokens = number_tokens(batch)
    _check_names(words, tags)
    lengths = np.array([len(sentence) for sentence in batch if sentence], np.int64)
    tagged = tokens[:, 2] != (tags.index(NO_TAG) if NO_TAG in tags else GAP)

    # Lay the sentences end to end, with two edges before each and one after the last.
    places = np.arange(len(tokens)) + 2 * np.repeat(np.arange(1, len(lengths) + 1), lengths)
    size = len(tokens) + 2 * len(lengths) + 1
    tag_line, entry_line = np.full((2, size), EDGE)
    tag_line[places] = entry_line[places] = GAP
    tokens = tokens[tagged]
    tag_line[places[tagged]], entry_line[places[tagged]] = tokens[:, 2], np.arange(len(tokens))

    trigrams = np.column_stack([tag_line[:-2], tag_line[1:-1], tag_line[2:]])
    pairs = np.column_stack([entry_line[1:-1], entry_line[2:]])
    counted = (pairs[:, 1] != GAP) & ((pairs[:, 0] != EDGE) | (pairs[:, 1] != EDGE))
    once = [
        np.column_stack([rows, np.ones(len(rows), np.int64)])
        for rows in (tokens, pairs[counted & (pairs[:, 0] != GAP)], trigrams[counted])
    ]
    words = [canonical(word, fold_apostrophes) for word in words]
    return merge([Counts(words, tags, once[0], once[1], once[2], int((~tagged).sum()), Counter())])


def merge(parts: Sequence[Counts]) -> Counts:
    """Add counts together. The parts need not be sorted, and may repeat themselves."""
    words, word_maps = _unite([(part.words, part.entries[:, 0]) for part in parts])
    tags, tag_maps = _unite([(part.tags, part.entries[:, 2]) for part in parts])
    if len(tags) > MAX_TAGS:
        raise HmmtagError(
            f"the corpus has over {MAX_TAGS:,} distinct tags, which usually means the wrong "
            "column. Check that each pair is (word, tag), or name the column with --tag-column."
        )
    entries, trigrams = [part.entries.copy() for part in parts], []
    for part, rows, word_map, tag_map in zip(parts, entries, word_maps, tag_maps, strict=True):
        rows[:, 0], rows[:, 2] = word_map[rows[:, 0]], tag_map[rows[:, 2]]
        trigrams.append(_renumbered(part.trigrams, tag_map))
    all_entries, entry_map = _add_up(entries)
    entry_maps = np.split(entry_map, np.cumsum([len(rows) for rows in entries[:-1]], dtype=int))
    pairs = [_renumbered(part.pairs, to) for part, to in zip(parts, entry_maps, strict=True)]
    return Counts(
        words,
        tags,
        all_entries,
        _add_up(pairs)[0],
        _add_up(trigrams)[0],
        sum(part.untagged for part in parts),
        sum((part.spellings for part in parts), Counter()),
    )


def _check_names(words: list[str], tags: list[str]) -> None:
    if max(map(len, words + tags), default=0) > MAX_TOKEN_LENGTH:
        raise HmmtagError(
            f"a word or tag has over {MAX_TOKEN_LENGTH:,} characters. Split the text into words."
        )
    if "" in tags:
        raise HmmtagError(f'a word has an empty tag. Give it a tag, or "{NO_TAG}" for none.')


def _unite(parts: list[tuple[list[str], Ints]]) -> tuple[list[str], list[Ints]]:
    """Sort the names that are in use, and map each part's numbers to the new ones."""
    used = (
        itertools.compress(names, np.bincount(numbers, minlength=len(names)).tolist())
        for names, numbers in parts
    )
    united = sorted(dict.fromkeys(itertools.chain.from_iterable(used)))
    number = dict(zip(united, itertools.count())).get
    return united, [np.array([number(n, GAP) for n in names], np.int64) for names, _ in parts]


def _renumbered(rows: Ints, numbers: Ints) -> Ints:
    return np.column_stack([np.append(numbers, [GAP, EDGE])[rows[:, :-1]], rows[:, -1]])


def _add_up(tables: list[Ints]) -> tuple[Ints, Ints]:
    """Sum equal rows. Also gives the place where each row went."""
    rows = np.concatenate(tables)
    columns = tuple(column - GAP for column in rows.T[:-1])
    sizes = [int(column.max(initial=0)) + 1 for column in columns]
    keys, places = np.unique(np.ravel_multi_index(columns, sizes), return_inverse=True)
    distinct = [column + GAP for column in np.unravel_index(keys, sizes)]
    return np.column_stack([*distinct, sums(places, rows[:, -1]).astype(np.int64)]), places
