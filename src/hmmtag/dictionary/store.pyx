# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""A dictionary is the smallest automaton that takes each form to its entry, and a few flat tables.

An entry lists a form's analyses. These give the lemma as an edit, so words that inflect alike share
both their entries and the automaton's states. Entry 0 is empty.

The automaton is a run of 48-bit cells, each with a low and a high field. A state is a cell with its
number of arcs and its entry, and then a cell for each arc, with its letter and an earlier state, in
the order of the letters. The first state is a dead end, and the last is the root.
"""

cimport cython
from cpython.unicode cimport PyUnicode_Check
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from hmmtag.tokens.words cimport OPENING, WordView, letter_at, view_word

import json
from collections import namedtuple
from functools import partial

import numpy as np

Analysis = namedtuple("Analysis", ["tag", "lemma", "feats"])
cdef object analysis = partial(tuple.__new__, Analysis)  # which runs no Python code

cdef list UNIVERSAL_TAGS = (
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)
cdef tuple TABLES = ("cells", "sizes", "costs", "analyses", "names")

cdef enum:
    MOST_FORMS = 1 << 28
    LAST_LETTER = 0x10FFFF


@cython.final
cdef class Dictionary:
    """Made by `build_dictionary` or `from_members`. It never changes, so threads can share it."""

    def __init__(self, cells, sizes, costs, analyses, names):
        """Checks everything. Damage raises ValueError."""
        require(self.tables is None)
        self.tags, self.feats, self.endings = checked_names(names)
        self.tag_numbers = {tag: number for number, tag in enumerate(self.tags)}
        require(cells.dtype == costs.dtype == np.uint8 and cells.shape[1:] == (CELL_SIZE,))
        require(sizes.dtype.kind == analyses.dtype.kind == "u" and analyses.shape[1:] == (5,))
        require(len(cells) and len(sizes) and sizes.shape == costs.shape == (len(sizes),))
        require(not sizes[0] and sizes.max() <= len(analyses) == sizes.sum() < 2**31)
        stops = len(self.tags), len(self.feats), 2**31, 2**31, len(self.endings)
        require(not len(analyses) or (analyses.max(axis=0) < np.array(stops)).all())

        cdef const uint8_t[:, ::1] cell = np.ascontiguousarray(cells)
        cdef const uint8_t[::1] cost = np.ascontiguousarray(costs)
        cdef const int32_t[::1] start = np.append(0, np.cumsum(sizes)).astype(np.int32)
        cdef const int32_t[:, ::1] listed = np.ascontiguousarray(analyses, np.int32)
        cdef const uint64_t[::1] bits = np.array(bits_of(self.tags), np.uint64)
        self.tables = dict(zip(TABLES, (cells, sizes, costs, analyses, names)))
        self.memory = cell, cost, start, listed, bits
        self.store = Store(
            &cell[0, 0], 0, &start[0], &cost[0], <const Listed*> &listed[0, 0], &bits[0]
        )
        self.form_count = find_root(&self.store, len(cells), len(sizes))

    @staticmethod
    def from_members(members, prefix=""):
        """Undo `members`. Damage raises ValueError."""
        try:
            return Dictionary(*[members[prefix + name] for name in TABLES])
        except (LookupError, TypeError, ValueError, RecursionError) as error:
            raise ValueError("bad dictionary") from error

    def members(self, prefix=""):
        """Arrays for an archive. If `cells` is not compressed there, it is read in place."""
        return {prefix + name: table for name, table in self.tables.items()}

    def __reduce__(self):
        return Dictionary, tuple(self.tables.values())

    def __contains__(self, form):
        cdef WordView view = viewed(form)
        return entry_of(&self.store, &view, 0, view.length, AS_WRITTEN) != 0

    cdef str lemma(self, str form, const Listed* analysis):
        cdef str stem = form[analysis.front_cut : max(len(form) - analysis.back_cut, 0)]
        return stem + <str> self.endings[analysis.ending] or form

    cdef list analyses_in(self, str form, int32_t entry):
        cdef const Listed* row = self.store.analyses
        cdef int32_t i
        return [
            analysis((self.tags[row[i].tag], self.lemma(form, row + i), self.feats[row[i].feats]))
            for i in range(self.store.starts[entry], self.store.starts[entry + 1])
        ]

    def analyses(self, word, bint exact=False):
        """Those of the word as written, or else in lower case, or else with a capital."""
        cdef WordView view = viewed(word)
        cdef int32_t entry
        cdef int capitals
        for capitals in range(1 if exact else 3):
            entry = entry_of(&self.store, &view, 0, view.length, <Capitals> capitals)
            if entry:
                return self.analyses_in(respelled(str(word), <Capitals> capitals), entry)
        return []

    def tags_of(self, word, bint exact=False):
        """Those of the `analyses`."""
        cdef WordView view = viewed(word)
        cdef int32_t i, entry = 0
        cdef int capitals
        for capitals in range(1 if exact else 3):
            entry = entry or entry_of(&self.store, &view, 0, view.length, <Capitals> capitals)
        return {
            self.tags[self.store.analyses[i].tag]
            for i in range(self.store.starts[entry], self.store.starts[entry + 1])
        }

    def tags_with_feats(self):
        """Each pair that some form has."""
        pairs = set(zip(*self.tables["analyses"].T[:2].tolist()))
        return sorted([(self.tags[tag], self.feats[feats]) for tag, feats in pairs])

    def tag_bits(self, word, bint opening=False):
        """The tags as bits. The `opening` word of a sentence has those of its lower case too."""
        cdef WordView view = viewed(word)
        if opening:
            view.style = OPENING
        return word_tag_bits(&self.store, &view)

    def cost(self, form):
        cdef WordView view = viewed(form)
        return self.store.costs[entry_of(&self.store, &view, 0, view.length, AS_WRITTEN)]

    def ends(self, text, Py_ssize_t start=0):
        """Where each listed form ends that starts at this place of the text."""
        cdef WordView view = viewed(text)
        cdef uint32_t state = self.store.root
        cdef list ends = []
        cdef Py_ssize_t at
        for at in range(max(start, 0), view.length):
            state = step(&self.store, state, letter_at(&view, at))
            if not state:
                break
            if entry_at(&self.store, state):
                ends.append(at + 1)
        return ends

    def forms(self):
        """All of them, in the order of their code points."""
        cdef list pending = [("", self.store.root)]
        cdef uint32_t state, arc
        while pending:
            form, state = pending.pop()
            if entry_at(&self.store, state):
                yield form
            for arc in range(state + low_field(&self.store, state), state, -1):
                letter = chr(low_field(&self.store, arc))
                pending.append((form + letter, high_field(&self.store, arc)))

    def rows(self):
        """Each (form, tag, lemma, features)."""
        for form in self.forms():
            for found in self.analyses(form, True):
                yield (form, *found)


cdef require(condition):
    if not condition:
        raise ValueError("bad dictionary")


cdef WordView viewed(word) except *:
    cdef WordView view
    if not PyUnicode_Check(word):
        raise TypeError(f"words must be strings, not {type(word).__name__}")
    view_word(&view, word)
    return view


cdef str respelled(str word, Capitals capitals):
    if capitals == AS_WRITTEN:
        return word
    # Unlike `lowered`, Python gives İ two letters.
    word = word.replace("İ", "i").lower()
    return word if capitals == LOWERED else word[:1].upper() + word[1:]


cdef list checked_names(names):
    require(names.dtype == np.uint8)
    lists = json.loads(names.tobytes())
    require(type(lists) is list and len(lists) == 3)
    for strings in lists:
        require(type(strings) is list and set(map(type, strings)) <= {str})
    require(all(lists[0]) and all(lists[1]))
    return lists


cdef list bits_of(list tags):
    cdef Py_ssize_t first = len(UNIVERSAL_TAGS)
    return [
        1ULL << <int> (
            UNIVERSAL_TAGS.index(tag) if tag in UNIVERSAL_TAGS else first + n % (64 - first)
        )
        for n, tag in enumerate(tags)
    ]


cdef Py_ssize_t find_root(Store* store, Py_ssize_t cell_count, Py_ssize_t entry_count) except -1:
    """Check every state on the way to the last, and give the number of forms."""
    cdef uint32_t[::1] reached = np.zeros(cell_count, np.uint32)  # the forms from each state
    cdef Py_ssize_t state = 1, arc, stop, target, total = 0
    cdef int32_t letter
    require(cell_count < 1 << 27 and not low_field(store, 0) and not high_field(store, 0))
    while state < cell_count:
        stop, total, letter = state + 1 + low_field(store, state), entry_at(store, state) != 0, -1
        if stop > cell_count or entry_at(store, state) >= entry_count:
            require(False)
        for arc in range(state + 1, stop):
            target = high_field(store, arc)
            if target >= state or not reached[target] or <int32_t> low_field(store, arc) <= letter:
                require(False)
            letter, total = low_field(store, arc), total + reached[target]
        if total > MOST_FORMS or letter > LAST_LETTER:
            require(False)
        reached[state], store.root, state = total, state, stop
    return total


def shared_start(str first, str second):
    """The number of letters that both start with."""
    cdef Py_ssize_t count = 0, most = min(len(first), len(second))
    while count < most and first[count] == second[count]:
        count += 1
    return count
