"""Quick tests for the few words that Python code must look at before they are scored."""

from libc.stdint cimport uint32_t

from hmmtag.tokens.words cimport OTHER, WordView, initial, letter_at


cdef inline bint is_usual(const WordView* word) noexcept nogil:
    """Whether it can be spared the tests below. This has no branch on the word's length."""
    if not word.is_simple:
        return False
    cdef const char* text = <const char*> word.text  # one letter has a zero after it
    return not (
        (text[0] == c"-") | (text[0] == c"`") | (text[0] == c"'")
        | (text[1] == c"`") | (text[1] == c"'")
    )


cdef inline bint is_canonical(const WordView* word) noexcept:
    """Nothing below U+0300 changes when it is normalised."""
    cdef Py_ssize_t i
    for i in range(word.length):
        if letter_at(word, i) >= 0x300:
            return False
    return True


cdef inline bint may_have_stand_in(const WordView* word) noexcept nogil:
    """Whether `stand_ins.py` could have a use for the word."""
    return _looks_like_symbol(word) or _looks_recast(word)


cdef inline bint _looks_like_symbol(const WordView* word) noexcept nogil:
    """Whether it may be an emoji, a sign, or a bracket or quote of the Penn Treebank's."""
    cdef uint32_t first = letter_at(word, 0)
    if not word.is_ascii:
        return initial(word) == OTHER
    if first == c"-":
        return word.length == 5
    return word.length == 2 and (first == c"`" or first == c"'") and letter_at(word, 1) == first


cdef inline bint _looks_recast(const WordView* word) noexcept nogil:
    """Whether it may have a ligature, have another mark for an apostrophe, or be a negation."""
    cdef Py_ssize_t i
    if word.is_ascii:
        return word.length > 1 and (
            letter_at(word, 0) == c"`" or letter_at(word, 1) == c"`" or may_be_negation(word)
        )
    for i in range(word.length):
        if letter_at(word, i) == 0xB4 or 0xFB00 <= letter_at(word, i) <= 0xFB06:
            return True
    return False


cdef inline bint may_be_negation(const WordView* word) noexcept nogil:
    """Whether it is like "n't" or "'t", with any mark for its apostrophe."""
    return (
        word.length > 1
        and letter_at(word, word.length - 2) in (0x27, 0x60, 0xB4)
        and letter_at(word, word.length - 1) | 0x20 == c"t"
        and word.length <= 3
    )
