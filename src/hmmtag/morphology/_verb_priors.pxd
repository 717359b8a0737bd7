"""What grammar says of a verb's features, where treebanks of news have too few cases to learn from.

A verb agrees with a pronoun that is its subject. And one that opens a short sentence, which is no
question, is likely to be a command. These only choose among what the dictionary lists for it.
"""

from libc.stdint cimport uint8_t

from hmmtag.morphology._clues cimport Tagged

cdef enum Role:  # of a tag
    CONTENT, VERB, PAUSE, AND, SUBORDINATOR

cdef enum:
    # A label's traits are its person, from 1 to 3, and these.
    PERSON = 3
    PLURAL = 4
    COMMAND = 8
    # In units of score.
    AGREEMENT_BONUS = 5
    COMMAND_BONUS = 20
    COMMON_COMMAND_BONUS = 4  # for a common word such as "está", of which the corpus knows more
    POLITE_PENALTY = 3  # for a command in the third person
    EXCLAMATION_BONUS = 3
    FIRST_LEMMA_BONUS = 2  # for a form of the commonest of the word's lemmas
    COMMON_RARITY = 4000  # a common word is met once in so many
    LONGEST_COMMAND = 16
    LONGEST_ADDRESS = 3  # the words before a comma and a command
    FARTHEST_SUBJECT = 8


cdef struct Prior:
    uint8_t subject  # its traits, or 0
    uint8_t may_command, is_exclaimed


cdef inline uint8_t subject_of(const Tagged* verb, Py_ssize_t before) noexcept nogil:
    """The traits of the pronoun just after the verb, or of one among the `before` words before it.

    The first and second persons win, as "es" and "sie" are objects too.
    """
    cdef uint8_t found = verb[1].subject
    cdef Py_ssize_t back
    for back in range(1, min(before, FARTHEST_SUBJECT) + 1):
        if (verb - back).role != CONTENT:
            break
        if (verb - back).subject and (not found or found & PERSON == 3):
            found = (verb - back).subject
    return found


cdef inline float bonus(
    Prior prior, uint8_t traits, bint has_first_lemma, bint is_common
) noexcept nogil:
    cdef float score = AGREEMENT_BONUS * (prior.subject != 0 and traits & ~COMMAND == prior.subject)
    cdef bint is_polite = traits & PERSON == 3
    if prior.may_command and traits & COMMAND and traits & PERSON != 1:
        is_common |= is_polite and not has_first_lemma
        score += COMMON_COMMAND_BONUS if is_common else COMMAND_BONUS
        score += EXCLAMATION_BONUS * prior.is_exclaimed - POLITE_PENALTY * is_polite
    return score + FIRST_LEMMA_BONUS * has_first_lemma
