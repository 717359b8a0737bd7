"""hmmtag compare"""

from typing import Any

import click

from hmmtag.analysis.comparison import Comparison, CorpusResult, compare
from hmmtag.analysis.drawing import save_plot
from hmmtag.analysis.labels import percent
from hmmtag.cli._input_options import input_options
from hmmtag.cli._model_options import beam_option, column_option, settings_options
from hmmtag.cli._plot_option import check_picture, plot_option
from hmmtag.cli._progress import progress
from hmmtag.cli._results import json_option, print_json, print_table
from hmmtag.cli._test_files import held_out_option

_HEADER = [
    "corpus",
    "trained on",
    "tags",
    "words",
    "forms",
    "lemmas",
    "forms/lemma",
    "unknown",
    "Viterbi",
    "greedy",
]


@click.command("compare", short_help="Train and score a model on each of several corpora.")
@click.argument("treebanks", metavar="TREEBANK...", nargs=-1, required=True)
@held_out_option
@column_option
@beam_option
@plot_option("the accuracies")
@json_option
@input_options
@settings_options
def command(
    treebanks: tuple[str, ...],
    held_out: float,
    column: str | None,
    beam: int,
    plot: str | None,
    as_json: bool,
    settings: dict[str, Any],
    **reading: Any,
) -> None:
    """Train and score a model on each TREEBANK, which is a folder or a single tagged file.

    A folder trains on its train file, or else its dev file, and is scored on its test file.
    """
    check_picture(plot, treebanks)
    with progress("Comparing", len(treebanks)) as advance:
        comparison = compare(
            treebanks,
            held_out=held_out,
            column=column,
            reading=reading,
            beam=beam,
            progress=advance,
            **settings,
        )
    if plot:
        save_plot(comparison, plot)
    (print_json if as_json else _print_table)(comparison)


def _print_table(comparison: Comparison) -> None:
    print_table(_HEADER, map(_row, comparison.corpora), left=(0, 1))


def _row(corpus: CorpusResult) -> list[str]:
    counts = corpus.tags, corpus.words, corpus.forms, corpus.lemmas
    return [
        corpus.name,
        corpus.trained_on,
        *("-" if count is None else f"{count:,}" for count in counts),
        "-" if corpus.forms_per_lemma is None else f"{corpus.forms_per_lemma:.2f}",
        *map(percent, (corpus.unknown_share, corpus.viterbi_accuracy, corpus.greedy_accuracy)),
    ]
