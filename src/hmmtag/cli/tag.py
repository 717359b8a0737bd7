"""hmmtag tag"""

import contextlib
from typing import Any

import click

from hmmtag.cli._input_options import text_input_options
from hmmtag.cli._layer_options import with_option
from hmmtag.cli._messages import report
from hmmtag.cli._model_options import TaggerChoice, tagger_options
from hmmtag.cli._progress import reading_progress
from hmmtag.cli._text_inputs import (
    inputs_of,
    is_coloured,
    is_terminal,
    jobs_option,
    reading_options,
    say_if_waiting,
)
from hmmtag.formats.registry import WRITABLE
from hmmtag.pipeline import Annotator, OptionError, Request, tag_inputs
from hmmtag.training import load_unprepared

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
@jobs_option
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
    options = reading_options(reading, files, text)
    try:
        request = Request(options, output, to, confidence, nbest, jobs, is_coloured(output))
    except OptionError as error:
        raise click.UsageError(str(error)) from None
    inputs = inputs_of(files, text, request)
    annotator = Annotator(
        load_tagger.model,
        layers,
        load_tagger.using,
        confidence=confidence,
        nbest=nbest,
        has_language_column=options.language_column is not None,
        load=load_unprepared,
    )
    say_if_waiting(inputs, "tag")
    # A bar would be drawn over the results.
    with contextlib.nullcontext() if is_terminal(output) else reading_progress("Tagging"):
        tag_inputs(inputs, annotator, request, lambda error: report("error", error))
