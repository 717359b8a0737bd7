"""Tagged batches to bytes, each by itself, and those bytes to one output in order."""

import contextlib
from collections.abc import Callable, Iterator

from hmmtag.formats.base import Batch, OutputLayout, Tagging
from hmmtag.formats.conllu import NewSentences
from hmmtag.formats.registry import format_named
from hmmtag.formats.streams import open_destination


def render(batch: Batch, tagging: Tagging, output: OutputLayout) -> bytes:
    """The output for one batch, but for what depends on those before it: see `open_output`."""
    write = format_named(output.format).write
    assert write, "only a format that is written can be chosen for the output"
    return write(batch, tagging, output)


@contextlib.contextmanager
def open_output(path: str) -> Iterator[Callable[[bytes], object]]:
    """Yield a function that takes what `render` returns, in the order of the input."""
    sentences = NewSentences()
    with open_destination(path) as write:
        yield lambda data: write(sentences.finish(data))
