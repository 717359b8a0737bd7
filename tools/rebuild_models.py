"""Rebuild the bundled models of every language but English, and all that is said about them.

    python tools/rebuild_models.py DATA [--fetch] [--dictionaries] [--only CODE ...]
                                        [--teach CODE ...]

bundled_sources.tsv lists the treebank files, and what is learned from each. DATA holds them as
de/train/German-GSD-dev.conllu.xz and de/test.conllu.xz. Teaching also reads de/text.txt.xz.
The sources of the dictionaries, which dictionaries/sources.tsv lists, are in DATA/dictionaries.
Beside the models, this writes their scores, their common words and the table in the manual.
"""

import argparse
import csv
import io
import json
import lzma
import re
import sys
import tempfile
import warnings
from pathlib import Path

import dictionaries
import unspaced_corpora

import hmmtag
from hmmtag.catalogue import languages
from hmmtag.catalogue.listing import list_models
from hmmtag.catalogue.names import BUNDLED, BUNDLED_FOLDER, RESERVED, bundled_path
from hmmtag.catalogue.records import read_record, write_record
from hmmtag.catalogue.treebanks import TreebankFile
from hmmtag.downloading import measured
from hmmtag.downloading.fetching import blob_id, fetch
from hmmtag.formats.streams import atomic_write
from hmmtag.model import storage
from hmmtag.tagger import engine_of
from hmmtag.tokens.corpus import columns_of

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "languages.md"
CODES = [name for name in BUNDLED if name not in RESERVED]
LAYERS = ("lemma", "feats")
_FINITE = re.compile(r"Mood=\w+\|Number=\w+\|Person=\d\|Tense=\w+\|VerbForm=Fin")
TEACHER = "FacebookAI/xlm-roberta-base"
TABLE_HEADER = "| name | language | words | kind | tags | lemmas | features | tested on |"


def sources(code):
    with open(ROOT / "tools" / "bundled_sources.tsv", encoding="utf-8", newline="") as stream:
        return [row for row in csv.DictReader(stream, delimiter="\t") if row["model"] == code]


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


def training_sentences(path, use):
    """A treebank with other conventions for a layer still teaches the rest.

    The use "verbs" is the features of finite verbs alone, on which the treebanks agree.
    """
    uses = set(use.split(","))
    unused = set(LAYERS) - uses - ({"feats"} if "verbs" in uses else set())
    sentences = hmmtag.read_corpus(path)
    for sentence in sentences:
        columns = columns_of(sentence)
        if "verbs" in uses:
            columns["feats"] = [
                feats if _FINITE.fullmatch(feats) else "" for feats in columns["feats"]
            ]
        if "Dutch" in Path(path).name:
            pairs = zip(sentence, columns["lemma"], strict=True)
            columns["lemma"] = [without_underscores(*pair, lemma) for pair, lemma in pairs]
        sentence.fields = [name for name in columns if name not in unused]
        sentence.cells = [
            columns[name][i] for i in range(len(sentence)) for name in sentence.fields
        ]
    return sentences


def without_underscores(word, tag, lemma):
    """Dutch treebanks mark a compound's parts, and drop its linking letters: "regering_vorming"."""
    first, _, last = lemma.rpartition("_")
    if "_" in word or not (first and last):
        return lemma
    for length in range(len(last), 1, -1) if tag != "VERB" else ():
        if (at := word.lower().rfind(last[:length].lower())) > 1:
            return (word[:at].lower() if first.islower() else lemma[0] + word[1:at]) + last
    return lemma.replace("_", "")


def taught_if_better(counted, corpus, text, work):
    """`teach` holds out a tenth of the corpus, and warns unless the network wins there.

    Only tags are compared, so only tags are taught. Lemmas and features stay those of `counted`.
    """
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "teaching did not help", hmmtag.HmmtagWarning)
        try:
            taught = hmmtag.teach(corpus, text, teacher=TEACHER, column="upos", work=work)
        except hmmtag.HmmtagWarning as warning:
            if not str(warning).startswith("teaching did not help"):
                raise
            print(f"The counted model is kept, as {warning}")
            return counted
    return hmmtag.Tagger(engine_of(counted).model.with_network(engine_of(taught).model.taught))


def dictionary_for(code, data, may_fetch, is_renewed):
    """The one that the bundled model has, unless it is to be built from its sources."""
    is_renewed |= not Path(bundled_path(code)).exists()
    old = None if is_renewed else storage.load(bundled_path(code)).dictionary
    return old or dictionaries.build(code, data / "dictionaries", may_fetch)


def rebuild(code, data, files, dictionary, text, work):
    training = [file for file in files if file[0]["use"] != "test"]
    corpus = unspaced_corpora.corpus_of(code, training, data, training_sentences)
    has_layers = any(source["use"] != "tags" for source, _ in training)
    tagger = hmmtag.train(corpus, column="upos", layers=LAYERS * has_layers, dictionary=dictionary)
    if not has_layers:  # or a list of words would give each as its own lemma
        tagger = hmmtag.Tagger(engine_of(tagger).model.with_layers(None))
    if text:
        tagger = taught_if_better(tagger, corpus, text, work)
    tagger.save(bundled_path(code))
    ((source, test),) = (file for file in files if file[0]["use"] == "test")
    score(code, test, file_name(source))


def score(name, test, test_name):
    tagger = hmmtag.load(Path(bundled_path(name)))
    record = measured(tagger, hmmtag.read_corpus(test, column=tagger.column), test_name)
    write_record(record, bundled_path(name))
    print(name, "taught" if record.is_taught else "counted", record.accuracy, flush=True)


def common_words():
    models = {name: storage.load(bundled_path(name)) for name in ("en", *CODES)}
    return {name: languages.common_words(model) for name, model in models.items()}


def table():
    lines = [TABLE_HEADER, "|---|---|---:|---|---:|---:|---:|---|"]
    for entry in list_models():
        if entry.name in CODES:
            shares = [entry.accuracy.get(name) for name in ("tags", *LAYERS)]
            shares = ["–" if share is None else f"{100 * share:.2f}" for share in shares]
            kind = "taught" if entry.taught else "counted"
            treebank = read_record(entry.path).tested_on.partition("-")[0]
            cells = f"`{entry.name}`", entry.language, f"{entry.words:,}", kind, *shares
            lines.append(f"| {' | '.join(cells)} | `{treebank}` |")
    return "\n".join(lines) + "\n"


def write_summaries():
    rows = (
        f'"{name}": {json.dumps(rates, ensure_ascii=False)}'
        for name, rates in common_words().items()
    )
    Path(languages.COMMON_WORDS_PATH).write_text("{\n" + ",\n".join(rows) + "\n}\n", "utf-8")
    old_table = re.compile(re.escape(TABLE_HEADER) + r"\n(\|.*\n)*")
    PAGE.write_text(old_table.sub(lambda _: table(), PAGE.read_text("utf-8")), "utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, metavar="DATA", help="the folder of treebank files")
    parser.add_argument("--fetch", action="store_true", help="download the files that DATA lacks")
    codes = {"nargs": "*", "choices": CODES, "metavar": "CODE"}
    parser.add_argument("--only", default=CODES, help="rebuild just these, or none", **codes)
    parser.add_argument("--teach", default=[], help="teach these, where that helps", **codes)
    parser.add_argument("--dictionaries", action="store_true", help="build these anew too")
    parser.add_argument("--work", type=Path, help="a folder from which stopped teaching goes on")
    parser.add_argument("--english", type=Path, metavar="TEST", help="score en and en-penn on this")
    arguments = parser.parse_args()
    if not Path(BUNDLED_FOLDER).resolve().is_relative_to(ROOT / "src"):
        parser.error("hmmtag is imported from outside this clone. Install it with pip install -e.")

    # Every input is checked before any model is replaced.
    data, work = arguments.data, arguments.work
    texts = {code: data / code / "text.txt.xz" for code in arguments.teach}
    for path in (*texts.values(), arguments.english):
        if path and not path.is_file():
            parser.error(f"{path} is missing")
    files = {
        code: [(source, checked_path(data, source, arguments.fetch)) for source in sources(code)]
        for code in dict.fromkeys([*arguments.only, *arguments.teach])
    }
    for code in files:
        dictionary = dictionary_for(code, data, arguments.fetch, arguments.dictionaries)
        rebuild(code, data, files[code], dictionary, texts.get(code), work and work / code)
    for name in RESERVED if arguments.english else ():
        score(name, arguments.english, arguments.english.name)
    write_summaries()


if __name__ == "__main__":
    try:
        main()
    except hmmtag.HmmtagError as error:
        sys.exit(f"error: {error}")
