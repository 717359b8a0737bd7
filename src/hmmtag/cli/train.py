"""hmmtag train"""

from typing import Any

import click

from hmmtag.cli._input_options import input_options
from hmmtag.cli._layer_options import (
    dictionary_option,
    forms_option,
    lemma_column_option,
    with_option,
)
from hmmtag.cli._model_options import column_option, settings_options
from hmmtag.cli._model_output import check_model_output, model_output_options
from hmmtag.cli._progress import reading_progress
from hmmtag.errors import number_of
from hmmtag.formats import read_corpus
from hmmtag.tagger import engine_of
from hmmtag.tokens.layers import in_words
from hmmtag.training import load_unprepared, train


@click.command("train")
@click.argument("corpora", metavar="CORPUS...", nargs=-1, required=True)
@model_output_options
@column_option
@click.option(
    "--update", metavar="MODEL", help="Add the corpus to this model: a file, or a name such as en."
)
@with_option("learn")
@forms_option
@dictionary_option
@click.option(
    "--layers-only", is_flag=True, help="Let --update learn only what --with names, and no tags."
)
@input_options
@lemma_column_option
@settings_options
def command(
    corpora: tuple[str, ...],
    output: str,
    force: bool,
    column: str | None,
    update: str | None,
    layers: tuple[str, ...],
    forms: str | None,
    dictionary: str | None,
    layers_only: bool,
    settings: dict[str, Any],
    **reading: Any,
) -> None:
    """Train a model on tagged files. A treebank folder stands for its train file."""
    check_model_output(output, force, [*corpora, forms, dictionary])
    old = None if update is None else load_unprepared(update)
    reading["keep_layers"] = bool(layers or forms or dictionary or (old and old.layers))
    with reading_progress():
        corpus = read_corpus(corpora, column=column or (old.column if old else None), **reading)
    settings |= {"layers": layers, "forms": forms, "layers_only": layers_only}
    tagger = train(corpus, column=column, update=old, dictionary=dictionary, **settings)
    tagger.save(output)
    counts = engine_of(tagger).model.counts
    more = f", with {in_words(tagger.layers, 'and')}" if tagger.layers else ""
    click.echo(
        f"Saved {output}: {number_of(len(counts.tags), 'tag')}{more}, learned from "
        f"{number_of(counts.word_count, 'word')} "
        f"in {number_of(counts.sentence_count, 'sentence')}.",
        err=True,
    )
