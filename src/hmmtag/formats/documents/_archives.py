"""The zip files that Word, OpenDocument and EPUB are, and the XML in them, within limits."""

import zipfile
import zlib
from collections.abc import Iterator
from typing import BinaryIO, Protocol, TypeAlias
from xml.parsers import expat

from hmmtag.errors import HmmtagError
from hmmtag.tokens.limits import MAX_NESTING, MAX_RECORD_LENGTH, MAX_UNPACKED_SIZE

Attributes: TypeAlias = dict[str, str]

# What zipfile raises for a damaged archive.
_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)
_CHUNK_SIZE = 1 << 18


class Handler(Protocol):
    """An element's name has its namespace and a space before it, if it is in one."""

    def start(self, name: str, attributes: Attributes) -> None: ...
    def end(self, name: str) -> None: ...
    def text(self, text: str) -> None: ...


def damaged(name: str, reason: object) -> HmmtagError:
    detail = " ".join(str(reason).split())[:100].rstrip(".")
    return HmmtagError(
        f"{name}: this file is damaged ({detail}). Get another copy, or save it anew."
    )


def locked(name: str) -> HmmtagError:
    return HmmtagError(f"{name}: this file is locked by a password or DRM. Save a copy without it.")


def local(name: str) -> str:
    """The name of an element or an attribute without its namespace."""
    return name.rpartition(" ")[2]


class Archive:
    def __init__(self, name: str, file: BinaryIO) -> None:
        self.name = name
        try:
            self._zip = zipfile.ZipFile(file)
        except _FAULTS as error:
            raise damaged(name, error) from None
        # Some programs disagree with themselves about capitals and slashes.
        self._parts = {_folded(part.filename): part for part in self._zip.infolist()}
        self._unpacked = 0

    def __contains__(self, path: str) -> bool:
        return _folded(path) in self._parts

    def reserve(self, *paths: str) -> None:
        """Count these parts against the limit, before any work is done on them."""
        self._unpacked += sum(self._part(path).file_size for path in paths)
        if self._unpacked > MAX_UNPACKED_SIZE:
            raise HmmtagError(
                f"{self.name}: the text and markup in this file unpack to more than "
                f"{MAX_UNPACKED_SIZE:,} bytes, which is the limit. Split it, or save it as text."
            )

    def chunks(self, path: str) -> Iterator[bytes]:
        part = self._part(path)
        if part.flag_bits & 1:
            raise locked(self.name)
        # zipfile stops at a part's stated size, but unpacks the other methods without bound.
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise damaged(self.name, "it is packed in an unknown way")
        try:
            with self._zip.open(part) as stream:
                while chunk := stream.read(_CHUNK_SIZE):
                    yield chunk
        except _FAULTS as error:
            raise damaged(self.name, error) from None

    def parse(self, path: str, handler: Handler) -> Iterator[None]:
        """Tell the handler of a part's XML, with a pause after each chunk."""
        depth = 0

        def start(name: str, attributes: Attributes) -> None:
            nonlocal depth
            depth += 1
            if depth > MAX_NESTING:
                raise HmmtagError(
                    f"{self.name}: its elements are nested more than {MAX_NESTING:,} deep, which "
                    "is the limit. Save it as text."
                )
            handler.start(name, attributes)

        def end(name: str) -> None:
            nonlocal depth
            depth -= 1
            handler.end(name)

        def declare_entity(*_: object) -> None:
            raise damaged(self.name, f"{path} declares an entity, and those are not expanded")

        parser = expat.ParserCreate(namespace_separator=" ")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.EntityDeclHandler = handler.text, declare_entity
        size = 0
        try:
            for chunk in self.chunks(path):
                parser.Parse(chunk)
                size += len(chunk)
                # expat holds an unfinished tag, and reads it again with each chunk.
                if size - parser.CurrentByteIndex > 2 * MAX_RECORD_LENGTH:
                    raise damaged(self.name, f"{path} has a tag with no end")
                yield
            parser.Parse(b"", True)
        except (expat.ExpatError, LookupError, ValueError) as error:  # The last two: encodings.
            raise damaged(self.name, f"{path}: {error}") from None
        yield

    def elements(self, path: str, *names: str) -> list[Attributes]:
        """The attributes of the elements of these names, for a part that only lists things."""
        self.reserve(path)
        listing = _Listing(names)
        for _ in self.parse(path, listing):
            pass
        return listing.found

    def _part(self, path: str) -> zipfile.ZipInfo:
        if path not in self:
            raise damaged(self.name, f"it lacks its part {path}")
        return self._parts[_folded(path)]


def _folded(path: str) -> str:
    return path.replace("\\", "/").lstrip("/").lower()


class _Listing:
    def __init__(self, names: tuple[str, ...]) -> None:
        self.found: list[Attributes] = []
        self._names = names

    def start(self, name: str, attributes: Attributes) -> None:
        if local(name) in self._names:
            self.found.append({local(key): value for key, value in attributes.items()})

    def end(self, name: str) -> None:
        pass

    def text(self, text: str) -> None:
        pass
