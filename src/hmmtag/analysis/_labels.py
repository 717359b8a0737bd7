"""Words, tags and numbers as they are shown, in tables and pictures alike."""

import re

# What would break a line or an XML file, steer a terminal, or turn the rest of a line around.
_UNSHOWABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def visible(text: str) -> str:
    """The text as written, but with escapes in place of control characters."""
    return _UNSHOWABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def percent(share: float | None) -> str:
    return "-" if share is None else f"{share:.2%}"
