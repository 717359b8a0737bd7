"""`jsonl`: a JSON object for each sentence, on a line of its own. It can hold anything.

Its reader also takes objects that each hold a text, and objects in an array.
"""

import contextlib
import re
from collections.abc import Iterable, Iterator
from typing import Any

from hmmtag.errors import HmmtagError
from hmmtag.formats.base import (
    SHARED,
    SHARED_END,
    SHARED_START,
    Batch,
    Block,
    Detail,
    Format,
    Layout,
    OutputLayout,
    Sample,
    Structure,
    excerpt,
    kept_names,
    record_too_long,
    rows_of,
    unexpected,
)
from hmmtag.formats.json_values import as_json, document_objects, load_object, mended, rows_in
from hmmtag.formats.streams import with_line_feeds
from hmmtag.formats.tables import given_name, only_prose_column, prose_columns
from hmmtag.tokens.layers import LIST_NAMES
from hmmtag.tokens.limits import MAX_RECORD_LENGTH

_JSON = re.compile(r'\s*(\{\s*"[^"\n]*"\s*:|\[\s*(\{\s*"|\[\s*"))')
_JSON_START = re.compile(_JSON.pattern + r'|\[\s*"')
_STRINGS = re.compile(r'\s*+\[\s*+"(?:[^"\\\n]|\\.)*+(?:"\s*+(?:,\s*+["n]|\]\s*+\Z)|\Z)')
_WORD_KEYS = ("tokens", "words", "forms")
_TAG_KEYS = ("tags", "upos", "pos_tags", "pos", "xpos")
# What a record may hold from an earlier tagging.
_STALE_KEYS = ("confidence", "alternatives", "unknown", "nbest")
_WRITTEN_KEYS = ("tokens", "tags", "spans", *_STALE_KEYS)


def _detect(sample: Sample) -> Layout | None:
    lines = sample.filled
    # A stray line above the objects is for the reader to name.
    objects = sum(bool(_JSON.match(line)) and line.rstrip(",")[-1] in "}]" for line in lines)
    has_json_name = sample.suffix in (".json", ".jsonl", ".ndjson")
    fits = (
        _JSON.match(sample.text)
        or (_STRINGS.match(sample.text) and not re.search(r'"\s*+\]\s*+\[\s*+"', sample.text))
        or objects * 3 > len(lines)
        or (has_json_name and _JSON_START.search(" ".join(lines[:5])[:1000]))
    )
    is_empty_array = has_json_name and "".join(sample.text.split()) == "[]"
    return _assume(sample) if fits or is_empty_array else None


def _assume(sample: Sample) -> Layout:
    options = sample.options
    tag_keys = ("xpos",) * (options.column == "xpos") + _TAG_KEYS
    layout = Layout(
        "jsonl",
        tag_column=1 if sample.needs_tags else None,
        word_keys=_WORD_KEYS if options.word_column is None else (str(options.word_column),),
        tag_keys=tag_keys if options.tag_column is None else (str(options.tag_column),),
        is_json_document=_is_document(sample.text),
    )
    if layout.is_json_document:
        records = _first_objects(sample.text)
    else:
        records = list(filter(None, map(load_object, sample.filled)))
    keys = tuple(dict.fromkeys(key for record in records for key in record))
    text_key = None
    if options.text_column is not None:
        text_key = (
            given_name(sample.name, keys, options.text_column) if keys else str(options.text_column)
        )
    elif not sample.needs_tags and not any(_has_words(record, layout) for record in records):
        text_key = _text_key(sample, records, keys)
    layout = layout._replace(columns=keys, text_column=text_key)
    own = {text_key, *own_keys(layout)}
    return layout._replace(kept_columns=tuple(key for key in keys if key not in own))


def _text_key(sample: Sample, records: list[dict[str, Any]], keys: tuple[str, ...]) -> str | None:
    texts = {
        key: [v for record in records if isinstance(v := record.get(key), str)] for key in keys
    }
    found = prose_columns(
        {
            key: cells
            for key, cells in texts.items()
            if cells or all(record.get(key) is None for record in records)
        }
    )
    if found and sample.options.word_column is None:
        return only_prose_column(sample.name, found)
    return None


def _is_document(text: str) -> bool:
    """Whether the objects are in an array, spread over lines, or the columns of one table."""
    first = text.lstrip().partition("\n")[0]
    if record := load_object(first):
        return rows_in(record)[0] is not record
    return first.startswith("[") or (first.startswith("{") and bool(_first_objects(text)))


def _first_objects(text: str) -> list[dict[str, Any]]:
    records = []
    with contextlib.suppress(HmmtagError):  # A sample ends anywhere. The reader names true faults.
        for found in document_objects("", [text]):
            records += [record for _, record in found]
    return records


def starts_with_sentence(line: str) -> bool:
    """Whether this first line settles the layout, so that no more need be waited for."""
    record = load_object(line)
    return record is not None and _has_words(record, Layout("jsonl", word_keys=_WORD_KEYS))


def is_cut_in_first_object(text: str) -> bool:
    """Whether this start of an input is JSON, but too short to show what its objects hold."""
    return bool(_JSON.match(text)) and not _first_objects(with_line_feeds(text))


def own_keys(layout: Layout) -> tuple[str, ...]:
    """The keys of a sentence's object that tagging replaces."""
    return () if layout.text_column is not None else (*layout.word_keys, *_WRITTEN_KEYS)


def _has_words(record: dict[str, Any], layout: Layout) -> bool:
    return isinstance(_first_of(record, layout.word_keys), list)


def _first_of(record: dict[str, Any], keys: tuple[str, ...]) -> Any:
    for key in keys:
        if key in record:
            return record[key]
    return None


def _parse(block: Block, layout: Layout) -> Batch:
    batch = Batch(block.name, layout=layout)
    for line, row in enumerate(rows_of(block), block.first_line):
        if not row.strip():
            continue
        if layout.text_column is not None and len(row) > MAX_RECORD_LENGTH:
            raise record_too_long(f"{block.name}:{line}")
        # No model should learn half a character.
        record = None if layout.tag_column is not None and mended(row) != row else load_object(row)
        if record is None:
            raise unexpected(block.name, line, "a JSON object", row, "Put one on each line")
        _add(batch, record, line)
    return batch


def read_document(name: str, texts: Iterable[str], layout: Layout) -> Iterator[Batch]:
    """Read objects that are not one to a line, and so can only be found in order."""
    for found in document_objects(name, texts):
        batch = Batch(name, layout=layout)
        for line, record in found:
            _add(batch, record, line)
        batch.check_token_lengths()
        yield batch


def _add(batch: Batch, record: dict[str, Any], line: int) -> None:
    layout = batch.layout
    batch.records.append(record)
    batch.record_lines.append(line)
    if layout.text_column is not None:
        text = record.pop(layout.text_column, None)
        if isinstance(text, list | dict):
            expected = f"a string as {excerpt(layout.text_column)}"
            raise unexpected(batch.name, line, expected, as_json(text), "Mend the object")
        # Pandas writes NaN for a missing value, and only such constants are read as floats.
        is_missing = text is None or isinstance(text, float)
        batch.texts.append(text if isinstance(text, str) else "" if is_missing else as_json(text))
        return
    words = _first_of(record, layout.word_keys)
    if not _is_strings(words):
        expected = f'{{{excerpt(layout.word_keys[0])}: ["a", "list", "of", "strings"]}}'
        remedy = (
            "Name the key of the words with --word-column, or of prose to tag with --text-column"
        )
        raise unexpected(batch.name, line, expected, as_json(record), remedy)
    tags = [] if layout.tag_column is None else _tags(record, layout)
    if layout.tag_column is not None and not (
        _is_strings(tags) and len(tags) == len(words) and all(tags)
    ):
        expected = f"{excerpt(layout.tag_keys[0])} with a string per token"
        raise unexpected(batch.name, line, expected, as_json(record), "Add them, give --tag-column")
    batch.add(words, tags, [line] * len(words))


def _tags(record: dict[str, Any], layout: Layout) -> Any:
    """Hugging Face's data sets give each tag as the number of its class."""
    tags = _first_of(record, layout.tag_keys)
    if isinstance(tags, list) and tags and set(map(type, tags)) <= {int, bytes}:
        return list(map(as_json, tags))
    return tags


def _is_strings(value: object) -> bool:
    return isinstance(value, list) and set(map(type, value)) <= {str}


def _write(batch: Batch, output: OutputLayout) -> bytes:
    file = {} if output.file is None else {"file": output.file}
    # Beside a text, "tags" is the user's own. Beside tokens, it is from an earlier tagging.
    is_of_texts = batch.layout.text_column is not None
    added = _added_lists(batch, output)
    taken = {
        *file,
        *(("language",) * output.has_language),
        *((*_WRITTEN_KEYS, *added) if is_of_texts else ()),
    }

    def kept_of(number: int) -> dict[str, Any]:
        kept = batch.record(number) if batch.records else {}
        if not taken.isdisjoint(kept):
            kept = dict(zip(kept_names(kept, taken), kept.values(), strict=True))
        if output.has_language:
            kept = kept | {"language": batch.languages[number if batch.records else 0]}
        # Beside no lemmas, "guessed" is the user's own.
        stale = (*_STALE_KEYS, "guessed") if "lemmas" in kept and not is_of_texts else _STALE_KEYS
        return file | {key: value for key, value in kept.items() if key not in stale}

    parts = []
    for sentence, lists in enumerate(zip(*added.values(), strict=True)):
        record = dict(zip(added, lists, strict=True))
        if not is_of_texts:
            parts.append((as_json(kept_of(sentence) | record) + "\n").encode())
            continue
        if not sentence or batch.sources[sentence] != batch.sources[sentence - 1]:
            kept = kept_of(batch.sources[sentence])
            opening = as_json(kept)[:-1] + ", " * bool(kept)
            parts += SHARED_START, opening.encode(), SHARED_END
        parts += SHARED, (as_json(record)[1:] + "\n").encode()
    return b"".join(parts)


def _added_lists(batch: Batch, output: OutputLayout) -> dict[str, list[Any]]:
    """By its key, each list that tagging gives a sentence."""
    tokens, found = batch.tokens, batch.tokens.columns
    columns: dict[str, list[Any]] = {"tokens": tokens.words, "tags": found["tag"]}
    columns |= {LIST_NAMES[name]: found[name] for name in output.layers}
    if tokens.has_spans:
        columns["spans"] = tokens.spans.tolist()
    if output.has_confidence:
        columns["confidence"] = found["probability"]
        # Only the other tags whose probability shows in four decimals.
        columns["alternatives"] = [
            {tag: p for tag, p in others if round(p, 4)} for others in found["alternatives"]
        ]
        columns["unknown"] = found["unknown"]
    if output.has_guesses:
        columns["guessed"] = list(map(bool, found["guessed"]))
    added: dict[str, list[Any]] = {key: tokens.by_sentence(cells) for key, cells in columns.items()}
    if batch.paths:
        added["nbest"] = [
            [{"tags": tags, "probability": p} for tags, p in paths] for paths in batch.paths
        ]
    return added


JSONL = Format(
    "jsonl",
    Structure.RECORD_LINES,
    extensions=(".jsonl", ".ndjson"),
    detect=_detect,
    assume=_assume,
    parse=_parse,
    write=_write,
    holds=Detail.CONFIDENCE | Detail.NBEST | Detail.RECORDS,
    passes_through=True,
)
