"""hmmtag tag"""

import contextlib
import os
import sys
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from hmmtag.cli._input_options import text_input_options
from hmmtag.cli._layer_options import with_option
from hmmtag.cli._messages import report
from hmmtag.cli._model_options import TaggerChoice, tagger_options
from hmmtag.cli._progress import reading_progress
from hmmtag.errors import HmmtagError
from hmmtag.formats.base import Options
from hmmtag.formats.registry import WRITABLE
from hmmtag.pipeline import Annotator, Input, OptionError, Request, list_inputs, tag_inputs
from hmmtag.training import load_unprepared

if TYPE_CHECKING:
    pass

_EXAMPLES = """\b
Examples:
  hmmtag tag --text "The dog sleeps."
  hmmtag tag story.txt --with lemma -o story.conllu
  hmmtag tag texts/ -m en-penn -o tagged/
"""


@click.command("tag", short_help="Tag text or tokens.", epilog=_EXAMPLES)
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option("--text", help="Tag this text instead of files.")
@tagger_options
@text_input_options
@click.option(
    "--to",
    type=click.Choice(WRITABLE),
    metavar="FORMAT",
    help=f"The output's format: {', '.join(WRITABLE)}.  "
    "[default: by the extension of -o, else like the input]",
)
@click.option(
    "-o",
    "--output",
    default="-",
    metavar="FILE",
    help="Write to this file, or to a file for each input if it is a folder or ends in /.",
)
@with_option("give")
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
    load_tagger: TaggerChoice,
    to: str | None,
    output: str,
    layers: tuple[str, ...],
    confidence: bool,
    nbest: int | None,
    jobs: int,
    **reading: Any,
) -> None:
    """Tag each FILE or folder, or standard input.

    The input may be prose, a table of texts, a Word, PDF or EPUB file, a web page, tokens or an
    already tagged file, which is tagged afresh. Its format and encoding are detected.
    """
    options = Options(**reading)
    if text is not None:
        if files:
            raise click.UsageError("Give either files or --text, not both.")
        options = replace(options, format=options.format or "text")
    on_terminal = output == "-" and sys.stdout is not None and sys.stdout.isatty()
    is_coloured = (
        on_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    )
    try:
        request = Request(options, output, to, confidence, nbest, jobs, is_coloured)
    except OptionError as error:
        raise click.UsageError(str(error)) from None
    for path in files:
        if " " in path and not os.path.splitext(path)[1][1:] and not os.path.exists(path):
            raise HmmtagError(f"{path}: there is no such file. To tag these words, use --text.")
    given = click.get_current_context().params
    paths = files or (["-"] if text is None else [])
    inputs = list_inputs(paths, request, kept=[given["model"], given["lexicon"]])
    if text is not None:
        # Bytes that the locale could not decode go through detection like those of a file.
        inputs = [Input("--text", content=text.encode(errors="surrogateescape"))]

    annotator = Annotator(
        load_tagger.model,
        layers,
        load_tagger.using,
        confidence=confidence,
        nbest=nbest,
        has_language_column=options.language_column is not None,
        load=load_unprepared,
    )
    if "-" in paths and sys.stdin is not None and sys.stdin.isatty():
        keys = "Ctrl-Z and Enter" if os.name == "nt" else "Ctrl-D"
        click.echo(
            f"Waiting for input. Type some text, and press {keys} on an empty line to finish.\n"
            'Or run hmmtag tag FILE, or hmmtag tag --text "The dog sleeps."',
            err=True,
        )
    # A bar would be drawn over the results.
    with contextlib.nullcontext() if on_terminal else reading_progress("Tagging"):
        tag_inputs(inputs, annotator, request, lambda error: report("error", error))
