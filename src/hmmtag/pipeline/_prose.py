"""Raw text in the pipeline: cutting a stream into blocks, and a block into sentences."""

import re
from collections.abc import Iterable, Iterator
from typing import TypeVar

from hmmtag.errors import warn
from hmmtag.formats import Reader
from hmmtag.formats.base import Batch, Block, Detail, Layout, token_too_long
from hmmtag.formats.streams import (
    BOM,
    LONG_PAUSE,
    SHORT_PAUSE,
    count_ascii,
    whole_lines,
    with_line_feeds,
)
from hmmtag.text import Segments, Tokenizer, TokenTooLongError, looks_unspaced

_T = TypeVar("_T")

_LINE = re.compile(r"[^\r\n]+")
_TAIL_SIZE = 200
_SCRIPT_SAMPLE_SIZE = 2000


def prose_blocks(reader: Reader, tokenizer: Tokenizer) -> Iterable[Block]:
    if reader.layout.format == "text":
        return _TextBlocks(reader, tokenizer)
    return _extracted_blocks(reader, tokenizer)


def _extracted_blocks(reader: Reader, tokenizer: Tokenizer) -> Iterator[Block]:
    """The blocks of the prose in markup or subtitles, with its origins in the input."""
    from hmmtag.formats.documents import Origins, strip_markup
    from hmmtag.formats.subtitles import speech

    name, origins = reader.source.name, Origins()
    is_markup = reader.layout.format == "markup"
    fragments = strip_markup(name, reader.texts) if is_markup else speech(reader.texts)
    texts = tokenizer.blocks(origins.chunks(fragments))
    size = 0
    try:
        for text in whole_lines(texts) if reader.layout.ends_at_lines else texts:
            if not size:
                warn_if_unspaced(name, text)
            size += len(text)
            yield Block(name, text, first_line=1, origins=origins.take(len(text)))
    except TokenTooLongError as error:
        _, _, end = origins.take(error.offset - size + 1)[-1]
        raise token_too_long(f"{name}, at character {end:,}") from None


def warn_if_unspaced(name: str, text: str) -> bool:
    if is_unspaced := looks_unspaced(text[:_SCRIPT_SAMPLE_SIZE]):
        warn(
            f"{name}: this seems to be in a script that is written "
            "without spaces. Split it into words first, and give it with --from tokens."
        )
    return is_unspaced


class _TextBlocks:
    """The blocks of raw text. Line ends stay as written, so that offsets are the input's own."""

    def __init__(self, reader: Reader, tokenizer: Tokenizer) -> None:
        self._reader = reader
        self._tokenizer = tokenizer
        self._texts = self._prepared(reader.texts)
        self._has_ended = False
        self._line = 1
        self._offset = 0
        self._uncut: list[str] = []  # What has been read and is in no block yet.

    def __iter__(self) -> Iterator[Block]:
        while not self._has_ended:
            start = self._offset
            texts = self._until_pause()
            by_line = self._reader.layout.ends_at_lines
            cut = whole_lines(texts) if by_line else self._tokenizer.blocks(texts)
            try:
                yield from map(self._block, cut)
            except TokenTooLongError as error:
                before = "".join(self._uncut)[: start + error.offset - self._offset]
                line = self._line + _count_lines(before)
                raise token_too_long(f"{self._reader.source.name}:{line}") from None

    def _block(self, text: str) -> Block:
        block = Block(self._reader.source.name, text, self._line, self._offset)
        self._line += _count_lines(text)
        self._offset += len(text)
        self._uncut = ["".join(self._uncut)[len(text) :]]
        return block

    def _prepared(self, texts: Iterable[str]) -> Iterator[str]:
        has_warned = False
        last = "\n"
        for text in filter(None, texts):
            if BOM in text:  # Joining files leaves their byte-order marks at the starts of lines.
                text = (last + text).replace("\n" + BOM, "\n ")[1:]
            has_warned = has_warned or warn_if_unspaced(self._reader.source.name, text)
            last = text[-1]
            yield text
        if last != "\n":
            yield "\n"

    def _until_pause(self) -> Iterator[str]:
        """Yield text until the input ends, or its writer waits for an answer after a whole line."""
        tail = ""
        for text in self._texts:
            self._uncut.append(text)
            yield text
            tail = (tail + text[-_TAIL_SIZE:])[-_TAIL_SIZE:]
            source = self._reader.source
            if (
                tail.endswith("\n")
                and source.is_quiet(SHORT_PAUSE)
                and (self._ends_sentence(tail) or source.is_quiet(LONG_PAUSE))
            ):
                return
        self._has_ended = True

    def _ends_sentence(self, text: str) -> bool:
        """Whether a capitalised word after this text would start a new sentence."""
        return self._tokenizer.segments(text + "Abc").words[-1] == ["Abc"]


def _count_lines(text: str) -> int:
    return count_ascii(with_line_feeds(text) if "\r" in text else text, "\n")


def split_prose(block: Block, tokenizer: Tokenizer, layout: Layout, wanted: Detail) -> Batch:
    """Tokenize a block, and add those details of its spelling that are wanted."""
    batch = Batch(block.name, first_line=block.first_line, is_plain=True)
    by_line, as_one = layout.ends_at_lines, not layout.ends_at_punctuation
    parts = (
        ((m.start(), m[0]) for m in _LINE.finditer(block.text)) if by_line else [(0, block.text)]
    )
    for start, text in parts:
        try:
            segments = tokenizer.segments(text)
        except TokenTooLongError as error:
            line = block.first_line + _count_lines(block.text[: start + error.offset])
            raise token_too_long(f"{block.name}:{line}") from None
        batch.words += _merged(segments.words) if as_one else segments.words
        if Detail.SPANS in wanted:
            offset = block.offset + start
            spans = [[(a + offset, b + offset) for a, b in row] for row in segments.spans]
            batch.spans += _merged(spans) if as_one else spans
        if Detail.SPELLING in wanted:
            _add_spelling(batch, segments.visible.text, segments.visible, as_one)
    if block.origins:
        from hmmtag.formats.documents import source_spans

        batch.spans = source_spans(batch.spans, block.origins)
    return batch


def _add_spelling(batch: Batch, text: str, segments: Segments, as_one_sentence: bool) -> None:
    multiwords: list[list[tuple[int, int, str]]] = []
    no_space_after: list[list[int]] = []
    shift = 0
    for spans, ranges in zip(segments.spans, segments.multiwords, strict=True):
        multiwords.append(
            [(shift + a, shift + b, text[spans[a][0] : spans[b - 1][1]]) for a, b in ranges]
        )
        no_space_after.append(
            [index for index, (_, end) in enumerate(spans, shift) if text[end : end + 1].strip()]
        )
        shift += len(spans) if as_one_sentence else 0
    batch.multiwords += _merged(multiwords) if as_one_sentence else multiwords
    batch.no_space_after += _merged(no_space_after) if as_one_sentence else no_space_after


def _merged(sentences: list[list[_T]]) -> list[list[_T]]:
    return [[item for sentence in sentences for item in sentence]] if sentences else []
