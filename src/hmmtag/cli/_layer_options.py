"""The options about lemmas, features and the other tag column."""

from collections.abc import Callable
from typing import TypeVar

import click

from hmmtag.errors import HmmtagError
from hmmtag.tokens.layers import layer_names

_Command = TypeVar("_Command", bound=Callable[..., object])

forms_option = click.option(
    "--forms",
    metavar="FILE",
    help="Also learn lemmas from this list: form<TAB>tag<TAB>lemma on each line.",
)
dictionary_option = click.option(
    "--dictionary",
    metavar="FILE",
    help="Put this dictionary in the model: form<TAB>tag<TAB>lemma[<TAB>features] on each line, "
    "or a file of UniMorph.",
)
lemma_column_option = click.option(
    "--lemma-column",
    metavar="COLUMN",
    help="The column of lemmas in a table: its name, or its number from 1.  [default: detected]",
)


def with_option(verb: str) -> Callable[[_Command], _Command]:
    """Add --with. The command gets `layers`, a tuple of names."""
    return click.option(
        "--with",
        "layers",
        metavar="LAYERS",
        multiple=True,
        callback=_names,
        help=f"Also {verb} lemma, feats, xpos (or upos){', headword' * (verb != 'learn')} or all. "
        "Put commas between several.",
    )


def _names(context: click.Context, _: click.Parameter, values: tuple[str, ...]) -> tuple[str, ...]:
    try:
        return layer_names(",".join(values))
    except HmmtagError as error:
        raise click.BadParameter(str(error), context) from None
