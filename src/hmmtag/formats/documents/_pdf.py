"""The lines of a PDF and their places, from PDFium. `_pages` makes paragraphs of them."""

import contextlib
import ctypes
import itertools
import re
import unicodedata
from collections.abc import Iterator
from types import ModuleType
from typing import Any, BinaryIO

from hmmtag.errors import HmmtagError, import_extra, number_of, warn
from hmmtag.formats.documents._archives import damaged, locked
from hmmtag.formats.documents._pages import Line, paragraphs

# PDFium writes one of these for a hyphen at the end of a line, and leaves out the line end.
_HYPHENS = "\x02\ufffe"
_WORD = re.compile(rf"[^\s{_HYPHENS}]++[{_HYPHENS}]?")
_SPELLING = {**dict.fromkeys(range(32)), **dict.fromkeys(map(ord, _HYPHENS), "-")}
_NOTE_NUMBER = re.compile(r"(?:(?<=[^\W\d]{3})|(?<=[.,;:!?)”’»]))\d{1,3}\Z")
# Old TeX prints an accent, and then its letter in the same place.
_ACCENTS = {mark: unicodedata.normalize("NFKD", mark)[1] for mark in "´˜¯˘˙¨˚˝¸"}
_ACCENTS |= {"`": "\u0300", "ˆ": "\u0302", "ˇ": "\u030c"}
_ACCENTED = re.compile(f"[{''.join(_ACCENTS)}][A-Za-zı]")
_BULLET = re.compile("[•◦▪■●○‣⁃\uf000-\uf8ff]")  # The last are those of symbol fonts.
_WIDE_GAP = 1.2  # In heights of the line. It parts two cells.
_BOLD_FONT = re.compile(rb"bold|black|-medi|cmbx", re.IGNORECASE)  # PDFium's weights are guesses.


def pdf_texts(name: str, file: BinaryIO) -> Iterator[str]:
    try:
        pdfium = import_extra("pypdfium2", "pdf")
    except HmmtagError as error:
        raise type(error)(f"{name}: {error}") from None
    try:
        with contextlib.closing(pdfium.PdfDocument(file)) as document:
            yield from paragraphs(_pages(name, document, pdfium.raw))
    except pdfium.PdfiumError as error:
        if "password" in str(error) or "security" in str(error):
            raise locked(name) from None
        raise damaged(name, "it starts as a PDF, but cannot be read as one") from None


def _pages(name: str, document: Any, raw: ModuleType) -> Iterator[list[Line]]:
    scans, has_text = 0, False
    for number in range(len(document)):
        with contextlib.closing(document[number]) as page:
            lines = _Page(page.get_textpage(), raw).lines()
            scans += not lines and any(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))
        has_text = has_text or bool(lines)
        yield lines
    if not has_text:
        raise HmmtagError(
            f"{name}: this PDF has no text, so it is probably scanned. "
            "Run it through OCR first, such as OCRmyPDF."
        )
    if scans > 2 or scans * 2 >= len(document):  # Fewer may well be the covers.
        warn(
            f"{name}: nothing is tagged on {number_of(scans, 'page')} with a picture and no text. "
            "If they are scanned, run the file through OCR first."
        )


class _Page:
    def __init__(self, page: Any, raw: ModuleType) -> None:
        self._page, self._raw, self._box = page, raw, raw.FS_RECTF()
        self._text: str = page.get_text_range()
        if len(self._text) != (count := page.count_chars()):  # Then its indexes would be wrong.
            codes = (raw.FPDFText_GetUnicode(page.raw, index) for index in range(count))
            self._text = "".join(chr(code if code < 0x110000 else 0xFFFD) for code in codes)

    def lines(self) -> list[Line]:
        """In the order in which they are drawn. Each cell of a row is a line of its own."""
        rows: list[list[Line]] = []
        for match in _WORD.finditer(self._text):
            word = self._word(match)
            if not (word.text and word.height > 0):
                continue
            if rows and word.is_level_with(rows[-1][-1]):
                rows[-1].append(word)
            else:
                rows.append([word])
        return list(map(self._joined, _cells(rows)))

    def _word(self, match: re.Match[str]) -> Line:
        box, text, start = self._box, match[0], match.start()
        self._raw.FPDFText_GetLooseCharBox(self._page.raw, start, box)
        left, right, bottom, height = box.left, box.right, box.bottom, box.top - box.bottom
        self._raw.FPDFText_GetLooseCharBox(self._page.raw, match.end() - 1, box)
        if box.bottom > bottom + 0.2 * height:
            text = _NOTE_NUMBER.sub("", text)
        if not text.isprintable():
            halves = text.translate(_SPELLING).encode("utf-16-le", "surrogatepass")
            text = halves.decode("utf-16-le", "replace")
        left, right = min(left, box.left), max(right, box.right)
        if "`" in text or not text.isascii():
            text = _ACCENTED.sub(lambda pair: self._accented(pair[0], start + pair.start()), text)
        return Line(text, left, right, bottom, height, start=start)

    def _accented(self, pair: str, index: int) -> str:
        self._raw.FPDFText_GetLooseCharBox(self._page.raw, index, self._box)
        middle = (self._box.left + self._box.right) / 2
        self._raw.FPDFText_GetLooseCharBox(self._page.raw, index + 1, self._box)
        letter = pair[1].replace("ı", "i") + _ACCENTS[pair[0]]
        return unicodedata.normalize("NFC", letter) if self._box.left < middle else pair

    def _joined(self, words: list[Line]) -> Line:
        first, last = words[0], words[-1]
        is_item = bool(_BULLET.fullmatch(first.text))
        weighted = [word for word in words for _ in range(len(word.text) // 8 + 1)]
        usual = sorted(weighted, key=lambda word: word.height)[len(weighted) // 2]
        return Line(
            " ".join(word.text for word in words[is_item:]),
            min(word.left for word in words),
            max(word.right for word in words),
            usual.bottom,
            usual.height,
            first_word_width=first.right - first.left,
            is_bold=self._is_bold(first) and self._is_bold(last),
            is_item=is_item,
        )

    def _is_bold(self, word: Line) -> bool:
        font = ctypes.create_string_buffer(200)
        self._raw.FPDFText_GetFontInfo(self._page.raw, word.start, font, len(font), None)
        return bool(_BOLD_FONT.search(font.value))


def _cells(rows: list[list[Line]]) -> Iterator[list[Line]]:
    gaps = [
        [max(b.left - a.right, a.left - b.right) / b.height for a, b in itertools.pairwise(row)]
        for row in rows
    ]
    for number, row in enumerate(rows):
        cuts = [
            at
            for at, gap in enumerate(gaps[number], 1)
            if gap > _WIDE_GAP and not (at == 1 and _BULLET.fullmatch(row[0].text))
        ]
        # A justified line has even gaps, and ends where the ordinary lines around it do.
        if cuts and max(gaps[number]) < 1.3 * min(gaps[number]):
            nearby = range(max(0, number - 3), min(len(rows), number + 4))
            ends = (rows[n][-1].right for n in nearby if 0 < max(gaps[n], default=0) <= _WIDE_GAP)
            if any(abs(end - row[-1].right) < 0.3 * row[-1].height for end in ends):
                cuts = []
        yield from (row[start:end] for start, end in itertools.pairwise([0, *cuts, len(row)]))
