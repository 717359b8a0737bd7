# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""The loops over the characters of raw text: finding its runs, and looking for rare characters.

`classes` holds the class of each character below U+10000. It only saves time.
"""

from cpython.unicode cimport (
    Py_UNICODE_ISSPACE,
    PyUnicode_1BYTE_KIND,
    PyUnicode_2BYTE_KIND,
    PyUnicode_4BYTE_KIND,
    PyUnicode_DATA,
    PyUnicode_KIND,
    PyUnicode_READ,
)
from libc.string cimport memset

from hmmtag.text._characters import JOINER, MARK, shape_of

cdef unsigned char[0x10000] classes  # 0 until the character has been met


cdef int classify(Py_UCS4 character) except 0:
    if Py_UNICODE_ISSPACE(character):
        return SPACE
    if "0" <= character <= "9":
        return DIGIT
    if character in "²³\u20e3":  # letters in a shape, but with rules of their own
        return OTHER
    if shape_of(character) in (MARK, JOINER):
        return ACCENT
    return LETTER if shape_of(character).isalpha() else OTHER


cdef inline int _class_of(Py_UCS4 character) except 0:
    cdef unsigned int code = character
    if code >= 0x10000:
        return OTHER
    if not classes[code]:
        classes[code] = classify(character)
    return classes[code]


cdef int class_of(Py_UCS4 character) except 0:
    return _class_of(character)


cdef int find_runs(str text, Py_ssize_t start, Run* runs, int most) except -1:
    """Write up to `most` runs from `start` on, and count them."""
    cdef void* data = PyUnicode_DATA(text)
    if PyUnicode_KIND(text) == PyUnicode_1BYTE_KIND:
        return _find_runs(PyUnicode_1BYTE_KIND, data, start, len(text), runs, most)
    if PyUnicode_KIND(text) == PyUnicode_2BYTE_KIND:
        return _find_runs(PyUnicode_2BYTE_KIND, data, start, len(text), runs, most)
    return _find_runs(PyUnicode_4BYTE_KIND, data, start, len(text), runs, most)


cdef inline int _find_runs(
    int kind, void* data, Py_ssize_t index, Py_ssize_t length, Run* runs, int most
) except -1:
    cdef Py_ssize_t start
    cdef uint32_t character, code
    cdef int found, seen, count = 0
    while index < length and count < most:
        start, seen, code = index, 0, 0
        while index < length:
            character = PyUnicode_READ(kind, data, index)
            found = _class_of(character)
            if found == SPACE:
                break
            code += (32 * code + character) & -<uint32_t>(found != OTHER)
            seen |= found
            index += 1
        runs[count] = Run(start, index, seen, code)
        count += index > start
        index += 1
    return count


def contains_any(str text not None, str wanted not None):
    """In one pass. On text beyond Latin-1, `in` takes longer than this for each character."""
    cdef unsigned char[0x2000] is_wanted  # a bit for each character below U+10000
    cdef uint32_t character, found = 0
    cdef Py_ssize_t index
    if PyUnicode_KIND(text) != PyUnicode_2BYTE_KIND:
        return any([one in text for one in wanted])
    memset(is_wanted, 0, sizeof(is_wanted))
    for index in range(len(wanted)):
        character = <Py_UCS4>wanted[index]
        if character < 0x10000:
            is_wanted[character >> 3] |= 1 << (character & 7)
    for index in range(len(text)):
        character = PyUnicode_READ(PyUnicode_2BYTE_KIND, PyUnicode_DATA(text), index)
        found |= is_wanted[character >> 3] >> (character & 7)
    return <bint>(found & 1)
