"""hmmtag tag"""

import contextlib
import io
import os
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from hmmtag.cli._input_options import input_options
from hmmtag.cli._model_options import tagger_options
from hmmtag.cli._output_check import check_output
from hmmtag.cli._pipeline import Pipeline
from hmmtag.cli._progress import reading_progress
from hmmtag.errors import HmmtagError
from hmmtag.formats._bytes import ByteStream, check_readable, open_bytes, plain_suffix
from hmmtag.formats._layout import EXTENSIONS, TOKEN_PER_LINE, WRITABLE, Layout, Options
from hmmtag.formats._output import open_output
from hmmtag.formats._reader import Reader
from hmmtag.formats._writer import Writer
from hmmtag.tagsets import UPOS

if TYPE_CHECKING:
    from hmmtag.tagger import Tagger

_STAND_INS = {"text": "slash", "tokens": "slash", "words": "tsv", "csv": "tsv"}
_WITH_CONFIDENCE = ("tsv", "conllu", "jsonl")
_WITH_NBEST = ("jsonl",)


@click.command("tag", short_help="Tag text or tokens.")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option("--text", help="Tag this text instead of files.")
@tagger_options
@input_options
@click.option(
    "--to",
    type=click.Choice(WRITABLE),
    metavar="FORMAT",
    help=f"The output's format: {', '.join(WRITABLE)}.  "
    "[default: by the extension of -o, else like the input]",
)
@click.option("-o", "--output", default="-", metavar="FILE", help="Write to this file.")
@click.option("--confidence", is_flag=True, help="Add each tag's probability and its alternatives.")
@click.option(
    "--nbest",
    type=click.IntRange(min=1),
    metavar="N",
    help="Add the N best tag sequences of each sentence (jsonl).",
)
@click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=1),
    default=1,
    metavar="N",
    help="Tag in N processes. The output is the same.",
)
def command(
    files: tuple[str, ...],
    text: str | None,
    load_tagger: Callable[[], "Tagger"],
    to: str | None,
    output: str,
    confidence: bool,
    nbest: int | None,
    jobs: int,
    **reading: Any,
) -> None:
    """Tag each FILE, or standard input.

    The input may be prose, tokens or an already tagged file, which is tagged afresh. Its format
    and encoding are detected.
    """
    options = Options(**reading)
    if text is not None:
        if files:
            raise click.UsageError("Give either files or --text, not both.")
        options = replace(options, format=options.format or "text")
    formats = _WITH_NBEST if nbest else _WITH_CONFIDENCE if confidence else WRITABLE
    to = to or _format_named_by(output)
    if to and to not in formats:
        raise click.UsageError(
            f"{to} has no room for {'--nbest' if nbest else '--confidence'}. "
            f"Use --to {' or '.join(formats)}."
        )
    for path in files:
        if " " in path and not os.path.splitext(path)[1][1:] and not os.path.exists(path):
            raise HmmtagError(f"{path}: there is no such file. To tag these words, use --text.")
        check_readable(path)
    if output != "-":
        given = click.get_current_context().params
        check_output(output, "output", [given["model"], given["lexicon"]])
    tagger = load_tagger()
    on_terminal = output == "-" and sys.stdout is not None and sys.stdout.isatty()

    def inputs() -> Iterator[tuple[Reader, Writer]]:
        chosen = None
        for source in _sources(files, text):
            reader = Reader(source, options, needs_tags=False, known_tags=tagger.tags)
            if not reader.is_empty:
                # The first input sets the format for all.
                chosen = chosen or _writer(tagger, reader.layout, to, formats, options, on_terminal)
                yield reader, chosen._replace(keeps_lines=reader.layout.format in TOKEN_PER_LINE)

    # A bar would be drawn over the results.
    bar = contextlib.nullcontext() if on_terminal else reading_progress("Tagging")
    with open_output(output) as write, bar:
        Pipeline(tagger, confidence, nbest).run(inputs(), write, jobs)


def _format_named_by(output: str) -> str | None:
    format = EXTENSIONS.get(plain_suffix(output))
    if format and format not in WRITABLE:
        raise click.UsageError(
            f"{output}: {format} is only read, not written. Name a .tsv file, or give --to."
        )
    return format


def _sources(files: tuple[str, ...], text: str | None) -> Iterator[ByteStream]:
    if text is not None:
        # Bytes that the locale could not decode go through detection like those of a file.
        yield ByteStream("--text", io.BytesIO(text.encode(errors="surrogateescape")))
        return
    for path in files or ["-"]:
        with open_bytes(path) as source:
            yield source


def _writer(
    tagger: "Tagger",
    layout: Layout,
    to: str | None,
    formats: tuple[str, ...],
    options: Options,
    on_terminal: bool,
) -> Writer:
    own_format = _STAND_INS.get(layout.format, layout.format)
    return Writer(
        to or (own_format if own_format in formats else formats[0]),
        tagger.tags,
        column=tagger.column or ("upos" if all(tag in UPOS for tag in tagger.tags) else "xpos"),
        separator=options.separator or (layout.delimiter if layout.format == "slash" else "/"),
        is_coloured=on_terminal
        and not os.environ.get("NO_COLOR")
        and os.environ.get("TERM") != "dumb",
    )
