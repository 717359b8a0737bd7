"""hmmtag explain"""

import click

from hmmtag.analysis import lattice_table
from hmmtag.analysis.drawing import save_plot
from hmmtag.analysis.explanation import Explanation, explain
from hmmtag.cli._model_options import beam_option, model_option, no_network_option
from hmmtag.cli._plot_option import check_picture
from hmmtag.cli._results import json_option, print_json, print_line, print_table
from hmmtag.training import load


@click.command("explain", short_help="Show how one sentence is decoded.")
@click.argument("text")
@model_option
@click.option(
    "-o", "--output", metavar="FILE", help="Draw the lattice in a .html, .svg, .png or .pdf file."
)
@click.option(
    "--from",
    "format",
    type=click.Choice(["text", "tokens"]),
    default="text",
    show_default=True,
    help="Whether TEXT is prose, or is already split at its spaces.",
)
@beam_option
@no_network_option
@json_option
def command(
    text: str,
    model: str,
    output: str | None,
    format: str,
    beam: int,
    no_network: bool,
    as_json: bool,
) -> None:
    """Show the Viterbi lattice of the sentence TEXT, and where greedy decoding leaves its path."""
    check_picture(output, [model], is_lattice=True)
    tagger = load(model).using(beam=beam, network=not no_network)
    explanation = explain(tagger, text if format == "text" else text.split())
    if output:
        save_plot(explanation, output)
    if as_json:
        print_json(explanation)
    elif not output:
        _print_table(explanation)


def _print_table(explanation: Explanation) -> None:
    rows = lattice_table.rows(explanation)
    print_table(lattice_table.HEADER, rows, left=lattice_table.TEXT_COLUMNS)
    print_line()
    for line in (lattice_table.verdict(explanation), *lattice_table.notes(explanation)):
        print_line(line)
