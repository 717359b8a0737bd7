# Guesses the lemma of a new word from the edits that words like it take.
#
# An edit cuts some letters from one end of a lower-case word, and adds others. Each known word
# votes for its edit at the back, for its edit at the front, and for its use of capitals. A `Votes`
# table maps a context (such as a tag) and an affix to the total of its votes and to a linked list
# of the edits that got them. Its `short_affixes` count the words that have an affix, and those of
# them that are edited. `lemmas` maps a lower-case lemma, with its tag and without, to its spelling,
# and `endings` holds the last letters of each tag's lemmas.

cdef enum:
    LONGEST_AFFIX = 8
    MOST_CHOICES = 24
    SHORTEST_INNER_STEM = 3
    LEMMA_ENDING = 4
    LONGEST_ALIGNED = 60  # aligning takes quadratic time
    ANY_TAG = 1
    INERT_AFFIX = 2
    LEAST_INERT_VOTES = 30

cdef enum Casing:
    LOWER, KEEP, TITLE


cdef struct Vote:
    int32_t edit, count, next
    int32_t kinds  # the number of edits in the list from here on


@cython.final
cdef class GrowingIndex:
    """Most words share their affixes, so room for all that they could add would be mostly waste."""

    cdef KeyIndex index
    cdef Table table
    cdef Py_ssize_t count

    def __cinit__(self):
        self._make_room(1000)

    cdef int _make_room(self, Py_ssize_t room) except -1:
        cdef KeyIndex larger = KeyIndex(np.empty(0, np.uint64), room=room)
        cdef size_t at
        for at in range(self.table.mask + 1 if self.count else 0):
            if self.table.slots[at].value >= 0:
                find(&larger.table, self.table.slots[at].key)[0] = self.table.slots[at]
        self.index, self.table = larger, larger.table
        return 0

    cdef inline Slot* claim(self, uint64_t key) except NULL:
        """The key's slot. The caller gives a new one its value."""
        if 2 * self.count > <Py_ssize_t> self.table.mask:
            self._make_room(3 * self.count)
        cdef Slot* slot = find(&self.table, key)
        self.count += slot.value < 0
        slot.key = key
        return slot


cdef struct Choices:
    int size
    int32_t edits[MOST_CHOICES]
    float shares[MOST_CHOICES]


cdef inline void add_share(Choices* choices, int32_t edit, float share) noexcept:
    cdef int i, least = 0
    for i in range(choices.size):
        if choices.edits[i] == edit:
            choices.shares[i] += share
            return
        if choices.shares[i] < choices.shares[least]:
            least = i
    if choices.size < MOST_CHOICES:
        least = choices.size
        choices.size += 1
    elif choices.shares[least] >= share:
        return
    choices.edits[least], choices.shares[least] = edit, share


@cython.final
cdef class Votes:
    cdef GrowingIndex index, short_affixes
    cdef int32_t[:, ::1] memory
    cdef Vote* votes
    cdef int32_t size
    cdef int depth
    cdef bint from_back

    def __init__(self, lengths, int depth, bint from_back):
        """Make room for one vote from each of the words whose lengths are given."""
        room = int((np.minimum(lengths, depth) + 1).sum())
        self.index, self.short_affixes = GrowingIndex(), GrowingIndex()
        self.memory = np.empty((room + 1, 4), np.int32)
        self.votes, self.depth, self.from_back = <Vote*> &self.memory[0, 0], depth, from_back

    cdef inline uint64_t longer(self, uint64_t key, const WordView* word, int length) noexcept:
        return mix(key, letter_at(word, word.length - length if self.from_back else length - 1))

    cdef int cast(self, uint64_t key, const WordView* word, int32_t edit, Py_ssize_t cut) except -1:
        """Vote under each affix that holds all the letters that the edit cuts."""
        cdef Slot* slot
        cdef int32_t at, kinds
        cdef int length
        for length in range(min(self.depth, word.length) + 1):
            if length:
                key = self.longer(key, word, length)
            if 0 < length <= INERT_AFFIX:
                slot = self.short_affixes.claim(key)
                slot.value = max(slot.value, 0) + 1
                slot.extra += edit != 0
            if length < cut:
                continue
            slot = self.index.claim(key)
            at = slot.value
            while at >= 0 and self.votes[at].edit != edit:
                at = self.votes[at].next
            if at < 0:
                at = self.size
                self.size += 1
                kinds = self.votes[slot.value].kinds if slot.value >= 0 else 0
                self.votes[at], slot.value = Vote(edit, 0, slot.value, kinds + 1), at
            self.votes[at].count += 1
            slot.extra += 1
        return 0

    cdef bint is_inert(self, uint64_t key, const WordView* word) noexcept:
        """Whether many words have a short affix of this one, and none of them is edited there."""
        cdef const Slot* slot
        cdef int length
        for length in range(1, min(self.depth, INERT_AFFIX, word.length) + 1):
            key = self.longer(key, word, length)
            slot = find(&self.short_affixes.table, key)
            if slot.value >= LEAST_INERT_VOTES and not slot.extra:
                return True
        return False

    cdef void request(self, uint64_t key, const WordView* word) noexcept:
        """Ask for the memory that `tally` reads, so that the waits for it overlap."""
        cdef int length
        for length in range(1, min(self.depth, word.length) + 1):
            key = self.longer(key, word, length)
            prefetch(home(&self.index.table, key))

    cdef void tally(
        self, uint64_t key, const WordView* word, float weight, float backoff, Choices* choices
    ) noexcept:
        """Share out `weight`. Each affix leaves some to the shorter ones, as in Witten-Bell."""
        cdef const Slot* slots[LONGEST_AFFIX + 1]
        cdef int length, kinds, longest = min(self.depth, word.length)
        cdef int32_t at
        cdef float each
        for length in range(longest + 1):
            if length:
                key = self.longer(key, word, length)
            slots[length] = find(&self.index.table, key)
            prefetch(self.votes + max(slots[length].value, 0))
        for length in range(longest, -1, -1):
            at = slots[length].value
            if at >= 0:
                kinds = self.votes[at].kinds
                each = weight / (slots[length].extra + backoff * kinds)
                weight = each * backoff * kinds
                while at >= 0:
                    add_share(choices, self.votes[at].edit, each * self.votes[at].count)
                    at = self.votes[at].next


@cython.final
cdef class EditGuesser:
    """Tags and details (a word's features or other tag) are keys. The detail 0 is none."""

    cdef Votes backs, detailed_backs, fronts, casings, usual_casings
    cdef GrowingIndex lemmas, endings
    cdef list spellings, additions, cuts
    cdef dict edit_numbers
    cdef bint dotless
    cdef float backoff, detail_share, known_bonus, namesake_bonus, ending_penalty

    def __init__(
        self, list words, list lemmas, const uint64_t[::1] tags, const uint64_t[::1] details,
        bint dotless, tuning,
    ):
        """Rarer words come first, so that the commonest spelling of a lemma is the one kept."""
        cdef Py_ssize_t i, count = len(words)
        self.backoff, self.detail_share = tuning.backoff, tuning.detail_share
        self.known_bonus, self.namesake_bonus = tuning.known_bonus, tuning.namesake_bonus
        self.ending_penalty = tuning.ending_penalty
        lowers = [fold(word, dotless) for word in words]
        lengths = np.fromiter(map(len, lowers), np.intp)
        self.backs = Votes(lengths, LONGEST_AFFIX, True)
        self.detailed_backs = Votes(lengths[np.asarray(details) != 0], LONGEST_AFFIX - 2, True)
        self.fronts = Votes(lengths, LONGEST_AFFIX - 2, False)
        self.casings = Votes(lengths, 3, True)
        self.usual_casings = Votes(lengths, 0, True)
        self.endings, self.lemmas = GrowingIndex(), GrowingIndex()
        self.spellings, self.dotless = lemmas, dotless
        self.additions, self.cuts, self.edit_numbers = [], [], {}
        self.edit(0, "")
        for i in range(count):
            self.learn(words[i], lowers[i], i, tags[i], details[i])

    cdef int32_t edit(self, Py_ssize_t cut, str addition) except -1:
        number = self.edit_numbers.setdefault((cut, addition), len(self.cuts))
        if number == len(self.cuts):
            self.cuts.append(cut)
            self.additions.append(addition)
        return number

    cdef learn(self, str word, str lower, int32_t number, uint64_t tag, uint64_t detail):
        cdef str lemma = self.spellings[number]
        cdef str target = fold(lemma, self.dotless)
        cdef WordView source, goal
        view_word(&source, lower)
        view_word(&goal, target)
        cdef uint64_t key, letters = spelled(EMPTY_KEY, &goal, 0, goal.length)
        for key in (mix(letters, tag), mix(letters, ANY_TAG)):
            self.lemmas.claim(key).value = number
        cdef Py_ssize_t i
        key = tag
        for i in range(min(goal.length, LEMMA_ENDING)):
            key = mix(key, letter_at(&goal, goal.length - 1 - i))
            self.endings.claim(key).value = 0

        cdef Py_ssize_t start, lemma_start, length
        start, lemma_start, length = shared_stem(&source, &goal)
        if not length:
            return
        cdef Py_ssize_t cut = source.length - start - length
        cdef int32_t back = self.edit(cut, target[lemma_start + length :])
        self.backs.cast(tag, &source, back, cut)
        if detail:
            self.detailed_backs.cast(mix(tag, detail), &source, back, cut)
        self.fronts.cast(tag, &source, self.edit(start, target[:lemma_start]), start)

        self.usual_casings.cast(tag, &source, LOWER if lemma == target else KEEP, 0)
        key = casing_context(word, tag)
        if lemma == target:
            self.casings.cast(key, &source, LOWER, 0)
        elif lemma.startswith(word[:length]):
            self.casings.cast(key, &source, KEEP, 0)
        else:
            self.casings.cast(key, &source, TITLE, 0)

    cdef inline float familiarity(self, uint64_t letters, uint64_t tag) noexcept:
        if find(&self.lemmas.table, mix(letters, ANY_TAG)).value < 0:
            return 1
        if find(&self.lemmas.table, mix(letters, tag)).value < 0:
            return self.namesake_bonus
        return self.known_bonus

    cdef float plausibility(
        self, const WordView* word, Py_ssize_t stop, const WordView* addition, uint64_t key
    ) noexcept:
        """A penalty for each letter by which an ending falls short of one that the tag has."""
        cdef float score = 1
        cdef Py_ssize_t at, length = stop + addition.length
        for at in range(length - 1, length - 1 - LEMMA_ENDING, -1):
            if at >= 0:
                key = mix(key, letter_at(word, at) if at < stop else letter_at(addition, at - stop))
            if at < 0 or find(&self.endings.table, key).value < 0:
                score *= self.ending_penalty
        return score

    cdef str guess(self, str word, str lower, uint64_t tag, uint64_t detail, list allowed):
        """The likeliest lemma: one of `allowed`, unless that is empty."""
        cdef WordView source, part
        cdef Choices backs, fronts
        cdef int f, b, front = 0, back = 0
        cdef Py_ssize_t i, start, stop
        cdef uint64_t head, letters, best_letters = 0
        cdef float score, best = 0, share = self.detail_share if detail else 0
        view_word(&source, lower)
        if source.length <= 3 and not allowed and word.isupper():  # an acronym, most likely
            return self.written(word, lower, tag, 0, 0, lower_key(lower))
        cdef bint edits_back = allowed or not self.backs.is_inert(tag, &source)
        cdef bint edits_front = allowed or not self.fronts.is_inert(tag, &source)
        if not (edits_back or edits_front):
            return self.written(word, lower, tag, 0, 0, lower_key(lower))
        self.backs.request(tag, &source)
        if edits_front:
            self.fronts.request(tag, &source)
        backs.size = fronts.size = 0
        add_share(&backs, 0, 1e-6)
        add_share(&fronts, 0, 1e-6)
        if edits_back:
            self.backs.tally(tag, &source, 1 - share, self.backoff, &backs)
        if edits_back and detail:
            self.detailed_backs.tally(mix(tag, detail), &source, share, self.backoff, &backs)
        if edits_front:
            self.fronts.tally(tag, &source, 1, self.backoff, &fronts)

        cdef list keys = allowed, scores = None
        if allowed:
            keys = [lower_key(lemma) for lemma in allowed]
            scores = [1e-6 * self.familiarity(key, tag) for key in keys]
        for f in range(fronts.size):
            start = self.cuts[fronts.edits[f]]
            view_word(&part, self.additions[fronts.edits[f]])
            head = spelled(EMPTY_KEY, &part, 0, part.length)
            for b in range(backs.size):
                score = fronts.shares[f] * backs.shares[b]
                stop = source.length - <Py_ssize_t> self.cuts[backs.edits[b]]
                if stop <= start or (score * self.known_bonus <= best and scores is None):
                    continue
                view_word(&part, self.additions[backs.edits[b]])
                letters = spelled(spelled(head, &source, start, stop), &part, 0, part.length)
                score *= self.plausibility(&source, stop, &part, tag)
                # Almost any two letters are some lemma.
                if stop - start + part.length > 2:
                    score *= self.familiarity(letters, tag)
                for i in range(len(keys)):
                    if <uint64_t> keys[i] == letters:
                        scores[i] += score
                if score > best:
                    best, best_letters = score, letters
                    front, back = fronts.edits[f], backs.edits[b]
        if keys:
            return allowed[scores.index(max(scores))]
        return self.written(word, lower, tag, front, back, best_letters)

    cdef int casing(self, str word, str lower, uint64_t tag) noexcept:
        cdef WordView source
        cdef Choices casings
        cdef int i, best = 0
        view_word(&source, lower)
        casings.size = 0
        add_share(&casings, KEEP, 1e-6)
        self.usual_casings.tally(tag, &source, 1e-3, self.backoff, &casings)
        self.casings.tally(casing_context(word, tag), &source, 1, 4 * self.backoff, &casings)
        for i in range(casings.size):
            if casings.shares[i] > casings.shares[best]:
                best = i
        return casings.edits[best]

    cdef bint keeps_capitals(self, str word, str lower, uint64_t tag) noexcept:
        return self.casing(word, lower, tag) != LOWER

    cdef str recased(self, str word, str lower, uint64_t tag, str lemma):
        """A lemma that was learned from another casing. A name keeps the capitals that it has."""
        if lemma == lower != word and not word.isupper() and self.casing(word, lower, tag) == KEEP:
            return word
        return lemma

    cdef str written(
        self, str word, str lower, uint64_t tag, int front, int back, uint64_t letters
    ):
        """The edited word, with the capitals that its lemma is known or likely to have."""
        cdef int32_t known = find(&self.lemmas.table, mix(letters, tag)).value
        if known >= 0:
            return self.recased(word, lower, tag, self.spellings[known])
        cdef int casing = self.casing(word, lower, tag)
        cdef str lemma = word if casing == KEEP else lower
        if front or back:
            lemma = lemma[self.cuts[front] : len(lemma) - self.cuts[back]]
            lemma = self.additions[front] + lemma + self.additions[back]
            if casing == KEEP and word.isupper():
                return lemma.upper()
        if casing == TITLE or (casing == KEEP and front and word[0] != lower[0]):
            # The word's own capital is the right one for İ and I.
            own = lemma[0] == lower[0] != word[0]
            return (word[0] if own else lemma[0].upper()) + lemma[1:]
        return lemma


cdef inline uint64_t spelled(
    uint64_t letters, const WordView* word, Py_ssize_t start, Py_ssize_t stop
) noexcept:
    cdef Py_ssize_t i
    for i in range(start, stop):
        letters = extend(letters, letter_at(word, i))
    return letters


cdef uint64_t lower_key(str text) noexcept:
    cdef WordView word
    view_word(&word, text)
    return lower_letters(&word, 0, word.length)


cdef uint64_t casing_context(str text, uint64_t tag) noexcept:
    cdef WordView word
    view_word(&word, text)
    shape = shape_of(&word)
    cdef bint opens = initial(&word) == CAPITAL, inner = shape.capitals > opens
    return mix(tag, 1 + opens + 2 * inner + 4 * (not shape.smalls))


cdef (Py_ssize_t, Py_ssize_t, Py_ssize_t) shared_stem(
    const WordView* word, const WordView* lemma
) noexcept:
    """Where the longest run of shared letters starts in each, and its length."""
    cdef Py_ssize_t i, j, run, start = 0, lemma_start = 0, length = 0
    for i in range(word.length if max(word.length, lemma.length) <= LONGEST_ALIGNED else 1):
        for j in range(min(lemma.length - length, LONGEST_ALIGNED)):
            run = 0
            while (
                i + run < word.length
                and j + run < lemma.length
                and letter_at(word, i + run) == letter_at(lemma, j + run)
            ):
                run += 1
            if run > length and (i + j == 0 or run >= SHORTEST_INNER_STEM):
                start, lemma_start, length = i, j, run
    return start, lemma_start, length
