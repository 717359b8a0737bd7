"""Bytes to text: the one layer that knows about encodings, binary files and line ends."""

import codecs
import contextlib
import itertools
import re
from collections.abc import Generator, Iterable, Iterator
from typing import AnyStr

from hmmtag.errors import HmmtagError, warn
from hmmtag.formats.streams._bytes import LONG_PAUSE, OLE, PDF, ZIP, ByteStream
from hmmtag.formats.streams._counting import count_ascii

BOM = "\ufeff"

# Guesses look at a fixed amount of input, so that they do not depend on how it arrives.
_SNIFF_SIZE = 4096
_GUESS_SIZE = 1 << 18
_RECENT_SIZE = 40

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # Before UTF-16, whose mark it starts with.
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DOCUMENTS = (
    (PDF, "a PDF"),
    (ZIP, "a Word, Excel or zip file"),
    (OLE, "a Word or Excel file"),
    (b"{\\rtf", "an RTF document"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
)
_MODEL = re.compile(rb"PK\x03\x04.{26}header\.npy", re.DOTALL)
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")


def look_ahead(source: ByteStream, chunks: Iterator[AnyStr], head: AnyStr, size: int) -> AnyStr:
    """Extend `head` to at least `size`, unless the input ends or waits after a whole line."""
    while len(head) < size and not (_ends_line(head) and source.is_quiet(LONG_PAUSE)):
        chunk = next(chunks, None)
        if chunk is None:
            break
        head += chunk
    return head


def _ends_line(head: str | bytes) -> bool:
    return head.endswith("\n") if isinstance(head, str) else head.endswith((b"\n", b"\n\0"))


def decode(source: ByteStream, encoding: str | None) -> Iterator[str]:
    """Yield the text of `source` with its line ends as written, less any byte-order mark."""
    at_start = True
    for text in _Decoder(source, encoding).texts():
        if at_start and text:
            text, at_start = text.removeprefix(BOM), False
        if text:
            yield text


def unify_line_ends(texts: Iterable[str]) -> Iterator[str]:
    """Turn CRLF and CR into LF, and end the last line. U+2028 and its kin are not line ends."""
    held = ""
    last = "\n"
    for text in texts:
        if held or "\r" in text:
            text = held + text
            whole = text.removesuffix("\r").removesuffix("\r")
            held, text = text[len(whole) :], with_line_feeds(whole)
        if text:
            last = text[-1]
            yield text
    if held or last != "\n":
        yield "\n" * max(1, len(held))


def whole_lines(texts: Iterable[str]) -> Iterator[str]:
    """Cut a stream anew, after line ends, which stay as they were written."""
    held: list[str] = []
    for text in texts:
        end = text.rfind("\n") + 1 or text.rstrip("\r").rfind("\r") + 1
        if end:
            yield "".join([*held, text[:end]])
            held = []
        held.append(text[end:])
    if rest := "".join(held):
        yield rest


def with_line_feeds(text: str) -> str:
    # CR CR LF is what Windows makes of CRLF written in text mode. It is one line end.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


class _Decoder:
    def __init__(self, source: ByteStream, encoding: str | None) -> None:
        self._source = source
        self._chunks = source.chunks()
        self._given = _codec_name(encoding) if encoding else None
        self._line_feeds = self._returns = 0
        self._all_ascii = True
        self._recent = ""  # Holds the start of the word in which UTF-8 fails.

    def texts(self) -> Iterator[str]:
        head = look_ahead(self._source, self._chunks, b"", _SNIFF_SIZE)
        declared = self._declared(head[:_SNIFF_SIZE])
        if not declared and head[:_SNIFF_SIZE].lstrip().startswith(b"<"):
            head, declared = self._declared_in_markup(head)
        encoding = declared or "utf-8"
        rest = yield from self._decode_until_fault(head, encoding)
        # Code pages agree with UTF-8 on ASCII, so until ASCII ends it is not too late to change.
        if rest and not declared and self._all_ascii:
            rest = look_ahead(self._source, self._chunks, rest, _GUESS_SIZE)
            encoding = self._guess(rest[:_GUESS_SIZE])
            rest = yield from self._decode_until_fault(rest, encoding)
        if rest:
            raise HmmtagError(
                f"{self._place()}: the byte 0x{rest[0]:02x} is not valid {encoding.upper()} here. "
                "Name the file's encoding with --encoding, or mend it if it mixes several."
            )

    def _decode_until_fault(self, head: bytes, encoding: str) -> Generator[str, None, bytes]:
        """Yield text, and return the bytes in hand from the first one that is not valid."""
        decoder = codecs.getincrementaldecoder(encoding)()
        for chunk in itertools.chain([head], self._chunks, [b""]):
            try:
                text = decoder.decode(chunk, final=not chunk)
            except UnicodeDecodeError as error:
                yield self._checked(error.object[: error.start].decode(encoding, "replace"))
                return error.object[error.start :]
            yield self._checked(text)
        return b""

    def _guess(self, sample: bytes) -> str:
        from hmmtag.formats.streams._code_pages import guess_code_page

        if _is_binary(sample.decode("latin-1")):
            raise self._binary()
        encoding, is_safe = guess_code_page(self._recent.encode() + sample)
        if not is_safe:
            raise HmmtagError(
                f"{self._place()}: this is not UTF-8, and the best guess, {encoding}, is not safe. "
                "Name the encoding with --encoding."
            )
        if encoding != "utf-8":
            warn(
                f"{self._place()}: this is not UTF-8, so it is read as {encoding}. "
                "If that is wrong, name the encoding with --encoding."
            )
        return encoding

    def _declared(self, head: bytes) -> str | None:
        """The encoding that the file's first bytes or the user settle, if any."""
        if _MODEL.match(head):
            raise HmmtagError(
                f"{self._source.name}: this is a model, and not text. To use it, name it with -m."
            )
        for signature, kind in _DOCUMENTS:
            if head.startswith(signature):
                raise HmmtagError(
                    f"{self._source.name}: this is {kind}, which is binary data and not plain "
                    "text. Save or extract its content as text or CSV."
                )
        for mark, encoding in _MARKED:
            if head.startswith(mark):
                return encoding
        if self._given and self._given not in ("utf-16", "utf-32"):
            return self._given
        wide = _wide_encoding(head)
        if not wide and not self._given and _is_binary(head.decode("latin-1")):
            raise self._binary()
        return wide or (self._given and f"{self._given}-le")

    def _declared_in_markup(self, head: bytes) -> tuple[bytes, str | None]:
        """An editor that saves a page as UTF-8 leaves its declaration as it was."""
        from hmmtag.formats.streams._declarations import declared_code_page

        if declared := declared_code_page(head[:_SNIFF_SIZE]):
            head = look_ahead(self._source, self._chunks, head, _GUESS_SIZE)
            with contextlib.suppress(UnicodeDecodeError):
                if not codecs.utf_8_decode(head[:_GUESS_SIZE])[0].isascii():
                    declared = None
        return head, declared

    def _checked(self, text: str) -> str:
        before = text.partition("\0")[0] if count_ascii(text, "\0") else text
        self._line_feeds += count_ascii(before, "\n")
        if not self._line_feeds:
            self._returns += before.count("\r")
        if len(before) < len(text):
            raise HmmtagError(
                f"{self._place()}: this is binary data, as the line has a NUL character. If the "
                "rest is text, remove that, or name the file's encoding with --encoding."
            )
        self._all_ascii &= text.isascii()
        self._recent = (self._recent + text[-_RECENT_SIZE:])[-_RECENT_SIZE:]
        return text

    def _place(self) -> str:
        return f"{self._source.name}:{(self._line_feeds or self._returns) + 1}"

    def _binary(self) -> HmmtagError:
        return HmmtagError(
            f"{self._place()}: this is binary data, not text. "
            "Save it as plain text, or name its encoding with --encoding."
        )


def _codec_name(encoding: str) -> str:
    with contextlib.suppress(LookupError, ValueError):
        "a".encode(encoding)  # Unlike a look-up, this refuses codecs such as base64.
        name = codecs.lookup(encoding).name
        if name not in ("idna", "punycode", "unicode-escape", "raw-unicode-escape"):
            return name
    raise HmmtagError(
        f'"{encoding}" is not a known encoding. Give --encoding a name such as utf-8 or cp1252.'
    )


def _is_binary(text: str) -> bool:
    return len(_CONTROLS.findall(text)) > 2 + len(text) // 50


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark. In every script, spaces and line ends have zero bytes."""
    if b"\0" not in head:
        return None
    best, most_ascii = None, 1
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        try:
            text = codecs.getincrementaldecoder(encoding)().decode(head)
        except UnicodeDecodeError:
            continue
        ascii_count = len(text.encode("ascii", "ignore"))
        # ASCII with stray zero bytes also decodes as UTF-16, but loses its spaces and line ends.
        lost = head.count(b" ") - text.count(" ")
        if "\n" not in text and " " not in text:
            lost += head.count(b"\n")
        if (
            ascii_count > max(most_ascii, lost, len(text) // 100)
            and "\0" not in text
            and not _is_binary(text)
        ):
            best, most_ascii = encoding, ascii_count
    return best
