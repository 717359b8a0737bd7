"""The prose in a web page, in XML, or in prose that has some tags in it.

A page is read by the rules of HTML's tokenizer. Elsewhere, what is not plainly markup is prose.
No tree is built, so nesting costs nothing, and no DTD is read. Only the character references that
HTML itself defines are decoded.
"""

import html
import html.entities
import re
from collections.abc import Iterable, Iterator

from hmmtag.errors import warn
from hmmtag.formats.documents._elements import CODE, KNOWN, Flow, Tag
from hmmtag.formats.documents._origins import Fragment, Origin, Origins
from hmmtag.formats.streams import plain_suffix
from hmmtag.tokens.limits import MAX_RECORD_LENGTH

# Nothing here backtracks, so bad markup takes linear time: a page's tag always matches, and
# elsewhere the number of attributes is bounded.
_PAGE_TAG = re.compile(
    r"""<(?P<closes>/?)(?P<name>[A-Za-z][^\s/>]*+)
    (?P<attributes>(?:\s++|/(?!>)
        |[^\s/>][^\s/>=]*+(?:\s*+=\s*+(?:"[^"]*+"|'[^']*+'|[^\s>]*+))?+)*+)
    (?P<is_empty>/?)(?P<ends>>?)(?P<space>\s{0,999}+)""",
    re.VERBOSE | re.ASCII,
)
_TAG = re.compile(
    r"""<(?P<closes>/?)(?P<name>[^\W\d][\w.:-]*+)
    (?P<attributes>(?:(?:\s++|(?<=["']))[^\s<>"'=/]++
        (?:\s*+=\s*+(?:"[^"]*+"|'[^']*+'|[^\s<>"']*+))?+){0,200}+)
    \s*+(?P<is_empty>/?)\s*+(?P<ends>>)(?P<space>\s{0,999}+)""",
    re.VERBOSE,
)
_DECLARATION = re.compile(
    r"""<\?[^<>]*+>|\]\s{0,99}>
    |<!\[?[A-Za-z](?:[^<>"'\[]++|"[^"]*+"|'[^']*+'){0,200}+[>\[]""",
    re.VERBOSE,
)
_REFERENCE = re.compile(
    r"&(?:#[0-9]{1,32}|#[xX][0-9a-fA-F]{1,32}|(?P<name>[A-Za-z][A-Za-z0-9]{1,31}));?"
)
_BARE_ATTRIBUTES = re.compile(
    r"(?:\s+(?:async|autoplay|checked|compact|controls|defer|disabled|hidden|multiple|noshade"
    r"|nowrap|open|readonly|required|selected))*",
    re.IGNORECASE,
)
_PAGE_START = re.compile(r"<(?:!doctype\s+html|html|head|body)[\s>]", re.IGNORECASE)
_SPECIAL = re.compile(r"[<&\]]")

_COMMENT_END = re.compile("--!?>")
_CDATA_END = re.compile(r"\]\]>")
_TAG_END = re.compile(">")
_INSTRUCTION_END = re.compile(r"\?>")
# A group names the state that comes next. Old pages put a script in a comment, and there it may
# write out the tags of another script.
_END_OF = {
    state: re.compile(pattern, re.IGNORECASE)
    for state, pattern in {
        **{name: rf"(?=</{name}[\s/>])" for name in ("style", "title", "textarea")},
        "script": r"(?=</script[\s/>])|(?P<comment><!(?=--))",
        "comment": r"(?=</script[\s/>])|(?P<script>-->)|(?P<inner><script[\s/>])",
        "inner": r"(?P<comment></script[\s/>])|(?P<script>-->)",
    }.items()
}
_LONGEST_END = 120
_LONGEST_FRAGMENT = 1 << 16
_LONGEST_UNKNOWN_ELEMENT = 5_000


def strip_markup(name: str, chunks: Iterable[str], is_chapter: bool = False) -> Iterator[Fragment]:
    """Yield the prose in a stream of markup. The result does not depend on where it is cut.

    A chapter of a book loses its title, which is not shown, and the numbers of pages and notes.
    """
    stripper = _Stripper(plain_suffix(name), is_chapter)
    held: list[str] = []
    size = 0
    for chunk in chunks:
        held.append(chunk)
        size += len(chunk)
        if size >= 2 * MAX_RECORD_LENGTH:
            text = "".join(held)
            yield from stripper.read(text, size - MAX_RECORD_LENGTH)
            held = [stripper.unread(text)]
            size = len(held[0])
    yield from stripper.read("".join(held), size)
    if stripper.unclosed:
        warn(f"{name}: {stripper.unclosed} is never closed, so what follows it is not tagged.")


def prose_of(name: str, markup: str) -> tuple[str, list[Origin]]:
    """The prose in one whole piece of markup, and its origins for `source_spans`."""
    origins = Origins()
    prose = "".join(origins.chunks(strip_markup(name, [markup])))
    return prose, origins.take(len(prose))


class _Stripper:
    def __init__(self, suffix: str, is_chapter: bool) -> None:
        self._flow = flow = Flow(is_chapter)
        flow.is_xml = suffix in (".xml", ".xhtml", ".tei")
        flow.is_page = suffix in (".html", ".htm")
        self._has_begun = False  # The first thing in the input says what kind it is.
        self._skipped = ""  # What has opened the part that is being skipped.
        self._end: re.Pattern[str] | None = None  # What ends that part, or a CDATA section.
        self._end_of_plain_text: re.Pattern[str] | None = None  # Until then, "<" is prose.
        self._offset = self._position = 0
        self._in_doctype = False

    @property
    def unclosed(self) -> str:
        hidden = self._flow.hidden
        return self._skipped or (f"<{hidden.name}>" if hidden.depth else "")

    def unread(self, text: str) -> str:
        rest = text[self._position :]
        self._offset, self._position = self._offset + self._position, 0
        return rest

    def read(self, text: str, stop: int) -> Iterator[Fragment]:
        """Read all that starts before `stop`. The text after it is only for looking ahead."""
        flow = self._flow
        while (start := self._position) < stop:
            if self._end:
                prose = flow.text(self._until_end(text, stop, self._end))
            elif text[start] in "<&]" and (found := self._markup(text)) is not None:
                prose = found
            else:
                limit = min(stop, start + _LONGEST_FRAGMENT)
                special = _SPECIAL.search(text, start + 1, limit)
                self._position = special.start() if special else limit
                prose = flow.text(text[start : self._position])
            if prose:
                start += self._offset
                if flow.needs_space_before(prose):
                    yield " ", start, start
                flow.note(prose)
                self._has_begun = self._has_begun or not prose.isspace()
                yield prose, start, self._offset + self._position

    def _skip(self, opener: str, position: int, end: re.Pattern[str]) -> str:
        self._skipped, self._position, self._end = opener, position, end
        return ""

    def _until_end(self, text: str, stop: int, pattern: re.Pattern[str]) -> str:
        start = self._position
        limit = min(stop, start + _LONGEST_FRAGMENT)
        end = pattern.search(text, start, limit + _LONGEST_END)
        if end and end.lastgroup:
            return self._skip(self._skipped, end.end(), _END_OF[end.lastgroup])
        if end and end.start() == start:
            self._position, self._end, self._skipped = end.end(), None, ""
            return ""
        self._position = end.start() if end else limit
        return "" if self._skipped else text[start : self._position]

    def _markup(self, text: str) -> str | None:
        """Pass over the markup here and return the prose that it stands for, if it is markup."""
        start, flow = self._position, self._flow
        if text[start] == "&":
            return self._reference(text)
        if self._end_of_plain_text:
            if not self._end_of_plain_text.match(text, start):
                return None
            self._end_of_plain_text = None
        if not self._has_begun:
            if text.startswith("<?xml", start):
                flow.is_xml, flow.is_page = True, False
            elif not flow.is_xml and _PAGE_START.match(text, start):
                flow.is_page = True
        tag = (_PAGE_TAG if flow.is_page else _TAG).match(text, start, start + MAX_RECORD_LENGTH)
        if tag and (flow.is_page or flow.is_xml or self._is_meant_as_tag(tag)):
            return self._tag(tag)
        return self._declaration(text)

    def _reference(self, text: str) -> str | None:
        if not (reference := _REFERENCE.match(text, self._position)):
            return None
        written = reference[0]
        if reference["name"] and self._flow.is_page:
            while written and written[1:] not in html.entities.html5:  # As "&not" in "&notit;".
                written = written[:-1]
        elif reference["name"] and written[1:] not in html.entities.html5:
            return None
        is_in_address = written[-1:] != ";" and text.startswith("=", reference.end())
        if not written or (is_in_address and not self._flow.is_page):
            return None
        self._position += len(written)
        return self._flow.text(html.unescape(written).replace("\xad", ""))  # That is not shown.

    def _is_meant_as_tag(self, tag: re.Match[str]) -> bool:
        """In prose, List<String>, <not good at all> and `<b>` are prose too."""
        name, text, end = tag["name"].lower(), tag.string, tag.end("ends")
        if self._flow.last == "`" and text.find("`", end, end + _LONGEST_END) >= 0:
            return False
        is_bare = not (tag["closes"] or tag["is_empty"] or "=" in tag["attributes"])
        if is_bare and not _BARE_ATTRIBUTES.fullmatch(tag["attributes"]):
            return False
        if is_bare and name not in KNOWN:
            reach = _LONGEST_UNKNOWN_ELEMENT if self._has_begun else MAX_RECORD_LENGTH
            is_root = not self._has_begun and text.startswith("<", tag.end())
            if not is_root and text.find(f"</{tag['name']}", end, end + reach) < 0:
                return False
        if not self._has_begun:
            self._flow.is_xml = name not in KNOWN or name == "text"
        return True

    def _tag(self, match: re.Match[str]) -> str:
        flow, text, name = self._flow, match.string, match["name"].lower()
        self._position, self._has_begun = match.end(), True
        if not match["ends"]:
            return self._skip(f"<{name[:60]}", match.end(), _TAG_END)
        closes, is_empty = bool(match["closes"]), bool(match["is_empty"])
        tag = Tag(name, match["attributes"], closes, is_empty, match["space"])
        space = flow.tag(tag, text, match.end())
        if closes or is_empty:
            return space
        if name in CODE and flow.is_html:
            self._skip(f"<{match['name']}>", match.end(), _END_OF[name])
        elif flow.is_page and name in ("title", "textarea"):
            self._end_of_plain_text = _END_OF[name]
        return space

    def _declaration(self, text: str) -> str | None:
        start, flow = self._position, self._flow
        if text.startswith("<!--", start):
            is_abrupt = text.startswith((">", "->"), start + 4)
            return self._skip("<!--", start + (2 if is_abrupt else 4), _COMMENT_END)
        if flow.is_page:
            is_bogus = text.startswith(("<!", "<?", "</"), start)
            return self._skip(text[start : start + 2], start + 2, _TAG_END) if is_bogus else None
        if text.startswith("<![CDATA[", start):
            return self._skip("", start + len("<![CDATA["), _CDATA_END)
        if flow.is_xml and text.startswith("<?", start):
            return self._skip("<?", start + 2, _INSTRUCTION_END)
        if (text[start] == "<" or self._in_doctype) and (
            declaration := _DECLARATION.match(text, start, start + MAX_RECORD_LENGTH)
        ):
            self._position = declaration.end()
            if text[start] == "]" or declaration[0].endswith("["):
                self._in_doctype = text[start] == "<"
            return ""
        return None
