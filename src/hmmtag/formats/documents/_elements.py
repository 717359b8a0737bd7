"""What the elements of HTML and TEI do to the prose around them, and which of them hide it."""

import re
from typing import NamedTuple


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# The elements that may stand inside a word, and those that end a sentence.
_INLINE = _names(
    "a abbr acronym b bdi bdo big cite code data del dfn em font i ins kbd mark nobr q rb ruby "
    "samp small span strike strong sub sup time tt u var wbr "
    "add am c choice corr damage emph ex expan g hi orig pb reg seg sic subst supplied unclear"
)
_PARAGRAPHS = _names("p li dd dt td th h1 h2 h3 h4 h5 h6")
_BLOCKS = _PARAGRAPHS | _names(
    "address article aside blockquote body button caption center details dialog div dl "
    "fieldset figcaption figure footer form head header hr html legend main "
    "nav noscript ol option pre section select summary table tbody textarea tfoot thead "
    "title tr ul "
    "ab cell item lg note row sp speaker stage text"
)
_LINE_BREAKS = _names("br lb l")
# These part words, but go on with the sentence even where one follows another.
_PHRASES = _names(
    "w pc forename surname namelink genname rolename addname persname placename orgname geogname"
)
CODE = _names("script style")
KNOWN = _INLINE | _BLOCKS | _LINE_BREAKS | CODE | _names("img input link meta s template")

# TEI gives the reading of the source, and beside it the editor's.
_CORRECTION_OF = {"sic": "corr", "abbr": "expan", "am": "ex", "orig": "reg", "del": "add"}
_NEXT_ELEMENT = re.compile(r"[^<]{0,999}+</\w{1,9}>\s{0,99}+<(\w{1,9})")
_XHTML = re.compile(r"""xmlns=["']http://www\.w3\.org/(?:1999/xhtml|2000/svg)""")
_PAGE_OR_NOTE_NUMBER = re.compile(r"""(?:epub:type=["']|role=["']doc-)(?:pagebreak|noteref)""")
_PAGE_MARGINS = (' title="header"', ' title="footer"')  # As LibreOffice saves them.
_AFTER_LINE_END = re.compile(r"(?<=\n)\s+")


class Tag(NamedTuple):
    name: str  # In lower case.
    attributes: str
    closes: bool
    is_empty: bool
    space: str  # What follows it.


class _Extent:
    """Follows one element to its end tag, past any others of its name."""

    def __init__(self) -> None:
        self.name, self.depth = "", 0

    def begin(self, tag: Tag) -> None:
        self.name, self.depth = tag.name, 1

    def follow(self, tag: Tag) -> None:
        if self.depth and tag.name == self.name and not tag.is_empty:
            self.depth += -1 if tag.closes else 1


class Flow:
    """Is told of each tag and each piece of text in turn, and gives the prose for it."""

    def __init__(self, is_chapter: bool) -> None:
        self.is_xml = False
        self.is_page = False
        self.hidden = _Extent()
        self.last = "\n"  # The last character of prose.
        self._is_chapter = is_chapter
        self._html, self._choice, self._correction, self._pre = (_Extent() for _ in range(4))
        self._is_tei = self._in_paragraph = self._line_has_text = False
        self._after_line_break = self._parts_words = False
        self._just_closed = ""  # The element that has ended since the last word.

    @property
    def is_html(self) -> bool:
        return not self.is_xml or self._html.depth > 0

    def text(self, text: str) -> str:
        """As many characters as are given, or none. In a paragraph, a blank line is a space."""
        if self.hidden.depth:
            return ""
        if self._flows and ("\n" in text or "\r" in text):
            before = "" if self._line_has_text else "\n"
            lines = before + text.replace("\r", "\n")
            return _AFTER_LINE_END.sub(lambda run: " " * len(run[0]), lines)[len(before) :]
        return text

    def needs_space_before(self, prose: str) -> bool:
        ends_word = self.last.isalnum() or self.last in ".!?;"
        return self._parts_words and ends_word and prose[0].isalnum()

    def note(self, prose: str) -> None:
        """Call this with all the prose that is given out."""
        self.last, self._parts_words = prose[-1], False
        line_start = max(prose.rfind("\n"), prose.rfind("\r")) + 1
        has_text = bool(prose[line_start:].strip())
        self._line_has_text = has_text or (self._line_has_text and not line_start)
        if not prose.isspace():
            self._after_line_break, self._just_closed = False, ""

    def tag(self, tag: Tag, source: str, end: int) -> str:
        """The space that stands for a tag, which ends at `end` in the `source`."""
        if self.hidden.depth:
            self.hidden.follow(tag)
            return "" if self.hidden.depth else self._space(tag.space)
        for extent in (self._html, self._choice, self._correction, self._pre):
            extent.follow(tag)
        if not (tag.closes or tag.is_empty):
            if self._hides(tag, source, end):
                self.hidden.begin(tag)
                return ""
            self._open(tag)
        space = self._space_for(tag)
        if tag.closes and (tag.name not in _INLINE or tag.name == "add"):
            self._just_closed = tag.name
        return space

    @property
    def _flows(self) -> bool:
        return (self._in_paragraph or self.is_page or self._html.depth > 0) and not self._pre.depth

    def _hides(self, tag: Tag, source: str, end: int) -> bool:
        name = tag.name
        if correction := _CORRECTION_OF.get(name):
            following = _NEXT_ELEMENT.match(source, end)
            return (
                (self._choice.depth > 0 and not self._correction.depth)
                or (name == "del" and (self._is_tei or self._just_closed == correction))
                or (following is not None and following[1] == correction)
            )
        if self._is_chapter and (name == "head" or _PAGE_OR_NOTE_NUMBER.search(tag.attributes)):
            return True
        if name == "div" and tag.attributes in _PAGE_MARGINS:
            return True
        return name == "teiheader" or (name == "template" and self.is_html)

    def _open(self, tag: Tag) -> None:
        name = tag.name
        if name in ("choice", "subst"):
            self._choice.begin(tag)
            self._correction.depth = 0
        elif name in _CORRECTION_OF.values() and not self._correction.depth:
            self._correction.begin(tag)
        elif name in ("pre", "textarea") and not self._pre.depth:
            self._pre.begin(tag)
        elif name in ("tei", "tei.2"):
            self._is_tei = True
        elif self.is_xml and not self.is_html and (name == "html" or _XHTML.search(tag.attributes)):
            self._html.begin(tag)

    def _space_for(self, tag: Tag) -> str:
        name = tag.name
        if name in _BLOCKS:
            if name in _PARAGRAPHS or tag.closes:
                self._in_paragraph = not (tag.closes or tag.is_empty)
            return "\n\n"
        if name in _LINE_BREAKS and not self._has_blank_line(tag.space):
            if re.search(r"""\bbreak=["']no""", tag.attributes):  # TEI's, inside a word.
                return ""
            is_second, self._after_line_break = self._after_line_break, name == "br"
            return "\n\n" if is_second and name == "br" else self._space("\n")
        if name not in _INLINE and not (name == "s" and self.is_html):
            self._parts_words = True
        if self._just_closed and not (tag.closes or tag.is_empty) and self._starts_field(name):
            return "\n\n"
        return self._space(tag.space)

    def _starts_field(self, name: str) -> bool:
        """Elements with no prose between them are fields, and not parts of one sentence."""
        before = self._just_closed
        if name == "s":  # A sentence in a corpus, but text that is struck out in a page.
            return before == "s" and not self.is_page
        if self._in_paragraph or name in ("w", "pc") or {before, name} <= _PHRASES:
            return False
        return not (self.is_html and (name in KNOWN or before in KNOWN)) and not (
            name in _INLINE or name in _LINE_BREAKS or before in _LINE_BREAKS or before == "add"
        )

    def _has_blank_line(self, space: str) -> bool:
        return not self._flows and max(space.count("\n"), space.count("\r")) > 1

    def _space(self, space: str) -> str:
        if self._has_blank_line(space):
            return "\n\n"
        # A line that holds only tags is not a blank line.
        ends_line = self._line_has_text and ("\n" in space or "\r" in space)
        return "\n" if ends_line else " " if space else ""
