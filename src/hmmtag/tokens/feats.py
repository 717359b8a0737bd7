"""CoNLL-U's FEATS strings."""

import functools

from hmmtag.tokens.corpus import NO_TAG


def features(feats: str) -> list[tuple[str, str]]:
    """Each feature's name and value. An item with no "=", as in CoNLL-X, is all name."""
    items = [] if feats in ("", NO_TAG) else feats.split("|")
    return [(name, value) for name, _, value in (item.partition("=") for item in items)]


@functools.lru_cache(maxsize=4096)
def well_formed(feats: str) -> str:
    """Each feature once, with names and values sorted without regard to case."""
    values: dict[str, set[str]] = {}
    for name, value in features("".join(feats.split())):
        if name:
            values.setdefault(name, set()).update(filter(None, value.split(",")))
    items = [
        f"{name}={','.join(sorted(values[name], key=_caseless))}" if values[name] else name
        for name in values
    ]
    return "|".join(sorted(items, key=_caseless)) or NO_TAG


def _caseless(text: str) -> tuple[str, str]:
    return text.lower(), text
