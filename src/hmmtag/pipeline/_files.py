"""Tagging whole files, for programs and for the command line alike."""

import os
from collections.abc import Iterable, Iterator, Mapping

from hmmtag.engine import Choice
from hmmtag.errors import HmmtagError
from hmmtag.formats import Reader, check_not_appended_to, check_output, open_output
from hmmtag.formats.base import Options, OutputLayout
from hmmtag.formats.streams import ByteStream, check_readable, open_bytes
from hmmtag.paths import FilePath
from hmmtag.pipeline._request import Request
from hmmtag.pipeline._stream import Pipeline
from hmmtag.tagger import Tagger
from hmmtag.training import as_tagger


def tag_file(
    input: FilePath | Iterable[FilePath],
    output: FilePath,
    tagger: Tagger | FilePath = "en",
    *,
    format: str | None = None,
    encoding: str | None = None,
    word_column: int | str | None = None,
    tag_column: int | str | None = None,
    separator: str | None = None,
    sentence_end: str | None = None,
    to: str | None = None,
    confidence: bool = False,
    nbest: int | None = None,
    jobs: int = 1,
    decoder: str | None = None,
    beam: int | None = None,
    lexicon: Mapping[str, Choice] | FilePath | None = None,
) -> None:
    """Tag a file, or several into one output, as `hmmtag tag` does: a block at a time.

    "-" is standard input or output. `tagger` may also be what `load` takes. The keywords are the
    command's options, with `format` for --from. A failure leaves an old output as it was.
    """
    paths = [input] if isinstance(input, str | os.PathLike) else list(input)
    if not all(isinstance(path, str | os.PathLike) for path in [*paths, output]):
        raise TypeError("tag_file() takes paths. Call tagger.tag_text(text) for text in memory.")
    if not paths:
        raise HmmtagError("no input was given. Name at least one file.")
    reading = Options(format, None, encoding, word_column, tag_column, separator, sentence_end)
    request = Request(reading, os.fspath(output), to, confidence, nbest, jobs)
    names = [os.fspath(path) for path in paths]
    kept = [os.fspath(path) for path in (tagger, lexicon) if isinstance(path, str | os.PathLike)]
    check_files(names, request.output, kept)
    tagger = as_tagger(tagger)
    if any(choice is not None for choice in (decoder, beam, lexicon)):
        tagger = tagger.using(decoder=decoder, beam=beam, lexicon=lexicon)
    tag_streams(open_each(names), tagger, request)


def check_files(inputs: Iterable[str], output: str, kept: Iterable[str | None]) -> None:
    """Fail before any work is done. The output may replace an input, but no file in `kept`."""
    for path in inputs:
        check_readable(path)
        check_not_appended_to(path, output)
    if output != "-":
        check_output(output, "output", kept)


def open_each(paths: Iterable[str]) -> Iterator[ByteStream]:
    """Yield each input, and close it before the next is opened."""
    for path in paths:
        with open_bytes(path) as source:
            yield source


def tag_streams(sources: Iterable[ByteStream], tagger: Tagger, request: Request) -> None:
    """Tag the sources, in order, into the request's output."""

    def inputs() -> Iterator[tuple[Reader, OutputLayout]]:
        output = None
        for source in sources:
            reader = Reader(source, request.reading, needs_tags=False, known_tags=tagger.tags)
            if not reader.is_empty:
                # The first input sets the format for all.
                output = output or request.output_layout(reader, tagger)
                yield reader, output._replace(keeps_lines=reader.format.keeps_lines)

    with open_output(request.output) as write:
        Pipeline(tagger, request.confidence, request.nbest).run(inputs(), write, request.jobs)
