"""Looks words up without the GIL. `store.pyx` describes the tables."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from hmmtag.tokens.prefetching cimport prefetch
from hmmtag.tokens.words cimport CAPITAL, PLAIN, SMALL, WordView, classify, letter_at, lowered

cdef extern from "Python.h":
    uint32_t Py_UNICODE_TOUPPER(uint32_t letter) noexcept nogil

cdef enum:
    CELL_SIZE = 6
    LETTER_BITS = 21

cdef enum Capitals:
    AS_WRITTEN, LOWERED, CAPITALISED


# One analysis of a form. The lemma is the form, cut at both ends, and then the ending.
cdef struct Listed:
    int32_t tag, feats, front_cut, back_cut, ending


cdef struct Store:
    const uint8_t* cells
    uint32_t root
    const int32_t* starts  # entry e has analyses[starts[e]:starts[e + 1]]
    const uint8_t* costs  # of each entry
    const Listed* analyses
    const uint64_t* bits  # of each tag


cdef struct Walk:
    const WordView* word
    int32_t* entry  # where the result goes
    uint32_t state
    Capitals capitals


@cython.final
cdef class Dictionary:
    cdef Store store
    cdef readonly list tags, feats
    cdef readonly Py_ssize_t form_count
    cdef dict tag_numbers
    cdef list endings
    cdef dict tables
    cdef tuple memory

    cdef str lemma(self, str form, const Listed* analysis)
    cdef list analyses_in(self, str form, int32_t entry)


cdef str respelled(str word, Capitals capitals)


cdef inline uint32_t low_field(const Store* store, size_t cell) noexcept nogil:
    cdef const uint8_t* at = store.cells + CELL_SIZE * cell
    return (at[0] | at[1] << 8 | at[2] << 16 | <uint32_t> at[3] << 24) & ((1 << LETTER_BITS) - 1)


cdef inline uint32_t high_field(const Store* store, size_t cell) noexcept nogil:
    cdef const uint8_t* at = store.cells + CELL_SIZE * cell + 2
    return (at[0] | at[1] << 8 | at[2] << 16 | <uint32_t> at[3] << 24) >> (LETTER_BITS - 16)


cdef inline uint32_t step(const Store* store, uint32_t state, uint32_t letter) noexcept nogil:
    """The state after one more letter, or 0 if no listed form goes on so."""
    cdef uint32_t half, count = low_field(store, state), arc = state + 1
    if not count:
        return 0
    while count > 1:
        half = count >> 1
        arc += half * (low_field(store, arc + half) <= letter)
        count -= half
    return high_field(store, arc) if low_field(store, arc) == letter else 0


cdef inline int32_t entry_at(const Store* store, uint32_t state) noexcept nogil:
    """The entry of the form that ends in this state, or 0 if none does."""
    return high_field(store, state)


cdef inline uint32_t cased(uint32_t letter, bint is_first, Capitals capitals) noexcept nogil:
    if capitals == AS_WRITTEN:
        return letter
    return Py_UNICODE_TOUPPER(letter) if capitals == CAPITALISED and is_first else lowered(letter)


cdef inline int32_t entry_of(
    const Store* store, const WordView* word, Py_ssize_t start, Py_ssize_t stop, Capitals capitals
) noexcept nogil:
    cdef uint32_t state = store.root
    cdef Py_ssize_t i
    for i in range(start, stop):
        state = step(store, state, cased(letter_at(word, i), i == start, capitals))
        if not state:
            return 0
    return entry_at(store, state)


cdef inline void find_entries(const Store* store, Walk* walks, Py_ssize_t count) noexcept nogil:
    """`entry_of` for many words. They take a step each in turn, so that none waits for memory."""
    cdef Py_ssize_t k, left, i = 0
    cdef uint32_t letter
    cdef Walk walk
    while count:
        left = 0
        for k in range(count):
            walk = walks[k]
            walk.state = walk.state if i else store.root
            if i == walk.word.length:
                walk.entry[0] = entry_at(store, walk.state)
                continue
            letter = cased(letter_at(walk.word, i), i == 0, walk.capitals)
            walk.state = step(store, walk.state, letter)
            prefetch(store.cells + CELL_SIZE * walk.state)
            walk.entry[0], walks[left] = 0, walk
            left += walk.state != 0
        count, i = left, i + 1


cdef inline int32_t nearest_entry(
    const Store* store, const WordView* word, Py_ssize_t start, Py_ssize_t stop
) noexcept nogil:
    """The entry of these letters as written, or else in lower case, or else with a capital."""
    cdef int32_t entry = entry_of(store, word, start, stop, AS_WRITTEN)
    if entry or start >= stop:
        return entry
    cdef int first = classify(letter_at(word, start))
    if first == CAPITAL:
        entry = entry_of(store, word, start, stop, LOWERED)
    if not entry and (first == CAPITAL or first == SMALL):
        entry = entry_of(store, word, start, stop, CAPITALISED)
    return entry


cdef inline bint has_tag(const Store* store, int32_t entry, int32_t tag) noexcept nogil:
    cdef int32_t i
    for i in range(store.starts[entry], store.starts[entry + 1]):
        if store.analyses[i].tag == tag:
            return True
    return False


cdef inline uint64_t tag_bits(const Store* store, int32_t entry) noexcept nogil:
    """An entry's set of tags. A universal tag has the same bit in every dictionary."""
    cdef uint64_t bits = 0
    cdef int32_t i
    for i in range(store.starts[entry], store.starts[entry + 1]):
        bits |= store.bits[store.analyses[i].tag]
    return bits


cdef inline uint64_t word_tag_bits(const Store* store, const WordView* word) noexcept nogil:
    """A word's set of tags, with those of its lower case where its capital says nothing."""
    cdef uint64_t bits = tag_bits(store, nearest_entry(store, word, 0, word.length))
    if word.style != PLAIN and word.initial == CAPITAL:
        bits |= tag_bits(store, entry_of(store, word, 0, word.length, LOWERED))
    return bits
