"""Fine-tune one teacher for all the bundled languages.

    python tools/train_teacher.py DATA [--fetch] --work FOLDER

It reads the train files that bundled_sources.tsv lists, from DATA, and keeps the teacher in
FOLDER/teacher. A stopped run goes on from there. rebuild_models.py runs this too.
"""

import argparse
import sys
from pathlib import Path

from bundled_sources import checked_path, is_main, sources, treebank_name

import hmmtag
from hmmtag.teaching import DEFAULT_TEACHER
from hmmtag.teaching.display import shown_progress
from hmmtag.teaching.encoder import Encoder
from hmmtag.teaching.gold import gold_of
from hmmtag.teaching.teacher import fine_tune
from hmmtag.teaching.work import Work

LAYERS = 8
# The words read of a treebank, counting repeats, and how often one sentence may be read.
MAIN_AMOUNT, OTHER_AMOUNT = (110_000, 3), (24_000, 2)


def treebanks(data, may_fetch):
    """Each treebank's sentences, and how much to read of it."""
    train = [(checked_path(data, row, may_fetch), row) for row in sources() if row["use"] != "test"]
    corpora, amounts = {}, {}
    for path, source in sorted(train, key=lambda file: (file[1]["model"] != "en", file[0])):
        name = treebank_name(source)
        corpora.setdefault(name, []).extend(hmmtag.read_corpus(path, column="upos"))
        amounts[name] = MAIN_AMOUNT if is_main(source) else OTHER_AMOUNT
    golds = {name: gold_of(corpus, "upos", "feats") for name, corpus in corpora.items()}
    for gold in golds.values():
        for tags in gold.columns["upos"]:
            tags[:] = ["CCONJ" if tag == "CONJ" else tag for tag in tags]  # as UD 1 called it
    return golds, amounts


def trained_teacher(data, may_fetch, work):
    golds, amounts = treebanks(data, may_fetch)
    encoder = Encoder(DEFAULT_TEACHER, LAYERS)
    with shown_progress(quiet=False) as progress:
        return fine_tune(encoder, golds, amounts, Work(work / "teacher"), progress)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, metavar="DATA", help="the folder of treebank files")
    parser.add_argument("--fetch", action="store_true", help="download the files that DATA lacks")
    parser.add_argument("--work", type=Path, required=True, metavar="FOLDER")
    arguments = parser.parse_args()
    trained_teacher(arguments.data, arguments.fetch, arguments.work)


if __name__ == "__main__":
    try:
        main()
    except hmmtag.HmmtagError as error:
        sys.exit(f"error: {error}")
