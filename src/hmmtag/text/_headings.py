"""How likely a sentence is to end with no mark before a capital, as a heading or a caption does.

The score is the logarithm of the odds. Most of it is the corpus's own evidence: how often the word
before closes a sentence, and how often the word after opens one. The weights are those of a
logistic regression on held-out training files of seven languages, and on news with no headings,
rounded and then adjusted on those files.
"""

from functools import cached_property
from math import frexp, fsum, inf

from hmmtag.text._characters import Memo
from hmmtag.text._conventions import Conventions

# The rest of the sentence seldom makes up for less than this from the two words.
LEAST_WORD_SCORE = -3.0
# Below this for the word before, only a sure opener is worth a look.
LEAST_CLOSING_SCORE = -5.0
_LONGEST_LABEL = 3
_SHORT_HEAD, _LONGEST_HEAD = 8, 32


def _log(value: float) -> float:
    """Near enough, and unlike a C library's, the same on every machine."""
    fraction, exponent = frexp(value)
    return 0.693 * (exponent + 2 * fraction - 2) + 0.04


class Headings:
    def __init__(self, conventions: Conventions) -> None:
        self._conventions = conventions
        self.closing_scores = Memo[str, float](self._closing_score)
        self.opening_scores = Memo[str, float](self._opening_score)

    def _closing_score(self, word: str) -> float:
        conventions = self._conventions
        if not (word[-1].isalnum() or word in ")]»”"):
            return -inf
        # A corpus with many such ends has high rates for all its words.
        score = _log(conventions.closing_rate(word) + 1e-4) - self._usual_score
        score += 1.3 * (word[0].isdigit() or word in ")]") - 0.7 * word[0].isupper()
        if score < LEAST_CLOSING_SCORE - 0.5:
            return score
        return score + 0.5 * (conventions.listed_tags(word.lower()) == {"NOUN"})

    @cached_property
    def _usual_score(self) -> float:
        return 2.3 + 0.8 * _log(self._conventions.closing_rate("") + 1e-3)

    def _opening_score(self, word: str) -> float:
        conventions = self._conventions
        uses, openings = conventions.count(word), conventions.opening_counts.get(word, 0)
        expected = 0.3 + 0.7 * conventions.is_ordinary(word)
        expected += min(conventions.count(word.lower()) / 20, 1)
        return 1.2 * _log((openings + expected) / (max(0, uses - openings) + 1)) + (uses > 0)

    def ends_before(self, words: list[str], start: int, at: int) -> bool:
        """Whether the sentence that starts with `words[start]` ends before `words[at]`."""
        before, head = words[at - 1], words[max(start, at - _LONGEST_HEAD) : at]
        if before in ")]" and (len(head) <= _LONGEST_LABEL or not {"(", "["}.intersection(head)):
            return False  # "(a)" or "2)"
        following = words[at + 1][0] if at + 1 < len(words) else ""
        capitals = sum(map(str.istitle, head[1:]))
        small_words = sum(map(self._conventions.very_common_words.__contains__, head))
        evidence = (
            self.closing_scores[before],
            self.opening_scores[words[at]],
            3.1 * (before.lower() == words[at].lower()),
            1.1 * following.isalpha(),
            -1.0 * (before[0].isupper() and following.isupper()),  # perhaps "Bart De Wever"
            2.5 * (":" in words[at + 1 : at + 3]),
            0.9 * (len(head) <= _SHORT_HEAD),
            -0.9 * ("," in head),
            (1.2 * capitals - 2.2 * small_words) / len(head),
        )
        return fsum(evidence) > 0
