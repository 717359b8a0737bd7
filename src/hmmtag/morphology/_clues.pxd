"""The keys that the classifier reads off a token and its neighbours. Saved weights rest on them."""

from libc.stdint cimport int32_t, uint8_t, uint64_t

from hmmtag.tokens.keys cimport mix, pair_key
from hmmtag.tokens.words cimport (
    WordView, letter_at, lower_letters, lowered, set_keys, shape_of, view_word,
)
from hmmtag.morphology._spelling cimport cue_start

cdef enum:
    STEM_LENGTH = 5
    CONTEXT_CLUES = 23  # these come first, and those of spelling follow
    MOST_CLUES = CONTEXT_CLUES + 11
    NO_TAG = 0  # the tag of a sentence's edge, and any tag that has no labels

# Each kind of key starts from a number of its own, in bits that no tag, part or letter reaches.
cdef enum:
    CLUE = 1 << 24
    ENDING = 2 << 24
    START = 3 << 24
    LEXICON = 4 << 24
    PAIR = 5 << 24
    AGREEMENT = 6 << 24
    BASE = 7 << 24
    LISTED = 8 << 24


cdef struct Tagged:
    WordView word
    uint64_t cue, lower
    int32_t tag
    int32_t entry  # in the dictionary, if that gives features for the word with this tag
    int32_t last_part  # the length of what the entry is for, or 0 for the whole word
    uint8_t role, subject  # as `_verb_priors.pxd` has them


cdef inline void take_token(Tagged* token, const WordView* word, int32_t tag) noexcept:
    """The word has its keys."""
    cdef Py_ssize_t start = cue_start(word.length)
    token.word, token.tag, token.lower = word[0], tag, word.lower_key
    token.entry = token.last_part = token.role = token.subject = 0
    token.cue = mix(lower_letters(word, start, word.length), 1) if start else token.lower


cdef inline void read_token(Tagged* token, str text, int32_t tag) noexcept:
    cdef WordView word
    view_word(&word, text)
    set_keys(&word)
    take_token(token, &word, tag)


cdef inline uint64_t stem_key(const Tagged* token) noexcept nogil:
    cdef Py_ssize_t length = min(token.word.length - (token.word.length > 3), STEM_LENGTH)
    return mix(mix(lower_letters(&token.word, 0, length), 2), token.tag)


cdef inline uint64_t word_key(const Tagged* token) noexcept nogil:
    return mix(token.lower, token.tag)


cdef inline int read_clues(const Tagged* at, uint64_t base_clue, uint64_t* clues) noexcept nogil:
    """What a token's spelling, the three tokens before it and the two after it say."""
    cdef const WordView* word = &at.word
    cdef uint64_t ending = ENDING, start = START, short_ending = 0
    cdef const Tagged* back1 = at - 1
    cdef const Tagged* back2 = at - 2
    cdef const Tagged* back3 = at - 3
    cdef int i, count = CONTEXT_CLUES
    for i in range(1, min(word.length, 6) + 1):
        ending = mix(ending, lowered(letter_at(word, word.length - i)))
        clues[count] = ending
        count += 1
        if i <= 2:
            short_ending = ending
    for i in range(min(word.length, 3)):
        start = mix(start, lowered(letter_at(word, i)))
        clues[count] = start
        count += 1
    clues[0] = 0
    clues[1] = at.lower
    clues[2] = mix(shape_of(word).key, back1.tag == NO_TAG)
    clues[3] = mix(back1.cue, back1.tag)
    clues[4] = mix(back2.cue, back2.tag)
    clues[5] = mix(back3.cue, back3.tag)
    clues[6] = mix(at[1].cue, at[1].tag)
    clues[7] = mix(at[2].cue, at[2].tag)
    clues[8] = back1.tag
    clues[9] = at[1].tag
    clues[10] = pair_key(back1.tag + 1, back2.tag)
    clues[11] = pair_key(at[1].tag + 1, at[2].tag)
    clues[12] = pair_key(back1.tag + 1, at[1].tag)
    clues[13] = mix(clues[10], back3.tag)
    clues[14] = mix(at.cue, back1.tag)
    clues[15] = mix(at.cue, at[1].tag)
    clues[16] = pair_key(short_ending, back1.cue)
    clues[17] = pair_key(at.cue, at[1].cue)
    clues[18] = mix(clues[4], back1.tag)
    clues[19] = mix(clues[6], at[2].tag)
    # The three words before also speak without their places, as a preposition or a subject does.
    clues[20], clues[21], clues[22] = clues[3], clues[4], clues[5]
    for i in range(count):
        clues[i] = mix(mix(CLUE, 64 * at.tag + min(i, 20)), clues[i])
    clues[count] = base_clue
    return count + 1
