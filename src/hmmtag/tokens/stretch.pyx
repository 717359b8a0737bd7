# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, auto_pickle=False
"""Some whole sentences of a `Tokens`, as every stage of annotating sees them.

Each word gets its plain spelling and its keys here, once. A block's keys would not fit in the
cache, so they are made for about a thousand words at a time, which then go through all the stages.
"""

cimport cython
from cpython.list cimport PyList_GET_ITEM, PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF
from libc.stdint cimport uint32_t

from hmmtag.tokens.buffers cimport release, reserve
from hmmtag.tokens.prefetching cimport prefetch_string
from hmmtag.tokens.words cimport OTHER, hash_sentence, letter_at, set_keys, view_word

from hmmtag.errors import HmmtagError
from hmmtag.tokens.limits import MAX_TOKEN_LENGTH
from hmmtag.tokens.words import word_keys

cdef enum:  # What a letter says of its word. These are bits, and 0 is a letter not yet seen.
    USUAL = 1
    ODD = 2  # it may need another spelling
    PERSIAN = 4  # it may lack a half-space

USUAL_LETTER, ODD_LETTER, PERSIAN_LETTER = USUAL, ODD, PERSIAN

cdef Py_ssize_t LONGEST_TOKEN = MAX_TOKEN_LENGTH


cdef inline bint _is_usual_ascii(const WordView* word) noexcept:
    """This has no branch on the word's length: one letter has a zero after it.

    The marks of "Lehrer:innen" and "Lehrer*in" are sought from the end. A short word has its
    string's header there, which can only make it look odd.
    """
    cdef const char* text = <const char*> word.text
    cdef char plural = text[word.length - 6], singular = text[word.length - 3]
    return not (
        (text[0] == c"-") | (text[0] == c"`") | (text[0] == c"'")
        | (text[1] == c"`") | (text[1] == c"'")
        | (text[word.length - 1] == c"n") & (
            (plural == c":") | (plural == c"*") | (plural == c"_") | (plural == c"/")
            | (singular == c":") | (singular == c"*") | (singular == c"_") | (singular == c"/")
        )
    )


cdef inline bint _may_be_negation(const WordView* word) noexcept:
    """Whether it is like "n't" or "'t", with any mark for its apostrophe."""
    return (
        1 < word.length <= 3
        and letter_at(word, word.length - 2) in (0x27, 0x60, 0xB4, 0x2019)
        and letter_at(word, word.length - 1) | 0x20 == c"t"
    )


@cython.final
cdef class Stretch:
    """It belongs to one thread. Its words are numbered from 0, which is word `first` of the block.

    `odd` has the speller's `Spelling` of each word that is not simply read as it was given.
    """

    def __cinit__(self, speller, tuple tag_names not None):
        self.speller, self.spelling_of = speller, speller.spelling_of
        self.letter_kinds, self.plain, self.odd = speller.letter_kinds, [], {}
        if len(self.letter_kinds) != 0x10000:
            raise ValueError("expected a byte for each letter below U+10000")
        # The last tag stands for any other.
        self.tag_names, self.tag_keys = (*tag_names, ""), None

    def __dealloc__(self):
        release(self.buffers, STRETCH_BUFFERS)

    cpdef Py_ssize_t read(
        self, Tokens tokens, Py_ssize_t sentence, Py_ssize_t size=STRETCH_WORDS
    ) except -1:
        """Take sentences from this one on, until there are `size` words. Gives the next one."""
        tokens.check()
        if not 0 <= sentence <= tokens.sentence_count:
            raise IndexError(sentence)
        cdef const Py_ssize_t* bounds = tokens.bounds + sentence
        cdef Py_ssize_t i, index, count = 0, left = tokens.sentence_count - sentence
        while count < left and bounds[count] - bounds[0] < size:
            count += 1
        self.tokens, self.first, self.sentence_count = tokens, bounds[0], count
        self.count = bounds[count] - bounds[0]
        self.starts = <Py_ssize_t*> reserve(
            &self.buffers[<int> SENTENCE_STARTS], (count + 1) * sizeof(Py_ssize_t)
        )
        self.words = <WordView*> reserve(&self.buffers[<int> VIEWS], self.count * sizeof(WordView))
        self.tags = <int32_t*> reserve(
            &self.buffers[<int> TAG_NUMBERS], self.count * sizeof(int32_t)
        )
        for index in range(count + 1):
            self.starts[index] = bounds[index] - bounds[0]
        self.plain = PyList_New(self.count)
        for i in range(self.count):
            prefetch_string(PyList_GET_ITEM(tokens.words, self.first + min(i + 32, self.count - 1)))
            Py_INCREF(<object> PyList_GET_ITEM(tokens.words, self.first + i))
            PyList_SET_ITEM(self.plain, i, <object> PyList_GET_ITEM(tokens.words, self.first + i))
        self.odd.clear()
        cdef void* given
        cdef WordView* word
        for index in range(count):
            for i in range(self.starts[index], self.starts[index + 1]):
                given, word = PyList_GET_ITEM(self.plain, i), self.words + i
                if type(<object> given) is not str:
                    self.plain[i] = _as_string(<object> given, i - self.starts[index])
                    given = PyList_GET_ITEM(self.plain, i)
                view_word(word, <object> given)
                if word.length > LONGEST_TOKEN:
                    raise HmmtagError(
                        f"word {i - self.starts[index]} has over {LONGEST_TOKEN:,} characters. "
                        "Split it into words."
                    )
                if not _is_usual_ascii(word) if word.is_simple else self._has_odd_letter(word):
                    self._read_odd(i, i == self.starts[index])
        return sentence + count

    cdef bint _has_odd_letter(self, const WordView* word) except -1:
        cdef Py_ssize_t i
        cdef uint32_t letter
        cdef int kinds = 0
        if word.initial == OTHER:
            return True
        for i in range(word.length):
            letter = letter_at(word, i)
            if letter >= 0x10000:
                return True
            if not self.letter_kinds[letter]:
                self.letter_kinds[letter] = self.speller.kind_of_letter(chr(letter))
            kinds |= self.letter_kinds[letter]
        if kinds & ODD or not kinds & PERSIAN:
            return kinds & ODD
        if self.bare_spellings is None:
            self.bare_spellings = self.speller.bare_spellings
            self.bare_prefixes = self.speller.bare_prefixes
        cdef str text = self.plain[word - self.words]
        return text in self.bare_spellings or (
            text.startswith(self.bare_prefixes) and "\u200c" not in text
        )

    cdef int _read_odd(self, Py_ssize_t i, bint is_first) except -1:
        word = self.plain[i]
        if not is_first and _may_be_negation(self.words + i):
            self._spell(i - 1, self.spelling_of(self.plain[i - 1], word))
        return self._spell(i, self.spelling_of(word))

    cdef int _spell(self, Py_ssize_t i, spelling) except -1:
        """Until the tags are found, the view is of the word that is scored."""
        if spelling is not None:
            self.odd[i], self.plain[i] = spelling, <str?> spelling[1]
            view_word(self.words + i, <str?> spelling[2])
        return 0

    cdef void make_keys(self) noexcept nogil:
        cdef Py_ssize_t index
        for index in range(self.sentence_count):
            hash_sentence(
                self.words + self.starts[index], self.starts[index + 1] - self.starts[index]
            )

    cdef int leave_stand_ins(self) except -1:
        """Make each view that of the plain spelling, as lemmas and features need."""
        cdef Py_ssize_t i
        for i, spelling in self.odd.items():
            if spelling[2] is not spelling[1]:
                view_word(self.words + i, self.plain[i])
                set_keys(self.words + i)
        if self.tag_keys is None:
            self.tag_keys = word_keys(list(self.tag_names))[0]
        return 0

    cpdef int take_tags(self, list tags) except -1:
        """Get ready for the layers with given tags, one for each word of the block."""
        self.tokens.check_column(tags)
        cdef dict numbers = {name: number for number, name in enumerate(self.tag_names)}
        cdef Py_ssize_t i
        for i in range(self.count):
            self.tags[i] = numbers.get(tags[self.first + i], len(self.tag_names) - 1)
        self.make_keys()
        return self.leave_stand_ins()

    @property
    def bounds(self):
        """Sentence i is `plain[bounds[i]:bounds[i + 1]]`."""
        if self.tokens is None:
            return []
        return [self.starts[i] for i in range(self.sentence_count + 1)]

    cpdef own_lemma(self, Py_ssize_t i):
        """The word as its own lemma: as it was given, unless that spelling was not plain."""
        if not 0 <= i < len(self.plain):
            raise IndexError(i)
        spelling = self.odd.get(i) if self.odd else None
        if spelling is None or spelling[0].replace("’", "'") != spelling[1]:
            return self.plain[i]
        with cython.boundscheck(True):
            return self.tokens.words[self.first + i]

    cdef int clear(self) except -1:
        self.tokens, self.count, self.sentence_count = None, 0, 0
        del self.plain[:]
        self.odd.clear()
        return 0


cdef str _as_string(word, Py_ssize_t position):
    if not isinstance(word, str):
        raise TypeError(
            f"words are strings, but word {position} is {word!r:.40}. Call tag(words) for one "
            "list of strings, or tag_sents(sentences) for a list of such lists."
        )
    return exact_string(word)
