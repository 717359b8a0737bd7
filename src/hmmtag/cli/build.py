"""hmmtag build"""

import click

from hmmtag.cli._model_output import check_model_output, model_output_options, report_tables
from hmmtag.textbook import read_tables


@click.command("build", short_help="Build a model from tables of probabilities.")
@click.option(
    "--transitions",
    metavar="FILE",
    required=True,
    help="P(next tag | tag): a row for <s> and for each tag, and a column for each next tag. "
    "A column for </s> is optional.",
)
@click.option(
    "--emissions",
    metavar="FILE",
    required=True,
    help="P(word | tag), with the tags down or across. The word <unk> stands for any other.",
)
@click.option(
    "--encoding", metavar="NAME", help="The files' encoding, such as cp1252.  [default: detected]"
)
@model_output_options
def command(
    transitions: str, emissions: str, encoding: str | None, output: str, force: bool
) -> None:
    """Build a bigram model from two CSV or TSV files, with their values exactly as given.

    The first row and the first column hold names. A value may look like 0.25, 1/4, 25% or 2.5e-1,
    and an empty cell is 0.
    """
    check_model_output(output, force, [transitions, emissions])
    tagger = read_tables(transitions, emissions, encoding)
    tagger.save(output)
    report_tables(output, tagger)
