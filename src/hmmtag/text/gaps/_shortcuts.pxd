"""Tables that spare the first two steps into a dictionary, each among thousands of letters."""

from libc.stdint cimport int32_t, uint32_t, uint64_t

from hmmtag.dictionary.store cimport (
    CELL_SIZE, Dictionary, Store, high_field, low_field, step, tag_bits,
)
from hmmtag.text.gaps._units cimport Unit
from hmmtag.tokens.keys cimport cache_aligned, table_bits
from hmmtag.tokens.prefetching cimport prefetch

cdef enum:
    LETTERS = 0x10000  # the others are rare, and take the long way
    MOST_PAIRS = 1 << 21


cdef struct Pair:
    uint32_t letters, state  # the state is 0 in an empty slot


cdef struct Shortcuts:
    const Store* store
    uint32_t* firsts  # the state after each letter
    Pair* pairs  # a hash table, or NULL if it would be too large
    int bits
    uint64_t* tags  # of each entry


cdef inline Pair* _home(const Shortcuts* shortcuts, uint32_t letters) noexcept:
    return shortcuts.pairs + (letters * 0x9E3779B97F4A7C15ULL >> (64 - shortcuts.bits))


cdef inline Pair* _find(const Shortcuts* shortcuts, uint32_t letters) noexcept:
    cdef Pair* pair = _home(shortcuts, letters)
    while (pair.letters != letters) & (pair.state != 0):
        pair = shortcuts.pairs + (pair + 1 - shortcuts.pairs & (1 << shortcuts.bits) - 1)
    return pair


cdef inline Shortcuts make_shortcuts(Dictionary dictionary, list memory) except *:
    cdef const Store* store = &dictionary.store
    cdef Shortcuts made = Shortcuts(store, NULL, NULL, 0, NULL)
    cdef uint32_t first, second, state, arc
    cdef int32_t entry, entry_count = len(dictionary.tables["costs"])
    cdef Py_ssize_t count = 0
    made.tags = <uint64_t*> cache_aligned(entry_count * sizeof(uint64_t), memory)
    for entry in range(entry_count):
        made.tags[entry] = tag_bits(store, entry)
    made.firsts = <uint32_t*> cache_aligned(LETTERS * sizeof(uint32_t), memory)
    for first in range(LETTERS):
        made.firsts[first] = state = step(store, store.root, first)
        count += low_field(store, state) if state else 0
    if count > MOST_PAIRS:
        return made
    made.bits = table_bits(count)
    made.pairs = <Pair*> cache_aligned(sizeof(Pair) << made.bits, memory)
    for first in range(LETTERS):
        state = made.firsts[first]
        for arc in range(state + 1, state + 1 + low_field(store, state) if state else 0):
            if (second := low_field(store, arc)) < LETTERS:
                second |= first << 16
                _find(&made, second)[0] = Pair(second, high_field(store, arc))
    return made


cdef inline void start_words(
    const Shortcuts* shortcuts, Unit* units, const uint32_t* letters, int count
) noexcept:
    """Give each unit its `states`."""
    cdef const uint32_t* own
    cdef uint32_t* states
    cdef int i
    for i in range(1, count if shortcuts.pairs else 0):
        prefetch(_home(shortcuts, letters[units[i].first] << 16 | letters[units[i].first + 1]))
    for i in range(1, count):
        own, states = letters + units[i].first, units[i].states
        if shortcuts.pairs and own[0] | own[1] < LETTERS:
            states[0] = shortcuts.firsts[own[0]]
            states[1] = _find(shortcuts, own[0] << 16 | own[1]).state
        else:
            states[0] = step(shortcuts.store, shortcuts.store.root, own[0])
            states[1] = step(shortcuts.store, states[0], own[1]) if states[0] else 0
        prefetch(shortcuts.store.cells + CELL_SIZE * <size_t> states[0])
        prefetch(shortcuts.store.cells + CELL_SIZE * <size_t> states[1])
