"""The pinned files that the bundled models learn from, and where they lie in a folder of data."""

import csv
import hashlib
import io
import lzma
import tempfile
from pathlib import Path

import unspaced_corpora

import hmmtag
from hmmtag.catalogue.treebanks import TreebankFile
from hmmtag.downloading.fetching import blob_id, fetch
from hmmtag.errors import warn
from hmmtag.formats.streams import atomic_write


def rows_of(table, code):
    with open(Path(__file__).with_name(table), encoding="utf-8", newline="") as stream:
        return [
            row for row in csv.DictReader(stream, delimiter="\t") if code in (None, row["model"])
        ]


def sources(code=None):
    """Treebank files. The counts leave out those whose use is "test" or "teacher"."""
    return rows_of("bundled_sources.tsv", code)


def texts(code=None):
    return rows_of("bundled_texts.tsv", code)


def treebank_name(source):
    """Files with one name follow the same conventions."""
    name = source["repository"].removeprefix("UD_").replace("GSDSimp", "GSD")
    return name + source["part"].removeprefix("train") if "-" in source["part"] else name


def is_main(source):
    """Whether it is of the treebank that its model is tested on."""
    tests = (test for test in sources(source["model"]) if test["use"] == "test")
    return treebank_name(source) in map(treebank_name, tests)


def file_name(source):
    if source["part"] == unspaced_corpora.OLDER_PART:
        return unspaced_corpora.OLDER_FILE
    treebank = source["repository"].partition("-")[2].lower()
    return f"{source['model']}_{treebank}-ud-{source['part']}.conllu"


def checked_path(data, source, may_fetch):
    name = f"train/{source['repository'].removeprefix('UD_')}-{source['part']}"
    path = data / source["model"] / f"{'test' if source['use'] == 'test' else name}.conllu.xz"
    if not path.exists():
        if not may_fetch:
            raise hmmtag.HmmtagError(f"{path}: there is no such file. To get it, give --fetch.")
        file = TreebankFile(
            source["repository"], source["commit"], file_name(source), source["blob_id"]
        )
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as folder, atomic_write(path) as stream:
            fetch(file, str(plain := Path(folder, file.name)), say=print)
            stream.write(lzma.compress(plain.read_bytes(), preset=1))
    content = lzma.decompress(path.read_bytes())
    if blob_id(io.BytesIO(content), len(content)) != source["blob_id"]:
        raise hmmtag.HmmtagError(
            f"{path}: this is not {file_name(source)} of commit {source['commit']}. "
            "Remove it, and give --fetch."
        )
    return path


def checked_texts(data, code):
    paths = []
    for text in texts(code):
        paths.append(path := data / code / "text" / f"{text['name']}.txt.xz")
        if not path.is_file():
            raise hmmtag.HmmtagError(
                f"{path}: there is no such file. Make it from {text['repository']}, commit "
                f"{text['commit']}, as docs/languages.md says."
            )
        if hashlib.sha256(path.read_bytes()).hexdigest() != text["sha256"]:
            warn(f"{path}: this is not the very text that the bundled model learned from.")
    return paths
