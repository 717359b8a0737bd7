# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Carries sentences from Python to the lattice, and the results back.

A `Workspace` holds about 2,000 words as pointers into their strings, with the tags that each may
take and the tag that it gets. A scorer and the lattice then go through them without the GIL.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.list cimport PyList_GET_ITEM, PyList_GET_SIZE, PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF
from libc.math cimport INFINITY, exp
from libc.stdint cimport int32_t

from hmmtag.decode._lattice cimport Lattice, TransitionTable
from hmmtag.decode._paths cimport Paths
from hmmtag.model.buffers cimport Buffer, release, reserve
from hmmtag.model.keys cimport prefetch
from hmmtag.model.scoring.scorer cimport IMPOSSIBLE, Allowed, Candidates, Scorer, Sentences
from hmmtag.model.words cimport Word, canonical, letter_at, looks_odd, view_word

from collections.abc import Iterable

from hmmtag.limits import MAX_TOKEN_LENGTH
from hmmtag.errors import HmmtagError

cdef extern from "Python.h":
    int PyGC_Disable()
    int PyGC_Enable()

DECODERS = ("viterbi", "greedy", "column-max", "posterior")

cdef enum Method:
    VITERBI, GREEDY, COLUMN_MAX, POSTERIOR

cdef enum:
    WORDS, ALLOWED, TAGS, STARTS, BUFFER_COUNT

cdef enum:
    # Enough words to make releasing the GIL worthwhile, and few enough to stay in the cache.
    BATCH_WORDS = 2048
    LOOKAHEAD = 2  # sentences between asking for their strings and reading them

cdef Py_ssize_t LONGEST_TOKEN = MAX_TOKEN_LENGTH
cdef object _new_tuple = tuple.__new__


@cython.final
cdef class Decoder:
    """A model, and the choices of how to search it. `lexicon` maps words to packed tag numbers.

    `stand_in` is None, or gives an odd word the word to score in its place and any packed tags.
    For the word before a negation, it is also given the negation.
    """

    cdef Scorer scorer
    cdef TransitionTable transitions
    cdef tuple tags
    cdef Method method
    cdef Py_ssize_t beam
    cdef dict lexicon
    cdef object stand_in
    cdef double sharpness

    def __init__(
        self, Scorer scorer not None, TransitionTable transitions not None, tuple tags,
        double sharpness, str method, Py_ssize_t beam, dict lexicon, stand_in,
    ):
        self.scorer, self.transitions, self.tags = scorer, transitions, tags
        self.method, self.beam = DECODERS.index(method), beam
        self.lexicon, self.stand_in = lexicon or None, stand_in
        self.sharpness = sharpness * scorer.unit

    def predict(self, sentences):
        cdef Workspace work = Workspace(self)
        cdef list results = []
        cdef list upcoming = sentences if type(sentences) is list else []
        cdef Py_ssize_t ahead = LOOKAHEAD
        for sentence in sentences:
            if ahead < len(upcoming):
                _fetch_words(upcoming[ahead])
            ahead += 1
            work.add(sentence)
            if work.word_count >= BATCH_WORDS:
                work.flush(results)
                PyErr_CheckSignals()
        work.flush(results)
        return results

    def analyse(self, words, dict fixed):
        """`fixed` maps positions to packed tag numbers."""
        cdef Workspace work = Workspace(self)
        cdef Py_ssize_t position
        work.add(words)
        for position, tags in fixed.items():
            if not 0 <= position < work.word_count:
                raise IndexError(position)
            work.allow(position, tags)
        return Analysis(work)


cdef inline void _fetch_words(sentence) noexcept:
    cdef Py_ssize_t i
    if type(sentence) is list:
        for i in range(PyList_GET_SIZE(sentence)):
            prefetch(PyList_GET_ITEM(sentence, i))
            prefetch(<char*> PyList_GET_ITEM(sentence, i) + 56)  # about where its letters are


cpdef list listed(items):
    """The items of a sentence or of a batch, which a string is often mistaken for."""
    if type(items) is list:
        return list(items)
    if isinstance(items, (str, bytes)) or not isinstance(items, Iterable):
        raise TypeError(
            f"expected a list, but found {items!r:.40}. Call tag_text(text) for running text, "
            "tag(words) for one sentence, or tag_sents(sentences) for many."
        )
    return list(items)


cdef inline bint _is_canonical(const Word* word) noexcept:
    """Nothing below U+0300 changes when it is normalised."""
    cdef Py_ssize_t i
    for i in range(word.length):
        if letter_at(word, i) >= 0x300:
            return False
    return True


cdef inline bint _looks_recast(const Word* word) noexcept:
    """Whether it may have a ligature, have another mark for an apostrophe, or be a negation."""
    cdef Py_ssize_t i
    if word.is_ascii:
        return word.length > 1 and (
            letter_at(word, 0) == c"`" or letter_at(word, 1) == c"`" or _may_be_negation(word)
        )
    for i in range(word.length):
        if letter_at(word, i) == 0xB4 or 0xFB00 <= letter_at(word, i) <= 0xFB06:
            return True
    return False


cdef inline bint _may_be_negation(const Word* word) noexcept:
    """Whether it is like "n't" or "'t", with any mark for its apostrophe."""
    return (
        word.length > 1
        and letter_at(word, word.length - 2) in (0x27, 0x60, 0xB4)
        and letter_at(word, word.length - 1) | 0x20 == c"t"
        and word.length <= 3
    )


@cython.final
cdef class Workspace:
    """Sentences that can be read without the GIL, and the scratch space to decode them."""

    cdef Decoder decoder
    cdef Candidates candidates
    cdef Lattice lattice
    cdef Paths paths
    cdef list tokens  # keeps alive what `words` points at, whatever the caller does meanwhile
    cdef list stand_ins  # likewise
    cdef Buffer buffers[BUFFER_COUNT]
    cdef Word* words
    cdef Allowed* allowed
    cdef int32_t* tags
    cdef Py_ssize_t* starts
    cdef Py_ssize_t word_count, sentence_count

    def __cinit__(self, Decoder decoder not None):
        self.decoder, self.tokens, self.stand_ins = decoder, [], []
        self.candidates = decoder.scorer.new_candidates()
        self.lattice = Lattice(decoder.transitions)
        self.paths = Paths(self.lattice, decoder.sharpness)

    def __dealloc__(self):
        release(self.buffers, BUFFER_COUNT)

    cdef int add(self, sentence) except -1:
        self.tokens.extend(sentence if type(sentence) is list else listed(sentence))
        cdef Py_ssize_t i, at = self.word_count, end = len(self.tokens)
        self.words = <Word*> reserve(&self.buffers[WORDS], end * sizeof(Word))
        self.allowed = <Allowed*> reserve(&self.buffers[ALLOWED], end * sizeof(Allowed))
        self.tags = <int32_t*> reserve(&self.buffers[TAGS], end * sizeof(int32_t))
        self.starts = <Py_ssize_t*> reserve(
            &self.buffers[STARTS], (self.sentence_count + 2) * sizeof(Py_ssize_t)
        )
        find = self.decoder.stand_in
        for i in range(at, end):
            token = self.tokens[i]
            if not isinstance(token, str):
                raise TypeError(
                    f"words are strings, but word {i - at} is {token!r:.40}. Call tag(words) for "
                    "one list of strings, or tag_sents(sentences) for a list of such lists."
                )
            view_word(self.words + i, token)
            if self.words[i].length > LONGEST_TOKEN:
                raise HmmtagError(
                    f"word {i - at} has over {LONGEST_TOKEN:,} characters. Split it into words."
                )
            if not self.words[i].is_ascii and not _is_canonical(self.words + i):
                token = canonical(str.__str__(token), self.decoder.scorer.fold_apostrophes)
                self.tokens[i] = token
                view_word(self.words + i, token)
            self.allowed[i].count = 0
            if find is not None and (looks_odd(self.words + i) or _looks_recast(self.words + i)):
                if i > at and _may_be_negation(self.words + i):
                    self.stand(i - 1, find(str.__str__(self.tokens[i - 1]), str.__str__(token)))
                self.stand(i, find(str.__str__(token)))
            if self.decoder.lexicon is not None:
                tags = self.decoder.lexicon.get(token)
                if tags is not None:
                    self.allow(i, tags)
        self.starts[self.sentence_count] = at
        self.sentence_count += 1
        self.word_count = self.starts[self.sentence_count] = end
        return 0

    cdef int stand(self, Py_ssize_t position, stand_in) except -1:
        """Score another word in this place, unless `stand_in` is None."""
        if stand_in is not None:
            self.stand_ins.append(stand_in)
            view_word(self.words + position, stand_in[0])
            if stand_in[1] is not None:
                self.allow(position, stand_in[1])
        return 0

    cdef int allow(self, Py_ssize_t position, bytes tags) except -1:
        """`tags` must outlive the decoding."""
        self.allowed[position] = Allowed(
            <const int32_t*> <const char*> tags, len(tags) // sizeof(int32_t)
        )
        return 0

    cdef int decode(self, Py_ssize_t start) except -1 nogil:
        cdef Method method = self.decoder.method
        self.lattice.set_columns(self.candidates)
        self.lattice.search(1 if method == GREEDY else self.decoder.beam)
        if method == COLUMN_MAX:
            self.lattice.column_maxima(self.tags + start)
        elif method == POSTERIOR:
            self.paths.sum_over()
            self.paths.likeliest_tags(self.tags + start)
        else:
            self.lattice.trace_back(self.tags + start)
        return 0

    cdef int decode_all(self, bint whole_scores) except -1 nogil:
        cdef Sentences sentences = Sentences(
            self.words, self.allowed, self.starts, self.sentence_count, whole_scores
        )
        cdef Py_ssize_t i
        for i in range(self.sentence_count):
            self.decoder.scorer.score(&sentences, i, self.candidates)
            self.decode(self.starts[i])
        return 0

    cdef int flush(self, list results) except -1:
        """Decode the sentences, append their tags to `results`, and start afresh."""
        cdef Py_ssize_t i
        with nogil:
            self.decode_all(False)
        # These lists hold no cycles, and would set off a search for some every few hundred.
        cdef bint was_collecting = PyGC_Disable()
        try:
            for i in range(self.sentence_count):
                results.append(self.tag_names(self.starts[i], self.starts[i + 1]))
        finally:
            if was_collecting:
                PyGC_Enable()
        self.word_count = self.sentence_count = 0
        self.tokens.clear()
        self.stand_ins.clear()
        return 0

    cdef list tag_names(self, Py_ssize_t start, Py_ssize_t end):
        cdef list names = PyList_New(end - start)
        cdef tuple tags = self.decoder.tags
        cdef Py_ssize_t i
        for i in range(start, end):
            name = tags[self.tags[i]]
            Py_INCREF(name)
            PyList_SET_ITEM(names, i - start, name)
        return names


cdef inline double _shown(double score) noexcept:
    return -INFINITY if score < IMPOSSIBLE / 2 else score


@cython.final
cdef class Analysis:
    """One decoded sentence, with its lattice. It belongs to one thread."""

    cdef Workspace work
    cdef Lattice lattice
    cdef Paths paths
    cdef tuple names
    cdef readonly list tags

    def __cinit__(self, Workspace work not None):
        self.work, self.lattice, self.paths = work, work.lattice, work.paths
        self.names = (*work.decoder.tags, None)
        with nogil:
            work.decode_all(True)
            if work.decoder.method == GREEDY:
                self.lattice.search(work.decoder.beam)
        self.tags = work.tag_names(0, work.word_count)

    def confidences(self, list words not None, kind, dict known not None):
        """A `kind` for each word: a named tuple like `Confidence`. `known` has canonical words."""
        cdef const Py_ssize_t* starts = self.lattice.cell_starts
        cdef Py_ssize_t i, cell, place
        cdef double own, probability
        cdef list found = [], others = []
        if not len(words) == len(self.tags) == self.lattice.length:
            raise ValueError("expected the words of this sentence")
        with nogil:
            self.paths.sum_over()
        for i in range(self.lattice.length):
            tag, own = self.tags[i], 0
            for cell in range(starts[i + 1], starts[i + 2]):
                name = self.names[self.lattice.cells[cell].tag]
                probability = min(self.paths.posteriors[cell], 1.0)
                if name is tag:
                    own = probability
                elif probability > 0:
                    place = len(others)
                    while place and <double> (<tuple> others[place - 1])[1] < probability:
                        place -= 1
                    others.insert(place, (name, probability))
            token = self.work.tokens[i]
            is_unknown = (token if type(token) is str else str.__str__(token)) not in known
            found.append(_new_tuple(kind, (words[i], tag, own, tuple(others), is_unknown)))
            if others:
                others = []
        return found

    def posteriors(self):
        """For each word, the probability of each candidate tag."""
        cdef const Py_ssize_t* starts = self.lattice.cell_starts
        cdef Py_ssize_t column, cell
        with nogil:
            self.paths.sum_over()
        return [
            {
                self.names[self.lattice.cells[cell].tag]: min(self.paths.posteriors[cell], 1.0)
                for cell in range(starts[column], starts[column + 1])
            }
            for column in range(1, self.lattice.length + 1)
        ]

    def log_likelihood(self):
        """The logarithm of the sum over all paths."""
        with nogil:
            self.paths.sum_over()
        return _shown(self.paths.log_total)

    def forward_columns(self):
        """For each state of `columns`, its forward logarithm and the steps that lead to it.

        A step is the place of a state in the column before, and the transition from there.
        """
        cdef const Py_ssize_t* starts = self.lattice.state_starts
        cdef Py_ssize_t column, state, before, first, stop
        cdef list columns = []
        with nogil:
            self.paths.sum_over()
        for column in range(1, self.lattice.length + 2):
            sums = []
            for state in range(starts[column], starts[column + 1]):
                first, stop = self.lattice.predecessors(column, state)
                steps = [
                    (before - starts[column - 1], _shown(self.lattice.transition(before, state)))
                    for before in range(first, stop)
                ]
                sums.append((_shown(self.paths.forward[state]), steps))
            columns.append(sums)
        return columns

    def best_paths(self, Py_ssize_t most):
        """(tags, probability) of the best paths, less those that have more impossible steps."""
        cdef Py_ssize_t i, route, at, last = self.lattice.state_starts[self.lattice.length + 1]
        cdef double score
        cdef list paths = []
        with nogil:
            self.paths.sum_over()
            self.paths.rank(most)
        for route in range(self.paths.route_starts[last], self.paths.route_starts[last + 1]):
            score, at = self.paths.routes[route].score, route
            if _shown(score - self.lattice.states[last].score) == -INFINITY:
                break
            for i in range(self.lattice.length - 1, -1, -1):
                at = self.paths.routes[at].back
                self.work.tags[i] = self.lattice.tag(self.paths.routes[at].state)
            paths.append((
                self.work.tag_names(0, self.lattice.length),
                min(exp(self.paths.sharpness * score - self.paths.log_total), 1.0),
            ))
        return paths

    def columns(self):
        """The states of each word and of the end, as the fields of `decode.State`."""
        cdef const Py_ssize_t* starts = self.lattice.state_starts
        cdef Py_ssize_t column, state
        return [
            [
                self._fields(state, starts[column - 1])
                for state in range(starts[column], starts[column + 1])
            ]
            for column in range(1, self.lattice.length + 2)
        ]

    cdef tuple _fields(self, Py_ssize_t state, Py_ssize_t previous_start):
        cdef Py_ssize_t back = self.lattice.states[state].back
        cdef double unit = self.work.decoder.scorer.unit
        return (
            self.names[self.lattice.tag(state)],
            self.names[self.lattice.tag(back)],
            back - previous_start,
            unit * _shown(self.lattice.states[state].score),
            unit * self.lattice.states[state].score,
            unit * _shown(self.lattice.transition(back, state)),
            unit * _shown(self.lattice.cells[self.lattice.states[state].cell].emission),
            unit * self.lattice.context(back, state),
        )
