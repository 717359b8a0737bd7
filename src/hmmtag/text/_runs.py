"""The rules that cut a run, the text between two spaces, into words."""

import unicodedata
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hmmtag.text import _boundaries as rank
from hmmtag.text import _english
from hmmtag.text._characters import CLOSERS, QUOTES, fold, shape_of
from hmmtag.text._conventions import LONGEST_CLITIC, Conventions
from hmmtag.text._multiwords import Multiwords
from hmmtag.text._patterns import patterns
from hmmtag.text._spellings import group_spellings, infix_context

_TRAILERS = frozenset([*CLOSERS, *QUOTES, "''"])
# With a space on each side, these still close what came before.
_SPACED_TRAILERS = frozenset([*CLOSERS, *"”’»", "''"])
_LONGEST_ABBREVIATION = 6
_MOST_CLITICS = 3


class Run(NamedTuple):
    words: tuple[str, ...]
    # (first word, one past the last, written length) of each multiword token. The length is 0
    # where the words, put together, are the written form.
    multiwords: tuple[tuple[int, int, int], ...]
    opening: int
    need: int
    # The last word has a period, which becomes a word of its own if the sentence ends there.
    shares_period: bool


class RunRules:
    def __init__(self, spellings: Mapping[str, int], word_counts: Mapping[str, int]) -> None:
        groups = group_spellings(spellings)
        self._conventions = conventions = Conventions(groups, word_counts)
        self._multiwords = Multiwords(groups["multiword"], word_counts, conventions)

        # What the scanner must know to tell that a run needs none of these rules.
        self.word_counts = word_counts
        self.multiword_forms = _with_decomposed(frozenset(self._multiwords.forms))
        self.multiword_endings = tuple(_with_decomposed(frozenset(self._multiwords.endings)))
        self.abbreviations = conventions.abbreviations | (
            _english.NUMBER_LABELS if conventions.english else frozenset()
        )

    def cut(self, run: str) -> Run:
        shape = shape_of(run)
        next_piece = patterns().piece.match
        words: list[str] = []
        multiwords: list[tuple[int, int, int]] = []
        need, stop, shares_period = rank.UNCHANGED, "", False
        start = 0
        while match := next_piece(shape, start):
            kind, end = match.lastgroup, match.end()
            piece = run[start:end]
            if kind == "word":
                end = self._extend_word(run, shape, start, end)
                self._add_words(run[start:end], shape[start:end], words, multiwords)
                need, stop, shares_period = rank.PARAGRAPH, "", False
                if shape[end : end + 1] == "." and shape[end + 1 : end + 3] != "..":
                    ends_multiword = bool(multiwords) and multiwords[-1][1] == len(words)
                    found = not ends_multiword and self._need_after_abbreviation(
                        words[-1], shape[end + 1 : end + 2]
                    )
                    if found:
                        need, end = found, end + 1
                        shares_period = self._conventions.keeps_periods
                        words[-1:] = [words[-1] + "."] if shares_period else [words[-1], "."]
            else:
                words.append(piece)
                shares_period = False
                if kind == "stop":
                    need, stop = rank.need_after_stop(piece, ""), piece
                elif piece not in _TRAILERS:
                    is_aside = kind in ("emoticon", "emoji", "address")
                    need, stop = rank.CAPITAL if is_aside else rank.PARAGRAPH, ""
                    if is_aside and kind != "address" and not start and end == len(run):
                        return Run((run,), (), rank.CONTINUATION, need, False)
                elif stop:
                    need = rank.need_after_stop(stop, piece)
            start = end
        if words[0] in _SPACED_TRAILERS and need == rank.UNCHANGED:
            return Run(tuple(words), (), rank.CONTINUATION, need, False)
        if need == rank.UNCHANGED:
            need = rank.PARAGRAPH
        opening = rank.rank_opening(tuple(words[:4]), self._conventions)
        return Run(tuple(words), tuple(multiwords), opening, need, shares_period)

    def _extend_word(self, run: str, shape: str, start: int, end: int) -> int:
        """Take in the marks that belong to the word before them: "C++", "US$", "land-", "l'"."""
        mark = shape[end : end + 1]
        if not mark or mark not in "+#$/-'%":
            return end
        conventions = self._conventions
        if shape.startswith("++", end) and end - start == 1 and shape[start].isalpha():
            return end + 2
        if shape[end + 1 : end + 2] == mark:
            return end
        word = run[start : end + 1]
        if conventions.count(word) > (mark == "'") or word in ("C#", "F#", "US$"):
            return end + 1
        is_suspended = mark == "-" and word[-2].isalpha() and "a-a" not in conventions.split_infixes
        return end + is_suspended

    def _need_after_abbreviation(self, stem: str, following: str) -> int | None:
        """What must follow `stem` and its period to end a sentence. None for a full stop."""
        conventions = self._conventions
        if conventions.english and (stem in _english.TITLES or stem.title() in ("Mr", "Mrs", "Dr")):
            return rank.PARAGRAPH
        shape = shape_of(fold(stem))
        if conventions.english and stem in _english.NUMBER_LABELS:
            return rank.CAPITAL
        if fold(stem) in conventions.abbreviations or patterns().dotted.fullmatch(shape):
            return rank.STARTER
        if following == ".":
            return None
        if shape.isdecimal():
            return rank.STARTER if conventions.has_ordinals and len(shape) <= 2 else None
        if not shape.isalpha() or stem.lower() == stem.upper():
            return None
        if len(shape) == 1:
            return rank.CAPITAL if stem == "I" and conventions.english else rank.STARTER
        if len(shape) > _LONGEST_ABBREVIATION or conventions.knows(stem) or stem.isupper():
            return None
        if stem.isascii() and set(stem.lower()).isdisjoint("aeiouy"):
            return rank.STARTER
        return rank.UNCASED

    def _add_words(
        self, text: str, shape: str, words: list[str], multiwords: list[tuple[int, int, int]]
    ) -> None:
        for token in self._cut_compound(text, shape):
            parts = self._multiwords.expand(token)
            if parts:
                written = 0 if "".join(parts) == token else len(token)
                multiwords.append((len(words), len(words) + len(parts), written))
                words += parts
            elif token.isalpha():
                words.append(token)
            else:
                self._add_with_clitics(token, words, multiwords)

    def _cut_compound(self, text: str, shape: str) -> Iterator[str]:
        """Cut at the hyphens, slashes and elisions that the corpus cuts at."""
        conventions = self._conventions
        if shape.isalnum():
            yield text
            return
        elided = shape.find("'", 1, LONGEST_CLITIC) + 1
        if 0 < elided < len(text) and not conventions.knows(text):
            head = fold(text[:elided])
            if head.lower() in conventions.elisions or head in self._multiwords.forms:
                yield text[:elided]
                text, shape = text[elided:], shape[elided:]
        start = 0
        infixes = list(patterns().infix.finditer(shape))
        if infixes and not conventions.knows(text) and not patterns().unbroken.fullmatch(shape):
            for infix in infixes:
                at = infix.start()
                if start < at < len(text) - 1 and self._splits_at(text, shape, start, at):
                    yield text[start:at]
                    yield text[at]
                    start = at + 1
        yield text[start:]

    def _splits_at(self, text: str, shape: str, start: int, at: int) -> bool:
        conventions = self._conventions
        mark = shape[at]
        if mark == ".":  # a missing space, as in "late.Then"
            return conventions.starts_sentences(text[at + 1 : at + 16])
        if mark == "+":
            return True
        if infix_context(shape[at - 1], mark, shape[at + 1]) not in conventions.split_infixes:
            return False
        return mark != "-" or text[start : min(at, start + 16)].lower() not in conventions.prefixes

    def _add_with_clitics(
        self, token: str, words: list[str], multiwords: list[tuple[int, int, int]]
    ) -> None:
        conventions = self._conventions
        clitics: list[str] = []
        while len(clitics) < _MOST_CLITICS and (length := self._enclitic_length(token)):
            clitics.insert(0, token[-length:])
            token = token[:-length]
        if clitics:
            if conventions.english or fold(clitics[-1]).lower() in self._multiwords.last_words:
                multiwords.append((len(words), len(words) + 1 + len(clitics), 0))
            words += [token, *clitics]
            return
        cut = 0
        if token[-1] in "²³" and conventions.count(token[-1]):
            cut = len(token) - 1
        elif measure := patterns().measure.match(token):
            cut = measure.end() if token[measure.end() :].lower() in conventions.units else 0
        words += [token[:cut], token[cut:]] if cut else [token]

    def _enclitic_length(self, token: str) -> int:
        ending = shape_of(token[-LONGEST_CLITIC:]).replace("`", "'").replace("´", "'")
        if "'" in ending or "-" in ending:
            for length in range(min(len(ending), len(token) - 1), 1, -1):
                clitic = fold(token[-length:]).replace("`", "'").replace("´", "'").lower()
                if clitic in self._conventions.enclitics:
                    return length
        return 0


def _with_decomposed(words: frozenset[str]) -> frozenset[str]:
    return words.union(unicodedata.normalize("NFD", word) for word in words)
