# Scores the labels of one word.
#
# Each tag has its own labels, and its own parts: each feature's value, each other tag and each
# whole label. A label's score is the sum of its parts' scores, so rare labels learn from common
# ones.
#
# `weights` is one hashed table. A clue (an ending, a neighbour's tag) owns a run of it, with a
# weight for each part of the word's tag. Single weights say how far to trust the `lexicon`, which
# maps a word or stem and its tag to the counts of its labels, and how well the parts of
# neighbouring labels go together.
#
# A word that the dictionary describes can only have a label that fits that, or one that it had.

cdef enum:
    SHORTEST_HEAD = 3
    LONGEST_HEAD = 12
    # A word is not scored if it had one label this often, and this many times as often as the rest.
    SETTLED_COUNT = 6
    SETTLED_ODDS = 50
    LEAST_UNLISTED_COUNT = 2  # of a word with a label that the dictionary denies it
    # The word or its head, the stem, the dictionary, and two for each neighbour's label.
    SINGLES_PER_PART = 7

cdef enum Mark:
    IS_LISTED = 1
    IS_POSSIBLE = 2
    HAS_FIRST_LEMMA = 4
    IS_OWN_LEMMA = 8


cdef struct Single:  # a weight that counts for one part
    int32_t part  # counted from the tag's first
    int32_t place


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


cdef class LabelScorer:
    cdef const int32_t[::1] label_starts, part_starts, member_starts, members, attributes
    cdef const int32_t[::1] seen_starts, seen_labels
    cdef const float[::1] seen_counts
    cdef const uint64_t[::1] value_keys
    cdef KeyIndex lexicon
    cdef Dictionary dictionary
    cdef const uint8_t[:, ::1] fitting  # by the dictionary's features, and by label
    cdef const int32_t[::1] listed_tags  # the dictionary's number for each tag, or -1
    cdef const uint64_t[::1] listed_keys  # of each of its sets of features
    cdef float[::1] weights
    cdef dict tag_numbers
    cdef list feats, other_tags
    cdef int shift, most_parts, most_labels

    def __init__(self, labels, lexicon, Dictionary dictionary, float[::1] weights, int bits):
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
