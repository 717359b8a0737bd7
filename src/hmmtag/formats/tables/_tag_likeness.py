"""Telling a column of tags from a column of words, whatever the tag set."""

import enum
import re
from collections.abc import Collection, Sequence

from hmmtag.tokens.corpus import NO_TAG
from hmmtag.tokens.layers import UPOS

# The commonest tags of the Penn, Brown, CLAWS and STTS sets. They only help to recognise a short
# file; any other tag set is recognised by its shape or by how it repeats.
_FAMILIAR = re.compile(
    r"(NN|NP|VB|VV|JJ|RB|PRP|PP|WP|AJ|AV|ADJ)[A-Z0-9$]{0,3}([-+][A-Z]{2})*"
    r"|AT0?|ART|APPR|BE[DRZ]|CC|CD|CONJ|CS|DT|EX|IN|MD|NE|POS|PREP|PUN|RP|TO|UH|WDT|WRB|[.,]"
)
# Tags that are also words, and prove nothing by themselves.
_ALSO_WORDS = frozenset(["IN", "TO", "AT", "ART", "BED", "PART", "MD", "NE"])
# Tags with features, such as N|soort|ev, N(soort,ev) or Vf--------A----.
_STRUCTURED = re.compile(r"[A-Z]{1,8}[|(]|[A-Z]\S{0,20}---")
_CHUNK_LABEL = re.compile(r"O|[BIES]-.+")
_NUMBER = re.compile(r"[-+]?[\d.,:/-]*\d%?")
_ENOUGH_TO_REPEAT = 12


class Likeness(enum.IntEnum):
    """How much a column looks like tags."""

    NONE = 0
    POSSIBLE = 1  # Nothing speaks against it: enough where tags are known to be present.
    LIKELY = 2
    FAMILIAR = 3


def tag_likeness(words: Sequence[str], tags: Sequence[str], known: Collection[str]) -> Likeness:
    """Judge `tags` as the tags of `words`. `known` has the tags of the model in use, if any."""
    count = len(tags)
    if sum(not tag or " " in tag for tag in tags) * 2 >= count:
        return Likeness.NONE
    # Punctuation is often its own tag, but is also what prose has between its words.
    lettered = [tag for tag in tags if any(map(str.isalnum, tag))]
    if not lettered:
        is_own_tag = all(
            word == tag or tag == NO_TAG for word, tag in zip(words, tags, strict=True)
        )
        return Likeness.LIKELY if is_own_tag else Likeness.POSSIBLE
    familiar = sum(tag in known or is_familiar(tag) for tag in lettered)
    in_any_case = {tag for tag in lettered if is_familiar(tag.upper())}
    is_mostly_familiar = familiar * 2 > len(lettered) or (
        len(in_any_case) > 1 and sum(tag in in_any_case for tag in lettered) * 3 > len(lettered) * 2
    )
    may_be_words = bool(in_any_case) and all(tag.upper() in _ALSO_WORDS for tag in in_any_case)
    if is_mostly_familiar and not may_be_words:
        return Likeness.FAMILIAR
    if count > 1 and all(map(str.isdecimal, words)):
        return Likeness.NONE  # These are numbered words, not tagged numbers.
    if sum(bool(_NUMBER.fullmatch(tag)) for tag in lettered) * 2 > len(lettered):
        return Likeness.POSSIBLE
    are_codes = sum(map(_is_code, lettered)) * 10 >= len(lettered) * 9
    if are_codes and count > 1 and sum(word.isupper() for word in words) * 2 < count:
        return Likeness.LIKELY
    # Tags repeat far more than words do; lemmas and the second words of lines do not.
    if count >= _ENOUGH_TO_REPEAT and 1 < len(set(tags)) <= 0.6 * len(set(words)):
        return Likeness.LIKELY
    return Likeness.POSSIBLE


def is_familiar(tag: str) -> bool:
    return tag in UPOS or bool(_FAMILIAR.fullmatch(tag))


def _is_code(tag: str) -> bool:
    return tag.isupper() or bool(_STRUCTURED.match(tag))


def are_chunk_labels(values: Sequence[str]) -> bool:
    return all(_CHUNK_LABEL.fullmatch(value) for value in values)
