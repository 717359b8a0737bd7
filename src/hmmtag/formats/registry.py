"""The table of formats. A new format is a file beside this one, and a row here.

A format's file is imported when it is first needed, since a short run uses few of them.
"""

import importlib
from collections.abc import Iterator
from functools import cache

from hmmtag.errors import HmmtagError
from hmmtag.formats.base import Format
from hmmtag.formats.paths import FilePath
from hmmtag.formats.streams import plain_suffix

# For each name: its module, and whether the format can be written too. The module defines the
# `Format` under that name in capitals, as `CSV` or `SLASH_LINES`.
# Detection takes the first that fits, so the most distinctive come first. Tables that stand next
# to each other are judged together.
_TABLE = {
    "jsonl": ("jsonl", True),
    "conllu": ("conllu", True),
    "markdown": ("markdown", False),
    "subtitles": ("subtitles", False),
    "trees": ("trees", False),
    "vertical": ("vertical", True),
    "markup": ("markup", False),
    "colon": ("pairs", True),
    "slash-lines": ("pairs", True),
    "tsv": ("tsv", True),
    "csv": ("csv", True),
    "slash": ("slash", True),
    "words": ("words", False),
    "tokens": ("tokens", False),
    "text": ("text", False),
}

# Users are shown the simplest first.
READABLE = tuple(reversed(_TABLE))
WRITABLE = tuple(name for name in READABLE if _TABLE[name][1])


@cache
def format_named(name: str) -> Format:
    if name not in _TABLE:
        raise HmmtagError(f'there is no format "{name}". Use one of {", ".join(READABLE)}.')
    module = importlib.import_module(f"hmmtag.formats.{_TABLE[name][0]}")
    format: Format = getattr(module, name.upper().replace("-", "_"))
    return format


def all_formats() -> Iterator[Format]:
    """In the order of detection."""
    return map(format_named, _TABLE)


def format_of_extension(path: FilePath) -> Format | None:
    formats = all_formats() if (suffix := plain_suffix(path)) else ()
    return next((format for format in formats if suffix in format.extensions), None)
