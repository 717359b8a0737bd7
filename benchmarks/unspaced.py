"""Score and time Chinese, Japanese and Thai beside jieba, MeCab and PyThaiNLP.

    python benchmarks/unspaced.py DATA

DATA is the folder that tools/rebuild_models.py reads. Scores are F1 on CODE/test.conllu.xz, by the
official evaluator. Every tool is given the sentences one by one, and hmmtag is also scored on the
whole file as one text. Speed is that of tagging each sentence of CODE/text/news.txt.xz.
"""

import argparse
import io
import lzma
import re
import statistics
import time
from pathlib import Path

import fugashi
import jieba
import rjieba
from measuring import print_table, spread
from pythainlp.tokenize import word_tokenize
from raw_text import with_flat_trees
from udtools import udeval

import hmmtag

ROUNDS = 5
_mecab = fugashi.Tagger()
# Each gives pairs that start with a word. Their tags are of other sets, and are not scored.
PEERS = {
    "zh": {"rjieba": rjieba.tag, "jieba, words only": lambda text: _untagged(jieba.cut(text))},
    "ja": {"fugashi": lambda text: [(word.surface, word.feature) for word in _mecab(text)]},
    "th": {"PyThaiNLP, words only": lambda text: _untagged(word_tokenize(text))},
}


def _untagged(words):
    return [(word, None) for word in words]


def f1_scores(sentences, gold, measures):
    """`sentences` are lists of (word, tag)."""
    blocks = (
        "".join(f"{n}\t{word}\t_\t{tag}\t_\t_\t_\t_\t_\t_\n" for n, (word, tag) in enumerate(s, 1))
        for s in sentences
    )
    system = udeval.load_conllu(io.StringIO(with_flat_trees("\n".join(blocks) + "\n")), "", {})
    scores = udeval.evaluate(udeval.load_conllu(io.StringIO(gold), "gold", {}), system)
    return [f"{100 * scores[measure].f1:.2f}" for measure in measures]


def accuracy_rows(code, gold):
    tagger, texts = hmmtag.load(code), re.findall(r"^# text = (.*)", gold, re.MULTILINE)
    given = [[word[:2] for words in tagger.tag_text(text) for word in words] for text in texts]
    yield [code, "hmmtag", *f1_scores(given, gold, ["Words", "UPOS"]), ""]
    if code != "th":  # which marks no ends
        whole = [[word[:2] for word in words] for words in tagger.tag_text("".join(texts))]
        yield [code, "hmmtag, one text", *f1_scores(whole, gold, ["Words", "UPOS", "Sentences"])]
    for name, peer in PEERS[code].items():
        cut = [[(part, "X") for word, _ in peer(text) for part in word.split()] for text in texts]
        yield [code, name, *f1_scores(cut, gold, ["Words"]), "", ""]


def seconds(tag, texts):
    start = time.process_time()
    for text in texts:
        tag(text)
    return time.process_time() - start


def speed_rows(code, text):
    own, (name, peer) = hmmtag.load(code).tag_text, next(iter(PEERS[code].items()))
    lines = list(filter(str.strip, text.splitlines()))
    pages = ["\n\n".join(lines[start : start + 50]) for start in range(0, len(lines), 50)]
    for unit, texts in (("1 sentence", lines), ("50 sentences", pages)):
        pairs = [(seconds(own, texts), seconds(peer, texts)) for _ in range(1 + ROUNDS)][1:]
        rate = sum(map(len, texts)) / statistics.median(ours for ours, _ in pairs)
        yield [code, unit, f"{rate:,.0f}", name, spread([theirs / ours for ours, theirs in pairs])]


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, help="a folder with zh/test.conllu.xz and the like")
    data = parser.parse_args().data
    jieba.setLogLevel("ERROR")

    def rows(measure, name):
        for code in PEERS:
            yield from measure(code, lzma.decompress((data / code / name).read_bytes()).decode())

    print_table(["", "tool", "words", "UPOS", "sentences"], rows(accuracy_rows, "test.conllu.xz"))
    print_table(
        ["", "each call", "characters a second", "peer", "times its speed"],
        rows(speed_rows, "text/news.txt.xz"),
    )


if __name__ == "__main__":
    main()
