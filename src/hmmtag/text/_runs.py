"""The rules that cut a run, the text between two spaces, into words."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hmmtag.text import _boundaries, _english
from hmmtag.text._characters import STOPS, fold, shape_of
from hmmtag.text._conventions import LONGEST_CLITIC, Conventions, SentenceEdges
from hmmtag.text._multiwords import Multiwords
from hmmtag.text._patterns import patterns
from hmmtag.text._run_ons import RunOns, is_reference
from hmmtag.text._spellings import group_spellings, infix_context

_MOST_CLITICS = 3
_LONGEST_COMMON_WORD = 16

_Multiwords = list[tuple[int, int, int]]


class Run(NamedTuple):
    words: tuple[str, ...]
    # (first word, one past the last, written length) of each multiword token. The length is 0
    # where the words, put together, are the written form.
    multiwords: tuple[tuple[int, int, int], ...]
    opening: int
    need: int
    # The last word has a period, which becomes a word of its own if the sentence ends there.
    shares_period: bool
    sentence_starts: tuple[int, ...]  # the words that follow a stop with no space after it
    is_cue: bool  # `RunOns` may find that a sentence ends after this run


class RunRules:
    def __init__(
        self, spellings: Mapping[str, int], word_counts: Mapping[str, int], edges: SentenceEdges
    ) -> None:
        self.spellings = groups = group_spellings(spellings)
        self.conventions = conventions = Conventions(groups, word_counts, edges)
        self._multiwords = Multiwords(groups["multiword"], word_counts, conventions)
        self.splits = self._multiwords.forms
        self.run_ons = RunOns(conventions)

        # What the scanner must know to tell that a run needs none of these rules.
        self.word_counts = word_counts
        self.multiword_forms = frozenset(self._multiwords.forms)
        self.multiword_endings = tuple(self._multiwords.endings)
        self.has_hyphenated_clitics = bool(self._multiwords.hyphenated_clitics)
        self.abbreviations = conventions.abbreviations
        if conventions.english:
            self.abbreviations |= _english.NUMBER_LABELS | _english.TITLES
            self.abbreviations |= _english.DOUBTFUL_LABELS
        # And what it must know to note the places that `run_ons` should look at.
        self.openers = conventions.sure_openers
        self.sign_offs = conventions.sign_offs

    def cut(self, run: str) -> Run:
        conventions = self.conventions
        shape = shape_of(run)
        next_piece = patterns().piece.match
        words: list[str] = []
        multiwords: _Multiwords = []
        # These describe the last piece that is not a closing quote or bracket.
        last, last_kind, need = 0, None, None
        first_kind = None
        start = 0
        while start < len(run) and (match := next_piece(shape, start)):
            kind, end = match.lastgroup, match.end()
            if kind == "elided" and not conventions.is_shortened(run[start:end]):
                kind, end = None, start + 1
            if not start:
                first_kind = kind
            if kind == "word":
                end = self.extend_word(run, shape, start, end)
                if shape[end:] == "-" and shape[start:end].isalpha():
                    words.append(run[start:end])  # half a word, like the "im-" of "im- portant"
                else:
                    self.add_words(run[start:end], shape[start:end], words, multiwords)
                need = self.add_period(shape[end : end + 3], words, multiwords)
                end += need is not None
                last, last_kind = len(words) - 1, kind
            elif kind == "footnote":
                words += ("[", run[start + 1 : match.end(kind) - 1], run[match.end(kind) - 1 : end])
            else:
                piece = run[start:end]
                words += piece if kind == "stop" and conventions.splits_stops(piece) else [piece]
                if not _boundaries.is_trailer(piece):
                    last, last_kind, need = len(words) - 1, kind, None
            start = end
        return Run(
            tuple(words),
            tuple(multiwords),
            _boundaries.rank_opening(words, first_kind, conventions),
            need or _boundaries.need_after(words, last_kind, last),
            bool(need) and conventions.keeps_periods and last == len(words) - 1,
            self._sentence_starts(words) if len(words) > 2 else (),
            words[-1].endswith(("]", ">", "..", "…")) or is_reference(words[-1]),
        )

    def _sentence_starts(self, words: list[str]) -> tuple[int, ...]:
        stops = [at for at in range(1, len(words) - 1) if words[at][0] in STOPS]
        starts = (_boundaries.starts_inside(words, at, self.conventions) for at in stops)
        return tuple(filter(None, starts))

    def add_period(self, following: str, words: list[str], multiwords: _Multiwords) -> int | None:
        """If the last word is an abbreviation, take the period after it and return its need."""
        if following[:1] != "." or following == "...":
            return None
        if multiwords and multiwords[-1][1] == len(words):
            return None
        need = _boundaries.need_after_abbreviation(words[-1], following[1:2], self.conventions)
        if need and self.conventions.keeps_periods:
            words[-1] += "."
        elif need:
            words.append(".")
        return need

    def extend_word(self, run: str, shape: str, start: int, end: int) -> int:
        """Take in the marks that belong to the word before them: "C++", "US$", "land-", "l'"."""
        mark = shape[end : end + 1]
        if not mark or mark not in "+#$/-'":
            return end
        conventions = self.conventions
        if shape[end : end + 3].rstrip(".,)") == "++" and run[start:end] in ("C", "c", "g"):
            return end + 2
        if shape[end + 1 : end + 2] == mark:
            return end
        word = run[start : end + 1]
        if conventions.count(word) > (mark == "'") or word in ("C#", "F#", "US$", "w/"):
            return end + 1
        if mark == "'" and fold(word) in self._multiwords.forms:  # "nell' aria"
            return end + 1
        if conventions.english and word[-3:-1] == "in" and mark == "'":  # "goin'"
            return end + (conventions.knows(word[:-1] + "g") and not conventions.knows(word[:-1]))
        is_suspended = mark == "-" and word[-2].isalpha() and "a-a" not in conventions.split_infixes
        return end + is_suspended

    def add_words(self, text: str, shape: str, words: list[str], multiwords: _Multiwords) -> None:
        is_whole = shape.isalnum() or self._multiwords.expand(text)
        for token in (text,) if is_whole else self._cut_compound(text, shape):
            parts = self._multiwords.expand(token)
            if parts:
                written = 0 if "".join(parts) == token else len(token)
                multiwords.append((len(words), len(words) + len(parts), written))
                words += parts
            elif token.isalpha():
                words.append(token)
            else:
                self.add_with_clitics(token, words, multiwords)

    def _cut_compound(self, text: str, shape: str) -> Iterator[str]:
        """Cut at the hyphens, slashes and elisions that the corpus cuts at."""
        conventions = self.conventions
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
        conventions = self.conventions
        mark = shape[at]
        if mark == ".":  # a missing space, as in "late.Then"
            after = fold(text[at + 1 : at + _LONGEST_COMMON_WORD])
            word = after.removesuffix("n't").partition("'")[0]
            if len(word) == 1:  # not "vol.I" or "12.A"
                before = text[max(start, at - _LONGEST_COMMON_WORD) : at]
                is_word = before.isalpha() and before not in self.abbreviations
                return conventions.english and is_word and conventions.knows(before)
            return word in conventions.openers or conventions.starts_sentences(word)
        if mark == "+":
            return True
        if infix_context(shape[at - 1], mark, shape[at + 1]) not in conventions.split_infixes:
            return False
        if mark == "/":
            return len(text) > 3  # not "w/o"
        return (
            at - start > _LONGEST_COMMON_WORD or text[start:at].lower() not in conventions.prefixes
        )

    def add_with_clitics(self, token: str, words: list[str], multiwords: _Multiwords) -> None:
        conventions = self.conventions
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
        elif token[0].isdigit() and (measure := patterns().measure.match(token)):
            cut = measure.end() if token[measure.end() :].lower() in conventions.units else 0
        words += [token[:cut], token[cut:]] if cut else [token]

    def _enclitic_length(self, token: str) -> int:
        # Accents serve as apostrophes on some keyboards.
        ending = token[-LONGEST_CLITIC:].replace("’", "'").replace("`", "'").replace("´", "'")
        mark = max(ending.rfind("'"), ending.rfind("-"))
        if mark < 0 or ending.endswith("0's"):  # "the 80's"
            return 0
        # The mark is the clitic's third character in "-t-il", and its second in "n't".
        for start in range(max(0, mark - 2), mark + 1):
            length = len(ending) - start
            if length < len(token) and ending[start:].lower() in self.conventions.enclitics:
                return length
        return 0
