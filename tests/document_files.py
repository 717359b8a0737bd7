"""Small writers of the kinds of documents that hmmtag reads, for the tests and the fuzzer."""

import io
import textwrap
import zipfile
from xml.sax.saxutils import escape

WORD = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)
OPEN_DOCUMENT = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "text", "table")
)


def zipped(parts):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def links(kind, target):
    return f'<Relationships><Relationship Type="x/{kind}" Target="{target}"/></Relationships>'


def docx(body, notes="", prolog=""):
    document = f"{prolog}<w:document {WORD}><w:body>{body}</w:body></w:document>"
    return zipped(
        {
            "_rels/.rels": links("officeDocument", "/word/document2.xml"),
            "word/document2.xml": document,
            "word/_rels/document2.xml.rels": links("footnotes", "footnotes.xml"),
            "word/footnotes.xml": f"<w:footnotes {WORD}>{notes}</w:footnotes>",
        }
    )


def odt(body, **others):
    content = f"<office:document-content {OPEN_DOCUMENT}>{body}</office:document-content>"
    kind = "application/vnd.oasis.opendocument.text"
    return zipped({"mimetype": kind, "content.xml": content, **others})


def epub(*chapters, **others):
    numbers = range(len(chapters))
    items = "".join(f'<item id="c{n}" href="text/part%20{n}.xhtml"/>' for n in reversed(numbers))
    spine = "".join(f'<itemref idref="c{n}"/>' for n in numbers)
    page = '<?xml version="1.0"?><html><head><title>Untitled</title></head><body>{}</body></html>'
    return zipped(
        {
            "mimetype": "application/epub+zip",
            "META-INF/container.xml": '<container><rootfile full-path="book/a.opf"/></container>',
            "book/a.opf": f"<package><manifest>{items}</manifest><spine>{spine}</spine></package>",
            **{f"book/text/part {n}.xhtml": page.format(chapters[n]) for n in reversed(numbers)},
            **others,
        }
    )


def pdf(pages, trailer=b""):
    """A page is a list of (left, bottom, size, text). A letter is 0.6 of the size wide."""
    kids = b" ".join(b"%d 0 R" % (4 + 2 * n) for n in range(len(pages)))
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count %d/Kids[%s]/MediaBox[0 0 600 800]>>" % (len(pages), kids),
        b"<</Type/Font/Subtype/Type1/BaseFont/Courier/Encoding/WinAnsiEncoding>>",
    ]
    for lines in pages:
        drawing = b"\n".join(
            b"BT /F %d Tf %d %d Td <%s> Tj ET"
            % (size, x, y, text.encode("cp1252", "replace").hex().encode())
            for x, y, size, text in lines
        )
        page = b"<</Type/Page/Parent 2 0 R/Resources<</Font<</F 3 0 R>>>>/Contents %d 0 R>>"
        objects.append(page % (len(objects) + 2))
        objects.append(b"<</Length %d>>stream\n%s\nendstream" % (len(drawing), drawing))
    content, places = bytearray(b"%PDF-1.4\n"), []
    for number, each in enumerate(objects, 1):
        places.append(b"%010d 00000 n \n" % len(content))
        content += b"%d 0 obj\n%s\nendobj\n" % (number, each)
    table = b"xref\n0 %d\n0000000000 65535 f \n%s" % (len(places) + 1, b"".join(places))
    end = b"trailer\n<</Size %d/Root 1 0 R%s>>\nstartxref\n%d\n%%%%EOF\n"
    return bytes(content) + table + end % (len(places) + 1, trailer, len(content))


def printed(paragraphs, width=60, height=50):
    """The pages of a book, with a running head and page numbers."""
    lines = [
        line
        for paragraph in paragraphs
        for line in [*textwrap.wrap(paragraph, width, break_on_hyphens=False), ""]
    ]
    return [
        [
            (60, 760, 10, "A Running Head" if len(lines) > height else ""),
            *((60, 720 - 12 * n, 10, line) for n, line in enumerate(lines[at : at + height])),
            (290, 40, 10, str(at // height + 1)),
        ]
        for at in range(0, len(lines), height)
    ]


def run(text):
    return f"<w:r><w:t>{escape(text)}</w:t></w:r>"


def tagged_as(name, paragraphs):
    return "".join(f"<{name}>{escape(each)}</{name}>" for each in paragraphs)


# For each extension, from paragraphs to a file.
WRITERS = {
    "txt": lambda paragraphs: "\n\n".join(paragraphs).encode(),
    "md": lambda paragraphs: "\n\n".join(f"> {each}" for each in paragraphs).encode(),
    "html": lambda paragraphs: f"<html>{tagged_as('p', paragraphs)}</html>".encode(),
    "docx": lambda paragraphs: docx("".join(f"<w:p>{run(each)}</w:p>" for each in paragraphs)),
    "odt": lambda paragraphs: odt(tagged_as("text:p", paragraphs)),
    "epub": lambda paragraphs: epub(
        *(tagged_as("p", paragraphs[at : at + 200]) for at in range(0, len(paragraphs), 200))
    ),
    "pdf": lambda paragraphs: pdf(printed(paragraphs)),
}
