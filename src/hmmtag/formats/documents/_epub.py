"""The prose of an EPUB book: its chapters, in the order of its spine."""

import io
import posixpath
from collections.abc import Iterator
from urllib.parse import unquote

from hmmtag.formats.documents._archives import Archive, damaged, locked
from hmmtag.formats.documents._stripping import strip_markup
from hmmtag.formats.streams import ByteStream, decode

CONTAINER = "META-INF/container.xml"
_ENCRYPTION = "META-INF/encryption.xml"


def epub_texts(archive: Archive) -> Iterator[str]:
    chapters = _chapters(archive)
    # Books that are free to read list their fonts there too.
    ciphers = archive.elements(_ENCRYPTION, "CipherReference") if _ENCRYPTION in archive else []
    if {unquote(cipher.get("URI", "")) for cipher in ciphers} & set(chapters):
        raise locked(archive.name)
    archive.reserve(*chapters)
    for path in chapters:
        name = f"{archive.name}/{path if path.isprintable() else ascii(path)}"
        source = ByteStream(name, _Chapter(archive.chunks(path)), is_listened_to=False)
        for text, _, _ in strip_markup(name, decode(source, None), is_chapter=True):
            yield text
        yield "\n\n"


def _chapters(archive: Archive) -> list[str]:
    roots = archive.elements(CONTAINER, "rootfile")
    package = roots[0].get("full-path", "") if roots else ""
    entries = archive.elements(package, "item", "itemref")
    items = {entry["id"]: entry for entry in entries if "id" in entry and "href" in entry}
    spine = [entry["idref"] for entry in entries if "idref" in entry]
    if not spine or not items.keys() >= set(spine):
        raise damaged(archive.name, "its list of chapters is incomplete")
    paths = (
        posixpath.join(posixpath.dirname(package), unquote(item["href"].partition("#")[0]))
        for item in map(items.__getitem__, spine)
        if "nav" not in item.get("properties", "").split()  # The table of contents.
        and not item.get("media-type", "").startswith("image/")
    )
    return list(dict.fromkeys(map(posixpath.normpath, paths)))


class _Chapter(io.BufferedIOBase):
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks

    def read1(self, size: int = -1) -> bytes:
        return next(self._chunks, b"")
