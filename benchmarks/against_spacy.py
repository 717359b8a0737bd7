"""The bundled models beside spaCy's md models, from raw text: tags, lemmas and speed.

    python benchmarks/against_spacy.py DATA [CODE ...]

DATA is the folder that tools/rebuild_models.py reads. Install de_core_news_md and the like first.
Both get the text of each test sentence. spaCy does not split words such as "del", so only words
that are whole tokens are scored, and one is wrong if it was cut otherwise. Punctuation has no
lemma to score. Speed is in processor time, without spaCy's parser and its names.
"""

import argparse
import lzma
import time
from pathlib import Path

import spacy
from measuring import print_table

import hmmtag

CODES = ("de", "es", "fr", "it", "nl", "pt")
RUNS = 2


def gold_sentences(path):
    """Each sentence's text, and the tag and lemma at each span that is one word."""
    for block in lzma.decompress(path.read_bytes()).decode().strip().split("\n\n"):
        lines = block.split("\n")
        text = next(line.removeprefix("# text = ") for line in lines if line.startswith("# text ="))
        words, end, last_part = {}, 0, 0
        for number, form, lemma, tag, *_ in (x.split("\t") for x in lines if x[0] != "#"):
            if "." in number or int(number.partition("-")[0]) <= last_part:
                continue
            start = text.index(form, end)
            end = start + len(form)
            if "-" in number:
                last_part = int(number.partition("-")[2])
            else:
                words[start, end] = tag, lemma
        yield text, words


def by_hmmtag(tagger, texts):
    found = (tagger.annotate_text(text, layers="lemma") for text in texts)
    return [{(w.start, w.end): (w.tag, w.lemma) for s in one for w in s} for one in found]


def by_spacy(nlp, texts):
    return [{(w.idx, w.idx + len(w)): (w.pos_, w.lemma_) for w in doc} for doc in nlp.pipe(texts)]


def measure(annotate, model, texts, gold):
    """The shares of right tags and lemmas, and the seconds of the quickest run."""
    times = []
    for _ in range(RUNS):
        start = time.process_time()
        found = annotate(model, texts)
        times.append(time.process_time() - start)
    pairs = [
        (wanted, words.get(span, ("", "")))
        for spans, words in zip(gold, found, strict=True)
        for span, wanted in spans.items()
    ]
    tags = [wanted[0] == given[0] for wanted, given in pairs]
    lemmas = [wanted[1] == given[1] for wanted, given in pairs if wanted[0] != "PUNCT"]
    return *(f"{100 * sum(hits) / len(hits):.1f}" for hits in (tags, lemmas)), min(times)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("codes", nargs="*", default=CODES, metavar="CODE")
    arguments = parser.parse_args()
    rows = []
    for code in arguments.codes:
        texts, gold = zip(*gold_sentences(arguments.data / code / "test.conllu.xz"), strict=True)
        nlp = spacy.load(f"{code}_core_news_md", exclude=["parser", "ner"])
        tags, lemmas, seconds = measure(by_hmmtag, hmmtag.load(code), texts, gold)
        their_tags, their_lemmas, their_seconds = measure(by_spacy, nlp, texts, gold)
        ratio = f"{their_seconds / seconds:.0f}"
        rows.append([f"`{code}`", tags, their_tags, lemmas, their_lemmas, ratio])
    print_table(["model", "tags", "spaCy's", "lemmas", "spaCy's", "times as fast"], rows)


if __name__ == "__main__":
    main()
