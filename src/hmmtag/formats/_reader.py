"""One input as a stream of independent pieces, each of which parses to whole sentences."""

import itertools
import re
import warnings
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

from hmmtag.errors import HmmtagError
from hmmtag.formats._detection import detect
from hmmtag.formats._sentence_ends import whole_sentences
from hmmtag.formats.base import (
    BLANKS,
    DOCUMENT_START,
    SAMPLE_SIZE,
    Batch,
    Block,
    Layout,
    Options,
    Structure,
    column_index,
    record_too_long,
    token_too_long,
)
from hmmtag.formats.registry import format_named
from hmmtag.formats.streams import (
    BOM,
    LONG_PAUSE,
    OLE,
    PDF,
    ZIP,
    ByteStream,
    count_ascii,
    decode,
    is_workbook,
    look_ahead,
    unify_line_ends,
    workbook_sheet,
)
from hmmtag.tokens.columns import Tokens
from hmmtag.tokens.limits import MAX_RECORD_LENGTH, MAX_TOKEN_LENGTH

# Each matches up to the last place at which a block may end.
_TO_LAST_BLANK_LINE = re.compile(r".*\n[ \t]*+\n", re.DOTALL)
_TO_LAST_LINE_END = re.compile(r".*\n", re.DOTALL)
_TO_LAST_SPACE = re.compile(rf".*(?:\n|[ \t](?=[^{BOM}]))", re.DOTALL)
_QUOTED_QUOTE = re.compile(r'"(?<![^\t\n]")[^"\t\n]*+""(?:[^"\t\n]|"")*+"(?=[\t\n])')
_FIRST_LINE = re.compile(r"\s*+[^\r\n]++[\r\n]")
# How far back a blank line that ends in the newest chunk is looked for.
_OVERLAP = 100


class Reader:
    """An input whose layout has been detected. Read it once: `pieces`, `texts` or `fragments`."""

    def __init__(
        self,
        source: ByteStream,
        options: Options,
        *,
        needs_tags: bool,
        known_tags: Collection[str] = (),
    ) -> None:
        self.source = source
        self.is_converted = True  # Whether `texts` are less than all that the input holds.
        if is_workbook(source):
            sheet = workbook_sheet(source, None if options.sheet is None else str(options.sheet))
            texts, options = sheet.texts, _for_sheet(source.name, options, sheet.empty_columns)
        elif source.peek(len(PDF)).startswith((PDF, ZIP, OLE)) and not needs_tags:
            from hmmtag.formats.documents.binary import document_texts

            # A corpus that was typed in Word may be named with --from.
            texts, options = (
                document_texts(source),
                replace(options, format=options.format or "text"),
            )
        else:
            texts, self.is_converted = decode(source, options.encoding), False
        head, size = _read_sample(source, texts, options.format)
        self.is_empty = not head
        self.texts: Iterator[str] = itertools.chain([head], texts)
        self._sample = head[:size]
        self.layout = detect(source.name, self._sample, options, needs_tags, known_tags)
        self.format = format_named(self.layout.format)
        self.options = options
        extract = self.format.extract
        self.fragments = iter(extract(source.name, self.texts) if extract else ())

    def prose_sample(self) -> str:
        """The start of the prose, which is still to be read."""
        if self.format.extract is None:
            head = look_ahead(self.source, self.texts, "", SAMPLE_SIZE)
            self.texts = itertools.chain([head], self.texts)
            return head
        seen, size = [], 0
        while size < SAMPLE_SIZE and (fragment := next(self.fragments, None)):
            seen.append(fragment)
            size += len(fragment[0])
        self.fragments = itertools.chain(seen, self.fragments)
        return "".join(text for text, _, _ in seen if type(text) is str)  # Not spans of code.

    @property
    def has_tags(self) -> bool:
        return self.format.has_tags and self.layout.text_column is None

    def take_tags(self, known_tags: Collection[str]) -> bool:
        """Read the input's own tags too, though none were needed. Says if it may have any."""
        if not self.has_tags or self.layout.tag_column is not None:
            return self.has_tags
        try:
            with warnings.catch_warnings(action="ignore"):
                layout = detect(self.source.name, self._sample, self.options, True, known_tags)
        except HmmtagError:
            return False
        if layout.format != self.layout.format or layout.tag_column is None:
            return False
        # Asked for tags, detection takes it on trust that there are some.
        if layout.width < 2 or (
            layout.tag_keys and set(layout.tag_keys).isdisjoint(layout.columns)
        ):
            return False
        self.layout = layout
        return True

    def pieces(self, with_cells: bool = False) -> Iterator[Block | Batch]:
        """Yield blocks for `parse`, or batches where sentences can only be found in order.

        `with_cells` says that the other cells of a table of words will be written out, so that a
        row with more of them than the header must be refused.
        """
        from hmmtag.formats.csv import SpreadsheetReader
        from hmmtag.formats.jsonl import read_document
        from hmmtag.formats.tables import read_records

        layout = self.layout
        if layout.is_json_document:
            return read_document(self.source.name, self._body(), layout)
        if self.format.structure == Structure.RECORD_LINES:
            return self._blocks(_TO_LAST_LINE_END)
        if layout.columns and self.format.structure == Structure.TOKEN_LINES:
            return read_records(self.source.name, self.texts, layout)
        if self.format.read_in_order:
            return self.format.read_in_order(self._blocks(_TO_LAST_LINE_END))
        if self.format.to_last_cut:
            return self._blocks(self.format.to_last_cut)
        if layout.is_spreadsheet or (with_cells and layout.kept_columns):
            reader = SpreadsheetReader(self.source.name, layout)
            runs = reader.batches(self._blocks(_TO_LAST_LINE_END))
        elif layout.ends_at_punctuation:
            runs = self._runs()
        elif self.format.structure == Structure.SENTENCE_LINES:
            return self._blocks(_TO_LAST_LINE_END)
        else:
            return self._blocks(_TO_LAST_BLANK_LINE)
        return whole_sentences(
            runs, layout.ends_at_punctuation, lambda: self.source.is_quiet(LONG_PAUSE)
        )

    def _runs(self) -> Iterator[Batch]:
        """Batches cut between any two tokens, marked where their sentences are left open."""
        by_line = self.format.structure == Structure.SENTENCE_LINES
        for block in self._blocks(_TO_LAST_SPACE if by_line else _TO_LAST_LINE_END):
            batch = parse(block, self.layout)
            if by_line:
                closes_earlier = block.text.lstrip(BLANKS).startswith("\n")
                is_closed = block.text.rstrip(BLANKS).endswith("\n")
            else:
                closes_earlier, is_closed = _blank_lines_around(block, batch)
            if closes_earlier:
                yield Batch(block.name, Tokens([[]]), lines=[[]])
            if not is_closed:
                batch.run_on = {batch.tokens.sentence_count - 1}
            yield batch

    def _blocks(self, to_last_cut: re.Pattern[str]) -> Iterator[Block]:
        name = self.source.name
        line = self.layout.header_lines + 1
        held: list[str] = []
        overlap = ""
        unbroken = size = 0
        for text in self._body():
            cut = to_last_cut.match(overlap + text)
            end = max(0, cut.end() - len(overlap)) if cut else 0
            overlap = (overlap + text[-_OVERLAP:])[-_OVERLAP:]
            if end:
                block = self._block("".join([*held, text[:end]]), line)
                yield block
                line += count_ascii(block.text, "\n")
                held, size = [], 0
            held.append(text[end:])
            size += len(held[-1])
            if size > MAX_RECORD_LENGTH and self.layout.text_column is not None:
                raise record_too_long(f"{name}:{line}")
            # Refuse an endless token without reading it all. `parse` applies the exact limit.
            unbroken = 0 if " " in text or "\n" in text or "\t" in text else unbroken + len(text)
            if unbroken > 2 * MAX_TOKEN_LENGTH and self.format.structure != Structure.RECORD_LINES:
                line += sum(piece.count("\n") for piece in held)
                raise token_too_long(f"{name}:{line}")
        if rest := "".join(held):
            yield self._block(rest, line)

    def _block(self, text: str, line: int) -> Block:
        if self.format.structure == Structure.TOKEN_LINES and "-DOCSTART-" in text:
            text = DOCUMENT_START.sub("", text)
        block = Block(self.source.name, text, line)
        if self.layout.may_be_quoted:
            _refuse_quoted_cells(block)
        return block

    def _body(self) -> Iterator[str]:
        """The text below the header, with line feeds for line ends."""
        to_skip = self.layout.header_lines
        for text in unify_line_ends(self.texts):
            while to_skip and text:
                _, line_end, text = text.partition("\n")
                to_skip -= len(line_end)
            if text:
                yield text


def _for_sheet(name: str, options: Options, empty_columns: int) -> Options:
    """Users count columns from the sheet's column A, and its CSV starts where the table does."""
    moved: dict[str, Any] = {}
    for option in ("text_column", "word_column", "tag_column", "language_column"):
        if (index := column_index(getattr(options, option))) is not None and empty_columns:
            if index < empty_columns:
                raise HmmtagError(f"{name}: column {index + 1} is empty. Count from column A.")
            moved[option] = index + 1 - empty_columns
    return replace(options, format="csv", **moved)


def _read_sample(source: ByteStream, texts: Iterator[str], format: str | None) -> tuple[str, int]:
    """Read the start of an input, and say how much of it detection may look at.

    A format that is named waits for no more than it needs, so that a pipe is answered at once.
    """
    structure = format_named(format).structure if format else None
    head = look_ahead(source, texts, "", 1)
    if structure == Structure.PROSE:
        return head, SAMPLE_SIZE

    from hmmtag.formats.jsonl import is_cut_in_first_object, starts_with_sentence

    if structure in (Structure.RECORD_LINES, Structure.RECORD_PARAGRAPHS):
        while (
            not (first := _FIRST_LINE.match(head))
            and len(head) < SAMPLE_SIZE
            and (text := next(texts, ""))
        ):
            head += text
        if first and (structure == Structure.RECORD_PARAGRAPHS or starts_with_sentence(first[0])):
            return head, first.end()
    size = SAMPLE_SIZE
    head = look_ahead(source, texts, head, size)
    while size <= min(len(head), MAX_RECORD_LENGTH) and is_cut_in_first_object(head[:size]):
        size *= 4
        head = look_ahead(source, texts, head, size)
    return head, size


def _refuse_quoted_cells(block: Block) -> None:
    if '"' in block.text and (cell := _QUOTED_QUOTE.search(block.text)):
        line = block.first_line + block.text.count("\n", 0, cell.start())
        raise HmmtagError(
            f"{block.name}:{line}: {cell[0][:60]} is how a spreadsheet writes a quote in a cell. "
            "Give --from csv to read it so, or --from tsv to read it as it stands."
        )


def _blank_lines_around(block: Block, batch: Batch) -> tuple[bool, bool]:
    """Whether there is one before the first word, and after the last. Comments may come between."""
    count = count_ascii(block.text, "\n")
    first = batch.lines[0][0] - block.first_line if batch.lines else count
    last = batch.lines[-1][-1] - block.first_line if batch.lines else -1
    before = block.text.split("\n", first)[:-1]
    after = block.text.rsplit("\n", count - last)[last >= 0 : -1]
    return any(not row.strip(BLANKS) for row in before), any(not row.strip(BLANKS) for row in after)


def parse(piece: Block | Batch, layout: Layout) -> Batch:
    if isinstance(piece, Batch):
        return piece
    parse_block = format_named(layout.format).parse
    assert parse_block, "prose and spreadsheets do not come as blocks to be parsed"
    batch = parse_block(piece, layout)
    if len(piece.text) > MAX_TOKEN_LENGTH:
        batch.check_token_lengths()
    return batch
