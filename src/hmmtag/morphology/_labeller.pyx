# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Chooses labels. A label is a word's features together with its other tag.

`_label_scoring.pxi` scores a word's labels, `_label_fitting.pxi` learns the weights, and this file
finds the best sequence, by Viterbi's search.
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.math cimport fabsf, sqrtf
from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.string cimport memset

from hmmtag.dictionary.store cimport Capitals, Dictionary, Listed, entry_of, has_tag
from hmmtag.tokens.keys cimport KeyIndex, Slot, find, mix
from hmmtag.tokens.words cimport lower_letters
from hmmtag.morphology._clues cimport (
    AGREEMENT, BASE, CONTEXT_CLUES, LEXICON, LISTED, MOST_CLUES, NO_TAG, PAIR, Tagged, read_clues,
    read_token, stem_key, take_token, word_key,
)
from hmmtag.morphology._verb_priors cimport (
    AND, COMMAND, COMMON_RARITY, CONTENT, LONGEST_ADDRESS, LONGEST_COMMAND, PAUSE, PERSON, PLURAL,
    SUBORDINATOR, VERB, Prior, bonus, subject_of,
)
from hmmtag.tokens.prefetching cimport prefetch
from hmmtag.tokens.stretch cimport Stretch

import numpy as np

from hmmtag.morphology._listed import fitting_labels
from hmmtag.tokens.feats import features
from hmmtag.tokens.words import word_keys

include "_label_scoring.pxi"
include "_label_fitting.pxi"

cdef enum:
    BEAM = 8
    BEAM_WIDTH = 5  # in units of score
    OWN_LEMMA_BONUS = 3  # French "fils" is likelier a word of its own than a form of "fil"

cdef dict ROLES = {
    "VERB": VERB, "AUX": VERB, "PUNCT": PAUSE, "INTJ": PAUSE, "CCONJ": AND, "SCONJ": SUBORDINATOR
}


cdef struct Column:  # a word's place in the search
    int size
    int32_t labels[BEAM]
    int32_t sources[BEAM]
    float scores[BEAM]


cdef struct Sentence:
    Tagged* tokens  # with edges for three before and two after
    Column* columns  # one that is not yet filled has the size 0
    Py_ssize_t size
    bint may_command, is_exclaimed
    # Scratch space.
    uint8_t* allowed
    Single* singles
    float* parts
    float* scores


cdef int traits_of(str feats):
    values = dict(features(feats))
    person = {"1": 1, "2": 2, "3": 3}.get(values.get("Person"), 0)
    is_plural, is_command = values.get("Number") == "Plur", values.get("Mood") == "Imp"
    return person + PLURAL * is_plural + COMMAND * is_command


@cython.final
cdef class Labeller(LabelScorer):
    cdef const uint8_t[::1] traits  # of each label
    cdef KeyIndex subjects  # the traits of each pronoun that is mostly a subject
    cdef int common_count, pronoun_tag

    def __init__(
        self, labels, lexicon, Dictionary dictionary, dict subjects, float[::1] weights, int bits
    ):
        LabelScorer.__init__(self, labels, lexicon, dictionary, weights, bits)
        self.traits = np.array([traits_of(feats) for feats in self.feats], np.uint8)
        # The lexicon counts each word twice, with its stem.
        total = lexicon.counts.sum(dtype=float)
        self.common_count = max(int(total // (2 * COMMON_RARITY)), SETTLED_COUNT)
        self.pronoun_tag = self.tag_numbers.get("PRON", -1)
        self.subjects = KeyIndex(
            word_keys([*subjects, *["-" + word for word in subjects]])[1],
            2 * [traits_of(feats) for feats in subjects.values()],
        )

    cdef void fill_column(
        self, const Tagged* token, Column* column, Prior prior, Sentence* sentence
    ) noexcept nogil:
        """Keep the token's best labels, best first."""
        cdef uint8_t* allowed = sentence.allowed
        cdef Single* singles = sentence.singles
        cdef float* parts = sentence.parts
        cdef float* scores = sentence.scores
        cdef int32_t tag = token.tag, first = self.label_starts[tag], i, at
        column.size, column.labels[0], column.scores[0] = 1, self.settled(token, 0), 0
        if column.labels[0] >= 0:
            return
        cdef uint64_t clues[MOST_CLUES]
        cdef int count = 0, single_count = 0, choices = 0
        if token.entry:
            count, single_count = 1, self.read_dictionary(token, -1, allowed, clues, singles)
            for i in range(self.label_starts[tag + 1] - first):
                if allowed[i]:
                    choices, column.labels[0] = choices + 1, first + i
            if choices == 1:
                return
        count += read_clues(token, self.base_clue(token), clues + count)
        for i in range(count):
            prefetch(&self.weights[clues[i] >> self.shift])
        single_count += self.read_lexicon(token, -1, parts, singles + single_count)
        cdef float best = self.score_labels(
            tag, clues, count, singles, single_count, allowed if token.entry else NULL, parts,
            scores,
        )
        cdef bint is_common = prior.may_command and (
            find(&self.lexicon.table, word_key(token)).extra >= self.common_count
        )
        for i in range(self.label_starts[tag + 1] - first if token.entry else 0):
            if token.role != VERB:
                scores[i] += OWN_LEMMA_BONUS * (allowed[i] & IS_OWN_LEMMA != 0)
            elif allowed[i] & IS_LISTED:
                scores[i] += bonus(
                    prior, self.traits[first + i], allowed[i] & HAS_FIRST_LEMMA, is_common
                )
            best = max(best, scores[i])
        column.size = 0
        for i in range(self.label_starts[tag + 1] - first):
            if scores[i] < best - BEAM_WIDTH:
                continue
            at = column.size
            column.size += at < BEAM
            while at and column.scores[at - 1] < scores[i]:
                if at < BEAM:
                    column.labels[at] = column.labels[at - 1]
                    column.scores[at] = column.scores[at - 1]
                at -= 1
            if at < BEAM:
                column.labels[at], column.scores[at] = first + i, scores[i]

    cdef void link(self, const Tagged* token, Column* column) noexcept nogil:
        """Viterbi's step from the column before. The best score is kept at 0."""
        cdef const Column* before = column - 1
        cdef int32_t last_tag = (token - 1).tag
        cdef int i, j
        cdef float score, best, top = -1e30
        if before.size == column.size == 1:
            column.sources[0], column.scores[0] = 0, 0
            return
        for i in range(column.size):
            best = -1e30
            for j in range(before.size):
                score = before.scores[j]
                score += self.pair_score(last_tag, token.tag, before.labels[j], column.labels[i])
                if score > best:
                    best, column.sources[i] = score, j
            column.scores[i] += best
            top = max(top, column.scores[i])
        for i in range(column.size):
            column.scores[i] -= top

    def predict(self, Stretch stretch not None, list places=None):
        """The features and the other tag of each word, or at least of those at these places."""
        cdef list feats = stretch.plain[:], other_tags = stretch.plain[:]
        cdef Py_ssize_t i, at, first, index = 0, longest = 0, done = 0
        cdef float[::1] parts = np.empty(self.most_parts + self.most_labels, np.float32)
        cdef uint8_t[::1] allowed = np.empty(self.most_labels, np.uint8)
        cdef int32_t[:, ::1] room = np.empty((SINGLES_PER_PART * self.most_parts, 2), np.int32)
        cdef int32_t[:, ::1] kinds = np.array(
            [(self.tag_numbers.get(tag, 0), ROLES.get(tag, CONTENT)) for tag in stretch.tag_names],
            np.int32,
        )
        for i in range(stretch.sentence_count):
            longest = max(longest, stretch.starts[i + 1] - stretch.starts[i])
        cdef Tagged* tokens = <Tagged*> PyMem_Calloc(longest + 5, sizeof(Tagged))
        cdef Column* columns = <Column*> PyMem_Calloc(longest + 2, sizeof(Column))
        cdef Sentence sentence = Sentence(
            tokens + 3, columns + 1, 0, False, False, &allowed[0], <Single*> &room[0, 0], &parts[0],
            &parts[self.most_parts],
        )
        try:
            if not tokens or not columns:
                raise MemoryError
            for i in range(3):
                read_token(tokens + i, "", NO_TAG)
            columns[0].size, first = 1, 0
            for i in range(stretch.count if places is None else len(places)):
                at = i if places is None else places[i]
                if not done <= at < stretch.count:
                    continue
                if at >= first + sentence.size:
                    while stretch.starts[index + 1] <= at:
                        index += 1
                    first = stretch.starts[index]
                    self.read(&sentence, stretch, index, kinds)
                done = first + self.search(&sentence, at - first, first, feats, other_tags)
        finally:
            PyMem_Free(tokens)
            PyMem_Free(columns)
        return feats, other_tags

    cdef int read(
        self, Sentence* sentence, Stretch stretch, Py_ssize_t index, const int32_t[:, ::1] kinds
    ) except -1:
        """`kinds` has the number and the role of each of the stretch's tags."""
        cdef Py_ssize_t i, first = stretch.starts[index], size = stretch.starts[index + 1] - first
        cdef Tagged* token
        cdef int32_t tag
        for i in range(size):
            token, tag = sentence.tokens + i, stretch.tags[first + i]
            take_token(token, stretch.words + first + i, kinds[tag, 0])
            token.role, sentence.columns[i].size = kinds[tag, 1], 0
            if token.tag == self.pronoun_tag:
                token.subject = max(find(&self.subjects.table, token.lower).value, 0)
        sentence.tokens[size] = sentence.tokens[size + 1] = (sentence.tokens - 1)[0]
        sentence.size, sentence.columns[size].size = size, 0
        cdef str last = stretch.plain[first + size - 1]
        sentence.may_command = size <= LONGEST_COMMAND and "?" not in last and "؟" not in last
        sentence.is_exclaimed = "!" in last
        return 0

    cdef Column* column(self, Sentence* sentence, Py_ssize_t at) noexcept nogil:
        """It is filled when it is first asked for. The edges, at -1 and the end, have one label."""
        cdef Tagged* token = sentence.tokens + at
        cdef Prior prior = Prior(0, False, sentence.is_exclaimed)
        if sentence.columns[at].size:
            return sentence.columns + at
        self.look_up(token)
        if token.entry and token.role == VERB:
            prior.subject = subject_of(token, at)
            if sentence.may_command and prior.subject & PERSON != 1:
                prior.may_command = self.opens_command(sentence, at)
        self.fill_column(token, sentence.columns + at, prior, sentence)
        return sentence.columns + at

    cdef bint opens_command(self, Sentence* sentence, Py_ssize_t at) noexcept nogil:
        """Whether a word starts the sentence, but for an address, or a clause after a command."""
        cdef int role = sentence.tokens[at - 1].role if at else PAUSE
        cdef Py_ssize_t i
        if role == PAUSE and at <= LONGEST_ADDRESS + 1:
            return True
        for i in range(at if role == PAUSE or role == AND else 0):
            if sentence.tokens[i].role == VERB:
                if self.traits[self.column(sentence, i).labels[0]] & COMMAND:
                    return True
        return False

    cdef Py_ssize_t search(
        self, Sentence* sentence, Py_ssize_t at, Py_ssize_t offset, list feats, list other_tags
    ) except -1:
        """Label the run of words around this one, and give its end.

        Every path goes through a column that has one label, so the search can stop at those.
        """
        cdef Py_ssize_t i, start = at, stop = at
        cdef Column* column
        cdef int choice = 0
        while self.column(sentence, start).size > 1:
            start -= 1
        while self.column(sentence, stop).size > 1:
            stop += 1
        sentence.columns[start].scores[0] = 0
        for i in range(start + 1, stop + 1):
            self.link(sentence.tokens + i, sentence.columns + i)
        for i in range(stop, start if start < stop else start - 1, -1):
            column = sentence.columns + i
            if i < sentence.size:
                feats[offset + i] = self.feats[column.labels[choice]]
                other_tags[offset + i] = self.other_tags[column.labels[choice]]
            choice = column.sources[choice]
        return min(stop + 1, sentence.size)
