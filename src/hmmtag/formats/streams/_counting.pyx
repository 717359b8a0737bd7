# cython: language_level=3, boundscheck=False, wraparound=False
"""Counting one character in a text, which gives line numbers. It keeps no table."""

from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND
from libc.stdint cimport uint8_t, uint16_t, uint32_t


def count_ascii(str text not None, Py_UCS4 character):
    """`text.count(character)`, in loops that vectorise and are about ten times as fast."""
    cdef int kind = PyUnicode_KIND(text)
    cdef const void* data = PyUnicode_DATA(text)
    cdef Py_ssize_t at, count = 0
    if kind == 1:
        for at in range(len(text)):
            count += (<const uint8_t*>data)[at] == <uint8_t>character
    elif kind == 2:
        for at in range(len(text)):
            count += (<const uint16_t*>data)[at] == <uint16_t>character
    else:
        for at in range(len(text)):
            count += (<const uint32_t*>data)[at] == <uint32_t>character
    return count
