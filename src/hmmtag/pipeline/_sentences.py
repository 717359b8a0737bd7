"""From any input to batches of tokens, whoever has to split them."""

from collections.abc import Iterable

from hmmtag.engine import Engine
from hmmtag.formats import Reader, parse
from hmmtag.formats.base import Batch, Block, Layout, Options, Structure
from hmmtag.formats.registry import format_named
from hmmtag.formats.streams import open_bytes


def pieces_of(reader: Reader, engine: Engine, with_cells: bool = False) -> Iterable[Block | Batch]:
    """An input in pieces, each of which any process can make a batch of."""
    if reader.format.structure != Structure.PROSE:
        return reader.pieces(with_cells)
    from hmmtag.pipeline._prose import prose_blocks

    return prose_blocks(reader, engine.tokenizer)


def batch_of(piece: Block | Batch, layout: Layout, engine: Engine) -> Batch:
    if isinstance(piece, Block) and format_named(layout.format).structure == Structure.PROSE:
        from hmmtag.pipeline._prose import split_prose

        return split_prose(piece, engine.tokenizer, layout)
    batch = parse(piece, layout)
    if layout.text_column is not None:
        from hmmtag.pipeline._texts import split_texts

        split_texts(batch, engine.tokenizer)
    return batch


def batch_of_texts(name: str, texts: list[str], first_row: int, engine: Engine) -> Batch:
    """The cells of a column in memory. The batch's `sources` count from its first one."""
    layout = Layout("csv", ends_at_punctuation=True, text_column=name)
    rows = list(range(first_row, first_row + len(texts)))
    return batch_of(Batch(name, layout=layout, texts=texts, record_lines=rows), layout, engine)


def read_sentences(paths: Iterable[str], options: Options, engine: Engine) -> list[list[str]]:
    """Prose is split as the model would split it, and any tags in the files are left out."""
    sentences: list[list[str]] = []
    for path in paths:
        with open_bytes(path) as source:
            reader = Reader(source, options, needs_tags=False, known_tags=engine.tags)
            for piece in () if reader.is_empty else pieces_of(reader, engine):
                sentences += filter(
                    None, batch_of(piece, reader.layout, engine).tokens.by_sentence()
                )
    return sentences
