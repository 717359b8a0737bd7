"""The rules that cut letters and digits, with marks between them, into the corpus's words."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from hmmtag.text._broken_words import BrokenWords
from hmmtag.text._characters import fold, shape_of
from hmmtag.text._conventions import LONGEST_CLITIC, Conventions, SentenceEdges
from hmmtag.text._kept_forms import KeptForms
from hmmtag.text._multiwords import Multiwords
from hmmtag.text._patterns import PATTERNS
from hmmtag.text._run_ons import RunOns
from hmmtag.text._spellings import group_spellings, infix_context
from hmmtag.text._whole_forms import WordTags, find_whole_forms

if TYPE_CHECKING:
    from hmmtag.dictionary import Dictionary

_MOST_CLITICS = 3
_LONGEST_COMMON_WORD = 16


class Multiword(NamedTuple):
    written: str
    words: tuple[str, ...]
    is_spelled_out: bool  # the words, put together, are the written form


class WordRules:
    def __init__(
        self,
        spellings: Mapping[str, int],
        word_counts: Mapping[str, int],
        edges: SentenceEdges,
        tags: WordTags | None,
        dictionary: "Dictionary | None",
        kept: Sequence[str],
    ) -> None:
        groups = group_spellings(spellings)
        self.conventions = conventions = Conventions(groups, word_counts, edges, dictionary, kept)
        self._multiwords = Multiwords(groups["multiword"], word_counts, conventions)
        splits = self._multiwords.forms
        self.whole_forms = find_whole_forms(groups, splits, word_counts, tags) if tags else {}
        self.kept_forms = KeptForms(kept, conventions, splits)
        self.broken_words = BrokenWords(conventions, self._multiwords.last_words)
        self._verb_clitics = tuple(c for c in conventions.language.clitics.split() if c[0] in "-'")
        self._gender_endings = conventions.language.gender_endings.split()
        self.run_ons = RunOns(conventions)
        # What the scanner must know to tell that a word of letters needs none of these rules.
        self.word_counts = word_counts
        self.multiword_forms = frozenset(splits)
        self.multiword_endings = self._multiwords.clitics.endings or tuple(self._multiwords.endings)

    def cut(self, text: str) -> tuple[str | Multiword, ...]:
        """Tokens that, put together, are the text."""
        if text in self.kept_forms:
            return (text,)
        shape = shape_of(text)
        if self._verb_clitics and (verb_and_clitics := self._cut_verb(text)):
            return verb_and_clitics
        if words := self._multiwords.expand(text):
            return (Multiword(text, tuple(words), "".join(words) == text),)
        tokens: list[str | Multiword] = []
        for token in (text,) if shape.isalnum() else self._cut_compound(text, shape):
            is_part = token is not text
            if token == "-" or (is_part and token in self.kept_forms):
                tokens.append(token)
            elif is_part and (words := self._multiwords.expand(token)):
                tokens.append(Multiword(token, tuple(words), "".join(words) == token))
            else:
                tokens += (token,) if token.isalpha() else self._cut_ending(token)
        return tuple(tokens)

    def _cut_verb(self, text: str) -> tuple[str | Multiword, ...]:
        """A verb and the clitics that have a mark before them, as in "prends-le", or nothing."""
        conventions = self.conventions
        host, clitics = text, list[str]()
        while len(clitics) < _MOST_CLITICS:
            ending = host[-LONGEST_CLITIC:].replace("’", "'").lower()
            if not ending.endswith(self._verb_clitics):
                break
            found = [len(clitic) for clitic in self._verb_clitics if ending.endswith(clitic)]
            host, clitics = host[: -max(found)], [host[-max(found) :], *clitics]
        if not clitics:
            return ()
        elided = shape_of(host).find("'", 1, LONGEST_CLITIC) + 1
        if not conventions.is_verb(host[elided:]):
            return ()
        head = self.cut(host[:elided]) if elided else ()
        if conventions.is_word(text[elided:]):  # "rendez-vous"
            return (*head, text[elided:])
        return (*head, host[elided:], *clitics)

    def _end_of_gender_ending(self, shape: str, run: str, mark: int) -> int:
        """Where the word ends if it is like "Lehrer:innen", and else 0."""
        for ending in self._gender_endings:
            end = mark + 1 + len(ending)
            if run[mark + 1 : end] == ending and not shape[end : end + 1].isalnum():
                return end if shape[mark - 1].islower() else 0
        return 0

    def extend_word(self, run: str, shape: str, start: int, end: int) -> int:
        """Take in the marks that belong to the word before them: "C++", "US$", "land-", "l'"."""
        mark = shape[end : end + 1]
        if mark in (":", "*"):
            return self._end_of_gender_ending(shape, run, end) or end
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

    def _cut_compound(self, text: str, shape: str) -> Iterator[str]:
        """Cut at the hyphens, slashes and elisions that the corpus cuts at."""
        conventions = self.conventions
        elided = shape.find("'", 1, LONGEST_CLITIC) + 1
        if 0 < elided < len(text) and not (conventions.english or conventions.knows(text)):
            head = fold(text[:elided])
            if head.lower() in conventions.elisions or head in self._multiwords.forms:
                yield text[:elided]
                text, shape = text[elided:], shape[elided:]
        start, infix = 0, PATTERNS.infix.search(shape)
        if (
            infix
            and not conventions.knows(text)
            and (shape.replace("-", "").isalpha() or not PATTERNS.unbroken.fullmatch(shape))
        ):
            kept_until = self.kept_forms.end_at(text, 0)
            while infix:
                at = infix.start()
                is_inside = start < at < len(text) - 1 and kept_until <= at
                if is_inside and self._splits_at(text, shape, start, at):
                    yield text[start:at]
                    yield text[at]
                    start = at + 1
                infix = PATTERNS.infix.search(shape, at + 1)
                if infix and start == at + 1:
                    kept_until = self.kept_forms.end_at(text, start)
        yield text[start:]

    def _splits_at(self, text: str, shape: str, start: int, at: int) -> bool:
        conventions = self.conventions
        mark = shape[at]
        if mark == ".":  # a missing space, as in "late.Then"
            after = fold(text[at + 1 : at + _LONGEST_COMMON_WORD])
            word = after.removesuffix("n't").partition("'")[0]
            if len(word) == 1:  # not "vol.I" or "12.A"
                before = text[max(start, at - _LONGEST_COMMON_WORD) : at]
                is_word = before.isalpha() and before not in conventions.labels
                return conventions.english and is_word and conventions.knows(before)
            return word in conventions.openers or conventions.starts_sentences(word)
        if mark == "+":
            return True
        if infix_context(shape[at - 1], mark, shape[at + 1]) not in conventions.split_infixes:
            return False
        if mark == "/":
            return len(text) > 3 and not self._end_of_gender_ending(shape, text, at)  # "w/o"
        return (
            at - start > _LONGEST_COMMON_WORD or text[start:at].lower() not in conventions.prefixes
        )

    def _cut_ending(self, token: str) -> list[str | Multiword]:
        """Cut off clitics, a power or a unit."""
        conventions = self.conventions
        host = token
        clitics: list[str] = []
        while len(clitics) < _MOST_CLITICS and (length := self._enclitic_length(host)):
            clitics.insert(0, host[-length:])
            host = host[:-length]
            if host.isalpha():
                break
        if clitics:
            if conventions.english or fold(clitics[-1]).lower() in self._multiwords.last_words:
                return [Multiword(token, (host, *clitics), True)]
            return [host, *clitics]
        cut = 0
        if token[-1] in "²³" and conventions.count(token[-1]):
            cut = len(token) - 1
        elif token[0].isdigit() and (measure := PATTERNS.measure.match(token)):
            cut = measure.end() if token[measure.end() :].lower() in conventions.units else 0
        return [token[:cut], token[cut:]] if cut else [token]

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
