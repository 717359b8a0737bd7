"""How likely a sentence is to end with no mark before a capital, as a heading or a caption does.

The score is the logarithm of the odds. Most of it is the corpus's own evidence: how often the word
before closes a sentence, and how often the word after opens one. The weights are those of a
logistic regression on held-out training files of seven languages, and on news with no headings,
rounded and then adjusted on those files.
"""

from math import frexp, fsum

from hmmtag.text._conventions import Conventions

# The other evidence seldom makes up for less than this from the two words.
LEAST_WORD_SCORE = -4.5
# Below this for the word before, only a sure opener is worth a look.
LEAST_CLOSING_SCORE = -5.5
_LONGEST_LABEL = 3
_SHORT_HEAD, _LONGEST_HEAD = 8, 32


def _log(value: float) -> float:
    """Near enough, and unlike a C library's, the same on every machine."""
    fraction, exponent = frexp(value)
    return 0.693 * (exponent + 2 * fraction - 2) + 0.04


def closing_score(conventions: Conventions, word: str) -> float:
    if not (word[-1].isalnum() or word in ")]»”"):
        return 2 * LEAST_CLOSING_SCORE
    return _log(conventions.closing_rate(word) + 1e-4)


def opening_score(conventions: Conventions, word: str) -> float:
    openings = conventions.opening_counts.get(word, 0)
    expected = (
        0.3 + 0.7 * conventions.is_ordinary(word) + min(conventions.count(word.lower()) / 20, 1)
    )
    return 1.2 * _log((openings + expected) / (max(0, conventions.count(word) - openings) + 1))


def ends_heading(conventions: Conventions, words: list[str], start: int, at: int) -> bool:
    """Whether the sentence that starts with `words[start]` ends before `words[at]`."""
    before, head = words[at - 1], words[max(start, at - _LONGEST_HEAD) : at]
    if before in ")]" and (len(head) <= _LONGEST_LABEL or not {"(", "["}.intersection(head)):
        return False  # "(a)" or "2)"
    following = words[at + 1][0] if at + 1 < len(words) else ""
    capitals = sum(word[0].isupper() for word in head[1:])
    small_words = sum(word.isalpha() and conventions.is_very_common(word) for word in head)
    evidence = (
        (-0.7, before[0].isupper()),
        (1.3, before[0].isdigit()),
        (1.3, before in ")]"),
        (0.5, {tag for tag, _, _ in conventions.analyses(before.lower())} == {"NOUN"}),
        (3.1, before.lower() == words[at].lower()),
        (1.0, conventions.count(words[at]) > 0),
        (1.1, following.isalpha()),
        (-1.0, before[0].isupper() and following.isupper()),  # perhaps "Bart De Wever"
        (2.5, ":" in words[at + 1 : at + 3]),
        (0.9, len(head) <= _SHORT_HEAD),
        (-0.9, "," in head),
        (1.2, capitals / len(head)),
        (-2.2, small_words / len(head)),
        # A corpus with many such ends has high rates for all its words.
        (-0.8, _log(conventions.closing_rate("") + 1e-3)),
    )
    score = closing_score(conventions, before) + opening_score(conventions, words[at]) - 2.3
    return fsum([score, *(weight * value for weight, value in evidence)]) > 0
