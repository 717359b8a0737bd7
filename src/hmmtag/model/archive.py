"""The container of a model: an .npz archive that ends with its own checksum."""

import hashlib
import io
import json
import mmap
import operator
import struct
import zipfile
import zlib
from collections.abc import Collection, Iterator, Mapping
from typing import IO, Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

FileBytes: TypeAlias = bytes | mmap.mmap

ZIP_MAGIC = b"PK\x03\x04"
LARGEST_COUNT = 2**40  # keeps sums exact as floats, and their products within 64 bits
_CHECKSUM_SIZE = 64
_LOCAL_HEADER = "<26xHH"  # of a member: it ends with the sizes of two fields that follow
_LONGEST_ARRAY_HEADER = 1024

# A real model unpacks to a few times its size, and its header to a few kilobytes.
_MOST_MEMBERS = 256
_LARGEST_HEADER = 32 << 20
_FREE_SIZE, _LARGEST_RATIO = 64 << 20, 50


class DamageError(Exception):
    """The message says in a few words what is wrong."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise DamageError(fault)


def pack(members: Mapping[str, NDArray[Any]], plain: Collection[str] = ()) -> bytes:
    """The `plain` members are not compressed, so that they are quick to read."""
    buffer = io.BytesIO()
    # Unlike np.savez, this pins the time stamps and leaves room for the checksum.
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.comment = bytes(_CHECKSUM_SIZE)
        for name, array in members.items():
            member = io.BytesIO()
            np.save(member, array, allow_pickle=False)
            method = zipfile.ZIP_STORED if name in plain else zipfile.ZIP_DEFLATED
            archive.writestr(zipfile.ZipInfo(f"{name}.npy"), member.getbuffer(), method, 3)
        unpacked = sum(entry.file_size for entry in archive.infolist())
    body = buffer.getvalue()[:-_CHECKSUM_SIZE]
    if unpacked > _FREE_SIZE + _LARGEST_RATIO * len(body):  # `unpack` would refuse it
        return pack(members, members)
    return body + _checksum(body)


def unpack(data: FileBytes, check_each: bool = False) -> Mapping[str, NDArray[Any]]:
    """The members, each read when it is asked for. Their sizes are checked before any is.

    `check_each` is for a reader that wants only a few, and so skips the file's own checksum.
    """
    file = io.BytesIO(data) if isinstance(data, bytes) else cast(IO[bytes], data)
    entries = zipfile.ZipFile(file).infolist()
    require(len(entries) <= _MOST_MEMBERS, "too many members")
    methods = {entry.compress_type for entry in entries}
    require(methods <= {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}, "unknown compression")
    sizes = [entry.file_size for entry in entries]
    require(sum(sizes) <= _FREE_SIZE + _LARGEST_RATIO * len(data), "it unpacks to far too much")
    headers = [entry.file_size for entry in entries if entry.filename.startswith("header")]
    require(sum(headers) <= _LARGEST_HEADER, "its header is far too large")
    return _Members(entries, memoryview(data), check_each)


class _Members(Mapping[str, NDArray[Any]]):
    """Read-only arrays. Those that are not compressed are views of the file, where they can be.

    `np.load` would copy each twice, and would read a member that is no array, of any size.
    """

    def __init__(self, entries: list[zipfile.ZipInfo], data: memoryview, check_each: bool) -> None:
        self._data, self._check_each = data, check_each
        self._entries = {e.filename[:-4]: e for e in entries if e.filename.endswith(".npy")}

    def __getitem__(self, name: str) -> NDArray[Any]:
        entry = self._entries[name]
        name_and_extra = struct.unpack_from(_LOCAL_HEADER, self._data, entry.header_offset)
        start = entry.header_offset + struct.calcsize(_LOCAL_HEADER) + sum(name_and_extra)
        content = self._data[start : start + entry.compress_size]
        if entry.compress_type == zipfile.ZIP_DEFLATED:
            unpacker = zlib.decompressobj(-zlib.MAX_WBITS)
            content = memoryview(unpacker.decompress(content, max(entry.file_size, 1)))
        # The header is believed before the file's own checksum is worked out.
        if self._check_each or name == "header":
            require(zlib.crc32(content) == entry.CRC, "wrong checksum")
        opening = io.BytesIO(content[:_LONGEST_ARRAY_HEADER])
        require(np.lib.format.read_magic(opening) == (1, 0), f"bad {name}")
        shape, is_by_column, kind = np.lib.format.read_array_header_1_0(opening)
        array = np.frombuffer(content[opening.tell() :], kind)
        array = array if array.flags.aligned else np.frombuffer(array.tobytes(), kind)
        return array.reshape(shape, order="F" if is_by_column else "C")

    def __contains__(self, name: object) -> bool:
        return name in self._entries

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)


def has_true_checksum(data: FileBytes) -> bool:
    return _checksum(memoryview(data)[:-_CHECKSUM_SIZE]) == data[-_CHECKSUM_SIZE:]


def _checksum(body: bytes | memoryview) -> bytes:
    return hashlib.sha256(body).hexdigest().encode()


def text_array(text: str) -> NDArray[np.uint8]:
    return np.frombuffer(text.encode("utf-8", "surrogatepass"), np.uint8)


def json_array(value: object) -> NDArray[np.uint8]:
    return text_array(json.dumps(value, sort_keys=True, ensure_ascii=False, separators=(",", ":")))


def json_value(array: NDArray[Any]) -> Any:
    return json.loads(array.tobytes().decode("utf-8", "surrogatepass"))


def checked_names(names: Any, what: str) -> list[str]:
    require(isinstance(names, list) and set(map(type, names)) == {str}, f"bad {what}")
    require(all(map(operator.lt, names, names[1:])), f"{what} out of order")
    return list(names)
