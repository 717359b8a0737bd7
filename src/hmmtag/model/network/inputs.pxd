cimport cython
from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memset

from hmmtag.dictionary.store cimport (
    AS_WRITTEN, CAPITALISED, LOWERED, Dictionary, Store, Walk, find_entries, tag_bits,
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
    WORDS_AT_ONCE = 64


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


cdef inline void consult(
    DictionaryKeys names, const int32_t* entries, uint64_t* keys
) noexcept nogil:
    """The keys of a word's listed tags, of its whole analyses, and of its lower case's tags."""
    cdef const Store* store = &names.dictionary.store
    cdef int32_t i, own = entries[<int> AS_WRITTEN], lower = entries[<int> LOWERED]
    cdef int32_t entry = own or lower or entries[<int> CAPITALISED]
    cdef uint64_t key, analyses = 0
    keys[0] = mix(mix(tag_bits(store, entry), 0), 10 + (own == 0))
    keys[2] = mix(mix(tag_bits(store, lower), 0), 12) if own and lower else 0
    for i in range(store.starts[entry], store.starts[entry + 1]):
        # Three bits for each analysis, so that neither their order nor a repeat matters.
        key = pair_key(names.tags[store.analyses[i].tag], names.feats[store.analyses[i].feats])
        analyses |= 1ULL << (key >> 58) | 1ULL << (key >> 52 & 63) | 1ULL << (key >> 46 & 63)
    keys[1] = mix(mix(analyses, 0), 13) if entry else 0


cdef inline void feature_keys(
    DictionaryKeys names, const WordView** words, Py_ssize_t count, uint64_t* keys
) noexcept nogil:
    """A row of keys for each of up to `WORDS_AT_ONCE` words."""
    cdef int32_t entries[WORDS_AT_ONCE][3]  # by their `Capitals`
    cdef Walk walks[2 * WORDS_AT_ONCE]
    cdef Py_ssize_t k, walk_count = 0
    memset(keys, 0, count * FEATURE_COUNT * sizeof(uint64_t))
    for k in range(count):
        spell(words[k], keys + k * FEATURE_COUNT)
    if names is None:
        return
    memset(entries, 0, count * sizeof(entries[0]))
    for k in range(count):
        walks[walk_count] = Walk(words[k], &entries[k][<int> AS_WRITTEN], 0, AS_WRITTEN)
        walks[walk_count + 1] = Walk(words[k], &entries[k][<int> LOWERED], 0, LOWERED)
        walk_count += 1 + (words[k].key != words[k].lower_key)
    find_entries(&names.dictionary.store, walks, walk_count)
    walk_count = 0
    for k in range(count):
        walks[walk_count] = Walk(words[k], &entries[k][<int> CAPITALISED], 0, CAPITALISED)
        walk_count += not (entries[k][<int> AS_WRITTEN] | entries[k][<int> LOWERED])
    find_entries(&names.dictionary.store, walks, walk_count)
    for k in range(count):
        consult(names, entries[k], keys + k * FEATURE_COUNT + <int> SPELLING_FEATURES)


cdef inline uint64_t before_key(uint64_t word, uint64_t following) noexcept nogil:
    return mix(pair_key(word, following), 1)


cdef inline void correction_keys(const WordView* word, bint is_last, uint64_t* keys) noexcept nogil:
    """The keys of the word as written: alone, after the word before, and before the next."""
    keys[0] = word.key
    keys[1] = pair_key(<uint64_t> EDGE_KEY if word.is_first else (word - 1).lower_key, word.key)
    keys[2] = before_key(word.key, <uint64_t> EDGE_KEY if is_last else word[1].lower_key)
