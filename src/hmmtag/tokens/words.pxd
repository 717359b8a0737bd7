"""What can be read off a word's spelling and off the capitals of its sentence."""

from libc.stdint cimport uint32_t, uint64_t

from hmmtag.tokens.keys cimport Slot, mix, pair_key

cdef extern from "Python.h":
    int PyUnicode_KIND(object text)
    void* PyUnicode_DATA(object text)
    Py_ssize_t PyUnicode_GET_LENGTH(object text)
    bint PyUnicode_IS_ASCII(object text)
    bint PyUnicode_IS_COMPACT_ASCII(object text)
    const bint PY_LITTLE_ENDIAN
    # These read constant tables, so they need no GIL.
    uint32_t PyUnicode_READ(int kind, const void* data, Py_ssize_t at) noexcept nogil
    bint Py_UNICODE_ISUPPER(uint32_t letter) noexcept nogil
    bint Py_UNICODE_ISLOWER(uint32_t letter) noexcept nogil
    bint Py_UNICODE_ISALPHA(uint32_t letter) noexcept nogil
    bint Py_UNICODE_ISDIGIT(uint32_t letter) noexcept nogil
    uint32_t Py_UNICODE_TOLOWER(uint32_t letter) noexcept nogil

cdef extern from "hmmtag/tokens/letters.h" nogil:
    const uint64_t LETTER_FACTOR "HMMTAG_P1"
    void extend_by_ascii "hmmtag_extend_by_ascii"(
        const unsigned char* text, Py_ssize_t length, uint64_t* letters, uint64_t* lower
    )


# How much a word's first letter says. Model files hold these numbers.
cdef enum Style:
    PLAIN = 0
    OPENING = 1  # a capital on the first word of a sentence
    HEADLINE = 2  # a capital where all but short words have one
    CASUAL = 3  # a small letter in a sentence without capitals


cdef enum Letter:
    OTHER, SMALL, CAPITAL, CASELESS, DIGIT


cdef enum:
    # The key of the empty word, and the key that stands for the edge of a sentence.
    EMPTY_KEY = 0x2545F491
    EDGE_KEY = 0x4F6CDD1D

cdef enum:
    RUSSIAN_A = 0x410  # 32 capitals start here, and their small letters follow
    ARABIC_PAGE = 6  # of 256 characters, none of which has a case
    ARABIC_HAMZA = 0x621  # the first of 42 letters in a row


# Words are told apart by 64-bit keys alone: comparing letters too would cost a cache miss a word.
cdef struct WordView:
    const void* text
    Py_ssize_t length
    unsigned char width, is_ascii, style
    unsigned char initial  # the `Letter` that it starts with
    unsigned char is_simple  # ASCII, not empty, and straight after its string's header
    unsigned char is_first  # of its sentence
    uint64_t key
    uint64_t lower_key
    uint64_t pair_key  # with the word before
    # What the scorer found: for the word in its style, and for its pair with the word before.
    const Slot* form
    const Slot* pair


cdef struct Shape:
    uint64_t key  # of the collapsed shape, such as Xx-d
    Py_ssize_t capitals, smalls, caseless
    Py_ssize_t last_hyphen  # -1 for none


cdef inline void view_word(WordView* word, text) noexcept:
    """Point at a string, which the caller keeps alive."""
    word.text, word.length = PyUnicode_DATA(text), PyUnicode_GET_LENGTH(text)
    word.width, word.is_ascii, word.style = PyUnicode_KIND(text), PyUnicode_IS_ASCII(text), PLAIN
    word.is_simple = PyUnicode_IS_COMPACT_ASCII(text) & (word.length > 0)
    # Even an empty string has a letter to read: its terminating zero.
    word.initial = classify(letter_at(word, 0))


cdef inline uint32_t letter_at(const WordView* word, Py_ssize_t at) noexcept nogil:
    return PyUnicode_READ(word.width, word.text, at)


cdef inline uint32_t lowered(uint32_t letter) noexcept nogil:
    if letter < 128:
        return letter + 32 * (<uint32_t> (letter - 65) < 26)
    if <uint32_t> (letter - RUSSIAN_A) < 64:  # the same, with no call
        return letter + 32 * (letter < RUSSIAN_A + 32)
    return letter if letter >> 8 == ARABIC_PAGE else Py_UNICODE_TOLOWER(letter)


cdef inline Letter classify(uint32_t letter) noexcept nogil:
    if letter < 128:
        return <Letter> (
            SMALL * (<uint32_t> (letter - 97) < 26)
            + CAPITAL * (<uint32_t> (letter - 65) < 26)
            + DIGIT * (<uint32_t> (letter - 48) < 10)
        )
    if <uint32_t> (letter - RUSSIAN_A) < 64:
        return CAPITAL if letter < RUSSIAN_A + 32 else SMALL
    if <uint32_t> (letter - ARABIC_HAMZA) < 42:
        return CASELESS
    if Py_UNICODE_ISLOWER(letter):
        return SMALL
    if Py_UNICODE_ISUPPER(letter):
        return CAPITAL
    if Py_UNICODE_ISALPHA(letter):
        return CASELESS
    return DIGIT if Py_UNICODE_ISDIGIT(letter) else OTHER


cdef inline Letter initial(const WordView* word) noexcept nogil:
    return <Letter> word.initial


cdef inline uint64_t extend(uint64_t letters, uint32_t letter) noexcept nogil:
    """A word's key is `mix(letters, 0)`, once `EMPTY_KEY` has been extended by each letter."""
    return letters * LETTER_FACTOR + letter


cdef inline void set_keys(WordView* word) noexcept nogil:
    cdef uint64_t letters = EMPTY_KEY, lower = EMPTY_KEY
    cdef uint32_t letter
    cdef Py_ssize_t i
    if word.is_simple and PY_LITTLE_ENDIAN:  # the same, sooner
        extend_by_ascii(<const unsigned char*> word.text, word.length, &letters, &lower)
    else:
        for i in range(word.length):
            letter = letter_at(word, i)
            letters, lower = extend(letters, letter), extend(lower, lowered(letter))
    word.key, word.lower_key = mix(letters, 0), mix(lower, 0)


cdef inline uint64_t key_of(str text) noexcept:
    cdef WordView word
    view_word(&word, text)
    set_keys(&word)
    return word.key


cdef inline uint64_t lower_letters(
    const WordView* word, Py_ssize_t start, Py_ssize_t stop
) noexcept nogil:
    cdef uint64_t letters = EMPTY_KEY
    cdef Py_ssize_t i
    for i in range(start, stop):
        letters = extend(letters, lowered(letter_at(word, i)))
    return letters


cdef inline void set_styles(WordView* words, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t i, capitals = 0, smalls = 0, long_smalls = 0
    cdef Letter letter
    for i in range(count):
        letter = initial(words + i)
        capitals += letter == CAPITAL
        smalls += letter == SMALL
        long_smalls += (letter == SMALL) & (words[i].length > 3)
    cdef bint headline = capitals >= 2 and capitals > smalls and not long_smalls
    cdef int capital_style = HEADLINE if headline else OPENING
    cdef int small_style = PLAIN if capitals else CASUAL
    for i in range(count):
        letter = initial(words + i)
        words[i].style = (capital_style & -(letter == CAPITAL)) | (small_style & -(letter == SMALL))
        capital_style &= -(headline | (letter == OTHER))  # it turns plain after the first word


cdef inline void hash_sentence(WordView* words, Py_ssize_t count) noexcept nogil:
    """Give a sentence's words their styles and keys."""
    cdef uint64_t previous = EDGE_KEY
    cdef Py_ssize_t i
    set_styles(words, count)
    for i in range(count):
        set_keys(words + i)
        words[i].pair_key, previous = pair_key(previous, words[i].lower_key), words[i].lower_key
        words[i].is_first = i == 0


cdef inline Shape shape_of(const WordView* word) noexcept nogil:
    cdef Shape shape = Shape(EDGE_KEY, 0, 0, 0, -1)
    cdef uint32_t letter, symbol, previous = 0
    cdef Letter kind
    cdef Py_ssize_t i, symbols = 0
    for i in range(word.length):
        letter = letter_at(word, i)
        kind = classify(letter)
        shape.capitals += kind == CAPITAL
        shape.smalls += kind == SMALL
        shape.caseless += kind == CASELESS
        if letter == 45:
            shape.last_hyphen = i
        if kind == OTHER and SMALL <= previous <= CASELESS and 0x300 <= letter < 0x2010:
            continue  # a vowel sign, accent or joiner: part of the letter before it
        symbol = letter + 8 if kind == OTHER else <uint32_t> kind
        if symbol != previous and symbols < 6:
            shape.key = mix(shape.key, symbol)
            symbols += 1
        previous = symbol
    return shape


cdef inline int case_of(const WordView* word, const Shape* shape) noexcept nogil:
    """Lower case, capitalised, all capitals or other, joined with the word's style: 0 to 15."""
    cdef int letters = 3
    if shape.smalls and not shape.capitals:
        letters = 0
    elif shape.capitals and not shape.smalls and word.length > 1:
        letters = 2
    elif initial(word) == CAPITAL:
        letters = 1
    return 4 * letters + word.style


cdef inline uint64_t class_key(const WordView* word, const Shape* shape) noexcept nogil:
    """The class that a rare word shares contexts with: its last two letters, or else its shape."""
    if shape.capitals or not (shape.smalls or shape.caseless):
        return shape.key
    return mix(lower_letters(word, max(word.length - 2, 0), word.length), 0)


cpdef str canonical(str word, bint fold_apostrophes)
