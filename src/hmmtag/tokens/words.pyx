# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Turns words and tagged sentences into numbers.

A word has three 64-bit keys: of its letters, of its letters in lower case, and of the class that
it shares with other rare words. `words.pxd` has the loops that other compiled modules inline.
"""

from cpython.mem cimport PyMem_Free, PyMem_Realloc

from unicodedata import normalize

import numpy as np

EDGE_WORD_KEY = int(EDGE_KEY)


cpdef str canonical(str word, bint fold_apostrophes):
    """The spelling under which a model knows a word."""
    if PyUnicode_IS_ASCII(word):
        return word
    if len(word) <= 200:  # on a heap of accents, normalising takes quadratic time
        word = normalize("NFC", word)
    return word.replace("’", "'") if fold_apostrophes else word


def word_keys(list words):
    """The key of each word, of its lower-case form and of its class, as three rows."""
    keys = np.empty((3, len(words)), np.uint64)
    cdef uint64_t[:, ::1] key = keys
    cdef WordView word
    cdef Shape shape
    cdef Py_ssize_t i
    for i in range(len(words)):
        view_word(&word, words[i])
        set_keys(&word)
        shape = shape_of(&word)
        key[0, i], key[1, i], key[2, i] = word.key, word.lower_key, class_key(&word, &shape)
    return keys


def number_tokens(list sentences):
    """The distinct words, the distinct tags, and a row of (word, style, tag) for each token.

    Each sentence is a list of (word, tag).
    """
    sentences = [tuple(sentence) for sentence in sentences]
    tokens = np.empty((sum(map(len, sentences)), 3), np.int64)
    cdef long long[:, ::1] token = tokens
    cdef dict word_numbers = {}, tag_numbers = {}
    cdef WordView* words = NULL
    cdef Py_ssize_t i, count, capacity = 0, at = 0
    cdef tuple pairs
    try:
        for pairs in sentences:
            count = len(pairs)
            if count > capacity:
                words, capacity = _resized(words, 2 * count), 2 * count
            for i in range(count):
                word, tag = _checked_pair(pairs[i])
                view_word(words + i, word)
                token[at + i, 0] = _number(word_numbers, word)
                token[at + i, 2] = _number(tag_numbers, tag)
            set_styles(words, count)
            for i in range(count):
                token[at + i, 1] = words[i].style
            at += count
    finally:
        PyMem_Free(words)
    return list(map(str, word_numbers)), list(map(str, tag_numbers)), tokens


cdef WordView* _resized(WordView* words, Py_ssize_t count) except NULL:
    words = <WordView*> PyMem_Realloc(words, count * sizeof(WordView))
    if words == NULL:
        raise MemoryError
    return words


cdef inline Py_ssize_t _number(dict numbers, text) except -1:
    number = numbers.get(text)
    if number is None:
        number = numbers[text] = len(numbers)
    return number


cdef inline tuple _checked_pair(item):
    cdef tuple pair
    if isinstance(item, (tuple, list)):
        pair = item if type(item) is tuple else tuple(item)
        if len(pair) == 2 and isinstance(pair[0], str) and isinstance(pair[1], str):
            return pair
    raise TypeError(
        "train() takes sentences that are lists of (word, tag) strings, but one holds "
        f"{item!r:.60}. For a single sentence call train([sentence]); for a file, "
        "train(read_corpus(path))."
    )
