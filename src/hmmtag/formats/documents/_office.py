"""The prose of Word and OpenDocument files.

A text box follows the paragraph that it is anchored in, and the notes follow all else.
"""

import functools
import posixpath
import re
from collections.abc import Iterator
from typing import ClassVar

from hmmtag.errors import warn
from hmmtag.formats.documents._archives import Archive, Attributes, local, locked

_PREFIXES = {
    "http://schemas.openxmlformats.org/wordprocessingml/2006/main": "w",
    "http://purl.oclc.org/ooxml/wordprocessingml/main": "w",
    "http://schemas.openxmlformats.org/markup-compatibility/2006": "mc",
    "urn:oasis:names:tc:opendocument:xmlns:text:1.0": "text",
    "urn:oasis:names:tc:opendocument:xmlns:office:1.0": "office",
    "urn:oasis:names:tc:opendocument:xmlns:svg-compatible:1.0": "svg",
}
_SPACES = re.compile(r"[ \t\r\n]+")


@functools.lru_cache(maxsize=1024)
def _prefixed(name: str) -> str:
    """With the usual prefix, whichever one the file has chosen."""
    return f"{_PREFIXES.get(name.rpartition(' ')[0], '')}:{local(name)}"


def word_texts(archive: Archive, main: str) -> Iterator[str]:
    folder, file = posixpath.split(main)
    links = posixpath.join(folder, "_rels", file + ".rels")
    notes = [
        posixpath.normpath(posixpath.join(folder, link.get("Target", "")))
        for kind in ("/footnotes", "/endnotes")
        for link in (archive.elements(links, "Relationship") if links in archive else ())
        if link.get("Type", "").endswith(kind)
    ]
    archive.reserve(main, *notes)
    for path in (main, *notes):
        yield from _WordParagraphs(archive).read(path)


def open_document_texts(archive: Archive) -> Iterator[str]:
    manifest = "META-INF/manifest.xml"
    if manifest in archive and archive.elements(manifest, "encryption-data"):
        raise locked(archive.name)
    archive.reserve("content.xml")
    return _OpenDocumentParagraphs(archive).read("content.xml")


class _Paragraphs:
    """Gathers the text of paragraphs, which may lie within each other."""

    paragraphs: tuple[str, ...]
    left_out: tuple[str, ...]
    characters: ClassVar[dict[str, str]]  # The elements that stand for one.
    note = ""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._ready: list[str] = []
        self._notes: list[str] = []
        self._inner: list[list[str]] = []  # Each open paragraph but the outermost.
        self._asides: list[str] = []
        self._open = self._open_notes = self._depth_left_out = 0

    def read(self, path: str) -> Iterator[str]:
        for _ in self._archive.parse(path, self):
            yield "".join(self._ready)
            self._ready.clear()
        yield from self._notes

    def start(self, name: str, attributes: Attributes) -> None:
        name = _prefixed(name)
        if self._depth_left_out:
            self._depth_left_out += 1
        elif name in self.paragraphs:
            if self._open:
                self._inner.append([])
            self._open += 1
        elif name in self.characters:
            self._add(self.characters[name])
        else:
            self._depth_left_out = int(name in self.left_out)
            self._open_notes += name == self.note
            self._started(name, attributes)

    def end(self, name: str) -> None:
        name = _prefixed(name)
        if self._depth_left_out:
            self._depth_left_out -= 1
        elif name in self.paragraphs:
            self._end_paragraph()
        else:
            self._open_notes -= name == self.note
            self._ended(name)

    def text(self, text: str) -> None:
        if not self._depth_left_out:
            self._add(_SPACES.sub(" ", text))

    def _started(self, name: str, attributes: Attributes) -> None:
        pass

    def _ended(self, name: str) -> None:
        pass

    def _add(self, text: str) -> None:
        if self._open:
            (self._inner[-1] if self._inner else self._ready).append(text)

    def _end_paragraph(self, ending: str = "\n\n") -> None:
        self._add(ending)
        self._open -= 1
        if self._open:
            (self._notes if self._open_notes else self._asides).append("".join(self._inner.pop()))
        elif ending:
            self._ready += self._asides
            self._asides = []


class _OpenDocumentParagraphs(_Paragraphs):
    paragraphs = ("text:p", "text:h")
    left_out = (
        *("text:tracked-changes", "text:note-citation", "text:ruby-text", "text:number"),
        *("text:script", "text:hidden-text", "office:annotation", "office:binary-data"),
        *("svg:title", "svg:desc"),
    )
    characters: ClassVar = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
    note = "text:note"


class _WordParagraphs(_Paragraphs):
    paragraphs = ("w:p",)
    # mc:Fallback repeats a text box for older programs, and the changes hold earlier formatting.
    left_out = (
        "w:del",
        "w:moveFrom",
        "w:rt",
        "w:tabs",
        "mc:Fallback",
        "w:rPrChange",
        "w:pPrChange",
    )
    characters: ClassVar = {
        **{"w:tab": "\t", "w:ptab": "\t", "w:br": "\n", "w:cr": "\n"},
        **{"w:noBreakHyphen": "-", "w:sym": " "},
    }

    def __init__(self, archive: Archive) -> None:
        super().__init__(archive)
        self._in_text = self._in_properties = self._is_hidden = self._runs_on = False
        self._fields: list[bool] = []  # For each open field, whether its code is still going on.

    def text(self, text: str) -> None:
        if self._in_text and not (self._is_hidden or any(self._fields)):
            super().text(text)

    def _started(self, name: str, attributes: Attributes) -> None:
        if name == "w:t":
            self._in_text = True
        elif name == "w:r":
            self._is_hidden = False
        elif name == "w:pPr":
            self._in_properties = True
        elif name == "w:del" and self._in_properties:  # The end of the paragraph is deleted.
            self._runs_on = True
        elif name == "w:vanish":
            self._is_hidden = not {"0", "false", "off"} & set(attributes.values())
        elif name == "w:fldChar":
            kinds = attributes.values()
            if "begin" not in kinds and self._fields:
                self._fields.pop()
            if "end" not in kinds:
                self._fields.append("begin" in kinds)
        elif name == "w:altChunk":
            warn(
                f"{self._archive.name}: another document is embedded in this one, and is not read. "
                "Open the file in Word and save it, to make that part of its text."
            )

    def _ended(self, name: str) -> None:
        self._in_text = False
        if name == "w:pPr":
            self._in_properties = False

    def _end_paragraph(self, ending: str = "\n\n") -> None:
        super()._end_paragraph("" if self._runs_on else ending)
        # A field that was never closed must not hide the rest.
        self._runs_on, self._fields = False, []
