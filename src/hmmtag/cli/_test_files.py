"""Finding the file to test on."""

import os

import click

from hmmtag.analysis.comparison import HELD_OUT
from hmmtag.errors import HmmtagError
from hmmtag.formats import check_stands_for, treebank_file

held_out_option = click.option(
    "--held-out",
    type=float,
    default=HELD_OUT,
    show_default=True,
    metavar="AMOUNT",
    help="How much of the end of a single file to test on: a share, or a number of sentences.",
)


def test_file(path: str) -> str:
    """A treebank folder stands for its test file."""
    file = treebank_file(path, "test") if os.path.isdir(path) else path
    if file is None:
        raise HmmtagError(
            f"{path}: this folder has no test file, such as xx-ud-test.conllu. Name a file."
        )
    if file != path:
        check_stands_for(path, "test")
    return file
