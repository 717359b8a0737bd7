"""Dictionaries as text: a form, a tag, a lemma and perhaps features and a cost on each line."""

import itertools
import os
import re
from collections.abc import Collection, Iterable, Iterator
from typing import TypeAlias

from hmmtag.dictionary._building import Row, build_dictionary
from hmmtag.dictionary._unimorph import tag_and_features
from hmmtag.dictionary.store import Dictionary
from hmmtag.errors import HmmtagError
from hmmtag.formats.paths import FilePath
from hmmtag.formats.streams import (
    BOM,
    decode,
    open_bytes,
    open_destination,
    unify_line_ends,
    whole_lines,
)
from hmmtag.tokens.corpus import NO_TAG

DictionarySource: TypeAlias = FilePath | Iterable[Row] | Dictionary

_SAMPLE_LINES = 100
_FEATURES = re.compile(r"_?|[^\s=|]+=[^\s=|]+(\|[^\s=|]+=[^\s=|]+)*")
_USE_KNOWN_TAG = "Use one of the tags that hmmtag inspect lists."


def read_dictionary(source: DictionarySource, tags: Collection[str] | None = None) -> Dictionary:
    """From a file, which may be UniMorph's, or from rows. With `tags`, any other is an error."""
    if isinstance(source, str | os.PathLike):
        with open_bytes(source) as stream:
            blocks = whole_lines(unify_line_ends(decode(stream, None)))
            lines = (line for block in blocks for line in block.removesuffix("\n").split("\n"))
            costs: dict[str, int] = {}  # filled as the rows are read
            dictionary = build_dictionary(_rows(lines, stream.name, tags, costs), costs)
        if not dictionary.form_count:
            raise HmmtagError(
                f"{stream.name}: the file is empty. List a form, tag and lemma a line."
            )
        return dictionary
    dictionary = source if isinstance(source, Dictionary) else build_dictionary(source)
    if tags is not None and (strangers := sorted(set(dictionary.tags) - set(tags))):
        raise HmmtagError(f"the model has no tag {strangers[0]!r:.60}. {_USE_KNOWN_TAG}")
    return dictionary


def write_dictionary(dictionary: Dictionary, path: FilePath) -> None:
    def line(row: Row) -> str:
        if cost := dictionary.cost(row[0]):
            row = [*row, str(cost)]
        return "\t".join(row[:3] if row[-1] == NO_TAG else row) + "\n"

    lines = map(line, dictionary.rows())
    with open_destination(os.fspath(path)) as write:
        while block := "".join(itertools.islice(lines, 10_000)):
            write(block.encode(errors="surrogatepass"))


def _rows(
    lines: Iterable[str], name: str, tags: Collection[str] | None, costs: dict[str, int]
) -> Iterator[Row]:
    numbered = (
        (number, [cell.strip() for cell in line.removeprefix(BOM).rstrip().split("\t")])
        for number, line in enumerate(lines, 1)
        if line.removeprefix(BOM).strip()
    )
    sample = list(itertools.islice(numbered, _SAMPLE_LINES))
    is_unimorph = 2 * sum(_has_unimorph_label(cells) for _, cells in sample) > len(sample)
    if sample and [cell.lower() for cell in sample[0][1][1:3]] == ["tag", "lemma"]:
        del sample[0]
    for number, cells in itertools.chain(sample, numbered):
        try:
            row = _unimorph_row(cells) if is_unimorph else _own_row(cells)
            if tags is not None and row[1] not in tags:
                raise ValueError(f"the model has no tag {row[1]!r:.60}. {_USE_KNOWN_TAG}")
        except ValueError as fault:
            raise HmmtagError(f"{name}:{number}: {fault}") from None
        # UniMorph also lists phrases, such as "had gone".
        if not (is_unimorph and " " in row[0]):
            if len(row) == 5:
                costs[row[0]] = int(row[4])
            yield row[:4]


def _has_unimorph_label(cells: list[str]) -> bool:
    return len(cells) > 2 and ";" in cells[2] and tag_and_features(cells[2]) is not None


def _own_row(cells: list[str]) -> Row:
    if len(cells) not in (3, 4, 5) or not all(cells[:3]):
        raise ValueError(
            f'expected "form<TAB>tag<TAB>lemma", found {_shown(cells)}. '
            "Give each line those three, with one tab between them."
        )
    if len(cells) > 3 and not _FEATURES.fullmatch(cells[3]):
        raise ValueError(
            f"expected features in the fourth column, found {_shown(cells[3:])}. "
            "Write them as in Case=Nom|Number=Plur, or leave them out."
        )
    if len(cells) == 5 and not (re.fullmatch("[0-9]{1,3}", cells[4]) and int(cells[4]) < 256):
        raise ValueError(
            f"expected a cost in the fifth column, found {_shown(cells[4:])}. "
            "Give a whole number below 256, or leave it out."
        )
    return cells


def _unimorph_row(cells: list[str]) -> Row:
    found = tag_and_features(cells[2]) if len(cells) > 2 and all(cells[:2]) else None
    if found is None:
        raise ValueError(
            f"expected UniMorph's lemma, form and label, found {_shown(cells)}. "
            'Write the line as in "goose<TAB>geese<TAB>N;PL", or remove it.'
        )
    return cells[1], found[0], cells[0], found[1]


def _shown(cells: list[str]) -> str:
    return repr("\t".join(cells)[:60])
