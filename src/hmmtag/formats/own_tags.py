"""The tags and layers that an input already has, as the columns of its tokens."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from hmmtag.formats._layers import LayerReader
from hmmtag.formats.base import Batch, Layout
from hmmtag.formats.conllu import column_read
from hmmtag.tokens.corpus import NO_TAG, LayeredSentence, columns_of
from hmmtag.tokens.layers import LAYERS


class OwnTags(NamedTuple):
    """What the first batch of an input has shown. It holds for all the others."""

    layout: Layout
    fields: Sequence[str]  # what each cell of a word holds, as in `LayeredSentence`

    @classmethod
    def of(cls, first: Batch, layout: Layout) -> "OwnTags | None":
        """None if its words have no tags after all."""
        if all(tag in ("", NO_TAG) for tags in first.tags for tag in tags):
            return None
        reader = LayerReader(first.name, layout, None)
        sentences = _sentences(first, reader)
        reader.finish()
        return cls(layout, next((each.fields for each in sentences if each.fields), ()))

    @property
    def layers(self) -> list[str]:
        return [name for name in LAYERS if name in (*self.fields, column_read(self.layout))]

    def fill(self, batch: Batch, layers: Collection[str]) -> None:
        columns = batch.tokens.columns
        columns["tag"] = [tag or NO_TAG for tags in batch.tags for tag in tags]
        wanted = {name: list[str]() for name in layers if name != column_read(self.layout)}
        reader = LayerReader(batch.name, self.layout, None)
        for sentence in _sentences(batch, reader) if wanted else ():
            if not reader.has_lists:
                sentence.fields = self.fields
            cells = columns_of(sentence)
            for name, column in wanted.items():
                column += [cell or NO_TAG for cell in cells.get(name) or [""] * len(sentence)]
        columns.update(dict.fromkeys(layers, columns["tag"]) | wanted)


def _sentences(batch: Batch, reader: LayerReader) -> list[LayeredSentence]:
    rows = zip(batch.tokens.by_sentence(), batch.tags, strict=True)
    sentences = [LayeredSentence(zip(words, tags, strict=True)) for words, tags in rows]
    for index, sentence in enumerate(sentences):
        if sentence and reader.may_find_layers:
            reader.add(sentence, batch, index)
    return list(filter(None, sentences))
