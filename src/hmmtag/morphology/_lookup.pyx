# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Finds the lemma of each token: in the corpus, a list of forms or a dictionary, or by guessing.

`known` maps the key of a word and tag to a lemma's number and to flags. It holds words as written
and, paired with LOWER_CASE, in lower case. Where a detail (the word's features or other tag) points
to another lemma, there is a key that holds the detail too. All other answers take longer to find,
so the latest ones are kept in `answers`, which is only touched with the GIL held. Each key has two
places there, side by side.
"""

cimport cython
from cpython.list cimport PyList_GET_ITEM, PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF, Py_XDECREF, PyObject
from libc.stdint cimport int32_t, uint64_t

from hmmtag.dictionary.store cimport (
    AS_WRITTEN, LOWERED, Capitals, Dictionary, Listed, entry_of, has_tag, respelled,
)
from hmmtag.morphology._spelling cimport fold, is_literal
from hmmtag.tokens.keys cimport KeyIndex, Slot, Table, cache_aligned, find, home, mix, pair_key
from hmmtag.tokens.prefetching cimport prefetch
from hmmtag.tokens.stretch cimport Stretch
from hmmtag.tokens.words cimport (
    CAPITAL, EMPTY_KEY, PLAIN, WordView, extend, initial, key_of, letter_at, lower_letters,
    shape_of, view_word,
)

import re

import numpy as np

from hmmtag.morphology._listed import conflicts
from hmmtag.morphology._spelling import cue

include "_edits.pxi"

cdef object STRETCHED = re.compile(r"(.)\1\1+")
cdef str ROMAN_DIGITS = "ivxlcdm"
cdef dict RELATED_TAGS = {"AUX": "VERB", "VERB": "AUX"}
cdef frozenset INFLECTED_TAGS = frozenset({"NOUN", "VERB", "AUX", "ADJ"})

cpdef enum:
    BY_DETAIL = 1
    BY_CONTEXT = 2
    UNCHANGED = 4  # the lemma is the word as written
    UNCOMMON = 8  # the dictionary may know of another lemma
    RARE = 16  # and is to be believed if it lacks this one
    LOWER_CASE = 7  # paired with a key, to set it apart from the same word as written

cdef enum:
    GUESSED = 32
    ALL_FLAGS = 63
    ANSWER_BITS = 17
    AHEAD = 32  # how many words early a slot is requested from memory
    LONGEST_SLIP = 30
    LONGEST_ACRONYM = 3
    LONGEST_COMPOUND = 60
    SHORTEST_PART = 3
    SURE_PART = 5  # a last part as long as this is believed whatever comes before it


cdef struct Query:
    const WordView* word
    uint64_t tag
    int flags  # of the answer; with BY_DETAIL there is none until the detail is given


cdef struct Answer:
    uint64_t key  # with the flags in its last bits
    PyObject* lemma  # None for the word itself


@cython.final
@cython.no_gc_clear
cdef class Lookup:
    cdef KeyIndex known
    cdef list names, memory
    cdef Answer* answers
    cdef Dictionary forms, dictionary
    cdef EditGuesser guesser
    cdef object compounds
    cdef frozenset alphabet, form_tags
    cdef bint dotless

    def __init__(
        self, KeyIndex known not None, list names, Dictionary forms, Dictionary dictionary,
        EditGuesser guesser not None, compounds, frozenset alphabet, bint dotless,
    ):
        self.known, self.names, self.forms, self.dictionary = known, names, forms, dictionary
        self.guesser, self.compounds = guesser, compounds
        self.alphabet, self.dotless = alphabet, dotless
        self.form_tags = frozenset(() if forms is None else forms.tags)
        self.memory = []
        self.answers = <Answer*> cache_aligned(sizeof(Answer) << ANSWER_BITS, self.memory)

    def __dealloc__(self):
        for place in range(1 << ANSWER_BITS if self.answers != NULL else 0):
            Py_XDECREF(self.answers[place].lemma)

    def lemmas(self, Stretch stretch not None, details_for, choose):
        """Each word's lemma, and whether that is guessed.

        `details_for`, unless it is None, takes the places of some words, and gives a list with at
        least their details. `choose` settles a word that has several lemmas in the corpus.
        """
        cdef Py_ssize_t i, k, count = stretch.count, sentence = 0
        cdef list guessed = [False] * count, details = None
        cdef list by_detail = [], by_context = []
        cdef bytearray room = bytearray(count * sizeof(Py_ssize_t))
        cdef Py_ssize_t* others = <Py_ssize_t*> <char*> room
        cdef list lemmas = PyList_New(count)
        cdef Py_ssize_t other_count = self.take_plain_lemmas(stretch, lemmas, others)
        cdef int flags
        cdef uint64_t key
        cdef str detail = "" if details_for is None else None
        for k in range(other_count):
            i = others[k]
            prefetch(self.places_for(answer_key(stretch, i, detail)))
            key = lower_word_key(stretch.words[i].lower_key, stretch.tag_keys[stretch.tags[i]])
            prefetch(home(&self.known.table, key))
        for k in range(other_count):
            i = others[min(k + 4, other_count - 1)]
            prefetch(self.places_for(answer_key(stretch, i, detail)).lemma)
            i = others[k]
            flags = self.answer(stretch, i, detail, lemmas, guessed)
            if flags & BY_DETAIL:
                by_detail.append(i)
            if flags & BY_CONTEXT:
                by_context.append(i)
        if details_for is not None and (by_detail or by_context):
            details = details_for(sorted({*by_detail, *by_context}))
            if len(details) != count:
                raise ValueError("each word needs one detail")
        for i in by_detail:
            self.answer(stretch, i, details[i], lemmas, guessed)
        for i in by_context:
            while stretch.starts[sentence + 1] <= i:
                sentence += 1
            lemmas[i] = choose(
                stretch.plain[i], stretch.tag_names[stretch.tags[i]], details and details[i],
                neighbour(stretch, lemmas, sentence, i - 1),
                neighbour(stretch, lemmas, sentence, i + 1),
                neighbour(stretch, lemmas, sentence, i + 2),
            ) or lemmas[i]
        return lemmas, guessed

    cdef Py_ssize_t take_plain_lemmas(
        self, Stretch stretch, list lemmas, Py_ssize_t* others
    ) noexcept:
        """Fill the list, and count the words that need more. No branch waits for what is found."""
        cdef Py_ssize_t i, count = 0
        cdef const Slot* slot
        cdef PyObject* choices[2]
        cdef bint is_changed
        for i in range(stretch.count):
            prefetch(home(&self.known.table, word_key(stretch, min(i + AHEAD, stretch.count - 1))))
            slot = find(&self.known.table, word_key(stretch, i))
            is_changed = (slot.value >= 0) & (slot.extra == 0)
            choices[0] = PyList_GET_ITEM(stretch.plain, i)
            choices[1] = PyList_GET_ITEM(self.names, slot.value & -is_changed)
            prefetch(choices[is_changed])
            PyList_SET_ITEM(lemmas, i, <object> choices[is_changed])
            others[count] = i
            count += (slot.value < 0) | (slot.extra & ~UNCHANGED != 0)
        for i in range(stretch.count):  # In the loop above, each would wait for its memory.
            Py_INCREF(<object> PyList_GET_ITEM(lemmas, i))
        return count

    cdef inline Answer* places_for(self, uint64_t key) noexcept:
        return self.answers + 2 * (key >> (65 - ANSWER_BITS))

    cdef int answer(
        self, Stretch stretch, Py_ssize_t i, str detail, list lemmas, list guessed
    ) except -1:
        """Fill a word's cells, and give the flags. A detail is None until known, or ""."""
        cdef Query query = Query(stretch.words + i, stretch.tag_keys[stretch.tags[i]], 0)
        cdef uint64_t key = answer_key(stretch, i, detail)
        cdef Answer* places = self.places_for(key)
        cdef const Answer* found = places + (places.key | ALL_FLAGS != key)
        if found.key | ALL_FLAGS == key and found.lemma != NULL:
            lemma, query.flags = <object> found.lemma, found.key & ALL_FLAGS
        else:
            lemma = self.lemma(stretch.plain[i], stretch.tag_names[stretch.tags[i]], detail, &query)
            Py_INCREF(lemma)
            Py_XDECREF(places[1].lemma)
            places[1] = places[0]
            places[0] = Answer(key - <int> ALL_FLAGS + query.flags, <PyObject*> lemma)
        if lemma is not None:
            lemmas[i] = lemma
        elif stretch.odd or not query.word.length:
            lemmas[i] = stretch.own_lemma(i) or "_"
        if query.flags & GUESSED:
            guessed[i] = True
        return query.flags

    cdef lemma(self, str word, str tag, str detail, Query* query):
        """None for the word itself."""
        cdef uint64_t key = pair_key(query.word.key, query.tag)
        cdef const Slot* slot = find(&self.known.table, key)
        cdef str lemma, lower = None
        if slot.value < 0:
            if is_literal(word):
                return None
            lower = fold(word, self.dotless)
            key = lower_word_key(key_of(lower), query.tag)
            slot = find(&self.known.table, key)
        if slot.value < 0:
            lemma = self.new_lemma(word, lower, tag, detail, query)
            return None if lemma == word else lemma
        cdef int flags = slot.extra
        query.flags = flags & BY_CONTEXT
        if flags & BY_DETAIL and is_put_off(detail, query):
            return None
        if flags & BY_DETAIL and find(&self.known.table, pair_key(key, key_of(detail))).value >= 0:
            slot = find(&self.known.table, pair_key(key, key_of(detail)))
            flags = slot.extra
        lemma = self.names[slot.value]
        if lower is not None:
            lemma = self.guesser.recased(word, lower, query.tag, lemma)
        cdef list listed = self.listed(word, tag, 0, query) if flags & UNCOMMON else None
        if not listed:
            return lemma
        # A lemma that the dictionary lacks is a slip, or else a convention of the corpus.
        for own, _ in listed:
            if own == lemma:
                return self.likeliest(listed, lemma, detail, query)
        if tag in INFLECTED_TAGS and (flags & RARE or not self.dictionary.analyses(lemma)):
            return self.likeliest(listed, None, detail, query)
        return lemma

    cdef new_lemma(self, str word, str lower, str tag, str detail, Query* query):
        cdef list listed, allowed = self.from_forms(word, tag)
        if not allowed and lower != word:
            allowed = self.from_forms(lower, tag)
        if len(allowed) == 1:
            return allowed[0]
        if not allowed and (listed := self.listed(word, tag, 0, query)):
            return self.likeliest(listed, None, detail, query)
        if not allowed:
            query.flags |= GUESSED
            if not self.can_edit(lower):
                return None
            if (lemma := self.misspelled(lower, tag, query.tag)) is not None:
                return lemma
        if self.dictionary is not None:
            detail = ""  # it would add too little to be worth finding
            if not allowed and tag in INFLECTED_TAGS:
                if listed := self.by_last_part(word, tag, query):
                    return self.likeliest(listed, None, detail, query)
        if is_put_off(detail, query):
            return None
        cdef uint64_t detail_key = key_of(detail) if detail else 0
        lemma = self.guesser.guess(word, lower, query.tag, detail_key, allowed)
        if len(lemma) < 3 and not any(map(str.isalnum, lemma)):
            return None
        # If the word is listed, though not with this tag, then the tag is likely to be wrong.
        if not allowed and len(lemma) < len(word) and tag in self.form_tags:
            allowed = self.from_forms(lower, None)
            if allowed and fold(lemma, self.dotless) not in allowed:
                lemma = self.guesser.guess(word, lower, query.tag, detail_key, allowed)
        if not allowed and self.dictionary is not None and tag in INFLECTED_TAGS:
            if (listed := self.dictionary.analyses(word)) and not self.dictionary.analyses(lemma):
                return listed[0].lemma
        if self.compounds is not None and not allowed:
            lemma = self.compounds.marked(lemma, query.tag)
        return lemma

    cdef list from_forms(self, str word, str tag):
        """The lemmas in the list of forms, with this tag or, for None, with any."""
        if self.forms is None:
            return []
        cdef WordView view
        view_word(&view, word)
        cdef int32_t i, entry = entry_of(&self.forms.store, &view, 0, view.length, AS_WRITTEN)
        if not entry:
            return []
        cdef const Listed* row = self.forms.store.analyses
        cdef set lemmas = set()
        for i in range(self.forms.store.starts[entry], self.forms.store.starts[entry + 1]):
            if tag is None or self.forms.tags[row[i].tag] == tag:
                lemmas.add(self.forms.lemma(word, row + i))
        return sorted(lemmas)

    cdef list listed(self, str word, str tag, Py_ssize_t start, Query* query):
        """The dictionary's lemmas and features for the word from this letter on, with this tag."""
        if self.dictionary is None:
            return None
        cdef Dictionary dictionary = self.dictionary
        cdef const Listed* row = dictionary.store.analyses
        cdef int32_t i, entry, number
        cdef int capitals, casings = 1 if len(word) <= LONGEST_ACRONYM and word.isupper() else 3
        cdef list found = []
        cdef str form, lemma
        for name in (tag, RELATED_TAGS.get(tag)):
            number = dictionary.tag_numbers.get(name, -1)
            for capitals in range(casings if number >= 0 else 0):
                entry = entry_of(
                    &dictionary.store, query.word, start, len(word), <Capitals> capitals
                )
                if not has_tag(&dictionary.store, entry, number):
                    continue
                form = respelled(word[start:], <Capitals> capitals)
                for i in range(dictionary.store.starts[entry], dictionary.store.starts[entry + 1]):
                    if row[i].tag == number:
                        lemma = dictionary.lemma(form, row + i)
                        if start:
                            lemma = lemma if word[start].isupper() else lemma.lower()
                            lemma = word[:start] + lemma
                        if (start or capitals == LOWERED) and query.word.initial == CAPITAL:
                            lemma = self.with_capitals(lemma, word, start, query)
                        found.append((lemma, dictionary.feats[row[i].feats]))
                return found
        return None

    cdef str with_capitals(self, str lemma, str word, Py_ssize_t start, Query* query):
        """The lemma of a capitalised word that is not listed so."""
        cdef str lower = fold(word, self.dotless)
        cdef bint may_keep = start or has_own_capital(query.word)
        if may_keep and self.guesser.keeps_capitals(word, lower, query.tag):
            return lemma[:1].upper() + lemma[1:]
        return fold(lemma, self.dotless) if start else lemma

    cdef list by_last_part(self, str word, str tag, Query* query):
        """Like `listed`, for a word that ends with a listed one, as a compound does."""
        cdef Py_ssize_t start, length = len(word)
        cdef list found
        for start in range(2, length - SHORTEST_PART + 1 if length <= LONGEST_COMPOUND else 0):
            found = self.listed(word, tag, start, query)
            if found and (length - start >= SURE_PART or self.is_first_part(word[:start])):
                return found
        return None

    cdef bint is_first_part(self, str part) except -1:
        """Whether it ends with a hyphen, or is a word and perhaps a linking letter."""
        if part.endswith("-"):
            return True
        return len(part) > SHORTEST_PART and bool(
            self.dictionary.analyses(part) or self.dictionary.analyses(part[: len(part) - 1])
        )

    cdef likeliest(self, list listed, str usual, str detail, Query* query):
        """The listed lemma whose features fit best. Of equals, `usual` or else the first."""
        best = listed[0][0]
        for lemma, _ in listed:
            if lemma != best:
                break
        else:
            return best
        if is_put_off(detail, query):
            return None
        least = None
        for lemma, feats in listed:
            cost = conflicts(feats, detail) if "=" in detail else 0, lemma != usual
            if least is None or cost < least:
                best, least = lemma, cost
        return best

    cdef misspelled(self, str lower, str tag_name, uint64_t tag):
        """The lemma of a known word that this one stretches, as in "sooo", or else None.

        Two letters may also have changed places, but only a list of forms can show that the result
        is no word of its own.
        """
        cdef WordView word
        cdef Py_ssize_t i, at
        cdef uint64_t head, letters
        cdef uint64_t swapped[LONGEST_SLIP]
        cdef bint is_stretched = False
        view_word(&word, lower)
        if not 4 <= word.length <= LONGEST_SLIP:
            return None
        for i in range(2, word.length):
            if letter_at(&word, i) == letter_at(&word, i - 1) == letter_at(&word, i - 2):
                is_stretched = True
        if is_stretched and lower.isalpha() and lower.strip(ROMAN_DIGITS):
            for run in (r"\1\1", r"\1"):
                lemma = self.plain_lemma(lower_word_key(key_of(STRETCHED.sub(run, lower)), tag))
                if lemma is not None:
                    return lemma
        if tag_name not in self.form_tags:
            return None
        head = extend(EMPTY_KEY, letter_at(&word, 0))
        for at in range(1, word.length - 1):
            letters = extend(extend(head, letter_at(&word, at + 1)), letter_at(&word, at))
            for i in range(at + 2, word.length):
                letters = extend(letters, letter_at(&word, i))
            swapped[at] = lower_word_key(mix(letters, 0), tag)
            prefetch(home(&self.known.table, swapped[at]))
            head = extend(head, letter_at(&word, at))
        for at in range(1, word.length - 1):
            lemma = self.plain_lemma(swapped[at])
            if lemma is not None and lower.isalpha():
                return None if lower in self.forms else lemma
        return None

    cdef inline plain_lemma(self, uint64_t key):
        """The lemma of a known word in lower case, unless it has a capital, as a name does."""
        cdef int32_t lemma = find(&self.known.table, key).value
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
                if letter in self.alphabet:
                    familiar += 1
                else:
                    strange += 1
            dots += letter == "."
        return familiar > strange


cdef inline bint is_put_off(str detail, Query* query) noexcept:
    """For an answer that needs the detail: whether it has to wait for that."""
    if detail is None:
        query.flags |= BY_DETAIL
    return detail is None


cdef inline bint has_own_capital(const WordView* word) noexcept:
    return (word.initial == CAPITAL) & (word.style == PLAIN)


cdef inline uint64_t word_key(Stretch stretch, Py_ssize_t i) noexcept:
    return pair_key(stretch.words[i].key, stretch.tag_keys[stretch.tags[i]])


cdef inline uint64_t lower_word_key(uint64_t key, uint64_t tag) noexcept:
    return pair_key(pair_key(key, tag), LOWER_CASE)


cdef inline uint64_t answer_key(Stretch stretch, Py_ssize_t i, str detail) noexcept:
    cdef uint64_t key = word_key(stretch, i)
    key = mix(key, has_own_capital(stretch.words + i) + 2 * (detail is None))
    return (pair_key(key, key_of(detail)) if detail else key) | ALL_FLAGS


cdef tuple neighbour(Stretch stretch, list lemmas, Py_ssize_t sentence, Py_ssize_t i):
    if not stretch.starts[sentence] <= i < stretch.starts[sentence + 1]:
        return "", "", False
    word = stretch.plain[i]
    is_inflected = word is not lemmas[i] and fold(word) != fold(str(lemmas[i]))
    return cue(word), stretch.tag_names[stretch.tags[i]], is_inflected
