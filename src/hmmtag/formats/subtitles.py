"""`subtitles`: SubRip and WebVTT. The speech of all the cues is read as one running text."""

import itertools
import re
from collections.abc import Iterable, Iterator

from hmmtag.formats.base import Format, Layout, Sample, Structure
from hmmtag.formats.streams import BOM, whole_lines

_TIME = r"(?:\d+:)?\d+:\d+(?:[,.]\d+)?"
_TIMING = re.compile(rf"\s*+{_TIME}\s*+-->\s*+{_TIME}")
_NOT_A_CUE = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)")
_LINE = re.compile(r"([^\r\n]*+)(?:\r{0,2}\n|\r)")
# Styles, voices and times; references; and the dash with which a new speaker starts.
_NOT_SPEECH = re.compile(
    r"</?(?:[A-Za-z][^<>]*+|\d+:[\d:.]++)>|\{\\[^{}]*+\}|(?P<reference>&#?\w{1,31};)"
    r"|(?P<dash>(?:^|(?<=^<i>))[-–](?![-\d]) ?)"
)


def _detect(sample: Sample) -> Layout | None:
    lines = sample.filled
    fits = lines[0].split()[:1] == ["WEBVTT"] or any(map(_TIMING.match, lines[:3]))
    return Layout("subtitles") if fits else None


def speech(texts: Iterable[str]) -> Iterator[tuple[str, int, int]]:
    """Yield each piece of speech, with the start and end of its source."""
    held: tuple[str, int] | None = None  # A line that names a cue if a timing comes next.
    is_first, is_skipped = True, False
    for line, offset in _lines(texts):
        if _TIMING.match(line):
            held, is_first, is_skipped = None, False, False
            continue
        if held:
            yield from _spoken(*held)
            held = None
        if not line.strip():
            is_first, is_skipped = True, False
            continue
        if is_first and _NOT_A_CUE.match(line):
            is_skipped = True
        elif is_skipped:
            pass
        elif is_first or line.strip().isdecimal():
            held = line, offset
        else:
            yield from _spoken(line, offset)
        is_first = False
    if held:
        yield from _spoken(*held)


def _lines(texts: Iterable[str]) -> Iterator[tuple[str, int]]:
    """Yield each line with its offset."""
    offset = 0
    for text in whole_lines(itertools.chain(texts, "\n")):
        for match in _LINE.finditer(text):
            line = match[1].lstrip(BOM)
            yield line, offset + match.end(1) - len(line)
        offset += len(text)


def _spoken(line: str, offset: int) -> Iterator[tuple[str, int, int]]:
    import html  # Its table of names is slow to load, and most runs have no use for it.

    position = 0
    for match in _NOT_SPEECH.finditer(line):
        start, end = match.span()
        if start > position:
            yield line[position:start], offset + position, offset + start
        if match["dash"] or match["reference"]:
            yield "\n\n" if match["dash"] else html.unescape(match[0]), offset + start, offset + end
        position = end
    yield line[position:] + "\n", offset + position, offset + len(line) + 1


SUBTITLES = Format("subtitles", Structure.PROSE, has_tags=False, detect=_detect, written_as="slash")
