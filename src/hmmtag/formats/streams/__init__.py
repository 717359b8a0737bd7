"""Bytes in and out: compression, encodings and atomic output."""

from hmmtag.formats.streams._atomic import atomic_write

__all__ = ["atomic_write"]
