"""Matches as lines of plain text, of CSV or of JSON."""

import re
from typing import Any

import numpy as np

from hmmtag.formats.base import (
    SAME_NUMBER,
    SHARED,
    SHARED_END,
    SHARED_START,
    SKIP_NUMBER,
    OutputLayout,
    join_excerpts,
    kept_names,
)
from hmmtag.formats.csv import as_cell, kept_cells
from hmmtag.formats.json_values import as_json
from hmmtag.formats.jsonl import own_keys
from hmmtag.formats.streams import BOM
from hmmtag.patterns import excerpts, places
from hmmtag.patterns.counting import Ranking
from hmmtag.pipeline.searching import Found

MATCH_NAMES = ("sentence", "start", "end", "left", "match", "right")
# The first line of any output of `find`.
OWN_OUTPUT = re.compile(
    r'.*(,left,match,right|,count,(per_million|log_dice))|\{.*"(match|count)": .*\}'
    r"|[^\t]*\t@?\d+\t[^\t]*\t[^\t]+\t[^\t]*|[^\t]+\t\d+\t-?\d+\.\d\d|"
)

_CONTROLS = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


def plain_lines(found: Found, window: int) -> bytes:
    """The file, the place, and the match between its contexts, with tabs between them."""
    batch = found.batch
    texts, cuts = places(batch.tokens, found.matches, found.source, window)
    opening = _CONTROLS.sub(" ", batch.name) + "\t"
    return join_excerpts(opening, _named_places(found), texts, cuts, batch.first_line)


def _named_places(found: Found) -> list[str] | None:
    """The line of each match, or in a page or a subtitle its offset. Prose has lines to count."""
    batch, block = found.batch, found.block
    if batch.record_lines:
        return [str(batch.record_lines[record]) for record in found.records]
    if block is None:
        starts = batch.tokens.starts
        return [str(batch.lines[at][word - starts[at]]) for at, word, _ in found.matches.tolist()]
    if block.origins:
        return [f"@{offset}" for offset in batch.tokens.spans[found.matches[:, 1], 0].tolist()]
    return None


def csv_header(output: OutputLayout) -> bytes:
    before = () if output.file is None else ("file",)
    after = ("language",) * output.has_language + MATCH_NAMES
    names = [*before, *kept_names(output.kept_columns, before + after), *after]
    return (BOM + ",".join(map(as_cell, names)) + "\n").encode()


def record_lines(found: Found, window: int, output: OutputLayout) -> bytes:
    """Rows of CSV or objects of JSON, with the marks that a `Filler` replaces."""
    tokens, is_csv = found.batch.tokens, output.format == "csv"
    sentences, firsts, ends = found.matches.T
    # An empty sentence has no number.
    numbers = np.cumsum([0, *(np.diff(tokens.starts) > 0)])
    steps = np.diff(numbers[sentences + 1], prepend=0, append=numbers[-1]).tolist()
    offsets: list[list[Any]] = [[None] * len(firsts)] * 2
    if tokens.has_spans:
        offsets = [tokens.spans[firsts, 0].tolist(), tokens.spans[ends - 1, 1].tolist()]
    rows = zip(*offsets, *excerpts(tokens, found.matches, found.source, window), strict=True)
    openings = _csv_openings(found, output) if is_csv else _json_openings(found, output)
    parts, last = list[bytes](), None
    for row, opening, step in zip(rows, openings, steps, strict=False):
        if opening is not last:
            parts += SHARED_START, opening.encode(errors="replace"), SHARED_END
            last = opening
        if is_csv:
            rest = "," + ",".join(map(as_cell, row))
        else:
            rest = ", " + as_json(dict(zip(MATCH_NAMES[1:], row, strict=True)))[1:]
        parts += SKIP_NUMBER * step, SHARED, SAME_NUMBER, (rest + "\n").encode(errors="replace")
    return b"".join([*parts, SKIP_NUMBER * steps[-1]])


def _csv_openings(found: Found, output: OutputLayout) -> list[str]:
    """The cells before each match's own. In a table of words, they are its first word's."""
    kept, owners = kept_cells(found.batch, output)
    sentences, firsts, _ = found.matches.T.tolist()
    rows = firsts if owners is None else [owners[sentence] for sentence in sentences]
    written = {row: "".join(as_cell(cell) + "," for cell in kept[row]) for row in set(rows)}
    return [written[row] for row in rows]


def _json_openings(found: Found, output: OutputLayout) -> list[str]:
    batch, own = found.batch, own_keys(found.batch.layout)
    added = {} if output.file is None else {"file": output.file}
    taken = {*added, *MATCH_NAMES, *["language"] * output.has_language}

    def opening(record: int) -> str:
        kept = batch.record(record) if batch.records else {}
        kept = {key: value for key, value in kept.items() if key not in own}
        kept = added | dict(zip(kept_names(kept, taken), kept.values(), strict=True))
        if output.has_language:
            kept["language"] = batch.languages[record]
        return as_json(kept | {"sentence": 0}).removesuffix("0}")

    records = found.records if batch.records else [0] * len(found.matches)
    written = {record: opening(record) for record in set(records)}
    return [written[record] for record in records]


def ranking_lines(ranking: Ranking, format: str) -> bytes:
    names, rows, _ = ranking
    if format == "jsonl":
        text = "".join(as_json(dict(zip(names, row, strict=True))) + "\n" for row in rows)
    elif format == "csv":
        text = BOM + ",".join(names) + "\n"
        text += "".join(f"{as_cell(text)},{count},{score:.2f}\n" for text, count, score in rows)
    else:
        text = "".join(f"{_CONTROLS.sub(' ', text)}\t{n}\t{score:.2f}\n" for text, n, score in rows)
    return text.encode(errors="replace")
