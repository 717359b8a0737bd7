# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Carries sentences from Python through a `Workspace`, a batch at a time, and the results back."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.tuple cimport PyTuple_GET_ITEM

from hmmtag.decode._workspace cimport Setup, Workspace, exact_string, listed
from hmmtag.tokens.prefetching cimport prefetch_sentences
from hmmtag.tokens.tuples cimport PyGC_Disable, PyGC_Enable, new_tuple, put

from hmmtag.decode._analysis import Analysis

cdef enum:
    # Enough words to make releasing the GIL worthwhile, and few enough to stay in the cache.
    BATCH_WORDS = 1024
    RECENT_ROWS = 4096


@cython.final
cdef class Decoder:
    """Threads can share it. Between calls it keeps one empty workspace, which spares making one."""

    cdef Setup setup
    cdef Workspace spare

    def __init__(self, Setup setup not None):
        self.setup = setup

    cdef Workspace _borrow(self):
        cdef Workspace work = self.spare
        self.spare = None
        return Workspace(self.setup) if work is None else work

    def predict(self, sentences):
        cdef Workspace work = self._borrow()
        cdef list results = []
        cdef Py_ssize_t number
        for number, sentence in enumerate(sentences):
            prefetch_sentences(sentences, number)
            work.add(sentence)
            if work.word_count >= BATCH_WORDS:
                _flush_tags(work, results)
                PyErr_CheckSignals()
        _flush_tags(work, results)
        if work.is_small():
            self.spare = work
        return results

    def confidences(
        self, list sentences not None, dict fixed not None, type kind not None, dict known not None
    ):
        """The tags, and a `kind` for each word: a named tuple like `Confidence`.

        `fixed` is for the first sentence, as in `analyse`. `known` has canonical words.
        """
        if not issubclass(kind, tuple):
            raise TypeError("confidences are tuples")
        cdef Workspace work = self._borrow()
        cdef list tags = [], found = [], held = []
        cdef list recent = [None] * (RECENT_ROWS if len(sentences) > 1 else 1)
        cdef Py_ssize_t number, index
        for number in range(len(sentences)):
            prefetch_sentences(sentences, number)
            held.append(listed(sentences[number]))
            work.add(held[len(held) - 1])
            if not number:
                _fix(work, fixed)
            if work.word_count >= BATCH_WORDS or number + 1 == len(sentences):
                for index in range(work.sentence_count):
                    found.append(_confidences(work, index, held[index], kind, known, recent))
                    tags.append(work.tag_names(work.starts[index], work.starts[index + 1]))
                work.clear()
                held.clear()
                PyErr_CheckSignals()
        if work.is_small():
            self.spare = work
        return tags, found

    def analyse(self, words, dict fixed not None):
        """`fixed` maps positions to packed tag numbers."""
        cdef Workspace work = Workspace(self.setup)
        work.add(words)
        _fix(work, fixed)
        return Analysis(work)


cdef int _fix(Workspace work, dict fixed) except -1:
    cdef Py_ssize_t position
    for position, tags in fixed.items():
        if not 0 <= position < work.word_count:
            raise IndexError(position)
        work.allow(position, tags)
    return 0


cdef int _flush_tags(Workspace work, list results) except -1:
    """Decode the sentences, append their tags to `results`, and start afresh."""
    cdef Py_ssize_t i
    with nogil:
        work.tag_all()
    # These lists hold no cycles, and would set off a search for some every few hundred.
    cdef bint was_collecting = PyGC_Disable()
    try:
        for i in range(work.sentence_count):
            results.append(work.tag_names(work.starts[i], work.starts[i + 1]))
    finally:
        if was_collecting:
            PyGC_Enable()
    return work.clear()


cdef list _confidences(
    Workspace work, Py_ssize_t index, list words, type kind, dict known, list recent
):
    """`recent` holds rows that had no alternative, by their word's address. Most come again."""
    with nogil:
        work.analyse(index)
        work.paths.sum_over()
    cdef const Py_ssize_t* starts = work.lattice.cell_starts
    cdef Py_ssize_t i, cell, place, first = work.starts[index]
    cdef double own, probability
    cdef list found = [], others = []
    cdef tuple names = work.setup.tags
    cdef int tag
    cdef bint is_seen
    for i in range(work.lattice.length):
        tag, own = work.tags[first + i], 0
        for cell in range(starts[i + 1], starts[i + 2]):
            probability = min(work.paths.posteriors[cell], 1.0)
            if work.lattice.cells[cell].tag == tag:
                own = probability
            elif probability > 0:
                place = len(others)
                while place and <double> (<tuple> others[place - 1])[1] < probability:
                    place -= 1
                others.insert(place, (names[work.lattice.cells[cell].tag], probability))
        word = words[i]
        place = (<size_t> <void*> word >> 4) * 0x9E3779B1U >> 16 & (len(recent) - 1)
        row = recent[place]
        is_seen = row is not None and _field(row, 0) is word
        if is_seen and own == 1 and not others and _field(row, 1) is names[tag]:
            found.append(row)
            continue
        unknown = _field(row, 4) if is_seen else exact_string(work.tokens[first + i]) not in known
        row = new_tuple(kind, 5)
        put(row, 0, word)
        put(row, 1, names[tag])
        put(row, 2, own)
        put(row, 3, tuple(others))
        put(row, 4, unknown)
        found.append(row)
        if others:
            others = []
        elif own == 1:
            recent[place] = row
    return found


cdef inline object _field(row, Py_ssize_t place):
    return <object> PyTuple_GET_ITEM(row, place)
