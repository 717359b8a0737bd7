"""hmmtag reestimate"""

import os
from typing import Any

import click

from hmmtag.analysis.drawing import save_plot
from hmmtag.analysis.labels import percent
from hmmtag.analysis.reestimation import Round, reestimation
from hmmtag.cli._input_options import input_options
from hmmtag.cli._model_options import column_option
from hmmtag.cli._model_output import check_model_output, model_output_options, report_tables
from hmmtag.cli._plot_option import check_picture, plot_option
from hmmtag.cli._progress import progress, reading_progress
from hmmtag.cli._results import json_option, print_json, print_table
from hmmtag.cli._test_files import test_file
from hmmtag.formats import read_corpus
from hmmtag.formats.base import Options
from hmmtag.model.table_model import check_tabular
from hmmtag.pipeline import read_sentences
from hmmtag.tagger import engine_of
from hmmtag.textbook import ROUNDS
from hmmtag.training import load_unprepared


@click.command("reestimate", short_help="Learn from untagged text, by Baum-Welch.")
@click.argument("texts", metavar="TEXT...", nargs=-1, required=True)
@click.option(
    "-m",
    "--model",
    metavar="MODEL",
    required=True,
    help="The model to start from, made by build or by train --preset textbook.",
)
@model_output_options
@click.option(
    "--rounds",
    type=click.IntRange(min=1),
    default=ROUNDS,
    show_default=True,
    metavar="N",
    help="How many times to re-estimate.",
)
@click.option("--test", metavar="FILE", help="A tagged file to score each round's model on.")
@column_option
@plot_option("the likelihood and accuracy of each round")
@json_option
@click.option("--text-column", metavar="COLUMN", help="The column of prose in a table or JSON.")
@input_options
def command(
    texts: tuple[str, ...],
    model: str,
    output: str,
    force: bool,
    rounds: int,
    test: str | None,
    column: str | None,
    plot: str | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Re-estimate a bigram model's probabilities from the words of the TEXT files.

    They may be in any format that tag reads, and any tags in them are ignored. The log-likelihood
    of the text never falls, but accuracy may.
    """
    check_model_output(output, force, [*texts, model, test])
    check_picture(plot, [*texts, model, test])
    if plot and os.path.realpath(plot) == os.path.realpath(output):
        raise click.UsageError("Give -o and --plot different files.")
    tagger = load_unprepared(model)
    engine = engine_of(tagger)
    check_tabular(engine.model, "re-estimate")
    with reading_progress():
        gold = read_corpus(test_file(test), column=column or tagger.column) if test else None
        sentences = read_sentences(texts, Options(**reading), engine)
    with progress("Re-estimating", rounds) as advance:
        result = reestimation(tagger, sentences, rounds=rounds, test=gold, progress=advance)
    result.tagger.save(output)
    if plot:
        save_plot(result, plot)
    if as_json:
        print_json({"rounds": result.rounds})
    else:
        _print_table(result.rounds, has_accuracy=gold is not None)
    report_tables(output, result.tagger)


def _print_table(rounds: list[Round], has_accuracy: bool) -> None:
    width = 2 + has_accuracy
    print_table(
        ["round", "log-likelihood", "accuracy"][:width],
        ([str(r.number), f"{r.log_likelihood:z,.4f}", percent(r.accuracy)][:width] for r in rounds),
        left=(),
    )
