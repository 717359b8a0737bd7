"""The words of any input that can be tagged, for work that needs them all at once."""

from collections.abc import Iterable, Iterator

from hmmtag.formats import Reader, parse
from hmmtag.formats.base import Batch, Detail, Options, Structure
from hmmtag.formats.streams import open_bytes
from hmmtag.tagger import Tagger, engine_of


def read_sentences(paths: Iterable[str], options: Options, tagger: Tagger) -> list[list[str]]:
    """Prose is split as `tagger` would split it, and any tags in the files are left out."""
    sentences: list[list[str]] = []
    for path in paths:
        with open_bytes(path) as source:
            reader = Reader(source, options, needs_tags=False, known_tags=tagger.tags)
            for batch in () if reader.is_empty else _batches(reader, tagger):
                sentences += filter(None, batch.words)
    return sentences


def _batches(reader: Reader, tagger: Tagger) -> Iterator[Batch]:
    from hmmtag.pipeline._prose import prose_blocks, split_prose
    from hmmtag.pipeline._texts import split_texts

    engine, layout = engine_of(tagger), reader.layout
    if reader.format.structure == Structure.PROSE:
        for block in prose_blocks(reader, engine.tokenizer):
            yield split_prose(block, engine.tokenizer, layout, Detail.NONE)
        return
    for batch in (parse(piece, layout) for piece in reader.pieces()):
        is_split = layout.text_column is None
        yield batch if is_split else split_texts(batch, engine.tokenizer, Detail.NONE)
