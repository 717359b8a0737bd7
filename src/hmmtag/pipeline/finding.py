"""`hmmtag find`: the inputs go the way of tagging, and their matches are written or counted."""

import itertools
import os
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from hmmtag.errors import HmmtagError
from hmmtag.formats import Reader, parse
from hmmtag.formats.base import Batch, Block, Detail, Filler, OutputLayout, Structure
from hmmtag.formats.own_tags import OwnTags
from hmmtag.formats.registry import format_named
from hmmtag.formats.streams import decode, look_ahead, open_bytes
from hmmtag.patterns import Finder, inventories
from hmmtag.patterns.counting import Frequencies, Ranking, count_collocates, count_matches
from hmmtag.pipeline import match_lines
from hmmtag.pipeline._annotator import Annotator, Piece
from hmmtag.pipeline._inputs import Input
from hmmtag.pipeline._own_texts import is_within, not_replaceable
from hmmtag.pipeline._request import OptionError, Request
from hmmtag.pipeline._run import Tagging, run_inputs
from hmmtag.pipeline._stream import Pipeline
from hmmtag.pipeline.searching import Found, PatternSearch

CONTEXT_WORDS, COLLOCATE_WORDS = 10, 5


class Query(NamedTuple):
    pattern: str
    counted: str | None = None  # "word", "lemma" or "tag"
    collocates: bool = False
    window: int | None = None
    uses_own_tags: bool = True  # of an input that has some
    format: str = "tsv"  # or "csv" or "jsonl"

    @property
    def counted_layers(self) -> tuple[str, ...]:
        return ("lemma",) if self.collocates or self.counted == "lemma" else ()


class Outcome(NamedTuple):
    matches: int
    words: int
    failures: int  # inputs that could not be read
    ranking: Ranking | None


def find_in_inputs(
    inputs: Sequence[Input],
    annotator: Annotator,
    request: Request,
    query: Query,
    write: Callable[[bytes], object],
    report: Callable[[HmmtagError], None],
) -> Outcome:
    """Write the matches as they come, unless they are to be ranked."""
    results = _Results(query, write)
    failures = run_inputs(inputs, _Finding(annotator, request, query), results, report)
    found, ranking = results.frequencies, None
    if query.counted or query.collocates:
        ranking = found.by_count(query.counted) if query.counted else found.by_log_dice()
    return Outcome(found.matches, found.words, failures, ranking)


def check_keeps_inputs(inputs: Sequence[Input], output: str) -> None:
    """Within an input folder, an output may replace only the result of an earlier search."""
    if output == "-" or not os.path.isfile(output):
        return
    if any(os.path.isfile(each.path) and os.path.samefile(each.path, output) for each in inputs):
        raise HmmtagError(f"{output}: the output would replace an input. Name another file.")
    if is_within(output, inputs[0].folders):
        with open_bytes(output) as source:
            start = look_ahead(source, decode(source, None), "", 1 << 16)
        if not match_lines.OWN_OUTPUT.fullmatch(start.partition("\n")[0]):
            raise not_replaceable(output)


class _Results:
    def __init__(self, query: Query, write: Callable[[bytes], object]) -> None:
        self.frequencies, self._filler, self._write = Frequencies(), Filler(), write
        self._lacks_header = query.format == "csv" and not (query.counted or query.collocates)

    def begin(self, layout: OutputLayout) -> None:
        if self._lacks_header:
            self._write(match_lines.csv_header(layout))
            self._lacks_header = False

    def write(self, result: tuple[Frequencies, bytes]) -> None:
        self.frequencies.add(result[0])
        self._filler.fill(result[1], self._write)


class _Finding(Tagging):
    def __init__(self, annotator: Annotator, request: Request, query: Query) -> None:
        super().__init__(_Searching(annotator, query), request)
        self._query = query

    def layout_for(self, input: Input, reader: Reader) -> OutputLayout:
        query, annotator = self._query, self.pipeline.annotator
        return self.shared_layout or OutputLayout(
            query.format,
            annotator.tags,
            has_language=annotator.is_auto,
            kept_columns=reader.layout.kept_columns,
        )


class _Task(NamedTuple):
    piece: Piece
    output: OutputLayout
    own: "_OwnSearch | None" = None


class _OwnSearch(NamedTuple):
    tags: OwnTags
    finder: Finder


class _Searching(Pipeline):
    def __init__(self, annotator: Annotator, query: Query) -> None:
        super().__init__(annotator)
        self._query = query
        # The model may not suit the pattern, which matters only once an input needs the model.
        self._search: PatternSearch | None = None

    def tasks(self, reader: Reader, output: OutputLayout) -> Iterator[Any]:
        query, held = self._query, format_named(output.format).holds | Detail.RECORDS
        pieces: Iterator[Piece]
        if query.uses_own_tags and reader.take_tags(self.annotator.tags):
            pieces = (Piece(piece, reader.layout) for piece in reader.pieces(Detail.CELLS in held))
            pieces, own = self._with_own_search(pieces, reader.source.name)
        else:
            pieces, own = self.annotator.pieces(reader, held), None
        if own is not None:
            self.annotator.skip_language_check()
        elif self._search is None:
            try:
                self._search = PatternSearch(query.pattern, self.annotator, query.counted_layers)
            except HmmtagError as error:
                raise OptionError(str(error)) from None
        return (_Task(piece, output, own) for piece in pieces)

    def _with_own_search(
        self, pieces: Iterator[Piece], name: str
    ) -> tuple[Iterator[Piece], _OwnSearch | None]:
        """The first words show which layers the input has, or that its tags are all missing."""
        seen: list[Piece] = []
        batch = Batch(name)
        while not batch.tokens and (piece := next(pieces, None)):
            batch = parse(piece.content, piece.layout)
            seen.append(piece._replace(content=batch))
        pieces = itertools.chain(seen, pieces)
        if not seen or (tags := OwnTags.of(batch, seen[0].layout)) is None:
            return pieces, None
        tags.fill(batch, tags.layers)
        inventory = inventories.of_input(name, batch.tokens)
        if not set(self._query.counted_layers) <= set(inventory.layers):
            raise HmmtagError(f"{name} has tags, but no lemmas. {inventory.remedy}")
        return pieces, _OwnSearch(tags, Finder(self._query.pattern, inventory))

    def process(self, task: Any) -> tuple[Frequencies, bytes]:
        query, (piece, output, own) = self._query, task
        if own is None:
            assert self._search is not None
            batch = self.annotator.annotated(piece)
            is_prose = format_named(piece.layout.format).structure == Structure.PROSE
            block = piece.content if is_prose and isinstance(piece.content, Block) else None
            found = Found(batch, self._search.matches(batch), block)
        else:
            batch = parse(piece.content, piece.layout)
            own.tags.fill(batch, (*own.finder.layers, *query.counted_layers))
            found = Found(batch, own.finder.matches(batch.tokens))
        tokens, matches = batch.tokens, found.matches
        if query.counted:
            return count_matches(tokens, matches, found.source, query.counted), b""
        if query.collocates:
            window = COLLOCATE_WORDS if query.window is None else query.window
            return count_collocates(tokens, matches, window), b""
        window = CONTEXT_WORDS if query.window is None else query.window
        if query.format == "tsv":
            lines = match_lines.plain_lines(found, window)
        else:
            lines = match_lines.record_lines(found, window, output)
        return Frequencies(len(tokens), len(matches)), lines
