"""hmmtag teach"""

import ctypes
import os
import shutil
import sys
from typing import Any

import click

from hmmtag.cli._input_options import input_options
from hmmtag.cli._layer_options import (
    dictionary_option,
    forms_option,
    lemma_column_option,
    with_option,
)
from hmmtag.cli._model_options import column_option
from hmmtag.cli._model_output import check_model_output, model_output_options
from hmmtag.formats import read_corpus, treebank_file, treebank_files
from hmmtag.teaching import DEFAULT_TEACHER, DEFAULT_WORDS, teach, text_files


class _Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Let --text take all the names that follow it, as `--text *.txt` needs."""
        spread: list[str] = []
        for argument in args:
            if spread[-2:-1] == ["--text"] and not argument.startswith("-"):
                spread.append("--text")
            spread.append(argument)
        return super().parse_args(ctx, spread)


@click.command("teach", cls=_Command)
@click.argument("corpora", metavar="CORPUS...", nargs=-1, required=True)
@click.option(
    "--text",
    metavar="FILE_OR_FOLDER...",
    multiple=True,
    required=True,
    help="Untagged prose in the corpus's language.",
)
@model_output_options
@click.option(
    "--teacher",
    metavar="NAME",
    default=DEFAULT_TEACHER,
    show_default=True,
    help="The name or folder of a Hugging Face encoder.",
)
@click.option(
    "--teacher-layers",
    type=click.IntRange(min=1),
    metavar="N",
    default=6,
    show_default=True,
    help="Keep the encoder's first N layers. More are better, and slower.",
)
@click.option(
    "--words",
    type=int,
    metavar="N",
    default=DEFAULT_WORDS,
    show_default=True,
    help="About how many words of the text the teacher labels.",
)
@click.option(
    "--work",
    metavar="FOLDER",
    help="Keep each stage's result here.  [default: MODEL.work, until the model is saved]",
)
@click.option(
    "--dev",
    metavar="FILE",
    help="Tagged sentences to choose settings on.  [default: the dev file, or a tenth]",
)
@column_option
@with_option("learn")
@forms_option
@dictionary_option
@input_options
@lemma_column_option
def command(
    corpora: tuple[str, ...],
    text: tuple[str, ...],
    output: str,
    force: bool,
    teacher: str,
    teacher_layers: int,
    words: int,
    work: str | None,
    dev: str | None,
    column: str | None,
    layers: tuple[str, ...],
    forms: str | None,
    dictionary: str | None,
    **reading: Any,
) -> None:
    """Train a model, and teach it a network from a transformer. This can take hours."""
    checked = [dev] if dev else _dev_files(corpora)
    check_model_output(
        output, force, [*corpora, *checked, forms, dictionary, *map(str, text_files(text))]
    )
    _keep_freed_memory()
    tagger = teach(
        read_corpus(corpora, column=column, **reading),
        text,
        teacher=teacher,
        teacher_layers=teacher_layers,
        words=words,
        work=work or f"{output}.work",
        column=column,
        layers=layers,
        forms=forms,
        dictionary=dictionary,
        dev=read_corpus(checked, column=column, **reading) if checked else None,
    )
    tagger.save(output)
    if not work:
        shutil.rmtree(f"{output}.work")
    click.echo(f"Saved {output}.", err=True)


def _dev_files(corpora: tuple[str, ...]) -> list[str]:
    folders = [path for path in corpora if os.path.isdir(path) and treebank_files(path, "train")]
    return [file for folder in folders if (file := treebank_file(folder, "dev"))]


def _keep_freed_memory() -> None:
    """Else glibc hands each large tensor back to the system, and gets it zeroed again."""
    mallopt = getattr(ctypes.CDLL(None), "mallopt", None) if sys.platform == "linux" else None
    if mallopt is not None:
        trim_threshold, mmap_threshold = -1, -3
        mallopt(trim_threshold, 2**31 - 1)
        mallopt(mmap_threshold, 32 << 20)
