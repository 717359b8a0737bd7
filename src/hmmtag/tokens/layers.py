"""The layers that a word can have beside its tag, and their names in options and outputs."""

from collections.abc import Iterable
from typing import TypeAlias

from hmmtag.errors import HmmtagError

# What `--with` and `layers=` take: names, or one string with commas between them.
LayerChoice: TypeAlias = str | Iterable[str]

ALL = "all"
TAG_COLUMNS = ("xpos", "upos")
LAYERS = ("lemma", "feats", *TAG_COLUMNS)
HEADWORD = "headword"  # follows from the lemma, and is given only when it is named
# The name of a sentence's list, in JSON and in Spark.
LIST_NAMES = {
    "lemma": "lemmas",
    "feats": "feats",
    "xpos": "xpos",
    "upos": "upos",
    HEADWORD: "headwords",
}

# The tag set of Universal Dependencies.
UPOS = frozenset({
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN",
    "PUNCT", "SCONJ", "SYM", "VERB", "X",
})  # fmt: skip

_NOUNS = {
    "lemma": "lemmas",
    "feats": "features",
    "xpos": "XPOS",
    "upos": "UPOS",
    HEADWORD: "headwords",
}
_SYNONYMS = {"lemmas": "lemma", "features": "feats"}


def layer_names(choice: LayerChoice | None) -> tuple[str, ...]:
    """The names in the order given, each once. "all" is left for `expanded`."""
    items = choice.split(",") if isinstance(choice, str) else () if choice is None else choice
    if not isinstance(items, Iterable):
        raise TypeError(f'layers cannot be {choice!r}. Give names, such as "lemma,feats" or "all".')
    given = (str(item).strip().lower() for item in items)
    names = tuple(dict.fromkeys(_SYNONYMS.get(name, name) for name in given if name))
    for name in names:
        if name not in (*LAYERS, HEADWORD, ALL):
            raise HmmtagError(
                f"there is no layer {name!r:.40}. Choose from {', '.join(LAYERS)}, {HEADWORD} "
                f"and {ALL}, with commas between them."
            )
    return names


def learned_layers(choice: LayerChoice | None) -> tuple[str, ...]:
    """Like `layer_names`, for what a corpus has. Headwords are learned and scored as lemmas."""
    return layer_names("lemma" if name == HEADWORD else name for name in layer_names(choice))


def expanded(names: Iterable[str], every: Iterable[str]) -> tuple[str, ...]:
    """The names, with `every` in place of "all"."""
    return tuple(dict.fromkeys(n for name in names for n in (every if name == ALL else [name])))


def in_words(names: Iterable[str], conjunction: str) -> str:
    """For a message: "lemmas, features or XPOS"."""
    *others, last = (_NOUNS[name] for name in names)
    return f"{', '.join(others)} {conjunction} {last}" if others else last
