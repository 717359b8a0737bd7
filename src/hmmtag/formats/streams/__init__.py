"""Bytes in and out: compression, encodings and atomic output."""

from hmmtag.formats.streams._atomic import atomic_write, check_writable, descriptor_named
from hmmtag.formats.streams._bytes import (
    LONG_PAUSE,
    OLE,
    PDF,
    SHORT_PAUSE,
    ZIP,
    ByteStream,
    check_readable,
    open_bytes,
    plain_suffix,
    read_listener,
)
from hmmtag.formats.streams._compression import compression_named
from hmmtag.formats.streams._counting import count_ascii
from hmmtag.formats.streams._decoding import (
    BOM,
    decode,
    look_ahead,
    unify_line_ends,
    whole_lines,
    with_line_feeds,
)
from hmmtag.formats.streams._output import open_destination
from hmmtag.formats.streams._workbooks import (
    is_workbook,
    is_workbook_name,
    workbook_sheet,
)

__all__ = [
    "BOM",
    "LONG_PAUSE",
    "OLE",
    "PDF",
    "SHORT_PAUSE",
    "ZIP",
    "ByteStream",
    "atomic_write",
    "check_readable",
    "check_writable",
    "compression_named",
    "count_ascii",
    "decode",
    "descriptor_named",
    "is_workbook",
    "is_workbook_name",
    "look_ahead",
    "open_bytes",
    "open_destination",
    "plain_suffix",
    "read_listener",
    "unify_line_ends",
    "whole_lines",
    "with_line_feeds",
    "workbook_sheet",
]
