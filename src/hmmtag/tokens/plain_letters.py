"""Letters as a corpus has them, without what typesetters, teachers and keyboards add."""

import re
from collections.abc import Iterable

PLAIN_LETTERS = (
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st"}
    | {"’": "'"}
    | dict.fromkeys("\u00ad\u2060", "")  # the soft hyphen and the word joiner
)
_PERSIAN_LETTERS = PLAIN_LETTERS | {"ي": "ی", "ى": "ی", "ك": "ک"}
_ODD = re.compile(f"[{''.join(_PERSIAN_LETTERS)}\u0300\u0301]")
_STRESS = re.compile("(?<=[аеёиоуыэюяєії])[\u0300\u0301]", re.IGNORECASE)


def plain_letters(word: str, is_persian: bool) -> str:
    """With no ligatures, soft hyphens or stress marks, and no Arabic letters in Persian."""
    if not _ODD.search(word):
        return word
    letters = _PERSIAN_LETTERS if is_persian else PLAIN_LETTERS
    return _STRESS.sub("", _ODD.sub(lambda odd: letters.get(odd[0], odd[0]), word))


def is_persian(words: Iterable[str]) -> bool:
    """Of a vocabulary. Arabic and Pashto keep their own letters apart."""
    letters = "".join(words)
    return letters.count("ی") > 10 * letters.count("ي") and letters.count("ک") > 0
