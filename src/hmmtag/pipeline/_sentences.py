"""From any input to batches of tokens, whoever has to split them."""

from collections.abc import Iterable, Sequence

from hmmtag.engine import Engine
from hmmtag.formats import Reader, parse
from hmmtag.formats.base import Batch, Block, Detail, Layout, Options, Structure
from hmmtag.formats.registry import format_named
from hmmtag.formats.streams import open_bytes


def pieces_of(
    reader: Reader, engine: Engine, held: Detail = Detail.NONE
) -> Iterable[Block | Batch]:
    """An input in pieces, each of which any process can make a batch of."""
    if reader.format.structure != Structure.PROSE:
        return reader.pieces(with_cells=Detail.CELLS in held)
    from hmmtag.pipeline._prose import prose_blocks

    return prose_blocks(reader, engine, keeps_spaces=Detail.RECORDS in held)


def batch_of(piece: Block | Batch, layout: Layout, engines: Sequence[tuple[Engine, int]]) -> Batch:
    """Each engine splits so many texts in turn, and the last one all that are left."""
    if isinstance(piece, Block) and format_named(layout.format).structure == Structure.PROSE:
        from hmmtag.pipeline._prose import split_prose

        return split_prose(piece, engines[0][0].tokenizer, layout)
    batch = parse(piece, layout)
    if layout.text_column is not None:
        from hmmtag.pipeline._texts import split_texts

        split_texts(batch, engines)
    return batch


def read_sentences(paths: Iterable[str], options: Options, engine: Engine) -> list[list[str]]:
    """Prose is split as the model would split it, and any tags in the files are left out."""
    sentences: list[list[str]] = []
    for path in paths:
        with open_bytes(path) as source:
            reader = Reader(source, options, needs_tags=False, known_tags=engine.tags)
            for piece in () if reader.is_empty else pieces_of(reader, engine):
                sentences += filter(
                    None, batch_of(piece, reader.layout, [(engine, 0)]).tokens.by_sentence()
                )
    return sentences
