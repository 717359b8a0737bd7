# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Finds the tags of a `Stretch` of sentences, without the GIL.

Beside each word, a `Workspace` has the tags that it may take, and their probabilities if asked.
"""

cimport cython
from libc.math cimport INFINITY

from hmmtag.decode._lattice cimport STATES
from hmmtag.model.scoring.scorer cimport CELLS, Sentences
from hmmtag.tokens.buffers cimport release, reserve
from hmmtag.tokens.stretch cimport SENTENCE_STARTS, VIEWS, named

DECODERS = ("viterbi", "greedy", "column-max", "posterior")

cdef enum:
    SMALL_BYTES = 1 << 18


@cython.final
cdef class Setup:
    """A model, and the choices of how to search it. `lexicon` maps words to packed tag numbers."""

    def __init__(
        self, Scorer scorer not None, TransitionTable transitions not None, tuple tags,
        double sharpness, str method, Py_ssize_t beam, dict lexicon, speller,
    ):
        self.scorer, self.transitions, self.tags = scorer, transitions, tags
        self.method, self.beam = DECODERS.index(method), beam
        self.lexicon, self.speller = lexicon or None, speller
        self.sharpness = sharpness * scorer.unit


@cython.final
cdef class Workspace:
    """Some sentences, and the scratch space to decode them. It belongs to one thread."""

    def __cinit__(self, Setup setup not None):
        self.setup, self.stretch = setup, Stretch(setup.speller, setup.tags)
        self.candidates = setup.scorer.new_candidates()
        self.lattice = Lattice(setup.transitions)
        self.paths = Paths(self.lattice, setup.sharpness)

    def __dealloc__(self):
        release(self.buffers, WORKSPACE_BUFFERS)

    cdef Py_ssize_t read(self, Tokens tokens, Py_ssize_t sentence, dict fixed) except -1:
        """Like `Stretch.read`. `fixed` is None, or maps words of the block to packed tags."""
        cdef Stretch stretch = self.stretch
        cdef dict lexicon = self.setup.lexicon
        cdef Py_ssize_t i
        sentence = stretch.read(tokens, sentence)
        self.allowed = <Allowed*> reserve(&self.buffers[ALLOWED], stretch.count * sizeof(Allowed))
        for i in range(stretch.count):
            self.allowed[i].count = 0
        for i, spelling in stretch.odd.items():
            self._allow(i, spelling[3])
        if lexicon is not None:
            for i in range(stretch.count):
                self._allow(i, lexicon.get(stretch.plain[i]))
            for i, spelling in stretch.odd.items():
                self._allow(i, lexicon.get(spelling[0]))
        if fixed:
            for i, tags in fixed.items():
                if 0 <= i - stretch.first < stretch.count:
                    self._allow(i - stretch.first, tags)
        return sentence

    cdef inline int _allow(self, Py_ssize_t position, bytes tags) except -1:
        """`tags` must outlive the decoding."""
        if tags is not None:
            self.allowed[position] = Allowed(
                <const int32_t*> <const char*> tags, len(tags) // sizeof(int32_t)
            )
        return 0

    cdef int _decode(self, Py_ssize_t start) except -1 nogil:
        cdef Method method = self.setup.method
        cdef int32_t* tags = self.stretch.tags + start
        self.lattice.set_columns(self.candidates)
        self.lattice.search(1 if method == GREEDY else self.setup.beam)
        if method == COLUMN_MAX:
            self.lattice.column_maxima(tags)
        elif method == POSTERIOR:
            self.paths.sum_over()
            self.paths.likeliest_tags(tags)
        else:
            self.lattice.trace_back(tags)
        return 0

    cdef int tag(self, Py_ssize_t first, Py_ssize_t end) except -1 nogil:
        """Give each word of these sentences its tag, with no more work than that takes."""
        cdef bint is_exact = self.setup.method == VITERBI and not self.setup.beam
        cdef Py_ssize_t* starts = self.stretch.starts + first
        cdef Sentences sentences = Sentences(
            self.stretch.words, self.allowed, starts, end - first, False,
            self.setup.transitions.swing if is_exact else INFINITY,
        )
        cdef Py_ssize_t index, i, length
        for index in range(end - first):
            self.setup.scorer.score(&sentences, index, self.candidates)
            length = self.candidates.length
            if self.candidates.starts[length + 1] > length + 1:
                self._decode(starts[index])
                continue
            for i in range(length):  # there is only one path
                self.stretch.tags[starts[index] + i] = self.candidates.cells[i + 1].tag
        return 0

    cdef int weigh(self, Py_ssize_t first, Py_ssize_t end) except -1 nogil:
        """Like `tag`, with each word's chances. Calls come in order from sentence 0."""
        cdef Py_ssize_t index, i, cell, word, at, place
        cdef const Py_ssize_t* starts
        cdef Chance chance
        self.chance_starts = <Py_ssize_t*> reserve(
            &self.buffers[CHANCE_STARTS], (self.stretch.count + 1) * sizeof(Py_ssize_t)
        )
        self.chance_starts[0] = 0
        for index in range(end - first):
            self.analyse(first, end, index)
            self.paths.sum_over()
            starts, word = self.lattice.cell_starts + 1, self.stretch.starts[first + index]
            at = self.chance_starts[word]
            self.chances = <Chance*> reserve(
                &self.buffers[CHANCES],
                (at + self.lattice.length + starts[self.lattice.length]) * sizeof(Chance),
            )
            for i in range(self.lattice.length):
                self.chances[at] = Chance(0, self.stretch.tags[word + i])
                at += 1
                for cell in range(starts[i], starts[i + 1]):
                    chance = Chance(
                        min(self.paths.posteriors[cell], 1.0), self.lattice.cells[cell].tag
                    )
                    if chance.tag == self.stretch.tags[word + i]:
                        self.chances[self.chance_starts[word + i]] = chance
                    elif chance.probability > 0:
                        place, at = at, at + 1
                        while (
                            place > self.chance_starts[word + i] + 1
                            and self.chances[place - 1].probability < chance.probability
                        ):
                            self.chances[place] = self.chances[place - 1]
                            place -= 1
                        self.chances[place] = chance
                self.chance_starts[word + i + 1] = at
        return 0

    cdef int analyse(self, Py_ssize_t first, Py_ssize_t end, Py_ssize_t index) except -1 nogil:
        """Tag one of these sentences, and leave its whole lattice. Calls come in order from 0."""
        cdef Py_ssize_t* starts = self.stretch.starts + first
        cdef Sentences sentences = Sentences(
            self.stretch.words, self.allowed, starts, end - first, True, INFINITY
        )
        self.setup.scorer.score(&sentences, index, self.candidates)
        self._decode(starts[index])
        if self.setup.method == GREEDY:
            self.lattice.search(self.setup.beam)
        return 0

    cdef list tag_names(self):
        return named(self.stretch.tag_names, self.stretch.tags, self.stretch.count)

    cdef bint is_small(self) noexcept:
        """All the other scratch space grows with these."""
        return SMALL_BYTES >= max(
            self.stretch.buffers[<int> VIEWS].size,
            self.stretch.buffers[<int> SENTENCE_STARTS].size,
            self.candidates.buffers[CELLS].size,
            self.lattice.buffers[STATES].size,
        )
