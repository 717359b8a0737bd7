"""All that is remembered of a corpus's lemmas and features. It adds up, in any order."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from hmmtag.errors import HmmtagError, number_of
from hmmtag.model.arrays import Ints, Keys, sums
from hmmtag.morphology._spelling import cue, fold
from hmmtag.tokens.corpus import NO_TAG
from hmmtag.tokens.feats import well_formed
from hmmtag.tokens.keys import pair_keys
from hmmtag.tokens.words import canonical, word_keys

# The columns of entries. Neighbours share the first four, with a cue in place of the word.
WORD, TAG, FEATS, OTHER_TAG, LEMMA, COUNT = range(6)
INFLECTED = 4
# The places of a window's neighbours, which follow its entry.
OFFSETS = (-1, 1, 2, -2, -3)
UNSTATED = 0  # the number of the empty string, which stands for what a corpus does not say
SUBJECT = "nsubj"

_WINDOWS_PER_ENTRY = 100
_PARTICLE = "compound:prt"

_Item = TypeVar("_Item", bound=Hashable)


class AnnotatedSentence(NamedTuple):
    """A sentence to learn from, by column. A column that its corpus lacks is None."""

    words: Sequence[str]
    tags: Sequence[str]  # of the kind that the tagger gives
    lemmas: Sequence[str] | None = None
    feats: Sequence[str] | None = None
    other_tags: Sequence[str] | None = None  # XPOS beside UPOS, or UPOS beside XPOS
    relations: Sequence[str] | None = (
        None  # DEPREL, which is read only for goeswith, particles and subjects
    )


class Evidence(NamedTuple):
    """Counts of analysed words, and a sample of the contexts of each. Names are sorted.

    An entry keeps the windows with the lowest hashes. That sample is the same however the corpus
    was split, and it grows with the vocabulary and not with the corpus.
    """

    names: list[str]  # every string, starting with ""
    entries: Ints  # word, tag, feats, other tag, lemma, count
    neighbours: Ints  # cue, tag, feats, other tag, and 1 where the lemma is not the word
    windows: Ints  # an entry, and its neighbour at each of OFFSETS
    # The separated particles, each with what it adds to its verb's lemma, which may be nothing.
    particles: Mapping[tuple[str, str], int]
    pronouns: Mapping[tuple[str, str], int]  # each with SUBJECT, or with "" in any other role

    def states(self, column: int) -> bool:
        """Whether a column of the entries holds anything but "_"."""
        return any(self.names[n] not in ("", NO_TAG) for n in set(self.entries[:, column].tolist()))

    def column(self, column: int) -> list[str]:
        """A column of the entries, as strings."""
        return list(map(self.names.__getitem__, self.entries[:, column].tolist()))


def count(sentences: Iterable[AnnotatedSentence]) -> Evidence:
    """The evidence in a batch of sentences. Count a large corpus in batches, and `merge` them."""
    edge = ("",) * 5
    tokens = [edge] * 3
    particles: Counter[tuple[str, str]] = Counter()
    pronouns: Counter[tuple[str, str]] = Counter()
    for sentence in sentences:
        tokens += _tokens(sentence, particles)
        pronouns.update(
            (fold(word), SUBJECT * relation.startswith(SUBJECT))
            for word, tag, relation in zip(*sentence[:2], sentence.relations or (), strict=False)
            if tag == "PRON"
        )
        tokens += (edge, edge, edge)
    line, types = _numbered(tokens)
    rows = [_cleaned(*row) for row in types]
    cues = {word: cue(word) for word in {row[WORD] for row in rows}}
    numbers, names = _numbered(itertools.chain.from_iterable((*r, cues[r[WORD]]) for r in rows))
    table = numbers.reshape(-1, 6)

    near = np.column_stack([table[:, [-1, TAG, FEATS, OTHER_TAG]], [_inflected(r) for r in rows]])
    far = near.copy()
    far[:, [FEATS, OTHER_TAG]] = UNSTATED
    teaches = (table[:, TAG] != UNSTATED) & table[:, FEATS:COUNT].any(axis=1)
    places = np.flatnonzero(teaches[line])
    windows = [(np.cumsum(teaches) - 1)[line[places]]]
    windows += [line[places + offset] + len(near) * (abs(offset) > 1) for offset in OFFSETS]
    entries = np.column_stack([table[:, :COUNT], np.bincount(line)])[teaches]
    return merge(
        [
            Evidence(
                names,
                entries,
                np.vstack([near, far]),
                np.column_stack(windows),
                particles,
                pronouns,
            )
        ]
    )


def merge(parts: Iterable[Evidence]) -> Evidence:
    """Add evidence together. The result does not depend on the order or grouping of the parts."""
    names, entries, neighbours, windows, particles, pronouns = _joined(list(parts))
    first, entry_of = _distinct(entries[:, :COUNT])
    counts = sums(entry_of, entries[:, COUNT]).astype(np.int64)
    entries = np.column_stack([entries[first, :COUNT], counts])
    first, neighbour_of = _distinct(neighbours)
    neighbours = neighbours[first]
    windows = np.column_stack([entry_of[windows[:, 0]], neighbour_of[windows[:, 1:]]])
    windows = _sampled(windows, _row_keys(names, neighbours))

    # Common neighbours get low numbers, and like windows lie together, for the file to compress.
    uses = np.bincount(windows[:, 1:].ravel(), minlength=len(neighbours))
    order = np.argsort(-uses, kind="stable")
    windows[:, 1:] = np.argsort(order)[windows[:, 1:]]
    windows = windows[np.argsort(windows[:, 0] * len(order) + windows[:, 1], kind="stable")]
    neighbours = neighbours[order[: np.count_nonzero(uses)]]

    used = np.zeros(len(names), bool)
    used[UNSTATED] = used[entries[:, :COUNT]] = used[neighbours[:, :INFLECTED]] = True
    number = np.cumsum(used) - 1
    entries[:, :COUNT] = number[entries[:, :COUNT]]
    neighbours[:, :INFLECTED] = number[neighbours[:, :INFLECTED]]
    return Evidence(
        list(itertools.compress(names, used.tolist())),
        entries,
        neighbours,
        windows,
        particles,
        pronouns,
    )


def _tokens(
    sentence: AnnotatedSentence, particles: Counter[tuple[str, str]]
) -> list[tuple[str, str, str, str, str]]:
    words, tags, lemmas, feats, other_tags, relations = sentence
    for name, column in zip(sentence._fields, sentence, strict=True):
        if column is not None and len(column) != len(words):
            raise HmmtagError(
                f"a sentence has {number_of(len(words), 'word')} but "
                f"{number_of(len(column), name.removesuffix('s'))}. "
                f'Give one for each word, or "{NO_TAG}" for none.'
            )
    blank = [""] * len(words)
    tokens = list(
        zip(words, tags, feats or blank, other_tags or blank, lemmas or blank, strict=True)
    )
    if relations and "goeswith" in relations:
        # The first part of a wrongly split word bears the lemma and features of the whole.
        for i, relation in enumerate(relations):
            if relation == "goeswith":
                for part in (max(i - 1, 0), i):
                    word, tag, _, other_tag, _ = tokens[part]
                    tokens[part] = (word, tag, "", other_tag, "")
    if relations and lemmas and _PARTICLE in relations:
        for i in [i for i, relation in enumerate(relations) if relation == _PARTICLE]:
            particle = fold(words[i])
            particles[particle, _cut_from_verb(tokens, particle, i)] += 1
    return tokens


def _cut_from_verb(tokens: list[tuple[str, str, str, str, str]], particle: str, at: int) -> str:
    """Dutch "bel ... op" has the lemma "op_bellen". But "bel" alone is to learn "bellen"."""
    for i in sorted(range(len(tokens)), key=lambda i: abs(i - at)):
        word, tag, feats, other_tag, lemma = tokens[i]
        rest = lemma[len(particle) :].lstrip("_") if lemma.startswith(particle) else ""
        if tag == "VERB" and rest and not fold(word).startswith(particle):
            tokens[i] = (word, tag, feats, other_tag, rest)
            return lemma.removesuffix(rest)
    return ""


def _cleaned(word: str, tag: str, feats: str, other_tag: str, lemma: str) -> tuple[str, ...]:
    if not lemma.strip() or (lemma == NO_TAG and word != NO_TAG):
        lemma = ""
    return (
        canonical(word, True),
        "" if tag == NO_TAG else tag,
        feats and well_formed(feats),
        other_tag,
        canonical(lemma, False),
    )


def _inflected(row: tuple[str, ...]) -> bool:
    return row[LEMMA] not in ("", row[WORD]) and fold(row[LEMMA]) != fold(row[WORD])


def _numbered(items: Iterable[_Item]) -> tuple[Ints, list[_Item]]:
    """The number of each item, and the distinct items as they first appear."""
    numbers: defaultdict[_Item, int] = defaultdict(itertools.count().__next__)
    return np.fromiter(map(numbers.__getitem__, items), np.int64), list(numbers)


def _joined(parts: list[Evidence]) -> Evidence:
    """The parts' rows one after another, over one list of names."""
    names = sorted({""}.union(*(part.names for part in parts)))
    number = dict(zip(names, itertools.count()))
    entries, neighbours, windows = ([np.empty((0, width), np.int64)] for width in (6, 5, 6))
    for part in parts:
        starts = [sum(map(len, entries))] + [sum(map(len, neighbours))] * len(OFFSETS)
        windows.append(part.windows + starts)
        new = np.array([number[name] for name in part.names], np.int64)
        for tables, rows in ((entries, part.entries), (neighbours, part.neighbours)):
            tables.append(np.column_stack([new[rows[:, :-1]], rows[:, -1]]))
    particles = sum((Counter(part.particles) for part in parts), Counter())
    pronouns = sum((Counter(part.pronouns) for part in parts), Counter())
    return Evidence(
        names, np.vstack(entries), np.vstack(neighbours), np.vstack(windows), particles, pronouns
    )


def _distinct(rows: Ints) -> tuple[Ints, Ints]:
    """Where each distinct row is found, in sorted order, and the rank of each row among those."""
    order = np.lexsort(rows.T[::-1])
    is_new = np.diff(rows[order], axis=0, prepend=-1).any(axis=1)
    ranks = np.empty(len(rows), np.int64)
    ranks[order] = np.cumsum(is_new) - 1
    return order[is_new], ranks


def _row_keys(names: list[str], neighbours: Ints) -> Keys:
    """A hash of each neighbour that does not depend on how names are numbered."""
    name_keys = word_keys(names)[0]
    keys = neighbours[:, INFLECTED].astype(np.uint64)
    for column in neighbours.T[:INFLECTED]:
        keys = pair_keys(keys, name_keys[column])
    return keys


def _sampled(windows: Ints, neighbour_keys: Keys) -> Ints:
    keys = np.ones(len(windows), np.uint64)
    for column in windows.T[1:]:
        keys = pair_keys(keys, neighbour_keys[column])
    order = np.lexsort((keys, windows[:, 0]))
    windows, keys = windows[order], keys[order]
    is_new = np.ones(len(keys), bool)
    is_new[1:] = (keys[1:] != keys[:-1]) | (windows[1:, 0] != windows[:-1, 0])
    windows = windows[is_new]
    ranks = np.arange(len(windows)) - np.searchsorted(windows[:, 0], windows[:, 0])
    sample: Ints = windows[ranks < _WINDOWS_PER_ENTRY]
    return sample
