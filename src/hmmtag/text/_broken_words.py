"""Words that are written in two runs: at the end of a line, or with a space for a half-space."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from hmmtag.text._conventions import Conventions
from hmmtag.text._hidden import VisibleText

_HALF_SPACE = "\u200c"
_UNJOINED_LETTERS = "اآدذرزژو"  # no half-space is needed after these
_PERSONS = tuple("میدنه")  # the last letters of verbs, spoken ones included
_LONGEST_HALF = 40
# An affix has a half-space in this many words, and this many times as many as it has uses alone.
_LEAST_WORDS = 5
_WORDS_OF_COMMON_AFFIX = 50
_FEW_LETTERS = 3


@cache
def _patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """A hyphen at the end of a line with the letters after it, and the letters before it."""
    after = rf"[-‐\u00ad][ \t]*(?:\r\n?|\n)[ \t]*(?=([^\W\d_]{{1,{_LONGEST_HALF}}}))"
    return re.compile(after), re.compile(r"(?<![^\W\d_])[^\W\d_]+\Z")


class BrokenWords:
    def __init__(self, conventions: Conventions, clitics: Iterable[str]) -> None:
        self._conventions = conventions
        self._false_space = _false_spaces(conventions, clitics)
        self.has_half_spaces = self._false_space is not None

    def mended(self, text: str) -> VisibleText:
        removed = list(self._line_breaks(text))
        if self._false_space:
            text = self._false_space.sub(self._half_space, original := text)
            needless = re.finditer(f"{_HALF_SPACE}(?<=[{_UNJOINED_LETTERS}].)", text)
            removed += [match.span() for match in needless if original[match.start()] == " "]
        return VisibleText(text, sorted(removed))

    def _half_space(self, space: re.Match[str]) -> str:
        """A prefix is for verbs only: before a noun, the Persian one means "wine"."""
        if space.lastindex is None:
            return _HALF_SPACE
        conventions = self._conventions
        prefix, word = space[space.lastindex - 1], space[space.lastindex]
        is_verb = conventions.is_word(prefix + _HALF_SPACE + word) or conventions.is_verb(word)
        may_be_verb = conventions.fold(word).endswith(_PERSONS) and not conventions.listed_tags(
            word
        )
        return _HALF_SPACE if is_verb or may_be_verb else " "

    def _line_breaks(self, text: str) -> Iterator[tuple[int, int]]:
        """What to take out at each: the hyphen too, unless the word is a compound."""
        conventions, (line_break, letters) = self._conventions, _patterns()
        for match in line_break.finditer(text):
            start, end = match.span()
            if not (found := letters.search(text, max(0, start - _LONGEST_HALF), start)):
                continue
            first, second = found[0], match[1]
            is_compound = conventions.count(f"{first}-{second}".lower()) > conventions.count(
                (first + second).lower()
            ) or (second[0].isupper() and not first.isupper())
            if text[start] == "\u00ad" or (not is_compound and conventions.is_word(first + second)):
                yield start, end
            elif second not in (common := conventions.very_common_words) or first in common:
                # But not in "pre- and post-war".
                is_compound |= conventions.is_word(second) and (
                    conventions.is_word(first) or first.lower() in conventions.prefixes
                )
                yield start + is_compound, end


def _false_spaces(conventions: Conventions, clitics: Iterable[str]) -> re.Pattern[str] | None:
    """A space beside an affix that the corpus joins with a half-space, like Persian's plural."""
    stems: defaultdict[str, list[str]] = defaultdict(list)
    for word in conventions.punctuated:
        if _HALF_SPACE in word:
            first, *_, last = word.split(_HALF_SPACE)
            stems[first + " "].append("")
            stems[" " + last].append(word[-len(last) - 2 :][0])
    clitic = "|".join(map(re.escape, sorted(clitics)))
    prefixes, suffixes, initials = [], [], ""
    for key, letters in sorted(stems.items()):
        affix = key.strip()
        if affix.isalpha() and len(letters) >= _LEAST_WORDS * max(1, conventions.count(affix)):
            spelled = affix.replace("ی", "[یي]").replace("ک", "[کك]")
            initials += "" if key.endswith(" ") else affix[0].replace("ی", "یي").replace("ک", "کك")
            if key.endswith(" "):
                prefixes.append(
                    rf"(?<=({spelled}) )(?<![\w{_HALF_SPACE}].{{{len(key)}}})(?=([^\W\d_A-Za-z]+))"
                )
            elif len(set(letters)) <= _FEW_LETTERS:
                before = re.escape("".join(sorted(set(letters))))
                suffixes.append(rf"(?={spelled}\b)(?<=\w\w[{before}] )")
            else:
                # Few other words start like a common affix, so a clitic may follow one.
                ending = f"(?:{clitic})?" if len(letters) >= _WORDS_OF_COMMON_AFFIX else ""
                suffixes.append(rf"(?={spelled}{ending}\b)(?<=[^\W\d_] )")
    places = prefixes + [f"(?=[{initials}])(?:{'|'.join(suffixes)})"] * bool(suffixes)
    return re.compile(f" (?:{'|'.join(places)})") if places else None
