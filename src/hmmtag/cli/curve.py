"""hmmtag curve"""

import itertools
import os
from typing import Any

import click
from click.core import ParameterSource

from hmmtag.analysis.comparison import check_held_out, training_size
from hmmtag.analysis.curve import MODELS, SIZES, Curve, checked_sizes, learning_curve, named_models
from hmmtag.analysis.drawing import save_plot
from hmmtag.analysis.labels import percent
from hmmtag.cli._input_options import input_options
from hmmtag.cli._model_options import beam_option, column_option, decoder_option, settings_options
from hmmtag.cli._plot_option import check_picture, plot_option
from hmmtag.cli._progress import progress, reading_progress
from hmmtag.cli._results import json_option, print_json, print_table
from hmmtag.cli._test_files import held_out_option, test_file
from hmmtag.formats import read_corpus, treebank_file
from hmmtag.tokens.corpus import TaggedSentences


@click.command("curve", short_help="Measure accuracy against the amount of training data.")
@click.argument("corpora", metavar="TRAIN...", nargs=-1, required=True)
@click.option(
    "--test", metavar="FILE", help="The file to score on.  [default: a treebank folder's own]"
)
@held_out_option
@click.option(
    "--sizes",
    metavar="LIST",
    default=",".join(map(str, SIZES)),
    show_default=True,
    help="Percentages of the training sentences.",
)
@click.option(
    "--models",
    metavar="LIST",
    help="Any of full, textbook, unigram, bigram and trigram. The last two may end in -laplace, "
    f"-interpolation or -witten-bell.  [default: {', '.join(MODELS)}]",
)
@column_option
@decoder_option
@beam_option
@plot_option("the curves")
@json_option
@input_options
@settings_options
def command(
    corpora: tuple[str, ...],
    test: str | None,
    held_out: float,
    sizes: str,
    models: str | None,
    decoder: str,
    beam: int,
    plot: str | None,
    as_json: bool,
    settings: dict[str, Any],
    **reading: Any,
) -> None:
    """Train models on ever more of TRAIN, and score each on the test file.

    A single file with no --test is scored on its last sentences, which are held out.

    The model settings, from --preset on, describe a model of your own. It is measured alone, or
    beside those of --models.
    """
    check_picture(plot, [*corpora, test])
    percents, chosen = checked_sizes(_items(sizes)), _models(models, settings)
    with reading_progress():
        corpus, gold = _read(corpora, test, held_out, reading)
    with progress("Training", len(percents) * len(chosen)) as advance:
        curve = learning_curve(
            corpus,
            gold,
            sizes=percents,
            models=chosen,
            decoder=decoder,
            beam=beam,
            progress=advance,
        )
    if plot:
        save_plot(curve, plot)
    (print_json if as_json else _print_table)(curve)


def _read(
    corpora: tuple[str, ...], test: str | None, held_out: float, reading: dict[str, Any]
) -> tuple[TaggedSentences, TaggedSentences]:
    """The sentences to train on, and those to score on."""
    reading = reading | {"keep_layers": False}
    source = click.get_current_context().get_parameter_source("held_out")
    is_asked = source is not ParameterSource.DEFAULT
    if is_asked and (test is not None or len(corpora) > 1):
        raise click.UsageError("--held-out is for a single corpus with no --test.")
    has_own_test = os.path.isdir(corpora[0]) and treebank_file(corpora[0], "test")
    if test is None and len(corpora) == 1 and (is_asked or not has_own_test):
        check_held_out(held_out)
        corpus = read_corpus(corpora, **reading)
        size = training_size(corpus, held_out)
        click.echo(
            f"Scoring on the last {len(corpus) - size:,} of {len(corpus):,} sentences.", err=True
        )
        return corpus[:size], corpus[size:]
    if test is None and not all(map(os.path.isdir, corpora)):
        raise click.UsageError("Name the file to score on with --test.")
    gold = read_corpus(map(test_file, corpora if test is None else [test]), **reading)
    return read_corpus(corpora, **reading), gold


def _items(listed: str) -> list[str]:
    return listed.replace(",", " ").split()


def _models(names: str | None, settings: dict[str, Any]) -> dict[str, dict[str, Any]]:
    given = {name: value for name, value in settings.items() if value is not None}
    own = {" ".join(f"{name}={value}" for name, value in given.items()): given} if given else {}
    if names is None:
        return own or named_models(MODELS)
    return named_models(_items(names)) | own


def _print_table(curve: Curve) -> None:
    sizes = [list(group) for _, group in itertools.groupby(curve.points, lambda p: p.percent)]
    print_table(
        ["size", "words", *(point.model for point in sizes[0])],
        (
            [f"{row[0].percent:g}%", f"{row[0].words:,}", *(percent(p.accuracy) for p in row)]
            for row in sizes
        ),
        left=(),
    )
