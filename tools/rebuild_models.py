"""Rebuild the bundled models of every language but English, and all that is said about them.

    python tools/rebuild_models.py DATA [--fetch] [--dictionaries] [--only CODE ...]
                                        [--work FOLDER] [--words N] [--counted]

bundled_sources.tsv lists the treebank files, and what is learned from each. DATA holds them as
de/train/German-GSD-dev.conllu.xz and de/test.conllu.xz, and the text that bundled_texts.tsv lists
as de/text/news.txt.xz. The sources of the dictionaries (dictionaries/sources.tsv) are in
DATA/dictionaries.
Beside the models, this writes their scores, their common words and the table in the manual.
"""

import argparse
import functools
import json
import re
import sys
from pathlib import Path

import dictionaries
import unspaced_corpora
from bundled_sources import checked_path, checked_texts, file_name, sources

import hmmtag
from hmmtag.catalogue import languages
from hmmtag.catalogue.listing import list_models
from hmmtag.catalogue.names import BUNDLED, BUNDLED_FOLDER, RESERVED, bundled_path
from hmmtag.catalogue.records import read_record, write_record
from hmmtag.downloading import measured
from hmmtag.model import storage
from hmmtag.tagger import engine_of
from hmmtag.tokens.corpus import columns_of
from hmmtag.training import tally_corpus, train_with

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "languages.md"
CODES = [name for name in BUNDLED if name not in RESERVED]
LAYERS = ("lemma", "feats")
_NOMINAL_TAGS = ("NOUN", "PROPN", "ADJ", "DET")
_FINITE = re.compile(r"Mood=\w+\|Number=\w+\|Person=\d\|Tense=\w+\|VerbForm=Fin")
# The words of text that the teacher labels. A language that is not here is only counted.
TAUGHT_WORDS = dict.fromkeys(("cs", "de", "es", "fa", "fr", "nl", "pt", "ru"), 1_000_000)
TAUGHT_WORDS |= {"it": 600_000, "th": 400_000, "zh": 400_000}  # More text did not help Italian.
TABLE_HEADER = "| name | language | words | kind | tags | lemmas | features | tested on |"


def training_sentences(path, use):
    """A treebank with other conventions for a layer still teaches the rest.

    The uses "verbs" and "nominals" are the features of those words alone, on which they agree.
    """
    uses = set(use.split(","))
    unused = set(LAYERS) - uses - ({"feats"} if uses & {"verbs", "nominals"} else set())
    sentences = hmmtag.read_corpus(path)
    for sentence in sentences:
        columns = columns_of(sentence)
        if uses & {"verbs", "nominals"}:
            pairs = zip(sentence, columns["feats"], strict=True)
            columns["feats"] = [
                agreed_features(tag, feats, uses, path) for (_, tag), feats in pairs
            ]
        if "Dutch" in Path(path).name:
            pairs = zip(sentence, columns["lemma"], strict=True)
            columns["lemma"] = [without_underscores(*pair, lemma) for pair, lemma in pairs]
        sentence.fields = [name for name in columns if name not in unused]
        sentence.cells = [
            columns[name][i] for i in range(len(sentence)) for name in sentence.fields
        ]
    return sentences


def agreed_features(tag, feats, uses, path):
    """A word's features if the main treebank would give the same, and else "" for unstated."""
    is_verb, is_nominal = _FINITE.fullmatch(feats), tag in _NOMINAL_TAGS
    if "Russian" in Path(path).name:
        is_verb = tag == "VERB" and "VerbForm=Part" not in feats
        is_nominal |= tag == "PRON" and "Person=" in feats
        feats = re.sub(r"\|(NameType|PronType|Poss)=\w+", "", feats)
    return feats if (is_verb and "verbs" in uses) or (is_nominal and "nominals" in uses) else ""


def without_underscores(word, tag, lemma):
    """Dutch treebanks mark a compound's parts, and drop its linking letters: "regering_vorming"."""
    first, _, last = lemma.rpartition("_")
    if "_" in word or not (first and last):
        return lemma
    for length in range(len(last), 1, -1) if tag != "VERB" else ():
        if (at := word.lower().rfind(last[:length].lower())) > 1:
            return (word[:at].lower() if first.islower() else lemma[0] + word[1:at]) + last
    return lemma.replace("_", "")


def dictionary_for(code, data, may_fetch, is_renewed):
    """The one that the bundled model has, unless it is to be built from its sources."""
    is_renewed |= not Path(bundled_path(code)).exists()
    old = None if is_renewed else storage.load(bundled_path(code)).dictionary
    return old or dictionaries.build(code, data / "dictionaries", may_fetch)


def counted_corpus(code, data, training):
    counted = [file for file in training if file[0]["use"] != "teacher"]
    return unspaced_corpora.corpus_of(code, counted, data, training_sentences)


def tagger_of(training, corpus, dictionary, taught):
    has_layers = any("," in source["use"] for source, _ in training)
    tagger = train_with(
        functools.partial(tally_corpus, corpus),
        lambda: corpus,
        "",
        taught.network.layers if taught else None,
        column="upos",
        layers=LAYERS * has_layers,
        dictionary=dictionary,
    )
    model = engine_of(tagger).model
    if not has_layers:  # or a list of words would give each as its own lemma
        model = model.with_layers(None)
    return hmmtag.Tagger(model.with_network(taught) if taught else model)


def rebuild(code, data, files, dictionary, teacher, words, work):
    training = [file for file in files if file[0]["use"] != "test"]
    corpus, taught = counted_corpus(code, data, training), None
    if words:
        import teach_bundled

        taught = teach_bundled.taught(
            code, data, training, corpus, dictionary, teacher, words, work
        )
    tagger = tagger_of(training, corpus, dictionary, taught)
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
    parser.add_argument("--counted", action="store_true", help="teach none of them")
    parser.add_argument("--words", type=int, metavar="N", help="to label in each, for teaching")
    parser.add_argument("--dictionaries", action="store_true", help="build these anew too")
    parser.add_argument(
        "--work", type=Path, help="for the teacher and the labels; DATA/work by default"
    )
    parser.add_argument("--english", type=Path, metavar="TEST", help="score en and en-penn on this")
    arguments = parser.parse_args()
    if not Path(BUNDLED_FOLDER).resolve().is_relative_to(ROOT / "src"):
        parser.error("hmmtag is imported from outside this clone. Install it with pip install -e.")

    # Every input is checked before any model is replaced.
    data, work = arguments.data, arguments.work or arguments.data / "work"
    if arguments.english and not arguments.english.is_file():
        parser.error(f"{arguments.english} is missing")
    files = {
        code: [(source, checked_path(data, source, arguments.fetch)) for source in sources(code)]
        for code in arguments.only
    }
    words, teacher = {}, None
    for code in () if arguments.counted else files.keys() & TAUGHT_WORDS:
        checked_texts(data, code)
        words[code] = arguments.words or TAUGHT_WORDS[code]
    if words:
        from train_teacher import trained_teacher

        teacher = trained_teacher(data, arguments.fetch, work)
    for code in files:
        dictionary = dictionary_for(code, data, arguments.fetch, arguments.dictionaries)
        rebuild(code, data, files[code], dictionary, teacher, words.get(code), work)
    for name in RESERVED if arguments.english else ():
        score(name, arguments.english, arguments.english.name)
    write_summaries()


if __name__ == "__main__":
    try:
        main()
    except hmmtag.HmmtagError as error:
        sys.exit(f"error: {error}")
