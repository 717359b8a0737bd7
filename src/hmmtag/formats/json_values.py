"""JSON's values, read so that they can be written again as they were."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from hmmtag.errors import HmmtagError
from hmmtag.formats.base import record_too_long
from hmmtag.tokens.limits import MAX_RECORD_LENGTH

# A number that Python would write another way, as it would 1.10, 1e400 or -0, is held as the bytes
# that were read. The encoder can only write those as a string, so they go between halves of a
# surrogate pair, which no record holds, and the halves are then removed with their quotes.
_KEEPING_FRACTIONS = json.JSONDecoder(parse_float=str.encode)
_KEEPING_NUMBERS = json.JSONDecoder(parse_float=str.encode, parse_int=str.encode)
_NUMBER_START, _NUMBER_END = "\udc00", "\ud800"
_ENCODER = json.JSONEncoder(
    ensure_ascii=False, default=lambda number: _NUMBER_START + number.decode() + _NUMBER_END
)
_ESCAPE = re.compile(
    r"\\\\|\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}|(?P<half>\\ud[89a-f][0-9a-f]{2})",
    re.IGNORECASE,
)
_SPACE = re.compile(r"[ \t\n\ufeff]*+")


def as_json(value: object) -> str:
    # JSON allows these as they are, but str.splitlines() and its kin break lines at them.
    text = _ENCODER.encode(value).replace("\u2028", "\\u2028").replace("\u2029", "\\u2029")
    if _NUMBER_START in text:
        text = text.replace('"' + _NUMBER_START, "").replace(_NUMBER_END + '"', "")
    return text.replace("\x85", "\\u0085")


def load_object(row: str) -> dict[str, Any] | None:
    """The JSON object on this line, if there is one."""
    try:
        record = (_KEEPING_NUMBERS if "-0" in row else _KEEPING_FRACTIONS).decode(mended(row))
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) else None


def mended(source: str) -> str:
    """With U+FFFD for half a surrogate pair, which is what cutting a text in an emoji leaves."""
    if "\\ud" in source or "\\uD" in source:
        return _ESCAPE.sub(lambda escape: "\\ufffd" if escape["half"] else escape[0], source)
    return source


def document_objects(name: str, texts: Iterable[str]) -> Iterator[list[tuple[int, dict[str, Any]]]]:
    """Yield the objects in arrays or one after another, some at a time, each with its line.

    A string in the first array, or a null, counts as an object with that "text".
    """
    chunks = iter(texts)
    text, position, line = "", 0, 1
    allowed = "[{"  # What may come next.
    items = '{"n'
    in_array = has_ended = False
    found: list[tuple[int, dict[str, Any]]] = []
    while True:
        start = _SPACE.match(text, position).end()  # type: ignore[union-attr]
        line += text.count("\n", position, start)
        position, mark = start, text[start : start + 1]
        if mark and mark not in allowed:
            raise _not_objects(f"{name}:{line}")
        if mark in ("[", ",", "]"):
            position, in_array = start + 1, mark != "]"
            allowed = {"[": items + "]", ",": items, "]": "[{"}[mark]
            items = items if in_array else "{"
            continue
        try:
            record, position = _KEEPING_NUMBERS.raw_decode(text, start)
            if (source := mended(text[start:position])) != text[start:position]:
                record = _KEEPING_NUMBERS.decode(source)
        except json.JSONDecodeError as error:
            if has_ended and (mark or in_array):
                raise _not_objects(
                    f"{name}:{line + text.count(chr(10), start, error.pos)}"
                ) from None
        except (ValueError, RecursionError):
            raise _not_objects(f"{name}:{line}") from None
        else:
            if position - start > MAX_RECORD_LENGTH:
                raise record_too_long(f"{name}:{line}")
            record = record if mark == "{" else {"text": record}
            found += [(line, row) for row in ([record] if in_array else rows_in(record))]
            line += text.count("\n", start, position)
            allowed = ",]" if in_array else "[{"
            continue
        yield found
        if has_ended:
            return
        # The object may go on in what comes next. Doubling keeps the attempts few.
        found, held = [], [text[start:]]
        size = unread = len(held[0])
        if size > MAX_RECORD_LENGTH:
            raise record_too_long(f"{name}:{line}")
        while size <= 2 * unread and not has_ended:
            held.append(next(chunks, ""))
            size, has_ended = size + len(held[-1]), not held[-1]
        text, position = "".join(held), 0


def rows_in(record: dict[str, Any]) -> list[dict[str, Any]]:
    """The rows of a whole table that pandas wrote as one object, or else just this object."""
    values = list(record.values())
    if values and all(
        isinstance(each, dict) and each.keys() == values[0].keys() for each in values
    ):
        rows = [{name: column[row] for name, column in record.items()} for row in values[0]]
        return rows or [record]
    data, columns = record.get("data"), record.get("columns")
    if isinstance(data, list) and data and record.keys() <= {"data", "columns", "index", "schema"}:
        if all(isinstance(row, dict) for row in data):
            return data
        if isinstance(columns, list) and all(
            isinstance(row, list) and len(row) == len(columns) for row in data
        ):
            names = [name if isinstance(name, str) else as_json(name) for name in columns]
            return [dict(zip(names, row, strict=True)) for row in data]
    return [record]


def _not_objects(place: str) -> HmmtagError:
    return HmmtagError(
        f"{place}: expected JSON objects, in an array or one after another. "
        "Mend the JSON here, or name another format with --from."
    )
