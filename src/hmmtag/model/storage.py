"""What a model file holds, and the checks on it. See docs/model-file.md."""

import contextlib
import io
import mmap
import os
from collections import Counter
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from hmmtag.dictionary import Dictionary
from hmmtag.errors import HmmtagError
from hmmtag.formats.paths import FilePath
from hmmtag.model import table_model
from hmmtag.model.archive import (
    LARGEST_COUNT,
    ZIP_MAGIC,
    DamageError,
    FileBytes,
    checked_names,
    has_true_checksum,
    json_array,
    json_value,
    pack,
    require,
    unpack,
)
from hmmtag.model.arrays import Ints
from hmmtag.model.counts import EDGE, GAP, STYLE_COUNT, Counts
from hmmtag.model.guesser import GuesserWeights
from hmmtag.model.model import Model
from hmmtag.model.network import storage as network_storage
from hmmtag.model.settings import Settings, resolve
from hmmtag.model.stored_layers import StoredLayers
from hmmtag.model.tuning import Tuning
from hmmtag.tokens.layers import TAG_COLUMNS
from hmmtag.tokens.limits import MAX_TAGS

if TYPE_CHECKING:
    from hmmtag.text.gaps import GapModel

FORMAT_VERSION = 3
_FORMAT_NAME = "hmmtag"
_DICTIONARY = "dictionary/"
_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep


def save(model: Model, path: FilePath) -> None:
    from hmmtag.formats.streams import atomic_write

    data = to_bytes(model)
    with atomic_write(path) as stream:
        stream.write(data)


def load(path: FilePath) -> Model:
    name = os.fspath(path)
    try:
        with open(path, "rb", buffering=0) as file, io.BufferedReader(file) as stream:
            start = stream.read(len(ZIP_MAGIC))
            data: FileBytes = start
            if start == ZIP_MAGIC:  # do not read a whole corpus that was named by mistake
                data = _whole(file, name) if file.seekable() else start + stream.read()
    except OSError as error:
        raise HmmtagError(
            f"{name}: cannot read the model ({error.strerror}). "
            "Name a file made by hmmtag train, or en, en-penn or another from hmmtag models."
        ) from error
    return from_bytes(data, name)


def load_word_counts(path: str) -> tuple[list[str], NDArray[np.float64]]:
    """A model's words and how often each was seen, much sooner than `load` gives them."""
    try:
        with open(path, "rb", buffering=0) as file:
            archive = unpack(_whole(file, path), check_each=True)
        words = checked_names(json_value(archive["words"]), "words")
        ranges = (0, len(words)), (0, STYLE_COUNT), (0, MAX_TAGS)
        entries = _checked_table(archive["entries"], "entries", *ranges)
    except Exception:
        counts = load(path).counts  # This says what is wrong.
        words, entries = counts.words, counts.entries
    return words, np.bincount(entries[:, 0], entries[:, -1], len(words)).astype(float)


def load_dictionary(path: str) -> Dictionary | None:
    """A model's dictionary, likewise."""
    try:
        with open(path, "rb", buffering=0) as file:
            return _checked_dictionary(unpack(_whole(file, path), check_each=True))
    except Exception:
        return load(path).dictionary


def _whole(file: io.RawIOBase, name: str) -> FileBytes:
    """A bundled model is read in place. A user's may be written over while it is in use."""
    if str(name).startswith(_PACKAGE) and os.name == "posix":  # Windows would lock the file.
        with contextlib.suppress(OSError):  # Some file systems cannot do that.
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    file.seek(0)
    return file.readall()


def is_model_file(path: FilePath) -> bool:
    """Whether a file starts as a model does. It may still be damaged, or of another version."""
    try:
        with open(path, "rb") as stream:
            start = stream.read(40)
    except OSError:
        return False
    # A zip file has the name of its first member at byte 30.
    return start.startswith(ZIP_MAGIC) and start[30:] == b"header.npy"


def to_bytes(model: Model) -> bytes:
    if isinstance(model, table_model.TableModel):
        opening = {"format": _FORMAT_NAME, "version": FORMAT_VERSION}
        return pack(table_model.to_members(model, opening))
    counts = model.counts
    header: dict[str, Any] = {
        "format": _FORMAT_NAME,
        "version": FORMAT_VERSION,
        "settings": model.settings._asdict(),
        "tuning": model.tuning._asdict(),
        "tags": counts.tags,
        "column": model.column,
        "corpus": {"sentences": counts.sentence_count, "words": counts.word_count},
        "weight_step": model.weights.step,
    }
    network_members: dict[str, Any] = {}
    if model.taught is not None:
        header["network"], network_members = network_storage.to_members(model.taught)
    layer_members: dict[str, Any] = {}
    if model.stored_layers is not None:
        header["layers"], layer_members = model.stored_layers.header, model.stored_layers.members()
    if model.gaps is not None:
        header["gaps"] = model.gaps.header()
    members = {
        "header": json_array(header),
        "words": json_array(counts.words),
        "spellings": json_array(counts.spellings),
        "entries": _by_column(counts.entries),
        "pairs": _by_column(counts.pairs),
        "trigrams": _by_column(counts.trigrams),
        "feature_keys": model.weights.keys,
        "weights": model.weights.steps,
    }
    if model.dictionary is not None:
        members |= model.dictionary.members(_DICTIONARY)
    if model.gaps is not None:
        members |= model.gaps.members()
    members |= network_members | layer_members
    automata = [name for name in members if name.endswith("/cells")]  # these are read in place
    return pack(members, [*network_storage.PLAIN_MEMBERS, *automata])


def cached_bytes(model: Model) -> bytes:
    """The bytes that the model was read from, or else those that it would be saved as."""
    model.file_bytes = to_bytes(model) if model.file_bytes is None else bytes(model.file_bytes)
    return model.file_bytes


def from_bytes(data: FileBytes, name: str) -> Model:
    foreign = f"{name}: not an hmmtag model. Name en, en-penn or a file made by hmmtag train."
    if data[: len(ZIP_MAGIC)] != ZIP_MAGIC:
        raise HmmtagError(foreign)
    try:
        archive = unpack(data)
        header = json_value(archive["header"]) if "header" in archive else {}
        if header.get("format") != _FORMAT_NAME:
            raise HmmtagError(foreign)
        if header["version"] > FORMAT_VERSION:
            raise HmmtagError(
                f"{name}: the model has format version {header['version']}, but this hmmtag "
                f"reads up to {FORMAT_VERSION}. Upgrade hmmtag."
            )
        require(has_true_checksum(data), "wrong checksum")
        if "tables" in header:
            return table_model.from_members(header, archive, _checked_spellings(archive))
        counts = _checked_counts(header, archive)
        weights = _checked_weights(header, archive)
        settings, tuning = _checked_settings(header), _checked_tuning(header)
        require(header["column"] in (None, *TAG_COLUMNS), "bad column")
        taught = None
        if "network" in header:
            require(settings.emissions == "guesser", "a network without the guesser")
            taught = network_storage.from_members(header["network"], archive, counts.tags)
        layers = StoredLayers(header["layers"], archive, name) if "layers" in header else None
        dictionary = _checked_dictionary(archive)
        gaps = _checked_gaps(header["gaps"], archive) if "gaps" in header else None
    except HmmtagError:
        raise
    except Exception as error:  # zipfile, zlib, json and NumPy each fail in several ways
        cause = str(error) if isinstance(error, DamageError) else "cut short or altered"
        raise HmmtagError(
            f"{name}: the model is damaged ({cause}). Copy it again, or train it anew."
        ) from error
    model = Model(counts, settings, tuning, weights, header["column"], taught, dictionary)
    model.stored_layers, model.gaps, model.file_bytes = layers, gaps, data
    return model


def _by_column(table: Ints) -> Any:
    """Columns compress better than rows, and narrow integers are quicker to unpack."""
    return np.asfortranarray(table, np.min_scalar_type(-1 - table.max(initial=0)))


def _checked_table(table: Any, what: str, *ranges: tuple[int, int]) -> Ints:
    require(table.dtype.kind == "i" and table.shape[1:] == (len(ranges) + 1,), f"bad {what}")
    for column, (low, stop) in zip(table.T, [*ranges, (1, LARGEST_COUNT)], strict=True):
        is_within = not len(column) or (low <= int(column.min()) and int(column.max()) < stop)
        require(is_within, f"{what} out of range")
    require(table[:, -1].sum(dtype=float) < LARGEST_COUNT, f"{what} out of range")
    checked: Ints = table.astype(np.int64)
    return checked


def _checked_counts(header: Any, archive: Any) -> Counts:
    words = checked_names(json_value(archive["words"]), "words")
    tags = checked_names(header["tags"], "tags")
    require(len(tags) <= MAX_TAGS, "too many tags")
    entries = _checked_table(
        archive["entries"], "entries", (0, len(words)), (0, STYLE_COUNT), (0, len(tags))
    )
    require(np.bincount(entries[:, 0], minlength=len(words)).all(), "a word with no tag")
    require(np.bincount(entries[:, 2], minlength=len(tags)).all(), "a tag with no word")
    pairs = _checked_table(archive["pairs"], "pairs", *[(EDGE, len(entries))] * 2)
    history = (GAP, len(tags))
    trigrams = _checked_table(archive["trigrams"], "trigrams", history, history, (EDGE, len(tags)))
    require((trigrams[:, 2] != EDGE).any(), "no trigrams")
    return Counts(words, tags, entries, pairs, trigrams, 0, _checked_spellings(archive))


def _checked_spellings(archive: Any) -> Counter[str]:
    spellings = json_value(archive["spellings"])
    require(
        all(type(n) is int and 0 < n < LARGEST_COUNT for n in spellings.values()), "bad spellings"
    )
    return Counter(spellings)


def _checked_weights(header: Any, archive: Any) -> GuesserWeights:
    keys, steps, step = archive["feature_keys"], archive["weights"], header["weight_step"]
    require(keys.dtype.kind == "u" and keys.ndim == 1, "bad features")
    require(
        steps.dtype == np.int8 and steps.shape == (len(keys), len(header["tags"])), "bad weights"
    )
    require(0 < step <= 1000, "bad weights")
    return GuesserWeights(keys.astype(np.uint64, copy=False), np.ascontiguousarray(steps), step)


def _checked_dictionary(archive: Any) -> Dictionary | None:
    if not any(name.startswith(_DICTIONARY) for name in archive):
        return None
    try:
        return Dictionary.from_members(archive, _DICTIONARY)
    except ValueError as error:
        raise DamageError("bad dictionary") from error


def _checked_gaps(header: Any, archive: Any) -> "GapModel":
    from hmmtag.text.gaps import GapModel

    try:
        return GapModel.from_members(header, archive)
    except (ValueError, TypeError) as error:
        raise DamageError("bad model of gaps") from error


def _checked_settings(header: Any) -> Settings:
    try:
        return resolve(Settings(*(header["settings"][name] for name in Settings._fields)))
    except HmmtagError as error:
        raise DamageError("bad settings") from error


def _checked_tuning(header: Any) -> Tuning:
    tuning = Tuning(*(header["tuning"][name] for name in Tuning._fields))
    for name, value in tuning._asdict().items():
        require(type(value) is type(Tuning._field_defaults[name]), f"bad {name}")
        require(1e-6 <= value <= 1000, f"bad {name}")
    require(
        max(tuning.known_share, tuning.unknown_share, tuning.other_casing_count) <= 0.9,
        "bad tuning",
    )
    return tuning
