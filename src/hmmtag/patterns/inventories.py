"""What a pattern may ask of a model, of `-m auto`, and of an input that is already tagged."""

from collections import Counter
from collections.abc import Collection
from functools import partial

from hmmtag.catalogue.languages import likeliest_language
from hmmtag.engine import Engine
from hmmtag.patterns._checks import Inventory
from hmmtag.tokens.columns import Tokens
from hmmtag.tokens.layers import HEADWORD, UPOS


def of_model(engine: Engine) -> Inventory:
    model = engine.model
    layers = [*model.layers, engine.tag_column, *[HEADWORD] * ("lemma" in model.layers)]
    language = partial(likeliest_language, model.word_counts)
    remedy = "Train it with --with all, or name another with -m."
    return Inventory("the model", layers, engine.labels, language, remedy, model.speller.plain)


def of_any_model(language: str) -> Inventory:
    """The models that `-m auto` chooses from share their tags, but not their features."""

    def labels(layer: str) -> Collection[str] | None:
        return None if layer == "feats" else UPOS

    layers = ("lemma", "feats", "upos", HEADWORD)
    return Inventory("-m auto", layers, labels, lambda: language, "Name one model with -m.")


def of_input(name: str, start: Tokens) -> Inventory:
    """Its start shows its layers. The rest may have any tag, unless these are universal ones."""

    def labels(layer: str) -> Collection[str] | None:
        is_universal = layer != "feats" and UPOS.issuperset(set(start.columns[layer]) - {"_"})
        return UPOS if is_universal else None

    layers = [layer for layer in start.columns if layer != "tag"]
    language = partial(likeliest_language, Counter(start.words))
    return Inventory(name, layers, labels, language, "To tag it afresh, give -m and a model.")
