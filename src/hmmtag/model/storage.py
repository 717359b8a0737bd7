"""The model file: an .npz archive that ends with its own checksum. See docs/model-file.md."""

import hashlib
import io
import json
import os
import zipfile
from collections import Counter
from typing import Any

import numpy as np

from hmmtag.errors import HmmtagError
from hmmtag.limits import MAX_TAGS
from hmmtag.model.arrays import Ints
from hmmtag.model.counts import EDGE, GAP, STYLE_COUNT, Counts
from hmmtag.model.guesser import GuesserWeights
from hmmtag.model.model import Model
from hmmtag.model.settings import Settings, resolve
from hmmtag.model.tuning import Tuning
from hmmtag.paths import FilePath

FORMAT_VERSION = 1
_FORMAT_NAME = "hmmtag"
_ZIP_MAGIC = b"PK\x03\x04"
_CHECKSUM_SIZE = 64
_LARGEST_COUNT = 2**40  # keeps sums exact as floats, and their products within 64 bits


def save(model: Model, path: FilePath) -> None:
    from hmmtag.formats.streams import atomic_write

    data = to_bytes(model)
    with atomic_write(path) as stream:
        stream.write(data)


def load(path: FilePath) -> Model:
    name = os.fspath(path)
    try:
        with open(path, "rb") as stream:
            data = stream.read(len(_ZIP_MAGIC))
            if data == _ZIP_MAGIC:  # do not read a whole corpus that was named by mistake
                data += stream.read()
    except OSError as error:
        raise HmmtagError(
            f"{name}: cannot read the model ({error.strerror}). "
            "Name en, en-penn or a file made by hmmtag train."
        ) from error
    return from_bytes(data, name)


def is_model_file(path: FilePath) -> bool:
    """Whether a file starts as a model does. It may still be damaged, or of another version."""
    try:
        with open(path, "rb") as stream:
            start = stream.read(40)
    except OSError:
        return False
    # A zip file has the name of its first member at byte 30.
    return start.startswith(_ZIP_MAGIC) and start[30:] == b"header.npy"


def to_bytes(model: Model) -> bytes:
    counts = model.counts
    header = {
        "format": _FORMAT_NAME,
        "version": FORMAT_VERSION,
        "settings": model.settings._asdict(),
        "tuning": model.tuning._asdict(),
        "tags": counts.tags,
        "column": model.column,
        "corpus": {"sentences": counts.sentence_count, "words": counts.word_count},
        "weight_step": model.weights.step,
    }
    members = {
        "header": _json_array(header),
        "words": _json_array(counts.words),
        "spellings": _json_array(counts.spellings),
        "entries": _by_column(counts.entries),
        "pairs": _by_column(counts.pairs),
        "trigrams": _by_column(counts.trigrams),
        "feature_keys": model.weights.keys,
        "weights": model.weights.steps,
    }
    buffer = io.BytesIO()
    # Unlike np.savez, this pins the time stamps and leaves room for the checksum.
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.comment = bytes(_CHECKSUM_SIZE)
        for name, array in members.items():
            member = io.BytesIO()
            np.save(member, array, allow_pickle=False)
            archive.writestr(
                zipfile.ZipInfo(f"{name}.npy"), member.getbuffer(), zipfile.ZIP_DEFLATED, 3
            )
    body = buffer.getvalue()[:-_CHECKSUM_SIZE]
    return body + _checksum(body)


def from_bytes(data: bytes, name: str) -> Model:
    foreign = f"{name}: not an hmmtag model. Name en, en-penn or a file made by hmmtag train."
    if not data.startswith(_ZIP_MAGIC):
        raise HmmtagError(foreign)
    try:
        with np.load(io.BytesIO(data), allow_pickle=False) as archive:
            header = _json_value(archive["header"]) if "header" in archive else {}
            if header.get("format") != _FORMAT_NAME:
                raise HmmtagError(foreign)
            if header["version"] > FORMAT_VERSION:
                raise HmmtagError(
                    f"{name}: the model has format version {header['version']}, but this hmmtag "
                    f"reads up to {FORMAT_VERSION}. Upgrade hmmtag."
                )
            _require(_checksum(data[:-_CHECKSUM_SIZE]) == data[-_CHECKSUM_SIZE:], "wrong checksum")
            counts = _checked_counts(header, archive)
            weights = _checked_weights(header, archive)
        settings, tuning = _checked_settings(header), _checked_tuning(header)
        _require(header["column"] in (None, "upos", "xpos"), "bad column")
    except HmmtagError:
        raise
    except Exception as error:  # zipfile, zlib, json and NumPy each fail in several ways
        cause = str(error) if isinstance(error, _DamageError) else "cut short or altered"
        raise HmmtagError(
            f"{name}: the model is damaged ({cause}). Copy it again, or train it anew."
        ) from error
    return Model(counts, settings, tuning, weights, header["column"])


class _DamageError(Exception):
    pass


def _require(condition: object, fault: str) -> None:
    if not condition:
        raise _DamageError(fault)


def _checksum(body: bytes) -> bytes:
    return hashlib.sha256(body).hexdigest().encode()


def _json_array(value: object) -> Any:
    text = json.dumps(value, sort_keys=True, ensure_ascii=False, separators=(",", ":"))
    return np.frombuffer(text.encode("utf-8", "surrogatepass"), np.uint8)


def _json_value(array: Any) -> Any:
    return json.loads(array.tobytes().decode("utf-8", "surrogatepass"))


def _by_column(table: Ints) -> Any:
    """Columns compress better than rows, and narrow integers are quicker to unpack."""
    return np.asfortranarray(table, np.min_scalar_type(-1 - table.max(initial=0)))


def _checked_names(names: Any, what: str) -> list[str]:
    _require(isinstance(names, list) and set(map(type, names)) == {str}, f"bad {what}")
    _require(all(map(str.__lt__, names, names[1:])), f"{what} out of order")
    return list(names)


def _checked_table(table: Any, what: str, *ranges: tuple[int, int]) -> Ints:
    _require(table.dtype.kind == "i" and table.shape[1:] == (len(ranges) + 1,), f"bad {what}")
    checked: Ints = table.astype(np.int64)
    for column, (low, stop) in zip(checked.T, [*ranges, (1, _LARGEST_COUNT)], strict=True):
        _require(((low <= column) & (column < stop)).all(), f"{what} out of range")
    _require(checked[:, -1].sum(dtype=float) < _LARGEST_COUNT, f"{what} out of range")
    return checked


def _checked_counts(header: Any, archive: Any) -> Counts:
    words = _checked_names(_json_value(archive["words"]), "words")
    tags = _checked_names(header["tags"], "tags")
    _require(len(tags) <= MAX_TAGS, "too many tags")
    entries = _checked_table(
        archive["entries"], "entries", (0, len(words)), (0, STYLE_COUNT), (0, len(tags))
    )
    _require(np.bincount(entries[:, 0], minlength=len(words)).all(), "a word with no tag")
    _require(np.bincount(entries[:, 2], minlength=len(tags)).all(), "a tag with no word")
    pairs = _checked_table(archive["pairs"], "pairs", *[(EDGE, len(entries))] * 2)
    history = (GAP, len(tags))
    trigrams = _checked_table(archive["trigrams"], "trigrams", history, history, (EDGE, len(tags)))
    _require((trigrams[:, 2] != EDGE).any(), "no trigrams")
    spellings = _json_value(archive["spellings"])
    _require(
        all(type(n) is int and 0 < n < _LARGEST_COUNT for n in spellings.values()), "bad spellings"
    )
    return Counts(words, tags, entries, pairs, trigrams, 0, Counter(spellings))


def _checked_weights(header: Any, archive: Any) -> GuesserWeights:
    keys, steps, step = archive["feature_keys"], archive["weights"], header["weight_step"]
    _require(keys.dtype.kind == "u" and keys.ndim == 1, "bad features")
    _require(
        steps.dtype == np.int8 and steps.shape == (len(keys), len(header["tags"])), "bad weights"
    )
    _require(0 < step <= 1000, "bad weights")
    return GuesserWeights(keys.astype(np.uint64), np.ascontiguousarray(steps), step)


def _checked_settings(header: Any) -> Settings:
    try:
        return resolve(Settings(*(header["settings"][name] for name in Settings._fields)))
    except HmmtagError as error:
        raise _DamageError("bad settings") from error


def _checked_tuning(header: Any) -> Tuning:
    tuning = Tuning(*(header["tuning"][name] for name in Tuning._fields))
    for name, value in tuning._asdict().items():
        _require(type(value) is type(Tuning._field_defaults[name]), f"bad {name}")
        _require(1e-6 <= value <= 1000, f"bad {name}")
    _require(
        max(tuning.known_share, tuning.unknown_share, tuning.other_casing_count) <= 0.9,
        "bad tuning",
    )
    return tuning
