"""Naming the cells that hold a corpus's lemmas, features and other tag column."""

import itertools
import re
from collections.abc import Sequence

from hmmtag.errors import HmmtagError
from hmmtag.formats.base import Batch, Layout, column_index, fitted
from hmmtag.formats.conllu import FIELDS
from hmmtag.formats.tables import given_column, list_items, plain_name
from hmmtag.tokens.corpus import NO_TAG, LayeredSentence
from hmmtag.tokens.layers import LAYERS

# Column names in lower case and with letters only.
_FIELD_OF = {
    **dict.fromkeys(("lemma", "lemmas", "lemmata", "lemme", "lema", "baseform"), "lemma"),
    **dict.fromkeys(("feats", "features", "morph"), "feats"),
    **dict.fromkeys(("xpos", "xpostag"), "xpos"),
    **dict.fromkeys(("upos", "upostag"), "upos"),
    "deprel": "deprel",
}
_FEATS = re.compile(r"[A-Z][\w\[\]]*=[\w,]+(\|[A-Z][\w\[\]]*=[\w,]+)*")
_UNSTATED = frozenset(["", NO_TAG, "<unknown>"])  # The last is TreeTagger's.
_SAMPLE_SENTENCES = 200


class LayerReader:
    """`add` each batch's sentences, and then call `finish`."""

    def __init__(self, name: str, layout: Layout, lemma_column: int | str | None) -> None:
        self._name, self._layout, self._lemma_column = name, layout, lemma_column
        self._sentences: list[LayeredSentence] = []
        self._names: list[str] = []  # of the cells that the sentences have
        self.has_lists = layout.format == "jsonl" or bool(layout.columns)
        if layout.format == "conllu":
            self._names, self.has_lists = list(layout.columns or FIELDS), False
        elif layout.width > 2 and not self.has_lists:
            self._names = fitted(list(layout.header), layout.width)
        self.may_find_layers = bool(self._names or self.has_lists)

    def add(self, sentence: LayeredSentence, batch: Batch, index: int) -> None:
        self._sentences.append(sentence)
        if self._layout.format == "conllu":
            rows, first = batch.rows, batch.first_line
            sentence.cells = "\t".join([rows[line - first] for line in batch.lines[index]])
        elif self.has_lists:
            self._take_lists(sentence, batch, index)
        else:
            sentence.cells = ["" if cell == "<unknown>" else cell for cell in batch.cells[index]]

    def finish(self) -> None:
        """Name the cells. A column that has only "_" in the whole file gets no name."""
        if self.has_lists:
            return
        layout = self._layout
        fields = self._fields()
        for index in (layout.word_column, layout.tag_column):
            if index is not None and index < len(fields):
                fields[index] = ""
        empty = {index for index, name in enumerate(fields) if name in LAYERS}
        for sentence in self._sentences:
            if not empty:
                break
            cells = _cells(sentence)
            empty = {index for index in empty if _UNSTATED.issuperset(cells[index :: len(fields)])}
        names = tuple("" if index in empty else name for index, name in enumerate(fields))
        has_layers = any(name in LAYERS for name in names)
        for sentence in self._sentences:
            sentence.fields, sentence.cells = (names, sentence.cells) if has_layers else ((), ())

    def _take_lists(self, sentence: LayeredSentence, batch: Batch, index: int) -> None:
        """From a JSON object or a table's row that holds a whole sentence."""
        record, given = batch.record(index), self._lemma_column
        own = next((key for key in self._layout.tag_keys if key in record), None)
        columns = {}
        for key, value in record.items():
            field = "lemma" if key == given else _FIELD_OF.get(plain_name(key))
            if not field or key == own or (field == "lemma" and given not in (None, key)):
                continue
            items = list_items(value) if isinstance(value, str) else value
            if isinstance(items, list) and len(items) == len(sentence):
                columns[field] = [item if isinstance(item, str) else "" for item in items]
        sentence.fields = tuple(columns)
        sentence.cells = list(itertools.chain.from_iterable(zip(*columns.values(), strict=True)))

    def _fields(self) -> list[str]:
        names, given = self._names, self._lemma_column
        fields = [_FIELD_OF.get(plain_name(name), "") for name in names]
        if names and not any(map(plain_name, names)):
            fields = self._guessed_fields()
        if given is not None:
            index = given_column(names, given) if any(names) else column_index(given)
            if index is None or not 0 <= index < len(names):
                raise HmmtagError(
                    f'{self._name}:1: there is no column "{given}" for the lemmas. Give '
                    "--lemma-column a name that the header has, or a column's number from 1."
                )
            fields = ["" if field == "lemma" else field for field in fields]
            fields[index] = "lemma"
        return fields

    def _guessed_fields(self) -> list[str]:
        """With no header: most lemmas start as their words do, and features look like A=B|C=D."""
        layout, width = self._layout, len(self._names)
        sample = [cell for each in self._sentences[:_SAMPLE_SENTENCES] for cell in _cells(each)]
        words, fields = sample[layout.word_column :: width], [""] * width
        likeness = {}
        for index in sorted(set(range(width)) - {layout.word_column, layout.tag_column}):
            pairs = zip(words, sample[index::width], strict=True)
            stated = [(word.lower(), cell) for word, cell in pairs if cell not in _UNSTATED]
            if stated and all(_FEATS.fullmatch(cell) for _, cell in stated):
                fields[index] = "" if "feats" in fields else "feats"
            elif sum(word[:2] == cell.lower()[:2] for word, cell in stated) * 2 > len(stated):
                # A column of the words in lower case is the last resort.
                likeness[index] = any(word != cell.lower() for word, cell in stated)
        if likeness:
            fields[max(likeness, key=likeness.__getitem__)] = "lemma"
        return fields


def _cells(sentence: LayeredSentence) -> Sequence[str]:
    return sentence.cells.split("\t") if isinstance(sentence.cells, str) else sentence.cells
