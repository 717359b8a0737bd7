"""`jsonl`: a JSON object for each sentence, on a line of its own. It can hold anything."""

import json
import re
from collections.abc import Iterator
from typing import Any

from hmmtag.formats.base import (
    Batch,
    Block,
    Detail,
    Format,
    Layout,
    OutputLayout,
    Sample,
    Structure,
    Tagging,
    rows_of,
    shown_alternatives,
    unexpected,
)

_JSON = re.compile(r'\s*(\{\s*"[^"\n]*"\s*:|\[\s*(\{\s*"|\[\s*"))')
# What a record may hold from an earlier tagging.
_STALE_KEYS = ("confidence", "alternatives", "unknown", "nbest")

# A number that Python would write another way, as it would 1.10, 1e400 or -0, is held as the bytes
# that were read. The encoder can only write those as a string, so they go between halves of a
# surrogate pair, which no record holds, and the halves are then removed with their quotes.
_KEEPING_FRACTIONS = json.JSONDecoder(parse_float=str.encode)
_KEEPING_NUMBERS = json.JSONDecoder(parse_float=str.encode, parse_int=str.encode)
_NUMBER_START, _NUMBER_END = "\udc00", "\ud800"


def _detect(sample: Sample) -> Layout | None:
    lines = sample.filled
    objects = sum(line[0] == "{" and '"tokens"' in line for line in lines)
    fits = _JSON.match("\n".join(lines[:3])) or objects * 3 > len(lines)
    return _assume(sample) if fits else None


def _assume(sample: Sample) -> Layout:
    return Layout("jsonl") if sample.needs_tags else Layout("jsonl", tag_column=None)


def _parse(block: Block, layout: Layout) -> Batch:
    batch = Batch(block.name)
    for line, row in enumerate(rows_of(block), block.first_line):
        if not row.strip():
            continue
        record = _load_object(row)
        words = record.get("tokens")
        if not _is_strings(words):
            expected = '{"tokens": ["a", "list", "of", "strings"]}'
            raise unexpected(block.name, line, expected, row, "Put one such object on each line")
        tags = [] if layout.tag_column is None else record.get("tags")
        if layout.tag_column is not None and not (
            _is_strings(tags) and len(tags) == len(words) and all(tags)
        ):
            raise unexpected(block.name, line, '"tags" with a string per token', row, "Add them")
        batch.add(words, tags, [line] * len(words))
        batch.records.append(record)
    return batch


def _load_object(row: str) -> Any:
    """The JSON object on this line, or an empty one if there is none."""
    try:
        record = (_KEEPING_NUMBERS if "-0" in row else _KEEPING_FRACTIONS).decode(row)
        if "\\ud" in row or "\\uD" in row:
            # Half a surrogate pair is not text.
            json.dumps(record, ensure_ascii=False, default=bytes.decode).encode()
    except (ValueError, RecursionError):
        return {}
    return record if isinstance(record, dict) else {}


def _is_strings(value: object) -> bool:
    return isinstance(value, list) and set(map(type, value)) <= {str}


def _write(batch: Batch, tagging: Tagging, output: OutputLayout) -> bytes:
    return "".join(_json_lines(batch, tagging)).encode()


def _json_lines(batch: Batch, tagging: Tagging) -> Iterator[str]:
    encode = json.JSONEncoder(ensure_ascii=False, default=_marked_number).encode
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
            record["alternatives"] = [dict(shown_alternatives(word)) for word in row]
            record["unknown"] = [word.unknown for word in row]
        if tagging.nbest:
            record["nbest"] = [
                {"tags": path.tags, "probability": path.probability}
                for path in tagging.nbest[sentence]
            ]
        # JSON allows these as they are, but str.splitlines() and its kin break lines at them.
        line = encode(record).replace("\u2028", "\\u2028").replace("\u2029", "\\u2029")
        if _NUMBER_START in line:
            line = line.replace('"' + _NUMBER_START, "").replace(_NUMBER_END + '"', "")
        yield line.replace("\x85", "\\u0085") + "\n"


def _marked_number(number: bytes) -> str:
    return _NUMBER_START + number.decode() + _NUMBER_END


JSONL = Format(
    "jsonl",
    Structure.RECORD_LINES,
    extensions=(".jsonl", ".ndjson"),
    detect=_detect,
    assume=_assume,
    parse=_parse,
    write=_write,
    holds=Detail.CONFIDENCE | Detail.NBEST | Detail.SPANS,
)
