"""Raw text in the pipeline: cutting a stream into blocks, and a block into sentences."""

import re
from collections.abc import Iterable, Iterator

from hmmtag.engine import Engine
from hmmtag.errors import warn
from hmmtag.formats import Reader
from hmmtag.formats.base import Batch, Block, Layout, token_too_long
from hmmtag.formats.streams import (
    BOM,
    LONG_PAUSE,
    SHORT_PAUSE,
    count_ascii,
    whole_lines,
    with_line_feeds,
)
from hmmtag.text import Tokenizer, TokenTooLongError, looks_unspaced
from hmmtag.tokens.columns import Tokens

_LINE = re.compile(r"[^\r\n]+")
_TAIL_SIZE = 200
_SCRIPT_SAMPLE_SIZE = 2000


def prose_blocks(reader: Reader, engine: Engine, keeps_spaces: bool) -> Iterable[Block]:
    """Unless the output `keeps_spaces` in a word, those in a span of code become no-break ones."""
    if reader.format.extract is None:
        return _TextBlocks(reader, engine)
    return _extracted_blocks(reader, engine, " " if keeps_spaces else "\xa0")


def _extracted_blocks(reader: Reader, engine: Engine, space: str) -> Iterator[Block]:
    """The blocks of the prose in markup or subtitles, with its origins in the input."""
    from hmmtag.formats.documents import Origins

    name, origins = reader.source.name, Origins()
    texts = engine.tokenizer.blocks(origins.chunks(reader.fragments))
    size = 0
    try:
        for text in whole_lines(texts) if reader.layout.ends_at_lines else texts:
            if not size:
                warn_if_unspaced(name, text, engine)
            size += len(text)
            verbatim = [
                (at - size + len(text), word.replace(" ", space))
                for at, word in origins.verbatim_before(size)
            ]
            yield Block(name, text, 1, origins=origins.take(len(text)), verbatim=verbatim)
    except TokenTooLongError as error:
        _, _, end = origins.take(error.offset - size + 1)[-1]
        raise token_too_long(f"{name}, at character {end:,}") from None


def warn_if_unspaced(name: str, text: str, engine: Engine) -> bool:
    if is_unspaced := engine.model.gaps is None and looks_unspaced(text[:_SCRIPT_SAMPLE_SIZE]):
        warn(
            f"{name}: this seems to be in a script that is written without spaces. Give -m zh, ja "
            "or th, or -m auto, or split it into words first and give it with --from tokens."
        )
    return is_unspaced


class _TextBlocks:
    """The blocks of raw text. Line ends stay as written, so that offsets are the input's own."""

    def __init__(self, reader: Reader, engine: Engine) -> None:
        self._reader = reader
        self._engine, self._tokenizer = engine, engine.tokenizer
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
            has_warned = has_warned or warn_if_unspaced(
                self._reader.source.name, text, self._engine
            )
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
        return self._tokenizer.split(text + "Abc").by_sentence()[-1] == ["Abc"]


def _count_lines(text: str) -> int:
    return count_ascii(with_line_feeds(text) if "\r" in text else text, "\n")


def split_prose(block: Block, tokenizer: Tokenizer, layout: Layout) -> Batch:
    batch = Batch(block.name, Tokens(has_spans=True), first_line=block.first_line, is_plain=True)
    add_prose(batch.tokens, block, tokenizer, layout)
    if block.origins:
        from hmmtag.formats.documents import restore_verbatim, source_spans

        restore_verbatim(batch.tokens, block.text, block.verbatim)
        batch.tokens.spans = source_spans(batch.tokens.spans, block.origins)
    return batch


def add_prose(tokens: Tokens, block: Block, tokenizer: Tokenizer, layout: Layout) -> None:
    """Add the block's sentences, which end where the layout says."""
    lines = ((line.start(), line[0]) for line in _LINE.finditer(block.text))
    for start, text in lines if layout.ends_at_lines else [(0, block.text)]:
        first = tokens.sentence_count
        try:
            tokenizer.add(tokens, text, block.offset + start)
        except TokenTooLongError as error:
            line = block.first_line + _count_lines(block.text[: start + error.offset])
            raise token_too_long(f"{block.name}:{line}") from None
        if not layout.ends_at_punctuation:
            tokens.merge_sentences(first)
