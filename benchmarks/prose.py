"""Time tagging from English prose, in turn with winkNLP, and score both from raw text.

    python benchmarks/prose.py TREEBANKS/UD_English-EWT TEXT... [--words 4000000] [--model FILE]

A TEXT is UTF-8, plain or .xz, with a blank line between paragraphs. Each gives an equal share of
the words, or all that it has. Every timing is of a first pass in a new process, on one thread.
"""

import argparse
import functools
import json
import lzma
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from command_line import TAG, megabytes, seconds
from measuring import print_table, spread
from wink import Wink, aligned_accuracy, in_calls

import hmmtag
from hmmtag.formats import treebank_file

OPTIONS = ["--to conllu", "--with lemma", "--with all", "--confidence", "--no-network", "--jobs 2"]
SHORT = range(5, 16)  # the words of a short sentence
MOST_SHORT_SENTENCES = 20_000
# Prints the seconds for a call of one method on each item. As with winkNLP, no result is kept.
CALLER = """import hmmtag, json, sys, time
model, method, path = sys.argv[1:]
tagger, items = hmmtag.load(model), json.load(open(path))
if method == "tag_frame":
    import polars
    from hmmtag.integrations.frames import tag_frame
    call = lambda frame: tag_frame(frame, "text", tagger)
    items = [polars.DataFrame({"text": items})]
else:
    call = getattr(tagger, method)
if method == "annotate_text":
    call("The layers are loaded by the first call.")
start = time.perf_counter()
for item in items:
    call(item)
print(time.perf_counter() - start)"""


def read_paragraphs(paths, words):
    """Words are counted by their spaces here. The smallest file is read first."""
    paragraphs = []
    for done, path in enumerate(sorted(paths, key=lambda path: path.stat().st_size)):
        data = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
        left_for_others = words - words // (len(paths) - done)
        for paragraph in data.decode().split("\n\n"):
            if words <= left_for_others:
                break
            paragraphs.append(paragraph)
            words -= len(paragraph.split())
    return paragraphs


def call_seconds(folder, model, method, items, python=sys.executable):
    path = folder / "items.json"
    path.write_text(json.dumps(items))
    caller = [python, "-c", CALLER, model, method, path]
    return float(subprocess.check_output(caller, env=os.environ | {"POLARS_MAX_THREADS": "1"}))


def against_earlier(folder, model, test, python, rounds):
    """The calls on split words, beside those of the hmmtag that another Python has."""
    sentences = [[word for word, _ in sentence] for sentence in test]
    for method, items in ("predict", [sentences]), ("tag", sentences):
        ratios = [
            call_seconds(folder, model, method, items, python)
            / call_seconds(folder, model, method, items)
            for _ in range(5 * rounds)
        ]
        yield f"`{method}` on the test file, speed × the earlier release's", spread(ratios)


def measure_speed(folder, wink, model, paragraphs, rounds):
    prose, texts = folder / "prose.txt", in_calls(paragraphs)
    prose.write_text("\n\n".join(paragraphs), "utf-8")
    command = [*TAG, "-m", model, prose, "-o", folder / "out.tsv"]
    tagger, count, short_words, short_texts = hmmtag.load(model), 0, [], []
    for text in texts:
        for tokens in tagger.tag_text(text):
            count += len(tokens)
            if len(tokens) in SHORT and len(short_words) < MOST_SHORT_SENTENCES:
                short_words.append([token.text for token in tokens])
                short_texts.append(text[tokens[0].start : tokens[-1].end])

    calls = functools.partial(call_seconds, folder, model)

    def compared(name, unit, in_unit, ours, theirs=None, peer="winkNLP's"):
        pairs = [(ours(), theirs and theirs()) for _ in range(rounds)]
        yield f"{name}, {unit}", spread([in_unit(time) for time, _ in pairs])
        if theirs:
            yield f"its speed × {peer}", spread([other / time for time, other in pairs])

    speed = ("million words/s", lambda time: count / time / 1e6)
    delay = ("µs a call", lambda time: 1e6 * time / len(short_words))
    yield "words, as hmmtag cuts them", f"{count:,}"
    yield from compared(
        "`tag_text`",
        *speed,
        lambda: calls("tag_text", texts),
        wink and (lambda: wink.seconds(texts)),
    )
    yield from compared(
        "`tag_frame` on Polars",
        *speed,
        lambda: calls("tag_frame", texts),
        wink and (lambda: wink.seconds(texts)),
    )
    yield from compared(
        "`annotate_text` with every layer",
        *speed,
        lambda: calls("annotate_text", texts),
        lambda: calls("tag_text", texts),
        "that of `tag_text`",
    )
    yield from compared(
        "`hmmtag tag prose.txt -o out.tsv`, whole process",
        *speed,
        lambda: seconds(*command),
        wink and (lambda: seconds(*wink.command(prose, folder / "wink.tsv"))),
    )
    yield "its peak memory, MB", f"{megabytes(*command):.0f}"
    for option in map(str.split, OPTIONS):
        yield from compared(
            f"the same with `{' '.join(option)}`",
            *speed,
            lambda option=option: seconds(*command, *option),
            lambda: seconds(*command),
            "that without",
        )
    yield from compared(
        "`tag_text` on a short sentence",
        *delay,
        lambda: calls("tag_text", short_texts),
        wink and (lambda: wink.seconds(short_texts)),
    )
    yield from compared("`tag` on a short sentence", *delay, lambda: calls("tag", short_words))


def measure_accuracy(wink, model, test):
    tag_text = hmmtag.load(model).tag_text
    taggers = {"hmmtag": lambda texts: [[t[:2] for s in tag_text(x) for t in s] for x in texts]}
    if wink:
        taggers["winkNLP, which was not trained on this treebank"] = wink.tagged
    for name, tag_texts in taggers.items():
        yield name, *(f"{share:.2f}" for share in aligned_accuracy(tag_texts, test))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebank", type=Path)
    parser.add_argument("texts", type=Path, nargs="+")
    parser.add_argument("--words", type=int, default=4_000_000)
    parser.add_argument("--model", default="en", help="a model with UPOS tags")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--earlier", metavar="PYTHON", help="one that has an earlier hmmtag")
    arguments = parser.parse_args()
    paragraphs = read_paragraphs(arguments.texts, arguments.words)
    test = hmmtag.read_corpus(treebank_file(arguments.treebank, "test"))
    with tempfile.TemporaryDirectory() as name:
        if arguments.earlier:
            given = arguments.model, test, arguments.earlier, arguments.rounds
            print_table(["measure", "median (range)"], against_earlier(Path(name), *given))
        wink = Wink.install(Path(name))
        rows = measure_speed(Path(name), wink, arguments.model, paragraphs, arguments.rounds)
        print_table(["measure", "median (range)"], rows)
        header = ["tagger", "words cut as in the treebank, %", "right among those, %"]
        print_table(header, list(measure_accuracy(wink, arguments.model, test)))


if __name__ == "__main__":
    main()
