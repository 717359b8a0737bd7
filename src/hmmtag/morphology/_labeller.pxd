cimport cython
from libc.stdint cimport int32_t, uint8_t, uint64_t

from hmmtag.dictionary.store cimport Dictionary
from hmmtag.tokens.keys cimport KeyIndex, Slot
from hmmtag.tokens.stretch cimport Stretch
from hmmtag.morphology._clues cimport Tagged
from hmmtag.morphology._verb_priors cimport Prior

cdef enum:
    BEAM = 8
    # The word or its head, the stem, the dictionary, and two for each neighbour's label.
    SINGLES_PER_PART = 7


cdef struct Single:  # a weight that counts for one part
    int32_t part  # counted from the tag's first
    int32_t place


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


@cython.final
cdef class Labeller:
    cdef const int32_t[::1] label_starts, part_starts, member_starts, members, attributes
    cdef const int32_t[::1] seen_starts, seen_labels
    cdef const float[::1] seen_counts
    cdef const uint64_t[::1] value_keys
    cdef KeyIndex lexicon
    cdef Dictionary dictionary
    cdef const uint8_t[:, ::1] fitting  # by the dictionary's features, and by label
    cdef const int32_t[::1] listed_tags  # the dictionary's number for each tag, or -1
    cdef const uint64_t[::1] listed_keys  # of each of its sets of features
    cdef const uint8_t[::1] traits  # of each label
    cdef KeyIndex subjects  # the traits of each pronoun that is mostly a subject
    cdef float[::1] weights
    cdef dict tag_numbers
    cdef list feats, other_tags
    cdef int shift, most_parts, most_labels, common_count, pronoun_tag

    cdef void look_up(self, Tagged* token) noexcept nogil
    cdef int32_t described(self, const Tagged* token, Py_ssize_t start) noexcept nogil
    cdef int read_dictionary(
        self, const Tagged* token, int32_t left_out, uint8_t* allowed, uint64_t* clue,
        Single* singles,
    ) noexcept nogil
    cdef int32_t settled(self, const Tagged* token, int left_out) noexcept nogil
    cdef const Slot* part_of(
        self, const Tagged* token, Py_ssize_t start, Py_ssize_t stop
    ) noexcept nogil
    cdef const Slot* head(self, const Tagged* token) noexcept nogil
    cdef uint64_t base_clue(self, const Tagged* token) noexcept nogil
    cdef int read_lexicon(
        self, const Tagged* token, int32_t left_out, float* counts, Single* singles
    ) noexcept nogil
    cdef Py_ssize_t pair_place(self, int32_t left, int32_t right) noexcept nogil
    cdef Py_ssize_t agreement_place(
        self, int32_t left_tag, int32_t right_tag, int32_t left, int32_t right
    ) noexcept nogil
    cdef float pair_score(
        self, int32_t left_tag, int32_t right_tag, int32_t left, int32_t right
    ) noexcept nogil
    cdef int read_neighbour(
        self, int32_t tag, int32_t other_tag, int32_t label, bint on_left, Single* singles
    ) noexcept nogil
    cdef float score_labels(
        self, int32_t tag, const uint64_t* clues, int clue_count, const Single* singles,
        int single_count, const uint8_t* allowed, float* parts, float* scores,
    ) noexcept nogil
    cdef void fill_column(
        self, const Tagged* token, Column* column, Prior prior, Sentence* sentence
    ) noexcept nogil
    cdef void link(self, const Tagged* token, Column* column) noexcept nogil
    cdef int read(
        self, Sentence* sentence, Stretch stretch, Py_ssize_t index, const int32_t[:, ::1] kinds
    ) except -1
    cdef Column* column(self, Sentence* sentence, Py_ssize_t at) noexcept nogil
    cdef bint opens_command(self, Sentence* sentence, Py_ssize_t at) noexcept nogil
    cdef Py_ssize_t search(
        self, Sentence* sentence, Py_ssize_t at, Py_ssize_t offset, list feats, list other_tags
    ) except -1
