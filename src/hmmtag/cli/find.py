"""hmmtag find"""

import contextlib
import shutil
from collections.abc import Callable
from typing import Any

import click
from click.core import ParameterSource

from hmmtag.cli._input_options import text_input_options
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
from hmmtag.errors import number_of
from hmmtag.formats.registry import format_of_extension
from hmmtag.formats.streams import open_destination
from hmmtag.patterns import parse
from hmmtag.pipeline import Annotator, Request, check_none_failed
from hmmtag.pipeline.finding import (
    COLLOCATE_WORDS,
    CONTEXT_WORDS,
    Query,
    check_keeps_inputs,
    find_in_inputs,
)
from hmmtag.pipeline.match_lines import ranking_lines
from hmmtag.training import load_unprepared

_FORMATS = ("csv", "jsonl")
_EXAMPLES = """\b
Examples:
  hmmtag find "ADJ+ NOUN" texts/
  hmmtag find '[lemma="take"] []{0,3} "off"' novel.txt
  hmmtag find noun-phrase reviews.csv --count lemma
  hmmtag find '[lemma="room"]' reviews.csv --collocates
"""


@click.command("find", short_help="Find and count patterns of words and tags.", epilog=_EXAMPLES)
@click.argument("pattern")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option("--text", help="Search this text instead of files.")
@click.option(
    "--count",
    type=click.Choice(["word", "lemma", "tag"]),
    help="List how often each match occurs, by its words, its lemmas or its tags.",
)
@click.option("--collocates", is_flag=True, help="List the lemmas near the matches, by logDice.")
@click.option(
    "--window",
    type=click.IntRange(min=0),
    metavar="N",
    help="The words on each side of a match.  "
    f"[default: {CONTEXT_WORDS}, and {COLLOCATE_WORDS} for collocates]",
)
@click.option("--plot", metavar="FILE", help="Also draw the list in a .png, .svg or .pdf file.")
@tagger_options
@text_input_options
@click.option(
    "--to",
    type=click.Choice(_FORMATS),
    help="The output's format.  [default: by the extension of -o, else plain lines]",
)
@click.option("-o", "--output", default="-", metavar="FILE", help="Write to this file.")
@jobs_option
def command(
    pattern: str,
    files: tuple[str, ...],
    text: str | None,
    count: str | None,
    collocates: bool,
    window: int | None,
    plot: str | None,
    load_tagger: TaggerChoice,
    to: str | None,
    output: str,
    jobs: int,
    **reading: Any,
) -> None:
    """Find PATTERN in each FILE or folder, or in standard input.

    A pattern has tags such as NOUN, "words" in quotes, tests such as [lemma="be" & Tense="Past"],
    and noun-phrase. Repeat them with ? * + or {m,n}, and give choices with | and brackets.

    It reads all that tag does. A tagged input is searched by its own tags, unless -m is given.
    """
    if count and collocates:
        raise click.UsageError("Give either --count or --collocates, not both.")
    if plot and not (count or collocates):
        raise click.UsageError("--plot draws a list. Give --count or --collocates too.")
    parse(pattern)
    options = reading_options(reading, files, text)
    request = Request(options, output, to or "tsv", jobs=jobs)
    if request.is_to_folder:
        raise click.UsageError("find writes one file. Name a file with -o, and not a folder.")
    inputs = inputs_of(files, text, request)
    check_keeps_inputs(inputs, output)
    if plot:
        from hmmtag.cli._plot_option import check_picture

        check_picture(plot, [output, *(input.path for input in inputs)])
    named = format_of_extension(output)
    format = to or (named.name if named and named.name in _FORMATS else "tsv")
    is_default = (
        click.get_current_context().get_parameter_source("model") == ParameterSource.DEFAULT
    )
    by_column = options.language_column is not None
    query = Query(pattern, count, collocates, window, is_default and not by_column, format)
    annotator = Annotator(
        load_tagger.model,
        (),
        load_tagger.using,
        has_language_column=by_column,
        load=load_unprepared,
    )
    say_if_waiting(inputs, "find PATTERN")
    on_terminal, is_ranked = is_terminal(output), bool(count or collocates)
    with open_destination(output) as write:
        shown = _concordance(write, output) if on_terminal and format == "tsv" else write
        # A bar would be drawn over the results.
        with (
            contextlib.nullcontext()
            if on_terminal and not is_ranked
            else reading_progress("Searching")
        ):
            outcome = find_in_inputs(
                inputs, annotator, request, query, shown, lambda error: report("error", error)
            )
        if outcome.ranking:
            lines = ranking_lines(outcome.ranking, format)
            if lines and on_terminal and format == "tsv":
                from hmmtag.cli._terminal_lines import ranking_table

                lines = ranking_table(outcome.ranking.names, lines)
            write(lines)
        check_none_failed(outcome.failures, len(inputs), request, "searched")
    if not outcome.matches:
        report("note", f"no match in {number_of(outcome.words, 'word')}.")
    elif plot and outcome.ranking:
        from hmmtag.analysis.drawing import save_plot

        save_plot(outcome.ranking._replace(title=pattern), plot)


def _concordance(write: Callable[[bytes], object], output: str) -> Callable[[bytes], object]:
    from hmmtag.cli._terminal_lines import Concordance

    return Concordance(write, shutil.get_terminal_size().columns, is_coloured(output)).write
