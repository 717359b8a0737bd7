"""The language of patterns, which is a part of CQL. See docs/finding.md."""

import re
import warnings
from collections.abc import Callable
from typing import NamedTuple, TypeAlias, TypeVar

from hmmtag.errors import HmmtagError

MOST_CHARACTERS = 10_000
MOST_NESTING = 50
NOUN_PHRASE = "noun-phrase"

_T = TypeVar("_T")
_SHOWN = 30  # characters on each side of a fault
_SPACE = re.compile(r"\s*+")
_VALUE = re.compile(r"""(?:"((?:[^"\\]|\\.)*+)"|'((?:[^'\\]|\\.)*+)')(\s*+%\w*+)?""", re.DOTALL)
_TAG = re.compile(r"[\w-][\w$:-]*+")
_ATTRIBUTE = re.compile(r"\w++(?:\[[a-z]++\])?")  # as in Number[psor]
_REPEATS = re.compile(r"\{\s*+(\d{1,9})?\s*+(,)?\s*+(\d{1,9})?\s*+\}")
_SHORT_REPEATS = {"?": (0, 1), "*": (0, None), "+": (1, None)}


class PatternError(HmmtagError):
    """The pattern is at fault, whatever the input is."""


def fault_at(pattern: str, place: int, fault: str) -> PatternError:
    before, after = pattern[max(place - _SHOWN, 0) : place], pattern[place : place + _SHOWN]
    shown = "..." * (place > _SHOWN) + f"{before}▶{after}" + "..." * (len(pattern) > place + _SHOWN)
    shown = "".join(letter if letter.isprintable() else " " for letter in shown)
    return PatternError(f"the pattern, at character {place + 1} of {shown}: {fault}")


class Test(NamedTuple):
    """Whether a word's attribute is a whole match of `value`."""

    attribute: str
    value: re.Pattern[str]
    place: int
    value_place: int


class Not(NamedTuple):
    condition: "Condition"


class Joined(NamedTuple):
    """With no conditions and `needs_all`, this is true of any word."""

    conditions: "tuple[Condition, ...]"
    needs_all: bool


class OneWord(NamedTuple):
    condition: "Condition"


class Series(NamedTuple):
    parts: "tuple[Part, ...]"


class Either(NamedTuple):
    parts: "tuple[Part, ...]"


class Repeated(NamedTuple):
    part: "Part"
    least: int
    most: int | None
    place: int


class NounPhrase(NamedTuple):
    place: int


Condition: TypeAlias = Test | Not | Joined
Part: TypeAlias = OneWord | Series | Either | Repeated | NounPhrase


def parse(pattern: str) -> Part:
    if not isinstance(pattern, str):
        raise TypeError(f'a pattern is a string, such as "ADJ NOUN", not {type(pattern).__name__}.')
    if len(pattern) > MOST_CHARACTERS:
        raise PatternError(f"the pattern has over {MOST_CHARACTERS:,} characters. Shorten it.")
    parser = _Parser(pattern)
    tree = parser.either()
    if parser.peek():
        raise parser.fault(f'"{parser.peek()}" closes nothing. Remove it.')
    return tree


class _Parser:
    def __init__(self, text: str) -> None:
        self._text, self._at, self._depth = text, 0, 0

    def peek(self) -> str:
        self._match(_SPACE)
        return self._text[self._at : self._at + 1]

    def fault(self, message: str, place: int | None = None) -> PatternError:
        return fault_at(self._text, self._at if place is None else place, message)

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._text, self._at):
            self._at = found.end()
        return found

    def _take(self, mark: str) -> bool:
        is_next = self.peek() == mark[0] and self._text.startswith(mark, self._at)
        self._at += is_next * len(mark)
        return is_next

    def _several(self, read: Callable[[], _T], between: str) -> tuple[_T, ...]:
        items = [read()]
        while self._take(between):
            items.append(read())
        return tuple(items)

    def _nested(self, read: Callable[[], _T], closer: str = "") -> _T:
        self._depth += 1
        if self._depth > MOST_NESTING:
            raise self.fault(f"this is nested over {MOST_NESTING} deep. Simplify the pattern.")
        inside = read()
        if closer and not self._take(closer):
            raise self.fault(
                f'expected "{closer}". Add it' + (', or "&".' if closer == "]" else ".")
            )
        self._depth -= 1
        return inside

    def either(self) -> Part:
        return Either(self._several(self._series, "|"))

    def _series(self) -> Part:
        parts = [self._repeated()]
        while self.peek() not in ("", "|", ")", "]"):
            parts.append(self._repeated())
        return Series(tuple(parts))

    def _repeated(self) -> Part:
        part = self._part()
        mark, place = self.peek(), self._at
        if mark in _SHORT_REPEATS:
            self._at += 1
            return Repeated(part, *_SHORT_REPEATS[mark], place)
        if mark != "{":
            return part
        found = self._match(_REPEATS)
        if not found or not (found[1] or found[3]) or (found[3] and not found[2]):
            raise self.fault("expected a number of times. Write {2}, {0,3} or {1,}.", place)
        least = int(found[1] or 0)
        most = int(found[3]) if found[3] else None if found[2] else least
        if most is not None and most < least:
            raise self.fault("the first number is greater than the second. Swap them.", place)
        return Repeated(part, least, most, place)

    def _part(self) -> Part:
        if self._take("("):
            return self._nested(self.either, ")")
        if self._take("["):
            if self._take("]"):
                return OneWord(Joined((), needs_all=True))
            return OneWord(self._nested(self._any, "]"))
        place = self._at
        if self.peek() in ('"', "'"):
            return OneWord(self._test("word", place))
        if name := self._match(_TAG):
            if name[0] == NOUN_PHRASE:
                return NounPhrase(place)
            if self.peek() == "=":
                raise self.fault(f'a test goes in square brackets. Write [{name[0]}="..."].', place)
            return OneWord(Test("tag", re.compile(re.escape(name[0])), place, place))
        raise self.fault('expected a word. Write a tag such as NOUN, a "word", or [lemma="be"].')

    def _any(self) -> Condition:
        return Joined(self._several(self._all, "|"), needs_all=False)

    def _all(self) -> Condition:
        return Joined(self._several(self._condition, "&"), needs_all=True)

    def _condition(self) -> Condition:
        if self._take("!"):
            return Not(self._nested(self._condition))
        if self._take("("):
            return self._nested(self._any, ")")
        place = self._at
        if not (name := self._match(_ATTRIBUTE)):
            raise self.fault('expected an attribute. Write one such as tag="NOUN".')
        attribute = "tag" if name[0] == "pos" else name[0]
        if self._take("!="):
            return Not(self._test(attribute, place))
        if self._take("="):
            return self._test(attribute, place)
        raise self.fault(f'expected = or !=. Write {name[0]}="..." or tag="{name[0]}".')

    def _test(self, attribute: str, place: int) -> Test:
        is_open, start = self.peek() in ('"', "'"), self._at
        if not (found := self._match(_VALUE)):
            raise self.fault(
                "this quote is never closed. Add its end."
                if is_open
                else "expected a value in quotes. In a shell, put the whole pattern in single ones."
            )
        flag = (found[3] or "").strip()
        if flag not in ("", "%c"):
            raise self.fault("the only flag is %c, which ignores case.", self._at - len(flag))
        try:
            with warnings.catch_warnings(action="ignore"):  # of what "[[" may come to mean
                value = re.compile(found[1] or found[2] or "", re.DOTALL | re.I * bool(flag))
        except (re.error, OverflowError, RecursionError, ValueError) as error:
            raise self.fault(
                f"this is no regular expression ({getattr(error, 'msg', error)}). "
                'Put \\ before a mark that stands for itself, as in "\\?".',
                start + 1 + (getattr(error, "pos", 0) or 0),
            ) from None
        return Test(attribute, value, place, start)
