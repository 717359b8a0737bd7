"""The options that choose a model, a way to decode, and the settings of a new model."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import click

from hmmtag.decode import DECODERS
from hmmtag.model.settings import EMISSIONS, NGRAMS, PRESETS, SMOOTHINGS
from hmmtag.tagger import Tagger
from hmmtag.training import load_unprepared

_Command = Callable[..., None]

model_option = click.option(
    "-m",
    "--model",
    default="en",
    show_default=True,
    metavar="MODEL",
    help="A model file, or a name from hmmtag models, such as en, en-penn (Penn tags) or de. "
    "For tag and find, auto chooses one for each text.",
)
decoder_option = click.option(
    "--decoder",
    type=click.Choice(DECODERS),
    default="viterbi",
    show_default=True,
    help="How to pick a path through the lattice.",
)
beam_option = click.option(
    "--beam",
    type=click.IntRange(min=0),
    default=0,
    metavar="N",
    help="Keep only the N best states for each word.  [default: 0, exact search]",
)
no_network_option = click.option(
    "--no-network", is_flag=True, help="Use a taught model's counts alone, without its network."
)
column_option = click.option(
    "--column",
    type=click.Choice(["upos", "xpos"], case_sensitive=False),
    help="The CoNLL-U column to take the tags from.",
)


class TaggerChoice(NamedTuple):
    """A model's name, and keywords for `Tagger.using`. Calling it loads the tagger."""

    model: str
    using: dict[str, Any]

    def __call__(self) -> Tagger:
        return load_unprepared(self.model).using(**self.using)


def tagger_options(command: _Command) -> _Command:
    """Add the options. The command gets `load_tagger`, to call once its own checks have passed."""

    @model_option
    @decoder_option
    @beam_option
    @click.option(
        "--lexicon",
        metavar="FILE",
        help="Limit words to certain tags: word<TAB>TAG[<TAB>TAG...] on each line.",
    )
    @click.option(
        "--dictionary",
        metavar="FILE",
        help="Give these forms their tags, lemmas and features, and never split them: "
        "form<TAB>tag<TAB>lemma[<TAB>features] on each line.",
    )
    @no_network_option
    @functools.wraps(command)
    def wrapped(model: str, no_network: bool, **others: Any) -> None:
        choices = {name: others.pop(name) for name in ("decoder", "beam", "lexicon", "dictionary")}
        command(load_tagger=TaggerChoice(model, choices | {"network": not no_network}), **others)

    return wrapped


def _described(preset: str) -> str:
    settings = PRESETS[preset]
    return (
        f'"{preset}" has ngram {settings.ngram}, {settings.smoothing} smoothing, '
        f"{settings.emissions} emissions, {'an' if settings.end_state else 'no'} end state and "
        f"{'word' if settings.context else 'no'} context."
    )


def settings_options(command: _Command) -> _Command:
    """Add the options. The command gets `settings`, a dict of keywords for `hmmtag.train`."""

    @click.option(
        "--preset",
        type=click.Choice(list(PRESETS)),
        help=f"A bundle of the settings below. {' '.join(map(_described, PRESETS))} A setting "
        "changes only itself, so --ngram 2 alone still has the guesser and word context.  "
        "[default: full]",
    )
    @click.option(
        "--ngram",
        type=click.Choice(NGRAMS),
        help="1 for unigram, 2 for bigram or 3 for trigram transitions.",
    )
    @click.option(
        "--smoothing", type=click.Choice(SMOOTHINGS), help="How transitions are smoothed."
    )
    @click.option(
        "--emissions",
        type=click.Choice(EMISSIONS),
        help="How words, above all unknown ones, are scored.",
    )
    @click.option(
        "--end-state/--no-end-state", default=None, help="Whether the end of a sentence is scored."
    )
    @click.option(
        "--context/--no-context",
        default=None,
        help="Whether words are scored with their neighbours.",
    )
    @click.option(
        "--unknown-probability",
        type=float,
        metavar="P",
        help="P(unknown word | tag) under mle emissions.  [default: 1]",
    )
    @functools.wraps(command)
    def wrapped(**options: Any) -> None:
        settings = {name: options.pop(name) for name in ("preset", *PRESETS["full"]._fields)}
        command(settings=settings, **options)

    return wrapped
