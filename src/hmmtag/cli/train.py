"""hmmtag train"""

from typing import Any

import click

from hmmtag.cli._input_options import input_options
from hmmtag.cli._model_options import column_option, settings_options
from hmmtag.cli._model_output import check_model_output, model_output_options
from hmmtag.cli._progress import reading_progress
from hmmtag.formats import read_corpus
from hmmtag.tagger import engine_of
from hmmtag.training import load_unprepared, train


@click.command("train")
@click.argument("corpora", metavar="CORPUS...", nargs=-1, required=True)
@model_output_options
@column_option
@click.option(
    "--update", metavar="MODEL", help="Add the corpus to this model: a file, en or en-penn."
)
@input_options
@settings_options
def command(
    corpora: tuple[str, ...],
    output: str,
    force: bool,
    column: str | None,
    update: str | None,
    settings: dict[str, Any],
    **reading: Any,
) -> None:
    """Train a model on tagged files. A treebank folder stands for its train file."""
    check_model_output(output, force, corpora)
    old = None if update is None else load_unprepared(update)
    with reading_progress():
        corpus = read_corpus(corpora, column=column or (old.column if old else None), **reading)
    tagger = train(corpus, column=column, update=old, **settings)
    tagger.save(output)
    counts = engine_of(tagger).model.counts
    click.echo(
        f"Saved {output}: {_number(len(counts.tags), 'tag')}, learned from "
        f"{_number(counts.word_count, 'word')} in {_number(counts.sentence_count, 'sentence')}.",
        err=True,
    )


def _number(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
