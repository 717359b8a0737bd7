# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Holds sentences as pointers into their strings, so that they can be decoded without the GIL.

Beside each word, a `Workspace` has the tags that it may take and the tag that it gets.
"""

cimport cython
from cpython.list cimport PyList_GET_ITEM, PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF
from libc.math cimport INFINITY

from hmmtag.decode._lattice cimport STATES
from hmmtag.tokens.buffers cimport release, reserve
from hmmtag.tokens.odd_words cimport is_canonical, is_usual, may_be_negation, may_have_stand_in
from hmmtag.model.scoring.scorer cimport CELLS
from hmmtag.tokens.words cimport canonical, view_word

from collections.abc import Iterable

from hmmtag.errors import HmmtagError
from hmmtag.tokens.limits import MAX_TOKEN_LENGTH

DECODERS = ("viterbi", "greedy", "column-max", "posterior")

cdef enum:
    SMALL_BYTES = 1 << 18

cdef Py_ssize_t LONGEST_TOKEN = MAX_TOKEN_LENGTH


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


@cython.final
cdef class Setup:
    """A model, and the choices of how to search it. `lexicon` maps words to packed tag numbers.

    `stand_in` is None, or gives an odd word the word to score in its place and any packed tags.
    For the word before a negation, it is also given the negation.
    """

    def __init__(
        self, Scorer scorer not None, TransitionTable transitions not None, tuple tags,
        double sharpness, str method, Py_ssize_t beam, dict lexicon, stand_in,
    ):
        self.scorer, self.transitions, self.tags = scorer, transitions, tags
        self.method, self.beam = DECODERS.index(method), beam
        self.lexicon, self.stand_in = lexicon or None, stand_in
        self.sharpness = sharpness * scorer.unit


@cython.final
cdef class Workspace:
    """Some sentences, and the scratch space to decode them. It belongs to one thread."""

    def __cinit__(self, Setup setup not None):
        self.setup, self.tokens, self.stand_ins = setup, [], []
        self.candidates = setup.scorer.new_candidates()
        self.lattice = Lattice(setup.transitions)
        self.paths = Paths(self.lattice, setup.sharpness)

    def __dealloc__(self):
        release(self.buffers, WORKSPACE_BUFFERS)

    cdef int add(self, sentence) except -1:
        self.tokens.extend(sentence if type(sentence) is list else listed(sentence))
        cdef Py_ssize_t i, at = self.word_count, end = len(self.tokens)
        self.words = <WordView*> reserve(&self.buffers[WORDS], end * sizeof(WordView))
        self.allowed = <Allowed*> reserve(&self.buffers[ALLOWED], end * sizeof(Allowed))
        self.tags = <int32_t*> reserve(&self.buffers[TAGS], end * sizeof(int32_t))
        self.starts = <Py_ssize_t*> reserve(
            &self.buffers[STARTS], (self.sentence_count + 2) * sizeof(Py_ssize_t)
        )
        cdef bint has_lexicon = self.setup.lexicon is not None
        cdef void* token
        cdef WordView* word
        for i in range(at, end):
            token, word = PyList_GET_ITEM(self.tokens, i), self.words + i
            if not isinstance(<object> token, str):
                raise TypeError(
                    f"words are strings, but word {i - at} is {<object> token!r:.40}. Call "
                    "tag(words) for one list of strings, or tag_sents(sentences) for a list of "
                    "such lists."
                )
            view_word(word, <object> token)
            if word.length > LONGEST_TOKEN:
                raise HmmtagError(
                    f"word {i - at} has over {LONGEST_TOKEN:,} characters. Split it into words."
                )
            self.allowed[i].count = 0
            if not is_usual(word):
                self._add_odd(i, i == at)
            if has_lexicon:
                tags = self.setup.lexicon.get(self.tokens[i])
                if tags is not None:
                    self.allow(i, tags)
        self.starts[self.sentence_count] = at
        self.sentence_count += 1
        self.word_count = self.starts[self.sentence_count] = end
        return 0

    cdef int _add_odd(self, Py_ssize_t i, bint is_first) except -1:
        """Give a word its canonical spelling, and it and the word before any stand-ins."""
        cdef WordView* word = self.words + i
        if not word.is_ascii and not is_canonical(word):
            token = canonical(exact_string(self.tokens[i]), self.setup.scorer.fold_apostrophes)
            self.tokens[i] = token
            view_word(word, token)
        find = self.setup.stand_in
        if find is not None and may_have_stand_in(word):
            token = exact_string(self.tokens[i])
            if not is_first and may_be_negation(word):
                self._stand(i - 1, find(exact_string(self.tokens[i - 1]), token))
            self._stand(i, find(token))
        return 0

    cdef int _stand(self, Py_ssize_t position, stand_in) except -1:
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

    cdef int _decode(self, Py_ssize_t start) except -1 nogil:
        cdef Method method = self.setup.method
        self.lattice.set_columns(self.candidates)
        self.lattice.search(1 if method == GREEDY else self.setup.beam)
        if method == COLUMN_MAX:
            self.lattice.column_maxima(self.tags + start)
        elif method == POSTERIOR:
            self.paths.sum_over()
            self.paths.likeliest_tags(self.tags + start)
        else:
            self.lattice.trace_back(self.tags + start)
        return 0

    cdef int tag_all(self) except -1 nogil:
        """Give each word its tag, with no more work than that takes."""
        cdef bint is_exact = self.setup.method == VITERBI and not self.setup.beam
        cdef Sentences sentences = Sentences(
            self.words, self.allowed, self.starts, self.sentence_count, False,
            self.setup.transitions.swing if is_exact else INFINITY,
        )
        cdef Py_ssize_t index, i, length
        for index in range(self.sentence_count):
            self.setup.scorer.score(&sentences, index, self.candidates)
            length = self.candidates.length
            if self.candidates.starts[length + 1] > length + 1:
                self._decode(self.starts[index])
                continue
            for i in range(length):  # there is only one path
                self.tags[self.starts[index] + i] = self.candidates.cells[i + 1].tag
        return 0

    cdef int analyse(self, Py_ssize_t index) except -1 nogil:
        """Tag one sentence, and leave its whole lattice. Calls come in order from 0."""
        cdef Sentences sentences = Sentences(
            self.words, self.allowed, self.starts, self.sentence_count, True, INFINITY
        )
        self.setup.scorer.score(&sentences, index, self.candidates)
        self._decode(self.starts[index])
        if self.setup.method == GREEDY:
            self.lattice.search(self.setup.beam)
        return 0

    cdef list tag_names(self, Py_ssize_t start, Py_ssize_t end):
        cdef list names = PyList_New(end - start)
        cdef tuple tags = self.setup.tags
        cdef Py_ssize_t i
        for i in range(start, end):
            name = tags[self.tags[i]]
            Py_INCREF(name)
            PyList_SET_ITEM(names, i - start, name)
        return names

    cdef int clear(self) except -1:
        self.word_count = self.sentence_count = 0
        del self.tokens[:]
        del self.stand_ins[:]
        return 0

    cdef bint is_small(self) noexcept:
        """All the other scratch space grows with these."""
        return SMALL_BYTES >= max(
            self.buffers[WORDS].size,
            self.buffers[STARTS].size,
            self.candidates.buffers[CELLS].size,
            self.lattice.buffers[STATES].size,
        )
