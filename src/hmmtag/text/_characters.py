"""Classes of characters, so that short patterns serve every script."""

import functools
import re
import unicodedata
from collections.abc import Callable
from typing import TypeVar

from hmmtag.tokens.plain_letters import plain_letters

_Key = TypeVar("_Key", str, int)
_Answer = TypeVar("_Answer")

# Each character of a shape stands for one character of the text. ASCII and punctuation stand
# for themselves, and any digit is "0". The first five are letters to `re` and `str.isalnum`.
LOWER = "ä"  # also the letters of scripts that have no case
UPPER = "Ä"
MARK = "ˇ"  # belongs to the character before it: an accent, a non-joiner, a skin tone
JOINER = "ˆ"  # the zero-width joiner
KEYCAP = "ˉ"
ACCENTS = MARK + JOINER + KEYCAP
PICTURE = "☺"
FLAG_HALF = "⚑"

# Danda, Arabic, Armenian, Ethiopic, Myanmar and full-width marks included.
STOPS = ".!?…‼⁇⁈⁉؟۔।॥։።፧။。！？"
QUOTES = "\"'`“”„‘’‚«»‹›"
OPENERS = "([{¿¡"
CLOSERS = ")]}"
PAUSES = ",;:،؛"

_STAND_INS = {"’": "'", "‐": "-", "‑": "-", "\u200d": JOINER, "\u20e3": KEYCAP}
_MOST_REMEMBERED, _LONGEST_REMEMBERED = 30_000, 48
# Normalizing takes quadratic time in the length of a pile of accents.
_LONGEST_FOLDED = 200


def _stand_in(character: str) -> str:
    if character.isascii():
        return character
    if character in _STAND_INS:
        return _STAND_INS[character]
    if "\U0001f1e6" <= character <= "\U0001f1ff":
        return FLAG_HALF
    category = unicodedata.category(character)
    if category[0] == "M" or category == "Cf" or "\U0001f3fb" <= character <= "\U0001f3ff":
        return MARK
    if category == "Nd":
        return "0"
    if category[0] in "LN" or character == "\ufffd":  # a letter lost to a wrong encoding
        return UPPER if category in ("Lu", "Lt") else LOWER
    # Whole blocks, so that emoji newer than this Python's tables are included.
    if "←" <= character <= "↪" or "⌚" <= character <= "⏺" or "☀" <= character <= "➿":
        return PICTURE
    if "⬀" <= character <= "⭕" or "\U0001f000" <= character <= "\U0001faff":
        return PICTURE
    return character


class Memo(dict[_Key, _Answer]):
    """A function's answers for recent words or characters, as a table that fills itself."""

    def __init__(self, answer: Callable[[_Key], _Answer]) -> None:
        self.answer: Callable[[_Key], _Answer] = answer

    def __missing__(self, key: _Key) -> _Answer:
        found = self.answer(key)
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        if isinstance(key, int) or len(key) <= _LONGEST_REMEMBERED:
            self[key] = found
        return found


_SHAPES = Memo[int, str](lambda code: _stand_in(chr(code)))


def shape_of(text: str) -> str:
    return text if text.isascii() else text.translate(_SHAPES)


def fold(word: str, is_persian: bool = False) -> str:
    """The spelling under which a word is looked up."""
    return word if word.isascii() or len(word) > _LONGEST_FOLDED else _folded(word, is_persian)


@functools.lru_cache(64)  # Rule after rule asks about the same word.
def _folded(word: str, is_persian: bool) -> str:
    return unicodedata.normalize("NFC", plain_letters(word, is_persian))


_UNSPACED_SCRIPTS = ("CJK", "HIRAGANA", "KATAKANA", "THAI", "LAO", "KHMER", "MYANMAR", "TIBETAN")
_FROM_THAI_ON = "[^\x00-\u0dff\ufb00-\ufb06]"  # none of those scripts is earlier, or a ligature
_SAMPLE_LENGTH = 2_000
# Letters between spaces. Words of these scripts are shorter on average, and clauses longer.
_LONGEST_MEAN_WORD = 6


def looks_unspaced(text: str) -> bool:
    """Whether the text starts mostly in a script without spaces, and has not been given any."""
    sample = text[:_SAMPLE_LENGTH]
    if sample.isascii() or not any(map(str.isalpha, re.findall(_FROM_THAI_ON, sample))):
        return False
    unspaced = [
        sum(c.isalpha() and unicodedata.name(c, "").startswith(_UNSPACED_SCRIPTS) for c in run)
        for run in sample.split()
    ]
    letters, runs = sum(unspaced), sum(map(bool, unspaced))
    return 2 * letters > sum(map(str.isalpha, sample)) and letters >= _LONGEST_MEAN_WORD * runs
