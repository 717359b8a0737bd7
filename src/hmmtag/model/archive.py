"""The container of a model: an .npz archive that ends with its own checksum."""

import hashlib
import io
import json
import operator
import struct
import zipfile
from collections.abc import Collection, Iterator, Mapping
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

ZIP_MAGIC = b"PK\x03\x04"
LARGEST_COUNT = 2**40  # keeps sums exact as floats, and their products within 64 bits
_CHECKSUM_SIZE = 64
_LOCAL_HEADER = "<26xHH"  # of a member: it ends with the sizes of two fields that follow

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


def unpack(data: bytes) -> Mapping[str, NDArray[Any]]:
    """The members, each read when it is asked for. Their sizes are checked before any is."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    entries = archive.infolist()
    require(len(entries) <= _MOST_MEMBERS, "too many members")
    # Python unpacks other methods without regard to the size that the directory states.
    methods = {entry.compress_type for entry in entries}
    require(methods <= {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}, "unknown compression")
    sizes = [entry.file_size for entry in entries]
    require(sum(sizes) <= _FREE_SIZE + _LARGEST_RATIO * len(data), "it unpacks to far too much")
    headers = [entry.file_size for entry in entries if entry.filename.startswith("header")]
    require(sum(headers) <= _LARGEST_HEADER, "its header is far too large")
    return _Members(archive, data)


class _Members(Mapping[str, NDArray[Any]]):
    """Unlike `np.load`, this never reads a member that is no array, whose size nothing bounds."""

    def __init__(self, archive: zipfile.ZipFile, data: bytes) -> None:
        self._archive, self._data = archive, data
        self._names = [name[:-4] for name in archive.namelist() if name.endswith(".npy")]

    def __getitem__(self, name: str) -> NDArray[Any]:
        entry = self._archive.getinfo(f"{name}.npy")
        with self._archive.open(entry) as member:
            if entry.compress_type == zipfile.ZIP_STORED:
                if (view := self._bytes_in_place(entry, member)) is not None:
                    return view
                member.seek(0)
            array: NDArray[Any] = np.lib.format.read_array(member, allow_pickle=False)
        return array

    def _bytes_in_place(self, entry: zipfile.ZipInfo, member: IO[bytes]) -> NDArray[Any] | None:
        """A plain table of bytes needs no aligning, so it can be a read-only view of the file."""
        if np.lib.format.read_magic(member) != (1, 0):
            return None
        shape, is_by_column, kind = np.lib.format.read_array_header_1_0(member)
        if is_by_column or kind not in (np.int8, np.uint8) or len(shape) != 2:
            return None
        name_and_extra = struct.unpack_from(_LOCAL_HEADER, self._data, entry.header_offset)
        start = entry.header_offset + struct.calcsize(_LOCAL_HEADER) + sum(name_and_extra)
        content = memoryview(self._data)[start + member.tell() : start + entry.file_size]
        return np.frombuffer(content, kind).reshape(shape)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def has_true_checksum(data: bytes) -> bool:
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
