"""`subtitles`: SubRip and WebVTT. The speech of all the cues is read as one running text."""

import itertools
import math
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from hmmtag.formats.base import Format, Layout, Sample, Structure
from hmmtag.formats.streams import BOM, whole_lines

_TIME = r"((?:\d{1,9}:)?\d{1,9}:\d{1,9}(?:[,.]\d+)?)"
_TIMING = re.compile(rf"\s*+{_TIME}\s*+-->\s*+{_TIME}")
_NOT_A_CUE = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)")
_LINE = re.compile(r"([^\r\n]*+)(?:\r{0,2}\n|\r)")
_STYLE = re.compile(r"</?(?:[A-Za-z][^<>]*+|\d+:[\d:.]++)>|\{\\[^{}]*+\}")
_NOT_SPEECH = re.compile(
    r"<v(?:\.[^\s<>]*+)?\s(?P<voice>[^<>]*+)>|(?P<line_break><(?i:br)\b[^<>]*+>|\\N)"
    rf"|{_STYLE.pattern}|(?P<turn>>>|&gt;&gt;|[-–—](?![-\d]))|(?P<reference>&#?\w{{1,31}};)"
)
_MOST_LINES = 100  # More are no cue, and are not held back.
_MOMENT = 0.1  # Seconds in which nobody could read a cue.


class _Cue(NamedTuple):
    start: float
    end: float
    lines: list[tuple[str, int]]  # Each with its offset.


def _detect(sample: Sample) -> Layout | None:
    lines = sample.filled
    fits = lines[0].split()[:1] == ["WEBVTT"] or any(map(_TIMING.match, lines[:3]))
    return Layout("subtitles") if fits else None


def speech(texts: Iterable[str]) -> Iterator[tuple[str, int, int]]:
    """Yield each piece of speech, with the start and end of its source."""
    import html  # Its table of names is slow to load, and most runs have no use for it.

    voice = None
    for line, offset in _new_lines(_cues(texts)):
        position, has_words = 0, False
        for match in _NOT_SPEECH.finditer(line):
            start, end = match.span()
            has_words = has_words or bool(line[position:start].strip())
            if match["turn"] and has_words:
                continue
            yield line[position:start], offset + position, offset + start
            position, prose = end, ""
            if match["turn"] or match["voice"] not in (None, voice):
                prose, voice = "\n\n", match["voice"]
            elif match["line_break"]:
                prose, has_words = "\n" if has_words else "", False
            elif match["reference"]:
                prose, has_words = html.unescape(match[0]), True
            yield prose, offset + start, offset + end
        ending = "\n" if has_words or line[position:].strip() else ""
        yield line[position:] + ending, offset + position, offset + len(line) + len(ending)


def _new_lines(cues: Iterable[_Cue]) -> Iterator[tuple[str, int]]:
    """Automatic captions roll: a cue starts with the lines that ended the one before."""
    shown: list[list[str]] = []
    shown_until, is_rolling = 0.0, False
    for start, end, lines in cues:
        words = [_STYLE.sub("", line).split() for line, _ in lines]
        repeated = max(n for n in range(len(words) + 1) if words[:n] == shown[len(shown) - n :])
        # A whole cue that comes again is an echo or a refrain, unless captions are known to roll.
        is_said_again = repeated == len(words) and not is_rolling and end - start > _MOMENT
        if is_said_again or start > shown_until + 10 * _MOMENT:
            repeated = 0
        is_rolling = repeated > 0
        shown, shown_until = words, end
        yield from lines[repeated:]


def _cues(texts: Iterable[str]) -> Iterator[_Cue]:
    cue = _Cue(0, 0, [])
    may_be_name = is_skipped = False  # The last line names a cue if a timing comes next.
    is_first = True
    for line, offset in _lines(texts):
        if timing := _TIMING.match(line):
            yield cue._replace(lines=cue.lines[:-1]) if may_be_name else cue
            cue = _Cue(_seconds(timing[1]), _seconds(timing[2]), [])
            may_be_name = is_first = is_skipped = False
        elif not line.strip():
            # Automatic captions have a line of one space where there is nothing to show yet.
            is_first, may_be_name, is_skipped = not line or bool(cue.lines), False, False
        elif is_skipped or (is_first and _NOT_A_CUE.match(line)):
            is_skipped = True
        else:
            if len(cue.lines) == _MOST_LINES:
                yield cue
                cue = _Cue(math.inf, math.inf, [])
            cue.lines.append((line, offset))
            may_be_name, is_first = is_first or line.strip().isdecimal(), False
    yield cue


def _seconds(time: str) -> float:
    parts = reversed(time.replace(",", ".").split(":"))
    return sum(float(part) * 60.0**place for place, part in enumerate(parts))


def _lines(texts: Iterable[str]) -> Iterator[tuple[str, int]]:
    """Yield each line with its offset."""
    offset = 0
    for text in whole_lines(itertools.chain(texts, "\n")):
        for match in _LINE.finditer(text):
            line = match[1].lstrip(BOM)
            yield line, offset + match.end(1) - len(line)
        offset += len(text)


SUBTITLES = Format(
    "subtitles",
    Structure.PROSE,
    has_tags=False,
    detect=_detect,
    extract=lambda name, texts: speech(texts),
    written_as="slash",
)
