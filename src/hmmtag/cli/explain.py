"""hmmtag explain"""

import click

from hmmtag.analysis import lattice_table
from hmmtag.analysis.drawing import save_plot
from hmmtag.analysis.explanation import explain
from hmmtag.analysis.forward import explain_forward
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
@click.option(
    "--probabilities",
    is_flag=True,
    help="Show a textbook model's products of probabilities, in place of sums of logarithms.",
)
@click.option(
    "--forward", is_flag=True, help="Show a textbook model's forward lattice, and P(words)."
)
@beam_option
@no_network_option
@json_option
def command(
    text: str,
    model: str,
    output: str | None,
    format: str,
    probabilities: bool,
    forward: bool,
    beam: int,
    no_network: bool,
    as_json: bool,
) -> None:
    """Show the Viterbi lattice of the sentence TEXT, and where greedy decoding leaves its path."""
    if forward and beam:
        raise click.UsageError("--forward sums over all paths, so it takes no --beam.")
    if probabilities and as_json and not output:
        raise click.UsageError("--json always gives logarithms, so leave out --probabilities.")
    check_picture(output, [model], is_lattice=True)
    tagger = load(model).using(beam=beam, network=not no_network)
    sentence = text if format == "text" else text.split()
    lattice = explain_forward(tagger, sentence) if forward else explain(tagger, sentence)
    if output:
        save_plot(lattice, output, probabilities=probabilities)
    if as_json:
        print_json(lattice)
    elif not output:
        _print_table(lattice, probabilities)


def _print_table(lattice: lattice_table.Lattice, probabilities: bool) -> None:
    header, text_columns, rows = lattice_table.table(lattice, probabilities)
    print_table(header, (row.cells for row in rows), left=text_columns, keys=2)
    print_line()
    print_line(lattice_table.verdict(lattice, probabilities))
    for line in lattice_table.notes(lattice, probabilities):
        print_line(line)
