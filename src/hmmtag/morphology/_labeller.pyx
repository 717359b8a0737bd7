# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Scores and chooses labels. A label is a word's features together with its other tag.

Each tag has its own labels, and its own parts: each feature's value, each other tag and each whole
label. A label's score is the sum of its parts' scores, so rare labels learn from common ones.

`weights` is one hashed table. A clue (an ending, a neighbour's tag) owns a run of it, with a weight
for each part of the word's tag. Single weights say how far to trust the `lexicon`, which maps a
word or stem and its tag to the counts of its labels, and how well the parts of neighbouring labels
go together. `_label_fitting` learns them, and Viterbi's search finds the best sequence.

A word that the dictionary describes can only have a label that fits that, or one that it had.
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.string cimport memset

from hmmtag.dictionary.store cimport Capitals, Listed, entry_of, has_tag
from hmmtag.tokens.keys cimport KeyIndex, Slot, find, mix
from hmmtag.tokens.words cimport lower_letters
from hmmtag.morphology._clues cimport (
    AGREEMENT, BASE, LEXICON, LISTED, MOST_CLUES, NO_TAG, PAIR, Tagged, read_clues, read_token,
    stem_key, take_token, word_key,
)
from hmmtag.morphology._verb_priors cimport (
    AND, COMMAND, COMMON_RARITY, CONTENT, LONGEST_ADDRESS, LONGEST_COMMAND, PAUSE, PERSON, PLURAL,
    SUBORDINATOR, VERB, bonus, subject_of,
)
from hmmtag.tokens.prefetching cimport prefetch
from hmmtag.tokens.stretch cimport Stretch

import numpy as np

from hmmtag.morphology._listed import fitting_labels
from hmmtag.tokens.feats import features
from hmmtag.tokens.words import word_keys

cdef enum:
    SHORTEST_HEAD = 3
    LONGEST_HEAD = 12
    BEAM_WIDTH = 5  # in units of score
    # A word is not scored if it had one label this often, and this many times as often as the rest.
    SETTLED_COUNT = 6
    SETTLED_ODDS = 50
    OWN_LEMMA_BONUS = 3  # French "fils" is likelier a word of its own than a form of "fil"
    LEAST_UNLISTED_COUNT = 2  # of a word with a label that the dictionary denies it

cdef enum Mark:
    IS_LISTED = 1
    IS_POSSIBLE = 2
    HAS_FIRST_LEMMA = 4
    IS_OWN_LEMMA = 8

cdef dict ROLES = {
    "VERB": VERB, "AUX": VERB, "PUNCT": PAUSE, "INTJ": PAUSE, "CCONJ": AND, "SCONJ": SUBORDINATOR
}


cdef int traits_of(str feats):
    values = dict(features(feats))
    person = {"1": 1, "2": 2, "3": 3}.get(values.get("Person"), 0)
    is_plural, is_command = values.get("Number") == "Plur", values.get("Mood") == "Imp"
    return person + PLURAL * is_plural + COMMAND * is_command


def lexicon_keys(list words, const int32_t[::1] tags):
    """The key of each word with its tag, and of its stem with its tag, as two rows."""
    keys = np.empty((2, len(words)), np.uint64)
    cdef uint64_t[:, ::1] key = keys
    cdef Tagged token
    cdef Py_ssize_t i
    for i in range(len(words)):
        read_token(&token, words[i], tags[i])
        key[0, i], key[1, i] = word_key(&token), stem_key(&token)
    return keys


@cython.final
cdef class Labeller:
    def __init__(
        self, labels, lexicon, Dictionary dictionary, dict subjects, float[::1] weights, int bits
    ):
        """`weights` has 2**bits places, and room after them for the longest run."""
        self.label_starts, self.part_starts = labels.label_starts, labels.part_starts
        self.member_starts, self.members = labels.member_starts, labels.members
        self.attributes, self.value_keys = labels.attributes, labels.value_keys
        self.tag_numbers, self.feats = labels.tag_numbers, labels.feats
        self.other_tags = labels.other_tags
        self.lexicon, self.seen_starts, self.seen_labels, self.seen_counts = lexicon
        self.most_parts, self.most_labels = labels.most_parts, np.diff(labels.label_starts).max()
        self.weights, self.shift = weights, 64 - bits
        self.dictionary = dictionary
        self.traits = np.array([traits_of(feats) for feats in self.feats], np.uint8)
        # The lexicon counts each word twice, with its stem.
        total = lexicon.counts.sum(dtype=float)
        self.common_count = max(int(total // (2 * COMMON_RARITY)), SETTLED_COUNT)
        self.pronoun_tag = self.tag_numbers.get("PRON", -1)
        self.subjects = KeyIndex(
            word_keys([*subjects, *["-" + word for word in subjects]])[1],
            2 * [traits_of(feats) for feats in subjects.values()],
        )
        if dictionary is not None:
            self.fitting = fitting_labels(dictionary, self.feats, labels.label_starts)
            self.listed_tags = np.array(
                [dictionary.tag_numbers.get(tag, -1) for tag in self.tag_numbers], np.int32
            )
            is_stated = np.array([feats != "_" for feats in dictionary.feats], np.uint64)
            self.listed_keys = word_keys(dictionary.feats)[0] * is_stated

    cdef void look_up(self, Tagged* token) noexcept nogil:
        """Find the entry of the word, or else that of its longest last part."""
        if self.dictionary is None or self.listed_tags[token.tag] < 0:
            return
        cdef Py_ssize_t length = token.word.length, start = max(length - LONGEST_HEAD, 2)
        cdef int32_t entry = self.described(token, 0)
        while not entry and start <= length - SHORTEST_HEAD:
            entry, token.last_part = self.described(token, start), length - start
            start += 1
        token.entry = max(entry, 0)

    cdef int32_t described(self, const Tagged* token, Py_ssize_t start) noexcept nogil:
        """The entry with the token's tag, 0 for none, or -1 for one that has no features."""
        cdef int32_t i, entry, tag = self.listed_tags[token.tag]
        cdef const Listed* row = self.dictionary.store.analyses
        cdef const int32_t* starts = self.dictionary.store.starts
        cdef int capitals
        for capitals in range(3):
            entry = entry_of(
                &self.dictionary.store, &token.word, start, token.word.length, <Capitals> capitals
            )
            if has_tag(&self.dictionary.store, entry, tag):
                for i in range(starts[entry], starts[entry + 1]):
                    if row[i].tag == tag and not self.listed_keys[row[i].feats]:
                        return -1
                return entry
        return 0

    cdef int read_dictionary(
        self, const Tagged* token, int32_t left_out, uint8_t* allowed, uint64_t* clue,
        Single* singles,
    ) noexcept nogil:
        """Mark the allowed labels, and list a weight for each that is listed. Gives how many.

        `clue` stands for all that is listed.
        """
        cdef int32_t i, j, first = self.label_starts[token.tag], size = 0
        cdef int32_t count = self.label_starts[token.tag + 1] - first
        cdef const Listed* row = self.dictionary.store.analyses
        cdef const int32_t* starts = self.dictionary.store.starts
        cdef const uint8_t* fitting
        cdef const Listed* likeliest = NULL
        cdef uint8_t mark
        cdef int least
        cdef uint64_t key = mix(LISTED, 8 * token.tag + min(token.last_part, 7)), listed = 0
        memset(allowed, 0, count)
        for i in range(starts[token.entry], starts[token.entry + 1]):
            if row[i].tag == self.listed_tags[token.tag]:
                listed += self.listed_keys[row[i].feats]
                fitting = &self.fitting[row[i].feats, first]
                likeliest = row + i if likeliest == NULL else likeliest
                mark = IS_LISTED | IS_OWN_LEMMA * (not row[i].back_cut and not row[i].ending)
                mark |= HAS_FIRST_LEMMA * (
                    row[i].ending == likeliest.ending and row[i].back_cut == likeliest.back_cut
                )
                for j in range(count):
                    allowed[j] |= mark & -fitting[j]
        clue[0] = mix(mix(LISTED, token.tag), listed)
        for j in range(count):
            if allowed[j]:  # a label's first part is the whole of it
                i = self.members[self.member_starts[first + j]] - self.part_starts[token.tag]
                singles[size] = Single(i, key >> self.shift)
                size += 1
        for j in range(count if token.last_part or not size else 0):
            allowed[j] |= IS_POSSIBLE
        cdef const Slot* slot = find(&self.lexicon.table, word_key(token))
        if slot.value >= 0:
            for i in range(self.seen_starts[slot.value], self.seen_starts[slot.value + 1]):
                j = self.seen_labels[i] - first
                least = LEAST_UNLISTED_COUNT + (first + j == left_out)
                if 0 <= j < count and self.seen_counts[i] >= least:
                    allowed[j] |= IS_POSSIBLE
        return size

    cdef inline int32_t settled(self, const Tagged* token, int left_out) noexcept nogil:
        """The token's label, or -1 if it has to be scored."""
        cdef int32_t first = self.label_starts[token.tag]
        if self.label_starts[token.tag + 1] == first + 1:
            return first
        if token.entry and not token.last_part:
            return -1
        cdef const Slot* slot = find(&self.lexicon.table, word_key(token))
        if slot.value < 0 or slot.extra - left_out < SETTLED_COUNT:
            return -1
        cdef int32_t i
        for i in range(self.seen_starts[slot.value], self.seen_starts[slot.value + 1]):
            if self.seen_counts[i] > SETTLED_ODDS * (slot.extra - self.seen_counts[i]):
                return self.seen_labels[i]
        return -1

    cdef inline const Slot* part_of(
        self, const Tagged* token, Py_ssize_t start, Py_ssize_t stop
    ) noexcept nogil:
        """The lexicon's slot for some of the token's letters, as a word with the token's tag."""
        cdef uint64_t lower = mix(lower_letters(&token.word, start, stop), 0)
        return find(&self.lexicon.table, mix(lower, token.tag))

    cdef const Slot* head(self, const Tagged* token) noexcept nogil:
        """The longest known word that the token ends with, as a compound does, or NULL."""
        cdef Py_ssize_t start, length = token.word.length
        cdef const Slot* slot
        for start in range(max(length - LONGEST_HEAD, 1), length - SHORTEST_HEAD + 1):
            slot = self.part_of(token, start, length)
            if slot.value >= 0:
                return slot
        return NULL

    cdef uint64_t base_clue(self, const Tagged* token) noexcept nogil:
        """The ending that makes the token from a known word, if there is one."""
        cdef Py_ssize_t stop, length = token.word.length
        cdef uint64_t clue = mix(BASE, token.tag)
        for stop in range(length - 1, max(length - 5, 1), -1):
            if self.part_of(token, 0, stop).value >= 0:
                return mix(clue, lower_letters(&token.word, stop, length))
        return clue

    cdef int read_lexicon(
        self, const Tagged* token, int32_t left_out, float* counts, Single* singles
    ) noexcept nogil:
        """List a weight for each part of the word, its stem or its head. Gives how many.

        In fitting, the example's own label is left out, so a word seen once looks unknown.
        """
        cdef int32_t first = self.part_starts[token.tag], i, j, label, total, part
        cdef int source, band, share, start, size = 0
        cdef const Slot* slot
        cdef uint64_t key
        cdef float count
        cdef bint is_known = False
        for i in range(self.part_starts[token.tag + 1] - first):
            counts[i] = 0
        for source in range(3):
            if source == 0:
                slot = find(&self.lexicon.table, word_key(token))
            elif source == 1:
                slot = find(&self.lexicon.table, stem_key(token))
            elif is_known:
                break
            else:
                slot, left_out = self.head(token), -1
            if source == 0:
                is_known = slot.value >= 0 and slot.extra > (left_out >= 0)
            if slot == NULL or slot.value < 0:
                continue
            start, total = size, slot.extra - (left_out >= 0)
            for i in range(self.seen_starts[slot.value], self.seen_starts[slot.value + 1]):
                label = self.seen_labels[i]
                count = self.seen_counts[i] - (label == left_out)
                if count <= 0:
                    continue
                for j in range(self.member_starts[label], self.member_starts[label + 1]):
                    part = self.members[j] - first
                    if counts[part] == 0:
                        singles[size].part = part
                        size += 1
                    counts[part] += count
            band = (total > 1) + (total > 4) + (total > 20)
            key = mix(LEXICON, 12 * token.tag + 3 * band + source) >> self.shift
            for i in range(start, size):
                part = singles[i].part
                count, counts[part] = counts[part], 0
                share = (count * 20 > total) + (count * 4 > total) + (count * 5 > 3.0 * total)
                share += (count >= total) + 5 * self.attributes[first + part]
                singles[i].place = (key + share) & (~0ULL >> self.shift)
        return size

    cdef inline Py_ssize_t pair_place(self, int32_t left, int32_t right) noexcept nogil:
        return mix(mix(PAIR, left), right) >> self.shift

    cdef inline Py_ssize_t agreement_place(
        self, int32_t left_tag, int32_t right_tag, int32_t left, int32_t right
    ) noexcept nogil:
        cdef uint64_t key = mix(mix(AGREEMENT, left_tag), right_tag)
        cdef bint agree = self.value_keys[left] == self.value_keys[right]
        return mix(key, 2 * self.attributes[left] + agree) >> self.shift

    cdef float pair_score(
        self, int32_t left_tag, int32_t right_tag, int32_t left, int32_t right
    ) noexcept nogil:
        """How well two labels go together. Their parts are in order of attribute."""
        cdef int32_t i = self.member_starts[left], j = self.member_starts[right], a, b
        cdef float score = 0
        while i < self.member_starts[left + 1] and j < self.member_starts[right + 1]:
            a, b = self.members[i], self.members[j]
            if self.attributes[a] == self.attributes[b]:
                score += self.weights[self.pair_place(a, b)]
                score += self.weights[self.agreement_place(left_tag, right_tag, a, b)]
            i += self.attributes[a] <= self.attributes[b]
            j += self.attributes[b] <= self.attributes[a]
        return score

    cdef int read_neighbour(
        self, int32_t tag, int32_t other_tag, int32_t label, bint on_left, Single* singles
    ) noexcept nogil:
        """List the weights that `pair_score` would add beside this label. Gives how many."""
        cdef int32_t first = self.part_starts[tag], part, j, other
        cdef int size = 0
        for part in range(first, self.part_starts[tag + 1]):
            for j in range(self.member_starts[label], self.member_starts[label + 1]):
                other = self.members[j]
                if self.attributes[other] != self.attributes[part]:
                    continue
                singles[size].part = singles[size + 1].part = part - first
                if on_left:
                    singles[size].place = self.pair_place(other, part)
                    singles[size + 1].place = self.agreement_place(other_tag, tag, other, part)
                else:
                    singles[size].place = self.pair_place(part, other)
                    singles[size + 1].place = self.agreement_place(tag, other_tag, part, other)
                size += 2
                break
        return size

    cdef float score_labels(
        self, int32_t tag, const uint64_t* clues, int clue_count, const Single* singles,
        int single_count, const uint8_t* allowed, float* parts, float* scores,
    ) noexcept nogil:
        """Score the tag's allowed labels, or with NULL all of them, and give the best score."""
        cdef int32_t first = self.part_starts[tag], size = self.part_starts[tag + 1] - first
        cdef int32_t i, j, label
        cdef const float* run
        cdef float score, best = -1e30
        for j in range(size):
            parts[j] = 0
        for i in range(clue_count):
            run = &self.weights[clues[i] >> self.shift]
            for j in range(size):
                parts[j] += run[j]
        for i in range(single_count):
            parts[singles[i].part] += self.weights[singles[i].place]
        for label in range(self.label_starts[tag], self.label_starts[tag + 1]):
            score = 0
            if allowed != NULL and not allowed[label - self.label_starts[tag]]:
                scores[label - self.label_starts[tag]] = -1e30
                continue
            for j in range(self.member_starts[label], self.member_starts[label + 1]):
                score += parts[self.members[j] - first]
            scores[label - self.label_starts[tag]] = score
            best = max(best, score)
        return best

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
