"""The file that the name of a model stands for."""

import os
import re

from hmmtag.errors import HmmtagError
from hmmtag.formats.paths import FilePath

BUNDLED_FOLDER = os.path.join(os.path.dirname(os.path.dirname(__file__)), "pretrained")
BUNDLED = {
    "en": "English",
    "en-penn": "English",
    "cs": "Czech",
    "de": "German",
    "es": "Spanish",
    "fa": "Persian",
    "fr": "French",
    "it": "Italian",
    "ja": "Japanese",
    "nl": "Dutch",
    "pt": "Portuguese",
    "ru": "Russian",
    "th": "Thai",
    "zh": "Chinese",
}
# These codes meant a download before they were bundled, and still do where there is one.
DOWNLOADED_FIRST = {"ja": "ja_gsd", "th": "th_tud", "zh": "zh_gsdsimp"}
# These always mean the bundled model. For any other name, a file of that name comes first.
RESERVED = ("en", "en-penn")
AUTO = "auto"  # Stands for whichever installed model suits each text.


def is_auto(model: object) -> bool:
    return model == AUTO and not _is_file(AUTO)


def is_bundled(model: object) -> bool:
    return isinstance(model, str) and (
        model in RESERVED or (model in BUNDLED and not _is_file(model) and not is_replaced(model))
    )


def is_replaced(code: str) -> bool:
    """Whether a download stands in for this bundled model."""
    return code in DOWNLOADED_FIRST and os.path.isfile(downloaded_path(DOWNLOADED_FIRST[code]))


def model_path(model: FilePath) -> FilePath:
    """The file for a name or a path. A name that stands for nothing yet is an error.

    A bundled language's code is the bundled model, but for `DOWNLOADED_FIRST`, and any other
    language's code is always its default treebank.
    """
    if is_bundled(model):
        return bundled_path(os.fspath(model))
    if is_auto(model):
        raise HmmtagError(
            "auto stands for several models, so it works only for tagging and searching files or "
            "frames. Name one model, such as en or de."
        )
    if not isinstance(model, str) or _is_file(model) or not re.fullmatch(r"[\w -]+", model):
        return model
    from hmmtag.catalogue import treebanks

    treebank = treebanks.by_name().get(model)
    if treebank is None:
        if advice := _advice(model):
            raise HmmtagError(f"{model}: there is no such model or file. {advice}")
        return model
    if os.path.isfile(path := downloaded_path(treebank.id)):
        return path
    others = [
        f", or give -m {other.id}, which you have"
        for other in treebanks.treebanks()
        if other.code == treebank.code and os.path.isfile(downloaded_path(other.id))
    ]
    raise HmmtagError(
        f"{model}: this {treebank.language} model has not been downloaded. "
        f"Run hmmtag download {model}{''.join(others[:1])}."
    )


def with_download_advice(error: HmmtagError, path: FilePath) -> HmmtagError:
    """A downloaded model that cannot be opened is best made again."""
    name = os.path.splitext(os.path.basename(path))[0]
    if path != downloaded_path(name):
        return error
    fault = str(error).rpartition(". ")[0]
    return HmmtagError(f"{fault}. To make it again, run hmmtag download {name}.")


def bundled_path(name: str) -> str:
    return os.path.join(BUNDLED_FOLDER, f"{name}.hmm")


def downloaded_path(treebank_id: str) -> str:
    return os.path.join(download_folder(), f"{treebank_id}.hmm")


def download_folder() -> str:
    if home := os.environ.get("HMMTAG_HOME"):
        return os.path.abspath(os.path.expanduser(home))
    import platformdirs

    return platformdirs.user_data_dir("hmmtag", appauthor=False)


def _is_file(name: str) -> bool:
    """A pipe counts. A folder does not, as "de" is a likely name for one with German texts."""
    return os.path.exists(name) and not os.path.isdir(name)


def _advice(mistyped: str) -> str | None:
    from hmmtag.catalogue import treebanks

    name = treebanks.nearest_name(mistyped, first=BUNDLED)
    if name is None:
        return None
    if name in BUNDLED:
        return f"Did you mean {name} ({BUNDLED[name]})? hmmtag models lists them all."
    treebank = treebanks.by_name()[name]
    is_there = os.path.isfile(downloaded_path(treebank.id))
    step = "hmmtag models lists them all" if is_there else f"Run hmmtag download {name} first"
    return f"Did you mean {name} ({treebank.language})? {step}."
