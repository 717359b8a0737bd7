"""`markup`: HTML or XML around prose. `formats/documents/` takes the prose out of it."""

import re
from collections.abc import Iterable

from hmmtag.formats.base import Format, Layout, Sample, Structure

_SUFFIXES = (".html", ".htm", ".xhtml", ".xml", ".tei")
_DOCUMENT = re.compile(r"\s*+<(?:\?xml|!doctype|!--|html)", re.IGNORECASE)
_FIRST_TAG = re.compile(r"\s*+<([^\W\d][\w.:-]*+)(?:>|\s++[\w:-]++\s*+=)")
_TAGGED_WORD = re.compile(r"<\w+>(?:\t|[/_|]| [:/] )[^\s<]+(?:\s|$)")
# None of these is met in plain prose, as "a < b", "List<String>" and "<3" are.
_SURE_SIGN = re.compile(
    r"<br ?/?>|</(?:[abipu]|em|strong|span|div|li|td|h[1-6])>|<(?:a href|img src)="
    r"|&(?:amp|quot|apos|lt|gt|nbsp|[lr][sd]quo|[mn]dash|[a-z](?:acute|grave|uml)|#[0-9]+|#x[0-9a-f]+);",
    re.IGNORECASE,
)


def has_markup(text: str) -> bool:
    """Whether a text that was given as prose has HTML in it."""
    return ("<" in text or "&" in text) and bool(_SURE_SIGN.search(text))


def _detect(sample: Sample) -> Layout | None:
    """A whole document. `text` sees to prose that has only some tags in it."""
    text = sample.text
    if _TAGGED_WORD.match(sample.filled[0]):
        return None
    has_end_tag = bool(re.search(r"</\w", text))
    first = _FIRST_TAG.match(text)
    is_enclosed = first and (
        f"</{first[1]}>" in text or (sample.is_cut_short and (has_end_tag or "><" in text))
    )
    fits = _DOCUMENT.match(text) or is_enclosed or (sample.suffix in _SUFFIXES and has_end_tag)
    return Layout("markup") if fits else None


def _extract(name: str, texts: Iterable[str]) -> Iterable[tuple[str, int, int]]:
    from hmmtag.formats.documents import strip_markup

    return strip_markup(name, texts)


MARKUP = Format(
    "markup", Structure.PROSE, has_tags=False, detect=_detect, extract=_extract, written_as="slash"
)
