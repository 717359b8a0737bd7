# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Finds the lemma of each token: in the corpus, then in the list of forms, then by guessing.

`known` maps the key of a word and tag to a lemma's number and to flags. It holds words as written
and, paired with LOWER_CASE, in lower case. Where a detail (the word's features or other tag) points
to another lemma, there is a key that holds the detail too. `forms` maps the key of a listed form
and its tag to a row of the list, and `next_rows` chains the rows that share it.
"""

cimport cython
from cpython.unicode cimport PyUnicode_Check
from libc.stdint cimport int32_t, uint64_t

from hmmtag.tokens.keys cimport KeyIndex, Slot, find, home, mix, pair_key
from hmmtag.morphology._spelling cimport fold, is_literal
from hmmtag.tokens.prefetching cimport prefetch
from hmmtag.tokens.stretch cimport Stretch
from hmmtag.tokens.words cimport EMPTY_KEY, WordView, extend, letter_at, set_keys, view_word

import re

import numpy as np

from hmmtag.morphology._spelling import cue

cdef object STRETCHED = re.compile(r"(.)\1\1+")
cdef str ROMAN_DIGITS = "ivxlcdm"

cpdef enum:
    BY_DETAIL = 1
    BY_CONTEXT = 2
    UNCHANGED = 4  # the lemma is the word as written
    LOWER_CASE = 7  # paired with a key, to set it apart from the same word as written

cdef enum:
    AHEAD = 16  # how many words early a slot is requested from memory
    LONGEST_SLIP = 30


cdef inline uint64_t key_of(text) except? 0:
    cdef WordView word
    if not PyUnicode_Check(text):
        raise TypeError(f"words and tags must be strings, not {type(text).__name__}")
    view_word(&word, text)
    set_keys(&word)
    return word.key


@cython.final
cdef class FormIndex:
    cdef KeyIndex forms
    cdef const Py_ssize_t[::1] row_lemmas
    cdef int32_t[::1] next_rows
    cdef list lemmas
    cdef frozenset tags

    def __init__(
        self, list lemmas, const Py_ssize_t[::1] row_lemmas, const Py_ssize_t[::1] row_rules,
        list rules,
    ):
        """A rule is a tag, the number of letters to cut from the lemma, and the ending to add."""
        cdef Py_ssize_t row, i, count = row_lemmas.shape[0]
        cdef WordView word
        cdef uint64_t letters
        cdef Slot* slot
        cdef tuple rule
        cdef uint64_t[::1] keys = np.empty(count, np.uint64)
        cdef uint64_t[::1] tags = np.array([key_of(rule[0]) for rule in rules], np.uint64)
        self.tags = frozenset(np.asarray(tags).tolist())
        self.forms = KeyIndex(np.empty(0, np.uint64), room=count)
        self.lemmas, self.row_lemmas, self.next_rows = lemmas, row_lemmas, np.empty(count, np.int32)
        for row in range(count):
            rule, letters = rules[row_rules[row]], EMPTY_KEY
            view_word(&word, lemmas[row_lemmas[row]])
            for i in range(word.length - <Py_ssize_t> rule[1]):
                letters = extend(letters, letter_at(&word, i))
            view_word(&word, rule[2])
            for i in range(word.length):
                letters = extend(letters, letter_at(&word, i))
            keys[row] = pair_key(mix(letters, 0), tags[row_rules[row]])
        for row in range(count - 1, -1, -1):
            prefetch(home(&self.forms.table, keys[max(row - 16, 0)]))
            slot = find(&self.forms.table, keys[row])
            self.next_rows[row] = slot.value
            slot.key, slot.value = keys[row], row

    cdef list lemmas_of(self, uint64_t key):
        cdef list lemmas = []
        cdef int32_t row = find(&self.forms.table, key).value
        while row >= 0:
            lemmas.append(self.lemmas[self.row_lemmas[row]])
            row = self.next_rows[row]
        return lemmas

    cdef list lemmas_under_any_tag(self, uint64_t form):
        return sorted({lemma for tag in self.tags for lemma in self.lemmas_of(pair_key(form, tag))})


@cython.final
cdef class Lookup:
    cdef KeyIndex known
    cdef list names
    cdef FormIndex forms
    cdef object guess, recased, compounds
    cdef frozenset alphabet
    cdef bint[128] is_in_alphabet  # for ASCII
    cdef bint dotless

    def __init__(
        self, KeyIndex known not None, list names, FormIndex forms not None, guesser, compounds,
        frozenset alphabet, bint dotless,
    ):
        self.known, self.names, self.forms, self.compounds = known, names, forms, compounds
        self.guess, self.recased = guesser.guess, guesser.recased
        self.alphabet, self.dotless = alphabet, dotless
        self.is_in_alphabet = [chr(code) in alphabet for code in range(128)]

    def lemmas(self, Stretch stretch not None, list details, choose):
        """`choose` settles a word that has several lemmas, as `_homographs.choose` does."""
        cdef list lemmas = stretch.plain[:], open_places = []
        cdef Py_ssize_t i, count = stretch.count, sentence = 0
        cdef uint64_t key
        cdef const Slot* slot
        if details is not None and len(details) != count:
            raise ValueError("each word needs one detail")
        for i in range(count):
            prefetch(home(&self.known.table, word_key(stretch, min(i + AHEAD, count - 1))))
            key = word_key(stretch, i)
            slot = find(&self.known.table, key)
            if slot.value >= 0 and slot.extra == UNCHANGED:
                continue
            detail = None if details is None else details[i]
            lemma = self.lemma(lemmas[i], key, stretch.tag_keys[stretch.tags[i]], detail, &slot)
            lemmas[i] = stretch.own_lemma(i) or "_" if lemma is None else lemma
            if slot.value >= 0 and slot.extra & BY_CONTEXT:
                open_places.append(i)
        for i in open_places:
            while stretch.starts[sentence + 1] <= i:
                sentence += 1
            lemmas[i] = choose(
                stretch.plain[i], stretch.tag_names[stretch.tags[i]], details and details[i],
                neighbour(stretch, lemmas, sentence, i - 1),
                neighbour(stretch, lemmas, sentence, i + 1),
                neighbour(stretch, lemmas, sentence, i + 2),
            ) or lemmas[i]
        return lemmas

    cdef lemma(self, str word, uint64_t key, uint64_t tag, detail, const Slot** found):
        """None for the word itself. `found` has its slot, and gets that of the casing that is used."""
        cdef str lower = None
        cdef const Slot* slot = found[0]
        if slot.value < 0:
            if is_literal(word):
                return None
            lower = fold(word, self.dotless)
            key = pair_key(key_of(lower), tag)
            prefetch(home(&self.forms.forms.table, key))
            key = pair_key(key, LOWER_CASE)
            slot = find(&self.known.table, key)
        if slot.value < 0:
            return self.new_lemma(word, lower, tag, 0 if detail is None else key_of(detail))
        found[0] = slot
        if slot.extra & BY_DETAIL and detail is not None:
            key = pair_key(key, key_of(detail))
            if find(&self.known.table, key).value >= 0:
                slot = find(&self.known.table, key)
        if lower is None:
            return self.names[slot.value]
        return self.recased(word, lower, tag, self.names[slot.value])

    cdef new_lemma(self, str word, str lower, uint64_t tag, uint64_t detail):
        cdef list listed = self.forms.lemmas_of(pair_key(key_of(word), tag))
        if not listed and lower != word:
            listed = self.forms.lemmas_of(pair_key(key_of(lower), tag))
        if len(listed) == 1:
            return listed[0]
        if not listed and not self.can_edit(lower):
            return None
        if not listed and (lemma := self.misspelled(lower, tag)) is not None:
            return lemma
        lemma = self.guess(word, lower, tag, detail, listed)
        if not listed and len(lemma) < len(word) and tag in self.forms.tags:
            # The list knows the word, if not with this tag, so the tag is likely to be wrong.
            listed = self.forms.lemmas_under_any_tag(key_of(lower))
            if listed and fold(lemma, self.dotless) not in listed:
                lemma = self.guess(word, lower, tag, detail, listed)
        if self.compounds is not None and not listed:
            lemma = self.compounds.marked(lemma, tag)
        return None if lemma == word else lemma

    cdef misspelled(self, str lower, uint64_t tag):
        """The lemma of a known word that this one stretches, as in "sooo", or else None.

        Two letters may also have changed places, but only a list of forms can show that the result
        is no word of its own.
        """
        cdef WordView word
        cdef Py_ssize_t i, at
        cdef uint64_t head, letters
        cdef bint is_stretched = False
        view_word(&word, lower)
        if not 4 <= word.length <= LONGEST_SLIP:
            return None
        for i in range(2, word.length):
            if letter_at(&word, i) == letter_at(&word, i - 1) == letter_at(&word, i - 2):
                is_stretched = True
        if is_stretched and lower.isalpha() and lower.strip(ROMAN_DIGITS):
            for run in (r"\1\1", r"\1"):
                lemma = self.plain_lemma(key_of(STRETCHED.sub(run, lower)), tag)
                if lemma is not None:
                    return lemma
        if tag not in self.forms.tags:
            return None
        head = extend(EMPTY_KEY, letter_at(&word, 0))
        for at in range(1, word.length - 1):
            letters = extend(extend(head, letter_at(&word, at + 1)), letter_at(&word, at))
            for i in range(at + 2, word.length):
                letters = extend(letters, letter_at(&word, i))
            lemma = self.plain_lemma(mix(letters, 0), tag)
            if lemma is not None and lower.isalpha():
                return None if self.forms.lemmas_under_any_tag(key_of(lower)) else lemma
            head = extend(head, letter_at(&word, at))
        return None

    cdef inline plain_lemma(self, uint64_t lower_key, uint64_t tag):
        """The lemma of a known word in lower case, unless it has a capital, as a name does."""
        cdef int32_t lemma = find(
            &self.known.table, pair_key(pair_key(lower_key, tag), LOWER_CASE)
        ).value
        return self.names[lemma] if lemma >= 0 and self.names[lemma].islower() else None

    cdef bint can_edit(self, str lower) except -1:
        """Whether the word is mostly in the corpus's script, and is no name of a site or file."""
        cdef Py_ssize_t familiar = 0, strange = 0, dots = 0, i
        cdef Py_UCS4 letter
        for i in range(len(lower)):
            letter = lower[i]
            if letter.isalpha():
                if dots and i > 3:
                    return False
                if self.is_in_alphabet[<int> letter] if letter < 128 else letter in self.alphabet:
                    familiar += 1
                else:
                    strange += 1
            dots += letter == "."
        return familiar > strange


cdef inline uint64_t word_key(Stretch stretch, Py_ssize_t i) noexcept:
    return pair_key(stretch.words[i].key, stretch.tag_keys[stretch.tags[i]])


cdef tuple neighbour(Stretch stretch, list lemmas, Py_ssize_t sentence, Py_ssize_t i):
    if not stretch.starts[sentence] <= i < stretch.starts[sentence + 1]:
        return "", "", False
    word = stretch.plain[i]
    is_inflected = word is not lemmas[i] and fold(word) != fold(str(lemmas[i]))
    return cue(word), stretch.tag_names[stretch.tags[i]], is_inflected
