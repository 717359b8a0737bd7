"""Sentence ends that no stop and space announce: after a heading, a signature or a mail's header.

The scanner ends sentences at punctuation, and notes the few other places that are worth a look.
Each is judged here from the words of its own sentence alone. So a stream may be cut wherever the
scanner ends a sentence, and nothing here needs to know.
"""

import re
from collections.abc import Iterator

from hmmtag.text import _english
from hmmtag.text._characters import CLOSERS, QUOTES, STOPS
from hmmtag.text._conventions import Conventions
from hmmtag.text._headings import Headings
from hmmtag.text._patterns import PATTERNS

GREETING_MARKS = (",", ":", "-", "--")
LONGEST_GREETING = 5
_LONGEST_NOTE = 6  # in words, as in "[note 2]"
_LONGEST_ASIDE = 12
_LONGEST_SIGN_OFF = 3  # "With kind regards"
_SHORTEST_CLAUSE = 4
# A title has small words between its capitals, but seldom this many in a row: "One of the Boys".
_SMALL_WORDS_OF_PROSE = 3


class RunOns:
    def __init__(self, conventions: Conventions) -> None:
        self._conventions = conventions
        self.headings = Headings(conventions)

    def starts(self, words: list[str], doubts: list[tuple[int, bool]]) -> list[int]:
        """The words that start further sentences. A doubt is a word, and whether it surely does."""
        starts = [0]
        for at, is_certain in doubts:
            if at > (start := starts[-1]):
                found = (at,) if is_certain else self._starts_near(words, start, at)
                starts += [cut for cut in found if start < cut < len(words)]
        return starts[1:]

    def _starts_near(self, words: list[str], start: int, at: int) -> Iterator[int]:
        """Where sentences start, given a doubt before `words[at]` and the last start before it."""
        before, word = words[at - 1], words[at]
        if before[0].isdigit() and word[0].isdigit():
            yield from self._around_time_stamp(words, start, at)
        elif _follows_address(words, start, at) or (
            word[0].isupper() and self._capital_starts(words, start, at)
        ):
            yield at

    def _capital_starts(self, words: list[str], start: int, at: int) -> bool:
        conventions = self._conventions
        before, word = words[at - 1], words[at]
        if before.endswith(("..", "…")):  # Other capitals have ended the sentence already.
            clause = words[max(start, at - 1 - _SHORTEST_CLAUSE) : at - 1]
            return sum(earlier[-1].isalnum() for earlier in clause) == _SHORTEST_CLAUSE
        if (
            conventions.english
            and conventions.is_from_raw_text
            and self._in_letter(words, start, at)
        ):
            return True
        if before == ",":
            is_short = 1 < at - start <= _LONGEST_SIGN_OFF + 1
            return is_short and words[at - 2] in conventions.sign_offs and word != "I"
        if before == "]" and _follows_stop_and_notes(words, start, at):
            return True
        if before in ")]" and _is_aside(words, start, at):
            return True
        if conventions.weighs_headings and self.headings.ends_before(words, start, at):
            return True
        return (
            word in conventions.sure_openers
            and conventions.may_close(before)
            and _reads_as_prose(words[at + 1 : at + 1 + _SMALL_WORDS_OF_PROSE])
        )

    def _in_letter(self, words: list[str], start: int, at: int) -> bool:
        """Whether the words so far greet someone, or are the thanks above a signature."""
        if at - start > LONGEST_GREETING:
            return False
        conventions, word = self._conventions, words[at]
        *names, mark = words[start:at]
        if words[start] in _english.THANKS and words[start + 1 : at] in ([], [","]):
            is_signed = all(
                other[0].isupper() or other[0].isdigit() for other in words[at : at + 2]
            )
            return is_signed and word != "I" and not conventions.is_ordinary(word)
        if not names or mark not in GREETING_MARKS or not all(name[0].isupper() for name in names):
            return False
        is_greeting = names[0] in _english.GREETINGS or not conventions.is_ordinary(names[-1])
        if word == "I":
            return is_greeting and (mark != "," or names[0] in _english.GREETINGS)
        return is_greeting and word in conventions.openers

    def _around_time_stamp(self, words: list[str], start: int, at: int) -> Iterator[int]:
        """A date and a time after a sender's name are a line of their own, unlike "on 3/4/21"."""
        if not PATTERNS.time_stamp.fullmatch(f"{words[at - 1]} {words[at]}"):
            return
        sender = words[max(start, at - 3) : at - 1]
        if sender and "@" not in sender[-1] and sender[-1] != ">":
            is_name = len(sender) == 2 and all(word[0].isupper() for word in sender)
            if not is_name or self._conventions.starts_sentences(sender[-1]):
                return
        end = at + 1 + (words[at + 1 : at + 2] in (["AM"], ["PM"]))
        following = words[end] if end < len(words) else ""
        if sender:
            yield at - 1
        is_zone = re.fullmatch("[A-Z]{1,3}T|UTC", following)
        if not is_zone and (following[:1].isupper() or (sender and following[:1].isalpha())):
            yield end


def _is_address(word: str) -> bool:
    return "." in word[1:].partition("@")[2] or word.startswith(("http://", "https://", "www."))


def _is_reference(word: str) -> bool:
    """Whether this is an address or the name of a file."""
    return _is_address(word) or ("." in word[:-1] and bool(PATTERNS.file.fullmatch(word)))


def may_precede_start(word: str) -> bool:
    """Whether the place after a run that ends in this word is worth a look, whatever follows."""
    return word.endswith("..") or _is_reference(word)


def _follows_address(words: list[str], start: int, at: int) -> bool:
    """Whether `words[at]` starts the line after an address or a file, as in a list of them."""
    before, word = words[at - 1], words[at]
    is_enclosed = before in (">", ">>") and at - start > 1
    if not _is_reference(words[at - 1 - is_enclosed]):
        return False
    if word == "-":
        return any(map(_is_reference, words[at + 1 : at + 2]))
    if not is_enclosed and not _is_address(before):
        return False
    if _is_address(word):
        return "@" not in word
    is_rule = len(word) > 3 and not word.strip("-_=*")
    return is_rule or (word[0].isupper() and (is_enclosed or word != "I"))


def _follows_stop_and_notes(words: list[str], start: int, at: int) -> bool:
    """As in "He left.[1][note 2]"."""
    earliest = max(start, at - 4 * _LONGEST_NOTE)
    while at > earliest and words[at - 1] == "]":
        note = words[max(start, at - _LONGEST_NOTE - 2) : at][::-1]
        if "[" not in note:
            return False
        at -= note.index("[") + 1
    while at > earliest and words[at - 1] in QUOTES + CLOSERS:
        at -= 1
    return at > start and words[at - 1][0] in STOPS


def _is_aside(words: list[str], start: int, at: int) -> bool:
    """Whether the words are all in one pair of brackets, and more than a label such as "(a)"."""
    if not 3 < at - start <= _LONGEST_ASIDE or words[start] + words[at - 1] not in ("()", "[]"):
        return False
    return words[start + 1][0].isupper() and words[at - 1] not in words[start : at - 1]


def _reads_as_prose(following: list[str]) -> bool:
    """Whether the words after a capital are unlike the rest of a name or a title."""
    return (
        len(following) > 1
        and (following[0][0].islower() or following[0][0] in "'’")
        and all(word == "I" or not word[0].isupper() for word in following)
    )
