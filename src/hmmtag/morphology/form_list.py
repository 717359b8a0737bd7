"""A user's list of forms, tags and lemmas, packed as lemmas and the paradigms that they share."""

import itertools
import os
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from hmmtag.errors import HmmtagError
from hmmtag.tokens.words import canonical

# A tag, the number of letters to cut from the lemma's end, and the ending that makes the form.
Rule: TypeAlias = tuple[str, int, str]


class FormList(NamedTuple):
    """Lemmas are sorted, and each has the number of its paradigm."""

    lemmas: list[str]
    paradigm_numbers: list[int]
    paradigms: list[tuple[Rule, ...]]

    @classmethod
    def of(cls, rows: Iterable[tuple[str, str, str]]) -> "FormList":
        """Pack rows of (form, tag, lemma). Their order does not matter."""
        rules: dict[str, set[Rule]] = {}
        for form, tag, lemma in rows:
            if not (form and tag and lemma.strip()) or "\n" in lemma:
                raise HmmtagError(
                    f"the list of forms has the row {(form, tag, lemma)!r}. "
                    "Give each row a form, a tag and a lemma of one line."
                )
            form, lemma = canonical(form, True), canonical(lemma, False)
            shared = len(os.path.commonprefix([form, lemma]))  # noqa: RUF071 (these are no paths)
            rules.setdefault(lemma, set()).add((tag, len(lemma) - shared, form[shared:]))
        lemmas = sorted(rules)
        numbers: dict[tuple[Rule, ...], int] = {}
        paradigms = (tuple(sorted(rules[lemma])) for lemma in lemmas)
        return cls(lemmas, [numbers.setdefault(p, len(numbers)) for p in paradigms], list(numbers))

    @classmethod
    def parse(cls, lines: Iterable[str], name: str) -> "FormList":
        """Read lines of form, tag and lemma, with tabs between. Errors give the file's `name`."""
        return cls.of(_rows(lines, name))

    @property
    def tags(self) -> set[str]:
        """The tags in use. Rows whose tag the tagger never gives have no effect."""
        return {tag for tag, _, _ in itertools.chain.from_iterable(self.paradigms)}

    def rows(self) -> Iterator[tuple[str, str, str]]:
        """Each (form, tag, lemma). Lists are joined by packing the rows of both."""
        for lemma, number in zip(self.lemmas, self.paradigm_numbers, strict=True):
            for tag, cut, ending in self.paradigms[number]:
                yield lemma[: len(lemma) - cut] + ending, tag, lemma


def _rows(lines: Iterable[str], name: str) -> Iterator[tuple[str, str, str]]:
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        cells = [cell.strip() for cell in line.removeprefix("\ufeff").rstrip().split("\t")]
        if len(cells) != 3 or not all(cells):
            raise HmmtagError(
                f'{name}:{number}: expected "form<TAB>tag<TAB>lemma", found {line.strip()[:60]!r}. '
                "Give each line those three, with one tab between them."
            )
        yield cells[0], cells[1], cells[2]
