"""Words, tags and numbers as they are shown, in tables and pictures alike."""

import re

START, END = "(start)", "(end)"

_KEPT = 14  # characters at each end of a long label
# What would break a line or an XML file, steer a terminal, or turn the rest of a line around.
_UNSHOWABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def visible(text: str) -> str:
    """The text as written, but with escapes in place of control characters."""
    return _UNSHOWABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def percent(share: float | None) -> str:
    return "-" if share is None else f"{share:.2%}"


def logarithm(score: float) -> str:
    return f"{score:z.2f}"


def shortened(text: str) -> str:
    """A label that fits in a picture. Long tags often differ only at the end, so that is kept."""
    text = visible(text)
    return text if len(text) <= 2 * _KEPT + 1 else f"{text[:_KEPT]}…{text[-_KEPT:]}"
