"""Warnings about a corpus's tags: slips of the pen, numbers, and files that do not agree."""

from collections import Counter
from collections.abc import Iterator

from hmmtag.errors import warn
from hmmtag.formats.base import excerpt
from hmmtag.formats.tables import is_familiar
from hmmtag.tokens.layers import UPOS

# A slip is a tag that is this rare, beside one like it that is so many times as common.
_MOST_SLIPS = 3
_TIMES_AS_COMMON = 50
_ENOUGH_TO_COMPARE = 200  # words


def likely_slips(counts: Counter[str]) -> Iterator[tuple[str, str]]:
    """Yield each rare tag that seems to be a mistake, with the tag that was probably meant."""
    import difflib

    rare = [tag for tag, count in counts.items() if count <= _MOST_SLIPS and not is_familiar(tag)]
    common = [tag for tag, count in counts.most_common() if count >= _TIMES_AS_COMMON]
    # In a large tag set, many a true tag is one letter away from another.
    is_universal = UPOS.issuperset(common)
    for tag in rare:
        plain = tag.strip().upper()
        for meant in common:
            is_swapped = (
                len(plain) > 3 and plain.isalpha() and sorted(plain) == sorted(meant.upper())
            )
            is_close = is_universal and difflib.SequenceMatcher(None, plain, meant).ratio() >= 0.75
            is_alike = plain == meant.upper() or is_close or (is_swapped and is_familiar(meant))
            if is_alike and counts[meant] >= _TIMES_AS_COMMON * counts[tag]:
                yield tag, meant
                break


def warn_of_numbers(name: str, counts: Counter[str]) -> None:
    if all(tag.removeprefix("-").isdecimal() for tag in counts):
        warn(
            f"{name}: the tags are numbers, such as {next(iter(counts))}, and are read as they "
            "are. Export the names of the classes if you want tags such as NOUN."
        )


def warn_of_other_tag_set(first: str, ours: Counter[str], name: str, theirs: Counter[str]) -> None:
    """Compare the tags of a file with those of the files before it, which start with `first`."""
    one, other = (
        Counter({tag: n for tag, n in counts.items() if any(map(str.isalnum, tag))})
        for counts in (ours, theirs)
    )
    is_clear = min(one.total(), other.total()) >= _ENOUGH_TO_COMPARE or (
        UPOS.issuperset(one) != UPOS.issuperset(other)
        and not (UPOS.intersection(one) and UPOS.intersection(other))
    )
    shares = [sum(a[tag] for tag in b) * 2 < a.total() for a, b in ((one, other), (other, one))]
    if is_clear and all(shares):
        new, old = (
            next(tag for tag, _ in a.most_common() if tag not in b)
            for a, b in ((other, one), (one, other))
        )
        warn(
            f"{name} has tags such as {excerpt(new)}, and {first} has others such as "
            f"{excerpt(old)}. Use files with one tag set, or choose it with --column."
        )
