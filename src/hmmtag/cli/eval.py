"""hmmtag eval"""

from collections.abc import Callable
from typing import Any

import click
from click.core import ParameterSource

from hmmtag.analysis.drawing import save_plot
from hmmtag.analysis.evaluation import Evaluation, evaluate, evaluate_output
from hmmtag.analysis.labels import percent
from hmmtag.catalogue.languages import coverage
from hmmtag.cli._input_options import input_options
from hmmtag.cli._layer_options import lemma_column_option, with_option
from hmmtag.cli._model_options import column_option, tagger_options
from hmmtag.cli._plot_option import check_picture, plot_option
from hmmtag.cli._progress import reading_progress
from hmmtag.cli._results import json_option, print_json, print_line, print_table
from hmmtag.cli._test_files import test_file
from hmmtag.errors import warn
from hmmtag.formats import read_corpus
from hmmtag.formats.streams import plain_suffix
from hmmtag.model.model import Model
from hmmtag.tagger import Tagger, engine_of

_CONFUSIONS_SHOWN = 10
_MEASURES = {
    "lemma": "lemmas",
    "feats": "features",
    "ufeats": "UFeats",
    "xpos": "XPOS",
    "upos": "UPOS",
}


@click.command("eval", short_help="Score a model, or any tagger's output.")
@click.argument("gold", metavar="GOLD...", nargs=-1, required=True)
@tagger_options
@click.option("--predicted", metavar="FILE", help="Score this tagged file instead of a model.")
@column_option
@with_option("score")
@plot_option("the confusion matrix")
@json_option
@input_options
@lemma_column_option
def command(
    gold: tuple[str, ...],
    load_tagger: Callable[[], Tagger],
    predicted: str | None,
    column: str | None,
    layers: tuple[str, ...],
    plot: str | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Score tags against those in the GOLD files. A treebank folder stands for its test file.

    CoNLL-U is read from the column that the model learned, unless --column names the other.
    """
    options = click.get_current_context().params
    check_picture(
        plot, [*gold, predicted, options["model"], options["lexicon"], options["dictionary"]]
    )
    files = [test_file(path) for path in gold]
    reading["keep_layers"] = bool(layers)
    with reading_progress():
        if predicted is None:
            tagger = load_tagger()
            corpus = read_corpus(files, column=column or tagger.column, **reading)
            result = evaluate(tagger, corpus, layers=layers)
            if _was_trained_on(engine_of(tagger).model, result):
                warn(
                    f"{corpus.name}: the model knows every word here, so it was probably trained "
                    "on this text, and the score says little. Test on text that it has not seen."
                )
        else:
            _refuse_model_options()
            corpus = read_corpus(files, column=column, **reading)
            # Another tagger's output is often in another format than the gold file.
            alike = reading if plain_suffix(predicted) == plain_suffix(files[0]) else {}
            output = read_corpus(test_file(predicted), column=column, **alike)
            result = evaluate_output(output, corpus, layers)
            if result.accuracy == 1 and not column and output.column == corpus.column == "upos":
                warn(
                    f"{output.name}: the UPOS column is the same as the gold file's. "
                    "If the tagger wrote its tags in XPOS, give --column xpos."
                )
    if plot:
        save_plot(result, plot)
    if as_json:
        print_json({k: v for k, v in vars(result).items() if k != "layers" or layers})
    else:
        _print_tables(result)


def _was_trained_on(model: Model, result: Evaluation) -> bool:
    """Whether no word is unknown, in a text of the corpus's size, or too long for it to be luck."""
    size = model.counts.word_count
    if result.unknown_words or not size:
        return False
    return result.words == size or (result.words > 100 and coverage(model) ** result.words < 1e-4)


def _refuse_model_options() -> None:
    context = click.get_current_context()
    for name in ("model", "decoder", "beam", "lexicon", "dictionary", "no_network"):
        if context.get_parameter_source(name) is not ParameterSource.DEFAULT:
            raise click.UsageError(
                f"Give either --predicted or --{name.replace('_', '-')}, not both."
            )


def _print_tables(result: Evaluation) -> None:
    groups: list[tuple[str, float | None, int]] = [("words", result.accuracy, result.words)]
    if result.unknown_words is not None:
        groups += [
            ("known words", result.known_accuracy, result.words - result.unknown_words),
            ("unknown words", result.unknown_accuracy, result.unknown_words),
        ]
    groups.append(("whole sentences", result.sentence_accuracy, result.sentences))
    print_table(
        ["", "accuracy", "count"],
        ([name, percent(share), f"{count:,}"] for name, share, count in groups),
    )
    if result.layers:
        print_line()
        print_table(
            ["layer", "accuracy"],
            ([_MEASURES[name], percent(share)] for name, share in result.layers.items()),
        )
    print_line()
    print_table(
        ["tag", "precision", "recall", "F1", "gold", "predicted"],
        (
            [tag, *map(percent, (s.precision, s.recall, s.f1)), f"{s.gold:,}", f"{s.predicted:,}"]
            for tag, s in result.tags.items()
        ),
    )
    if result.confusions:
        print_line()
        print_table(
            ["gold", "tagged as", "count", "for example"],
            (
                [c.gold, c.predicted, f"{c.count:,}", "  ".join(c.examples)]
                for c in result.confusions[:_CONFUSIONS_SHOWN]
            ),
            left=(0, 1, 3),
        )
