# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""How the network sees a word: as a row of the listed words or as features, and a case.

The features are of its spelling, and of its analyses in a dictionary.
Tagging inlines the functions of `inputs.pxd`. This module offers the same ones to teaching, so
that the two cannot disagree. Model files hold their keys, so they never change.
"""

cimport cython

from hmmtag.tokens.buffers cimport release, reserve
from hmmtag.tokens.keys cimport KeyIndex, kept
from hmmtag.tokens.words cimport PyUnicode_IS_ASCII, canonical, hash_sentence, view_word
from hmmtag.tokens.prefetching cimport prefetch_sentences

import numpy as np

from hmmtag.tokens.words import word_keys


@cython.final
cdef class DictionaryKeys:
    """A dictionary as the network sees it: by names, since a rebuilt one has other numbers."""

    def __cinit__(self, Dictionary dictionary not None):
        self.dictionary, self.memory = dictionary, []
        self.tags = <const uint64_t*> kept(word_keys(dictionary.tags)[0], np.uint64, self.memory)
        self.feats = <const uint64_t*> kept(word_keys(dictionary.feats)[0], np.uint64, self.memory)


@cython.final
cdef class HashedWords:
    """The words of some sentences, end to end. Each method gives a row for each word."""

    def __cinit__(self, sentences):
        cdef Py_ssize_t i, end, number
        self.tokens = []
        for number, sentence in enumerate(sentences):
            prefetch_sentences(sentences, number)
            self.tokens.extend(sentence)
            end = len(self.tokens)
            self.words = <WordView*> reserve(&self.buffer, end * sizeof(WordView))
            for i in range(self.count, end):
                token = self.tokens[i]
                if not isinstance(token, str):
                    raise TypeError(f"words are strings, but one is {token!r:.40}.")
                if not PyUnicode_IS_ASCII(token):
                    token = self.tokens[i] = canonical(str.__str__(token), True)
                view_word(self.words + i, token)
            hash_sentence(self.words + self.count, end - self.count)
            self.count = end

    def __dealloc__(self):
        release(&self.buffer, 1)

    def rows(self, KeyIndex listed not None):
        cdef long long[::1] rows = np.empty(self.count, np.longlong)
        cdef Py_ssize_t i
        for i in range(self.count):
            rows[i] = listed_row(&listed.table, self.words + i)
        return np.asarray(rows, np.int64)

    def cases(self):
        cdef long long[::1] cases = np.empty(self.count, np.longlong)
        cdef Py_ssize_t i
        for i in range(self.count):
            cases[i] = case_row(self.words + i)
        return np.asarray(cases, np.int64)

    def feature_keys(self, DictionaryKeys dictionary=None):
        cdef uint64_t[:, ::1] keys = np.empty((self.count, FEATURE_COUNT), np.uint64)
        cdef Py_ssize_t i
        cdef const WordView* word
        for i in range(self.count):
            word = self.words + i
            feature_keys(dictionary, &word, 1, &keys[i, 0])
        return np.asarray(keys)

    def correction_keys(self):
        cdef uint64_t[:, ::1] keys = np.empty((self.count, CORRECTION_KEYS), np.uint64)
        cdef Py_ssize_t i
        for i in range(self.count):
            correction_keys(
                self.words + i, i + 1 == self.count or self.words[i + 1].is_first, &keys[i, 0]
            )
        return np.asarray(keys)


def pair_correction_keys(const uint64_t[::1] firsts, const uint64_t[::1] seconds):
    """For pairs of words' keys: the key that corrects the second word, and that for the first."""
    if firsts.shape[0] != seconds.shape[0]:
        raise ValueError("each pair needs two keys")
    cdef uint64_t[:, ::1] keys = np.empty((2, firsts.shape[0]), np.uint64)
    cdef Py_ssize_t i
    for i in range(firsts.shape[0]):
        keys[0, i], keys[1, i] = pair_key(firsts[i], seconds[i]), before_key(firsts[i], seconds[i])
    return np.asarray(keys)
