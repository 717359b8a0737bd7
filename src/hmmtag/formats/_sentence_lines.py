"""Reading the formats with a sentence on each line: tokens, slash and jsonl."""

import json
from typing import Any

from hmmtag.formats._batch import Batch, Block, unexpected
from hmmtag.formats._layout import Layout
from hmmtag.formats._token_lines import rows_of


def split_tokens(row: str) -> list[str]:
    """Split at spaces and tabs alone: a no-break space belongs to its token."""
    tokens = row.replace("\t", " ").split(" ")
    return [token for token in tokens if token] if "" in tokens else tokens


def parse_tokens(block: Block, layout: Layout) -> Batch:
    batch = Batch(block.name, is_plain=True)
    for line, row in enumerate(rows_of(block), block.first_line):
        if words := split_tokens(row):
            batch.words.append(words)
            batch.lines.append([line] * len(words))
    return batch


def parse_slash(block: Block, layout: Layout) -> Batch:
    batch = parse_tokens(block, layout)
    separator = layout.delimiter
    for tokens, lines in zip(batch.words, batch.lines, strict=True):
        tags = []
        for position, token in enumerate(tokens):
            word, _, tag = token.rpartition(separator)
            if not (word and (tag := tag.strip())):
                expected = f'"word{separator}tag"'
                raise unexpected(block.name, lines[0], expected, token, "Add what is missing")
            tokens[position] = word
            tags.append(tag)
        batch.tags.append(tags)
    return batch


def parse_jsonl(block: Block, layout: Layout) -> Batch:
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
        record = json.loads(row)
        if "\\ud" in row or "\\uD" in row:
            json.dumps(record, ensure_ascii=False).encode()  # Half a surrogate pair is not text.
    except (ValueError, RecursionError):
        return {}
    return record if isinstance(record, dict) else {}


def _is_strings(value: object) -> bool:
    return isinstance(value, list) and set(map(type, value)) <= {str}
