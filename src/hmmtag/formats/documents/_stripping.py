"""The prose in HTML or XML.

No tree is built, so nesting costs nothing, and no DTD is read. Only the character references that
HTML itself defines are decoded.
"""

import html
import html.entities
import re
from collections.abc import Iterable, Iterator

from hmmtag.errors import warn
from hmmtag.formats.documents._origins import Fragment, Origin, Origins
from hmmtag.tokens.limits import MAX_RECORD_LENGTH


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# The elements of HTML and TEI that may stand inside a word, and those that end a sentence.
_INLINE = _names(
    "a abbr acronym b bdi bdo big cite code data del dfn em font i ins kbd mark nobr q samp "
    "small span strike strong sub sup time tt u var wbr "
    "add c corr damage emph ex expan g hi orig pb reg seg sic supplied unclear"
)
_BLOCKS = _names(
    "address article aside blockquote body button caption center dd details dialog div dl dt "
    "fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hr html legend li main "
    "nav noscript ol option p pre section select summary table tbody td textarea tfoot th thead "
    "title tr ul "
    "ab cell item lg note row sp speaker stage text"
)
_LINE_BREAKS = _names("br lb l")
_KNOWN = _INLINE | _BLOCKS | _LINE_BREAKS | _names("img input")
_NOT_PROSE = {
    name: re.compile(rf"</{name}\s{{0,99}}>", re.IGNORECASE)
    for name in ("script", "style", "template", "teiheader")
}
_COMMENT_END = re.compile("-->")
_CDATA_END = re.compile(r"\]\]>")
_LONGEST_END = 120

# Nothing here backtracks, and the number of attributes is bounded, so bad markup takes linear time.
_TAG = re.compile(
    r"""<(?P<closes>/?)(?P<name>[^\W\d][\w.:-]*+)
    (?P<attributes>(?:(?:\s++|(?<=["']))[^\s<>"'=/]++
        (?:\s*+=\s*+(?:"[^"]*+"|'[^']*+'|[^\s<>"']*+))?+){0,200}+)
    \s*+(?P<is_empty>/?)>(?P<space>\s{0,999}+)""",
    re.VERBOSE,
)
_DECLARATION = re.compile(
    r"""<\?[^<>]*+>|\]\s{0,99}>
    |<!\[?[A-Za-z](?:[^<>"'\[]++|"[^"]*+"|'[^']*+'){0,200}+[>\[]""",
    re.VERBOSE,
)
_REFERENCE = re.compile(r"&(?:#[0-9]{1,8}|#[xX][0-9a-fA-F]{1,8}|(?P<name>[A-Za-z]\w{1,31}));")
_SPECIAL = re.compile(r"[<&\]]")
_BLANK_LINE = re.compile(r"\n\s*\n|\r\s*\r(?!\n)")
_LONGEST_FRAGMENT = 1 << 16


def strip_markup(name: str, chunks: Iterable[str]) -> Iterator[Fragment]:
    """Yield the prose in a stream of markup. The result does not depend on where it is cut."""
    stripper = _Stripper()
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
    def __init__(self) -> None:
        self.unclosed = ""  # What has opened the part that is being skipped.
        self._end: re.Pattern[str] | None = None  # What ends that part, or a CDATA section.
        self._offset = self._position = 0
        self._is_xml: bool | None = None  # Settled by the first thing in the input.
        self._in_doctype = False
        self._last = "\n"  # The last character of prose.
        self._line_has_text = False
        self._after_line_break = self._after_end_tag = self._parts_words = False

    def unread(self, text: str) -> str:
        rest = text[self._position :]
        self._offset, self._position = self._offset + self._position, 0
        return rest

    def read(self, text: str, stop: int) -> Iterator[Fragment]:
        """Read all that starts before `stop`. The text after it is only for looking ahead."""
        while (start := self._position) < stop:
            if self._end:
                prose = self._until_end(text, stop, self._end)
            elif text[start] in "<&]" and (found := self._markup(text)) is not None:
                prose = found
            else:
                limit = min(stop, start + _LONGEST_FRAGMENT)
                special = _SPECIAL.search(text, start + 1, limit)
                self._position = special.start() if special else limit
                prose = text[start : self._position]
            if prose:
                start += self._offset
                if self._parts_words and self._last.isalnum() and prose[0].isalnum():
                    yield " ", start, start
                self._note(prose)
                yield prose, start, self._offset + self._position

    def _note(self, prose: str) -> None:
        self._last, self._parts_words = prose[-1], False
        line_start = max(prose.rfind("\n"), prose.rfind("\r")) + 1
        has_text = bool(prose[line_start:].strip())
        self._line_has_text = has_text or (self._line_has_text and not line_start)
        if not prose.isspace():
            self._after_line_break = self._after_end_tag = False
            self._is_xml = bool(self._is_xml)

    def _until_end(self, text: str, stop: int, pattern: re.Pattern[str]) -> str:
        start = self._position
        limit = min(stop, start + _LONGEST_FRAGMENT)
        end = pattern.search(text, start, limit + _LONGEST_END)
        if end and end.start() == start:
            self._position, self._end, self.unclosed = end.end(), None, ""
            return ""
        self._position = end.start() if end else limit
        return "" if self.unclosed else text[start : self._position]

    def _markup(self, text: str) -> str | None:
        """Pass over the markup here and return the prose that it stands for, if it is markup."""
        start = self._position
        limit = start + MAX_RECORD_LENGTH
        if reference := _REFERENCE.match(text, start):
            if reference["name"] and reference["name"] + ";" not in html.entities.html5:
                return None
            self._position = reference.end()
            return html.unescape(reference[0]).replace("\xad", "")  # A soft hyphen is not shown.
        if (tag := _TAG.match(text, start, limit)) and self._is_tag(tag):
            self._position = tag.end()
            return self._space_for(tag)
        if text.startswith("<!--", start):
            self._position, self._end, self.unclosed = start + 2, _COMMENT_END, "<!--"
        elif text.startswith("<![CDATA[", start):
            self._position, self._end = start + len("<![CDATA["), _CDATA_END
        elif (text[start] == "<" or self._in_doctype) and (
            declaration := _DECLARATION.match(text, start, limit)
        ):
            self._position = declaration.end()
            if text[start] == "]" or declaration[0].endswith("["):
                self._in_doctype = text[start] == "<"
        else:
            return None
        return ""

    def _is_tag(self, tag: re.Match[str]) -> bool:
        """Outside XML, the brackets of List<String> belong to the prose."""
        name = tag["name"].lower()
        is_known = name in _KNOWN or name in _NOT_PROSE
        if self._is_xml is None:
            self._is_xml = not is_known or name == "text"
        is_bare = not (tag["closes"] or tag["is_empty"] or "=" in tag["attributes"])
        return self._is_xml or is_known or not (is_bare and self._last.isalnum())

    def _space_for(self, tag: re.Match[str]) -> str:
        name, space = tag["name"].lower(), tag["space"]
        if name in _NOT_PROSE and not (tag["closes"] or tag["is_empty"]):
            self._end, self.unclosed = _NOT_PROSE[name], f"<{tag['name']}>"
            return " "
        if name in _BLOCKS or _BLANK_LINE.search(space):
            return "\n\n"
        if name in _LINE_BREAKS:
            if re.search(r"""\bbreak=["']no""", tag["attributes"]):  # TEI's, inside a word.
                return ""
            is_second, self._after_line_break = self._after_line_break, name == "br"
            return "\n\n" if is_second and name == "br" else "\n" if self._line_has_text else " "
        if name not in _INLINE:
            self._parts_words = True
        if name not in _KNOWN and name not in ("w", "pc") and not tag["is_empty"]:
            # Elements with no prose between them are fields, and not parts of one sentence.
            if self._after_end_tag and not tag["closes"]:
                return "\n\n"
            self._after_end_tag = bool(tag["closes"])
        # A line that holds only tags is not a blank line.
        ends_line = self._line_has_text and ("\n" in space or "\r" in space)
        return "\n" if ends_line else " " if space else ""
