"""Where sentences end.

The run before a space sets a threshold, and the run after the space has an opening of some rank.
The scanner ends a sentence where the rank meets the threshold.
"""

from collections.abc import Sequence

from hmmtag.text import _english
from hmmtag.text._characters import CLOSERS, OPENERS, PAUSES, QUOTES, STOPS, fold, shape_of
from hmmtag.text._conventions import Conventions
from hmmtag.text._patterns import PATTERNS

# The ranks of openings.
CONTINUATION = 0  # a comma, a closing bracket
LOWER_CASE = 1
UNCASED = 2  # a number, a symbol
PRONOUN_I = 3
CAPITAL = 4
ORDINARY = 5  # a capital on a word that is no name
STARTER = 6  # a very common word with a capital, or a capital after an opening quote
PARAGRAPH = 7  # a blank line, an item of a list

# The thresholds after a period that is a plain stop, unless the next run shows an abbreviation.
UNLESS_LOWER_CASE = -1  # and only in a sentence that did not start in lower case itself
UNLESS_NUMBER = -2

# Longer words are abbreviations only if the corpus says so, or if they have periods inside.
LONGEST_GUESSED_ABBREVIATION = 5
_LEAST_ENDS = 5
_PARAGRAPH_SHARE = 0.15  # of the ends, which a blank line would have shown anyway

_EMPHASIS = "_*"
TRAILERS = frozenset([*CLOSERS, *QUOTES, *_EMPHASIS, "''", "**"])
# With a space on each side, these still close what came before.
SPACED_TRAILERS = frozenset([*CLOSERS, *"”’»", "''"])
LEADERS = OPENERS + QUOTES + _EMPHASIS
NON_STARTERS = PAUSES + CLOSERS + STOPS
DASHES = ("--", "---", "—", "–")


def threshold_after_pause(conventions: Conventions, mark: str) -> int:
    """The one that would have been right most often after this mark in the corpus."""
    pauses = conventions.spellings["pause"]
    ends, openings = pauses.get(f"{mark}\t", 0), conventions.opening_counts
    if ends < _LEAST_ENDS or not conventions.is_from_raw_text:
        return PARAGRAPH
    gains = dict.fromkeys((PARAGRAPH, STARTER, ORDINARY, CAPITAL), 0.0)
    gains[PARAGRAPH] = _PARAGRAPH_SHARE * ends
    share = ends / max(1, sum(openings.values()))
    # The rarest openers are many, so every fourth stands for the others.
    evidence = [(word, share * count) for word, count in openings.items() if count > 1]
    evidence += [(word, 4 * share) for word in sorted(w for w in openings if openings[w] == 1)[::4]]
    evidence += [(key[2:], -count) for key, count in pauses.items() if key[0] == mark and key[2:]]
    for word, weight in evidence:
        if word and (word[0] in QUOTES or word[0].isupper()):
            is_starter = word[0] in QUOTES or conventions.starts_sentences(word)
            rank = STARTER if is_starter else ORDINARY if conventions.is_ordinary(word) else CAPITAL
            for threshold in range(CAPITAL, rank + 1):
                gains[threshold] += weight
    return max(gains, key=gains.__getitem__)


def starts_inside(words: Sequence[str], stop: int, conventions: Conventions) -> int | None:
    """The word of a run that starts a sentence, if `words[stop]` ends one with no space after."""
    start = stop + 1
    while start < len(words):
        if words[start] in TRAILERS:
            start += 1
        elif words[start] == "[" and "]" in words[start + 2 : start + 3]:
            start += 3
        else:
            break
    has_dash = start < len(words) and words[start] in DASHES
    first = start + has_dash
    if first >= len(words) or not words[first][0].isupper():
        return None
    before, word = words[stop - 1], words[first]
    is_label = stop == 1 and len(before) <= 2 and not before.isalpha()  # "1.The"
    is_call = "(" in words[first + 1 : first + 2]  # "time.Now()"
    if is_label or is_call or fold(before) in conventions.abbreviations:
        return None
    if words[stop].endswith(("..", "…")):
        return start if word in conventions.openers else None
    if (has_dash and words[stop] == ".") or word == "I" or word in conventions.openers:
        return start
    return start if conventions.starts_sentences(word) and conventions.knows(before) else None


def threshold_after_abbreviation(
    conventions: Conventions, stem: str, following: str = ""
) -> int | None:
    """The threshold after `stem` and a period, or None if that period is just a full stop.

    `following` is the character after the period, if the run goes on.
    """
    stem = fold(stem)
    english = conventions.english
    if stem in conventions.titles:
        return PARAGRAPH
    if stem in conventions.final_abbreviations:
        return ORDINARY
    if stem in conventions.abbreviations or (
        "." in stem and PATTERNS.dotted.fullmatch(shape_of(stem))
    ):
        return STARTER
    # The rest is guesswork, which more punctuation speaks against.
    if following and following in STOPS + QUOTES + CLOSERS:
        return None
    if english and (stem in _english.NUMBER_LABELS or stem == "I"):
        return PRONOUN_I
    if stem in conventions.number_labels:
        return UNLESS_NUMBER if not following else None
    if stem.isdecimal():
        return STARTER if conventions.has_ordinals and len(stem) <= 2 else None
    if len(stem) > LONGEST_GUESSED_ABBREVIATION or not stem.isalpha() or stem == stem.swapcase():
        return None
    if len(stem) == 1:
        return STARTER
    if stem.isupper():
        return None
    uses = sum(map(conventions.count, {stem, stem.lower()}))
    if not uses and stem.isascii() and set(stem.lower()).isdisjoint("aeiouy"):
        return STARTER
    if english:
        # One use with a capital, as a name or a heading has, does not make it a word.
        is_unknown = uses <= 1 and not conventions.count(stem.lower())
        return UNLESS_LOWER_CASE if is_unknown and not following else None
    if uses or conventions.listed_tags(stem):
        return None
    return CAPITAL if len(stem) <= 3 else UNCASED
