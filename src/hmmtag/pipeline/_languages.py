"""What `-m auto` looks at to choose the language of a file, or of each row of a table."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

from hmmtag.catalogue.choosing import Chooser
from hmmtag.catalogue.identifier import SAMPLE_LENGTH
from hmmtag.errors import HmmtagError
from hmmtag.formats import Reader
from hmmtag.formats.base import SAMPLE_SIZE, Batch
from hmmtag.formats.tables import given_name

_MARKUP = re.compile(r"</?[A-Za-z][^<>]*+>|&#?\w{1,31};")
_STRETCHES = 16
_SAMPLED_WORDS = 2000


def language_column(reader: Reader) -> str | None:
    """The name of the column that the user means."""
    if (column := reader.options.language_column) is None:
        return None
    name, layout = reader.source.name, reader.layout
    if (
        not layout.columns
        or (found := given_name(name, layout.columns, column)) not in layout.kept_columns
    ):
        raise HmmtagError(
            f"{name}: --language-column must name a column beside the texts of a table. "
            "For other input, give -m auto."
        )
    return found


def of_file(chooser: Chooser, name: str, start: str) -> str:
    """Stretches from all over the start count, since a title page is often in another language."""
    start = start[:SAMPLE_SIZE]
    if len(start) > SAMPLE_LENGTH:
        step, length = len(start) // _STRETCHES, SAMPLE_LENGTH // _STRETCHES - 1
        start = " ".join(start[at : at + length] for at in range(0, step * _STRETCHES, step))
    return chooser.choose([start], lambda _: name)[0]


def of_batches(
    chooser: Chooser, batches: Iterable[Batch], column: str | None
) -> Iterator[tuple[Batch, list[str]]]:
    """Yield each batch with the language of each of its records, or else that of the file."""
    batches = iter(batches)
    for batch in batches:
        if batch.records or not batch.tokens.sentence_count:
            stated = (
                [batch.record(n).get(column) for n in range(len(batch.records))] if column else []
            )
            yield batch, of_records(chooser, batch, stated)
        else:
            language = of_file(chooser, batch.name, " ".join(batch.tokens.words[:_SAMPLED_WORDS]))
            yield from ((each, [language]) for each in itertools.chain([batch], batches))


def of_records(chooser: Chooser, batch: Batch, stated: Sequence[object]) -> list[str]:
    texts = batch.texts or [" ".join(words) for words in batch.tokens.by_sentence()]
    texts = [_MARKUP.sub(" ", text) if "<" in text or "&" in text else text for text in texts]
    names = [name if isinstance(name, str) else "" for name in stated]
    return chooser.choose(texts, lambda row: f"{batch.name}:{batch.record_lines[row]}", names)
