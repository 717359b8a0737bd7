"""Words, tags and numbers as they are shown, in tables and pictures alike."""

import math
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


def probability(score: float) -> str:
    """The probability of a logarithm, however small: to four digits, or six if it has no more."""
    if score == -math.inf:
        return "0"
    shift = math.floor(score / math.log(10))
    scaled = round(math.exp(score - shift * math.log(10)), 9)  # without the logarithm's noise
    digits, exponent = f"{scaled:.{5 if scaled == round(scaled, 5) else 3}e}".split("e")
    power = shift + int(exponent)
    return f"{float(digits) * 10**power:g}" if power >= -4 else f"{float(digits):g}e{power}"


def shortened(text: str) -> str:
    """A label that fits in a picture. Long tags often differ only at the end, so that is kept."""
    text = visible(text)
    return text if len(text) <= 2 * _KEPT + 1 else f"{text[:_KEPT]}…{text[-_KEPT:]}"
