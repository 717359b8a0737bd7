"""From a binary document to the reader for its kind, which its content decides."""

import functools
import itertools
import re
from collections.abc import Iterator
from typing import BinaryIO

from hmmtag.errors import HmmtagError, warn
from hmmtag.formats.documents._archives import Archive, damaged, locked
from hmmtag.formats.documents._epub import CONTAINER, epub_texts
from hmmtag.formats.documents._office import open_document_texts, word_texts
from hmmtag.formats.streams import OLE, PDF, ByteStream, plain_suffix

_CHUNK_SIZE = 1 << 16
_SPACE = re.compile(r"\s{2,}")


def document_texts(source: ByteStream) -> Iterator[str]:
    """Yield the prose of a Word, OpenDocument, EPUB or PDF file. A blank line ends a paragraph."""
    head = source.peek(len(PDF))
    with source.seekable() as file:
        if head.startswith(OLE):
            raise _refusal_of_old_file(source.name, file)
        if head.startswith(PDF):
            from hmmtag.formats.documents._pdf import pdf_texts

            texts = pdf_texts(source.name, file)
        else:
            texts = _zipped_texts(Archive(source.name, file))
        has_text = False
        for chunk in _evenly_spaced(texts):
            source.tell_listener(file.tell())
            has_text = True
            yield chunk
    if not has_text:
        warn(f"{source.name}: this document has no text. If it is made of pictures, use OCR.")


def _evenly_spaced(texts: Iterator[str]) -> Iterator[str]:
    """With just one blank line between paragraphs, offsets are the same for each kind of file."""
    held: list[str] = []
    size, is_first = 0, True
    for text in itertools.chain(texts, [None]):
        held.append(text or "")
        size += len(held[-1])
        if size >= _CHUNK_SIZE or text is None:
            chunk = _SPACE.sub(
                lambda space: "\n" * min(2, space[0].count("\n")) or " ", "".join(held)
            )
            prose = chunk.rstrip()
            held, size = [chunk[len(prose) :]], 0
            if prose:
                yield prose.lstrip() if is_first else prose
                is_first = False


def _zipped_texts(archive: Archive) -> Iterator[str]:
    if CONTAINER in archive:
        return epub_texts(archive)
    kind = next(archive.chunks("mimetype"), b"") if "mimetype" in archive else b""
    if b"opendocument.text" in kind:
        if "encrypted-package" in archive:
            raise locked(archive.name)
        return open_document_texts(archive)
    links = archive.elements("_rels/.rels", "Relationship") if "_rels/.rels" in archive else []
    mains = [link.get("Target", "") for link in links if link.get("Type", "").endswith("Document")]
    for main in (*mains, "word/document.xml"):
        if main.lstrip("/").startswith("word/") and main in archive:
            return word_texts(archive, main)
    if "header.npy" in archive:
        raise HmmtagError(
            f"{archive.name}: this is a model, and not text. To use it, name it with -m."
        )
    if plain_suffix(archive.name) in (".docx", ".odt", ".epub"):
        raise damaged(archive.name, "its main part is missing")
    raise HmmtagError(
        f"{archive.name}: this zip file is no Word, OpenDocument or EPUB text. Unpack an archive, "
        "save slides as PDF, and give a workbook its own extension, such as .xlsx."
    )


def _refusal_of_old_file(name: str, file: BinaryIO) -> HmmtagError:
    """Office's old container also wraps a new file that has a password."""
    # The names of its streams never cross the end of a sector.
    for sectors in iter(functools.partial(file.read, _CHUNK_SIZE), b""):
        if "EncryptedPackage".encode("utf-16-le") in sectors:
            return locked(name)
    return HmmtagError(
        f"{name}: this is a binary file of an old Word or Office, such as a .doc. Save it as .docx."
    )
