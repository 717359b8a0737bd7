"""Tagged sentences to bytes, in a form that the format's own reader takes back."""

import json
import sys
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from hmmtag.errors import HmmtagError
from hmmtag.formats import _conllu_writer
from hmmtag.formats._batch import Batch, Tagging, WordConfidence, excerpt
from hmmtag.formats._decoding import BOM
from hmmtag.formats._headers import is_column_name, is_header
from hmmtag.formats._layout import CONLLU_COLUMNS, DELIMITERS
from hmmtag.formats._writing_loops import first_misfit, join_pairs

_MOST_SPACES_IN_A_ROW = {"slash": 0, "conllu": 1}
_CYAN, _PLAIN = "\x1b[36m", "\x1b[0m"
# What a record of JSON Lines input may hold from an earlier tagging.
_STALE_KEYS = ("confidence", "alternatives", "unknown", "nbest")


class Writer(NamedTuple):
    """Writes batches, each by itself, so that any process can write any of them."""

    format: str
    tag_set: Collection[str]
    column: str = "upos"
    separator: str = "/"
    is_coloured: bool = False
    # Whether a sentence that runs on in the input does so in a token-per-line output.
    keeps_lines: bool = False

    def render(self, batch: Batch, tagging: Tagging) -> bytes:
        """The output for one batch. `open_output` fills in the sentence numbers of CoNLL-U."""
        if self.format == "jsonl":
            return "".join(_json_lines(batch, tagging)).encode()
        self._check_tags(batch, tagging)
        if self.format == "conllu" and batch.rows:
            return _conllu_writer.pass_through(batch, tagging, CONLLU_COLUMNS[self.column]).encode()
        most_spaces = _MOST_SPACES_IN_A_ROW.get(self.format, sys.maxsize)
        if not batch.is_plain and (misfit := first_misfit(batch.words, most_spaces)):
            word = batch.words[misfit[0]][misfit[1]]
            raise self._refusal(batch.place(*misfit), f"the token {excerpt(word)}")
        if self.format == "conllu":
            return _conllu_writer.write_afresh(batch, tagging, CONLLU_COLUMNS[self.column]).encode()
        return _with_marks_indented(self._pairs(batch, tagging))

    def _pairs(self, batch: Batch, tagging: Tagging) -> bytes:
        if self.format == "slash":
            start, end = (_CYAN, _PLAIN) if self.is_coloured else ("", "")
            ends = [end + "\n"] * len(batch.words)
            return join_pairs(batch.words, tagging.tags, start + self.separator, end + " ", ends)
        ends = ["\n\n"] * len(batch.words)
        for sentence in batch.run_on if self.keeps_lines else ():
            ends[sentence] = "\n"
        tags = [list(map(_confidence_cells, row)) for row in tagging.confidence] or tagging.tags
        return join_pairs(batch.words, tags, DELIMITERS[self.format], "\n", ends)

    def _check_tags(self, batch: Batch, tagging: Tagging) -> None:
        doubtful = {tag for tag in self.tag_set if not self._can_hold(tag) or is_column_name(tag)}
        for sentence, tags in enumerate(tagging.tags if doubtful else ()):
            if doubtful.isdisjoint(tags):
                continue
            for index, tag in enumerate(tags):
                if tag in doubtful and not self._can_hold(tag):
                    raise self._refusal(batch.place(sentence, index), f"the tag {excerpt(tag)}")
                if self.format in DELIMITERS and is_header(batch.words[sentence][index], tag):
                    place = batch.place(sentence, index)
                    raise self._refusal(place, "a pair that reads as a header")

    def _can_hold(self, tag: str) -> bool:
        if first_misfit([[tag]], 1 if self.format == "tsv" else 0) or tag != tag.strip():
            return False
        # The reader cuts at the last separator, which must be the one that is written.
        return self.format != "slash" or (self.separator + tag).rfind(self.separator) == 0

    def _refusal(self, place: str, what: str) -> HmmtagError:
        return HmmtagError(
            f"{place}: {what} cannot be written as {self.format} and read back. Use --to jsonl."
        )


def _with_marks_indented(output: bytes) -> bytes:
    """Readers drop U+FEFF at the very start of a line, and keep it after a space."""
    mark = BOM.encode()
    if mark[:1] not in output:
        return output
    return (b"\n" + output).replace(b"\n" + mark, b"\n " + mark)[1:]


def _confidence_cells(word: WordConfidence) -> str:
    others = " ".join(f"{tag}={probability:.4f}" for tag, probability in _alternatives(word))
    status = "unknown" if word.unknown else "known"
    return f"{word.tag}\t{word.probability:.4f}\t{others or '_'}\t{status}"


def _alternatives(word: WordConfidence) -> list[tuple[str, float]]:
    """The other tags whose probability shows in four decimals."""
    return [(tag, p) for tag, p in word.alternatives if tag != word.tag and round(p, 4)]


def _json_lines(batch: Batch, tagging: Tagging) -> Iterator[str]:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    for sentence, words in enumerate(batch.words):
        record: dict[str, Any] = {}
        if batch.records:
            record = {k: v for k, v in batch.records[sentence].items() if k not in _STALE_KEYS}
        record |= {"tokens": words, "tags": tagging.tags[sentence]}
        if batch.spans:
            record["spans"] = batch.spans[sentence]
        if tagging.confidence:
            row = tagging.confidence[sentence]
            record["confidence"] = [word.probability for word in row]
            record["alternatives"] = [dict(_alternatives(word)) for word in row]
            record["unknown"] = [word.unknown for word in row]
        if tagging.nbest:
            record["nbest"] = [
                {"tags": path.tags, "probability": path.probability}
                for path in tagging.nbest[sentence]
            ]
        # JSON allows these as they are, but str.splitlines() and its kin break lines at them.
        line = encode(record).replace("\u2028", "\\u2028").replace("\u2029", "\\u2029")
        yield line.replace("\x85", "\\u0085") + "\n"
