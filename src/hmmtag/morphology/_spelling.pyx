# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""What lemmas and features read off a word's spelling. There are no tables here."""

from libc.stdint cimport uint32_t

from hmmtag.tokens.words cimport (
    CASELESS, DIGIT, SMALL, PyUnicode_IS_ASCII, WordView, classify, letter_at, lowered, view_word,
)


cpdef str fold(str word, bint dotless=False):
    """The word in lower case, letter for letter. With `dotless`, I becomes ı, as in Turkish."""
    if dotless:
        word = word.replace("I", "ı")
    return word.lower() if PyUnicode_IS_ASCII(word) else word.replace("İ", "i").lower()


cpdef bint is_literal(str word):
    """Whether this is a number or an address, which is always its own lemma."""
    cdef WordView view
    cdef Py_ssize_t i, letters = 0, digits = 0
    cdef uint32_t letter
    cdef bint dotted = False, pathlike = False
    view_word(&view, word)
    for i in range(view.length):
        letter = letter_at(&view, i)
        letters += SMALL <= classify(letter) <= CASELESS
        digits += classify(letter) == DIGIT
        dotted |= letter == 46
        pathlike |= letter == 47 or (letter == 64 and 0 < i < view.length - 2)
    if not letters:
        return digits > 0
    if pathlike:
        return (dotted and letters > 4) or "@" in word or "://" in word
    return dotted and word[:4].lower() == "www."


def cue(str word):
    """All that is kept of a neighbour: a short word whole, and the ending of a longer one."""
    cdef WordView view
    view_word(&view, word)
    cdef Py_ssize_t i, start = cue_start(view.length)
    if view.is_ascii:  # the same, sooner
        letters = word[start:].lower()
    else:
        letters = "".join([chr(lowered(letter_at(&view, i))) for i in range(start, view.length)])
    # The padding makes the cue of a long word long too, so that a cue is its own cue.
    return letters.rjust(CUE_WORD_LENGTH + 1, "*") if start else letters
