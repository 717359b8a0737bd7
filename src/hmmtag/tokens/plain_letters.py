"""Letters as a corpus has them, without what typesetters, teachers and keyboards add."""

import re
from collections.abc import Iterable

PLAIN_LETTERS = (
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st"}
    | {"’": "'"}
    | dict.fromkeys("\u00ad\u2060", "")  # the soft hyphen and the word joiner
)
PERSIAN_LETTERS = PLAIN_LETTERS | {"ي": "ی", "ى": "ی", "ك": "ک"}
_ODD = re.compile(f"[{''.join(PERSIAN_LETTERS)}\u0300\u0301]")
_STRESS = "(?i)(?<=[аеёиоуыэюяєії])[\u0300\u0301]"  # compiled only if it is needed


def plain_letters(word: str, is_persian: bool) -> str:
    """With no ligatures, soft hyphens or stress marks, and no Arabic letters in Persian."""
    word = word.replace("’", "'")  # by far the commonest of them
    if not _ODD.search(word):
        return word
    letters = PERSIAN_LETTERS if is_persian else PLAIN_LETTERS
    return re.sub(_STRESS, "", _ODD.sub(lambda odd: letters.get(odd[0], odd[0]), word))


def is_persian(words: Iterable[str]) -> bool:
    """Of a vocabulary. Arabic and Pashto keep their own letters apart."""
    letters = "".join(words)
    return letters.count("ی") > 10 * letters.count("ي") and letters.count("ک") > 0
