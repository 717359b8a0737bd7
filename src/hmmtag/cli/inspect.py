"""hmmtag inspect"""

import os
from collections.abc import Iterable

import click
import numpy as np

from hmmtag.analysis.drawing import save_plot
from hmmtag.analysis.glosses import glosses
from hmmtag.analysis.inspection import (
    ModelSummary,
    TagSummary,
    WordAndTag,
    WordSummary,
    inspect_model,
    inspect_tag,
    inspect_word,
    transition_table,
)
from hmmtag.analysis.labels import END
from hmmtag.cli._model_options import model_option
from hmmtag.cli._plot_option import check_picture, plot_option
from hmmtag.cli._results import json_option, print_json, print_line, print_table
from hmmtag.dictionary.files import write_dictionary
from hmmtag.errors import HmmtagError, number_of
from hmmtag.formats import check_output
from hmmtag.model.model import Model
from hmmtag.model.table_model import TableModel
from hmmtag.tagger import engine_of
from hmmtag.textbook import table_paths, write_tables
from hmmtag.training import load

_MOST_MATRIX_TAGS = 100
_LIKELIEST_SHOWN = 15
_LEAST_SHARE_SHOWN = 0.001
_PAIR_HEADER = ("count", "P(word | tag)", "P(tag | word)")


@click.command("inspect", short_help="Show what a model has learned.")
@model_option
@click.option(
    "--word", metavar="WORD", help="Show this word's tags, or the guess if it is unknown."
)
@click.option("--tag", metavar="TAG", help="Show this tag's likeliest words and successors.")
@click.option(
    "--tables",
    metavar="FOLDER",
    help="Write a textbook bigram model's transitions.csv and emissions.csv, for hmmtag build.",
)
@click.option(
    "--save-dictionary",
    metavar="FILE",
    help="Write the model's dictionary as text, which --dictionary reads.",
)
@plot_option("the transition matrix")
@json_option
def command(
    model: str,
    word: str | None,
    tag: str | None,
    tables: str | None,
    save_dictionary: str | None,
    plot: str | None,
    as_json: bool,
) -> None:
    """Show a model's settings, corpus size, tags and transitions, or one word or tag."""
    check_picture(plot, [model])
    for path in table_paths(tables) if tables and os.path.isdir(tables) else ():
        check_output(path, "table", [model])
    if save_dictionary is not None:
        check_output(save_dictionary, "dictionary", [model])
    tagger = load(model)
    results: dict[str, ModelSummary | WordSummary | TagSummary] = {}
    if word is not None:
        results["word"] = inspect_word(tagger, word)
    if tag is not None:
        results["tag"] = inspect_tag(tagger, tag)
    if plot:
        save_plot(inspect_model(tagger), plot)
    if tables is not None:
        write_tables(tagger, tables)
        click.echo(f"Saved {' and '.join(table_paths(tables))}.", err=True)
    if save_dictionary is not None:
        _save_dictionary(engine_of(tagger).model, model, save_dictionary)
    if (tables, save_dictionary) != (None, None) and not results and not as_json:
        return
    results = results or {"model": inspect_model(tagger)}
    if as_json:
        print_json(results if len(results) > 1 else results.popitem()[1])
        return
    has_counts = not isinstance(engine_of(tagger).model, TableModel)
    for number, result in enumerate(results.values()):
        if number:
            print_line()
        match result:
            case ModelSummary():
                _print_model(result)
            case WordSummary():
                _print_word(result, glosses(tagger.tags), has_counts)
            case TagSummary():
                _print_tag(result, has_counts)
    if engine_of(tagger).uses_network:
        print_line()
        print_line(
            "These probabilities come from the counts alone. The model's network reads each "
            "sentence and has a say too, which hmmtag explain shows."
        )


def _save_dictionary(model: Model, name: str, path: str) -> None:
    """A model that has only a list of forms, as the English ones do, gives that."""
    from hmmtag.morphology import forms_of

    dictionary = model.dictionary or forms_of(model)
    if dictionary is None:
        raise HmmtagError(f"{name}: the model has no dictionary. Train it with --dictionary.")
    write_dictionary(dictionary, path)
    if path != "-":
        click.echo(f"Saved {path}: {number_of(dictionary.form_count, 'form')}.", err=True)


def _print_counted(
    header: list[str], rows: Iterable[list[str]], has_counts: bool, ends_in_text: bool = False
) -> None:
    """The second column holds counts, so a model from tables goes without it."""
    titles, *cells = (row if has_counts else [row[0], *row[2:]] for row in (header, *rows))
    print_table(titles, cells, left=(0, len(titles) - 1) if ends_in_text else (0,))


def _facts(summary: ModelSummary) -> dict[str, object]:
    if summary.from_tables:
        return {
            "model": "bigram, from tables of probabilities, so it has no counts",
            "end_state": summary.settings.end_state,
            **({"column": summary.column} if summary.column else {}),
            "tables": f"{number_of(len(summary.tags), 'tag')}, {number_of(summary.forms, 'word')}",
        }
    facts = summary.settings._asdict()
    if summary.settings.emissions != "mle":
        del facts["unknown_probability"]
    if summary.lambdas:
        facts["lambdas"] = ", ".join(
            f"λ{order} = {weight:.4f}" for order, weight in enumerate(summary.lambdas, 1)
        )
    if summary.column:
        facts["column"] = summary.column
    facts["corpus"] = (
        f"{number_of(summary.sentences, 'sentence')}, {number_of(summary.words, 'word')}, "
        f"{number_of(summary.forms, 'distinct form')}, {number_of(len(summary.tags), 'tag')}"
    )
    if network := summary.network:
        facts["network"] = (
            f"{network.bytes / 1e6:.1f} MB: vectors for {number_of(network.words, 'word')}, "
            f"and {network.weights:,} weights"
        )
        facts["weight of counts"] = f"{network.counts_weight:.3g}, beside the network's 1"
    return facts


def _print_model(summary: ModelSummary) -> None:
    print_table(
        None,
        (
            [name.replace("_", " "), ("off", "on")[fact] if isinstance(fact, bool) else str(fact)]
            for name, fact in _facts(summary).items()
        ),
        left=(0, 1),
    )
    print_line()
    _print_counted(
        ["tag", "count", "initial", "meaning" if summary.glosses else ""],
        (
            [tag, f"{count:,}", _probability(initial), summary.glosses.get(tag, "")]
            for tag, count, initial in zip(
                summary.tags, summary.tag_counts, summary.initial, strict=True
            )
        ),
        has_counts=not summary.from_tables,
        ends_in_text=True,
    )
    _print_rest_of_initial(summary)
    print_line()
    averaged = ", averaged over the tag before" * (summary.settings.ngram == 3)
    print_line(f"Transitions, P(next tag | tag){averaged}:")
    (_print_matrix if len(summary.tags) <= _MOST_MATRIX_TAGS else _print_successors)(summary)


def _print_rest_of_initial(summary: ModelSummary) -> None:
    if summary.empty_sentence:
        print_line(
            f"Another {_probability(summary.empty_sentence)} of the initial probability goes "
            f"straight to {END}: the empty sentence."
        )
    if summary.from_tables and (rest := 1 - summary.initial.sum() - summary.empty_sentence) > 1e-9:
        print_line(f"The remaining {_probability(rest)} goes to what the tables leave out.")


def _print_matrix(summary: ModelSummary) -> None:
    rows, columns, cells = transition_table(summary)
    print_line()
    print_table(
        ["", *columns], ([tag, *map(_cell, row)] for tag, row in zip(rows, cells, strict=True))
    )


def _print_successors(summary: ModelSummary) -> None:
    print_line("These are each tag's likeliest three. --json gives the whole matrix.")
    print_line()
    rows, columns, cells = transition_table(summary)
    table = []
    for tag, row in zip(rows, cells, strict=True):
        likeliest = np.argsort(-row, kind="stable")[:3]
        table.append([tag, *(f"{columns[i]} {_cell(row[i])}" if row[i] else "" for i in likeliest)])
    print_table(None, table)


def _print_word(summary: WordSummary, meanings: dict[str, str], has_counts: bool) -> None:
    if not summary.tags:
        print_line(f'No tag emits "{summary.word}".')
        return
    known = f"was seen {_times(summary.count)}" if has_counts else "is in the emission table"
    print_line(f'"{summary.word}" {known if summary.known else "is unknown, so this is a guess"}.')
    print_line()
    shown = [
        pair
        for rank, pair in enumerate(summary.tags)
        if pair.count or pair.tag_given_word >= _LEAST_SHARE_SHOWN or not rank or not has_counts
    ]
    _print_counted(
        ["tag", *_PAIR_HEADER, "meaning" if meanings else ""],
        ([pair.tag, *_pair_cells(pair), meanings.get(pair.tag, "")] for pair in shown),
        has_counts,
        ends_in_text=True,
    )
    _print_rest(len(summary.tags) - len(shown))


def _print_tag(summary: TagSummary, has_counts: bool) -> None:
    gloss = f" ({summary.gloss})" if summary.gloss else ""
    words = number_of(len(summary.words), "word")
    fact = f"was seen {_times(summary.count)}" if has_counts else f"emits {words}"
    print_line(f"{summary.tag}{gloss} {fact}.")
    print_line()
    _print_counted(
        ["word", *_PAIR_HEADER],
        ([pair.word, *_pair_cells(pair)] for pair in summary.words[:_LIKELIEST_SHOWN]),
        has_counts,
    )
    _print_rest(len(summary.words) - _LIKELIEST_SHOWN)
    print_line()
    print_table(
        ["next tag", "P(next tag | tag)"],
        (
            [s.tag or END, _probability(s.probability)]
            for s in summary.successors[:_LIKELIEST_SHOWN]
        ),
    )
    _print_rest(len(summary.successors) - _LIKELIEST_SHOWN)


def _print_rest(count: int) -> None:
    if count > 0:
        print_line(f"({count:,} more with --json)")


def _pair_cells(pair: WordAndTag) -> list[str]:
    return [f"{pair.count:,}", _probability(pair.word_given_tag), _probability(pair.tag_given_word)]


def _probability(value: float | None) -> str:
    if value is None:
        return "-"
    return "0" if not value else f"{value:.4f}" if value >= 0.001 else f"{value:.1e}"


def _cell(value: float) -> str:
    return "0" if not value else f"{value:.3f}" if value >= 0.0005 else "<.001"


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"
