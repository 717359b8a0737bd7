cimport cython
from libc.stdint cimport uint64_t

from hmmtag.dictionary.store cimport (
    AS_WRITTEN, CAPITALISED, LOWERED, Dictionary, Store, entry_of, tag_bits,
)
from hmmtag.tokens.buffers cimport Buffer
from hmmtag.tokens.keys cimport Table, find, mix, pair_key
from hmmtag.tokens.words cimport (
    CAPITAL, CASUAL, EDGE_KEY, HEADLINE, SMALL, Shape, WordView, case_of, classify, initial,
    letter_at, lower_letters, shape_of,
)

cdef enum:
    SPELLING_FEATURES = 10
    FEATURE_COUNT = 13  # with those from a dictionary
    CORRECTION_KEYS = 3


@cython.final
cdef class HashedWords:
    cdef Buffer buffer
    cdef WordView* words
    cdef Py_ssize_t count
    cdef list tokens


@cython.final
cdef class DictionaryKeys:
    cdef Dictionary dictionary
    cdef const uint64_t* tags  # the key of each of its names
    cdef const uint64_t* feats
    cdef list memory


cdef inline uint64_t listed_key(const WordView* word) noexcept nogil:
    """The key to try first. A headline's capitals say nothing about which word is meant."""
    return word.lower_key if word.style == HEADLINE else word.key


cdef inline int listed_row(const Table* listed, const WordView* word) noexcept nogil:
    """The word's place among the listed words, as written or else in lower case, or -1."""
    cdef int row = find(listed, listed_key(word)).value
    if row < 0 and listed_key(word) != word.lower_key:
        return find(listed, word.lower_key).value
    return row


cdef inline int case_row(const WordView* word) noexcept nogil:
    """Which of the case profiles the word gets. The usual word has 0, which adds nothing."""
    if word.key == word.lower_key:
        return CASUAL * (word.style == CASUAL)
    if initial(word) == CAPITAL and classify(letter_at(word, word.length - 1)) == SMALL:
        return 4 + word.style  # the usual result of what follows, with no loop over the letters
    cdef Shape shape = shape_of(word)
    return case_of(word, &shape)


cdef inline void spell(const WordView* word, uint64_t* keys) noexcept nogil:
    """The keys of a word's spelling features, with 0 for each that it lacks."""
    cdef Shape shape = shape_of(word)
    cdef Py_ssize_t n, length = word.length
    keys[0] = mix(shape.key, 0)
    for n in range(1, 6):
        keys[n] = mix(lower_letters(word, length - n, length), n) if n < length else 0
    for n in range(2, 4):
        keys[4 + n] = mix(lower_letters(word, 0, n), 4 + n) if n < length else 0
    keys[8] = mix(min(length, 12) + 256, 0)
    keys[9] = 0
    if shape.last_hyphen > 0:
        keys[9] = mix(lower_letters(word, shape.last_hyphen + 1, length), 9)


cdef inline void consult(DictionaryKeys names, const WordView* word, uint64_t* keys) noexcept nogil:
    """The keys of a word's listed tags, of its whole analyses, and of its lower case's tags."""
    keys[0] = keys[1] = keys[2] = 0
    if names is None:
        return
    cdef const Store* store = &names.dictionary.store
    cdef int i, lower = 0, entry = entry_of(store, word, 0, word.length, AS_WRITTEN)
    cdef uint64_t key, analyses = 0, is_respelled = not entry
    if word.key != word.lower_key:
        lower = entry_of(store, word, 0, word.length, LOWERED)
    if entry and lower:
        keys[2] = mix(mix(tag_bits(store, lower), 0), 12)
    entry = entry or lower or entry_of(store, word, 0, word.length, CAPITALISED)
    keys[0] = mix(mix(tag_bits(store, entry), 0), 10 + is_respelled)
    for i in range(store.starts[entry], store.starts[entry + 1]):
        # Three bits for each analysis, so that neither their order nor a repeat matters.
        key = pair_key(names.tags[store.analyses[i].tag], names.feats[store.analyses[i].feats])
        analyses |= 1ULL << (key >> 58) | 1ULL << (key >> 52 & 63) | 1ULL << (key >> 46 & 63)
    keys[1] = mix(mix(analyses, 0), 13) if entry else 0


cdef inline void feature_keys(
    DictionaryKeys names, const WordView* word, uint64_t* keys
) noexcept nogil:
    spell(word, keys)
    consult(names, word, keys + <int> SPELLING_FEATURES)


cdef inline uint64_t before_key(uint64_t word, uint64_t following) noexcept nogil:
    return mix(pair_key(word, following), 1)


cdef inline void correction_keys(const WordView* word, bint is_last, uint64_t* keys) noexcept nogil:
    """The keys of the word as written: alone, after the word before, and before the next."""
    keys[0] = word.key
    keys[1] = pair_key(<uint64_t> EDGE_KEY if word.is_first else (word - 1).lower_key, word.key)
    keys[2] = before_key(word.key, <uint64_t> EDGE_KEY if is_last else word[1].lower_key)
