"""A sentence as a row of *units*, which are never cut.

A unit is a character with its marks, a number, a Latin word, an address, an emoji or a space.
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from hmmtag.tokens.keys cimport Slot
from hmmtag.tokens.words cimport PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ

cdef enum:  # as in `_characters.Kind`
    SPACE = 1
    ALONE, FOREIGN, DIGIT, SYMBOL, LETTER
    LEADER = 11
    MARK, HIDDEN

cdef enum:
    GRAM = 3  # units in the longest n-gram
    PADDING = 1 + GRAM  # one space stands before the units of the text, and the others after


cdef struct Unit:
    int32_t first  # of its letters; the next unit's is one past the last
    int32_t start, end  # in the sentence
    uint32_t symbol  # what an n-gram sees: all numbers have the same, and so have all Latin words
    uint32_t kind
    int32_t limit  # the first gap after it that must be cut; gap g is the one before unit g
    uint32_t states[2]  # of the dictionary, after one letter and after two
    uint64_t keys[GRAM]  # of the n-grams that start here
    const Slot* slots[GRAM]


cdef inline int read_units(
    str text, Unit* units, uint32_t* letters, uint8_t* kinds, tuple rules
) except -1:
    """Fill `units` and their visible `letters`, and give one past the last unit of the text.

    `kinds` remembers each character's kind, and `rules` are from `_characters.unit_rules`.
    """
    cdef const void* data = PyUnicode_DATA(text)
    cdef int width = PyUnicode_KIND(text), letter_count = 0, count = 1, kind, i
    cdef Py_ssize_t stop, at = 0, end = len(text)
    cdef uint32_t letter
    cdef bint is_led = False
    cdef Unit* unit = units
    kind_of, match_whole, kind_named = rules
    unit.first, unit.kind, unit.symbol = 0, SPACE, SPACE
    while at < end:
        letter, stop = PyUnicode_READ(width, data, at), at + 1
        if not kinds[letter]:
            kinds[letter] = kind_of(chr(letter))
        kind = kinds[letter]
        if kind <= SYMBOL and kind != ALONE and (whole := match_whole(text, at)):
            kind, stop = kind_named[whole.lastgroup], whole.end()
            if kind == HIDDEN:
                at = stop
                continue
            if kind != ALONE:
                letter = kind
        if 0xFF01 <= letter <= 0xFF5E:  # the full-width form of an ASCII character
            letter -= 0xFEE0
        if (kind == MARK and unit.kind != SPACE) or (is_led and kind == LETTER):
            unit.symbol = unit.symbol * 0x01000193U + letter
        else:
            unit, count = units + count, count + 1
            unit.first, unit.start, unit.kind, unit.symbol = letter_count, at, kind, letter
        is_led, unit.end = kind == LEADER, stop
        while at < stop:
            letters[letter_count] = PyUnicode_READ(width, data, at)
            letter_count, at = letter_count + 1, at + 1
    letters[letter_count] = 0
    for i in range(count, count + GRAM):
        units[i].first, units[i].kind, units[i].symbol = letter_count, SPACE, SPACE
    for i in range(count - 1, -1, -1):
        kind = min(units[i].kind, units[i + 1].kind)
        units[i].limit = i + 1 if kind <= ALONE else units[i + 1].limit
    return count
