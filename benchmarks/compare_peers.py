"""Train hmmtag and its peers on the same files, and compare accuracy, speed and size.

    python benchmarks/compare_peers.py TREEBANKS [--only en-upos] [--plot FILE] [--teacher 97.0 900]

A treebank with a train file is run with UPOS and XPOS. Any other trains on its dev file, with
UPOS. Tagging is timed on the first pass over the test file in a new process. The taggers take
turns, round after round, and those that are slow sit out the later rounds.

winkNLP cannot be trained, so it takes part on English UPOS alone, from raw text. The teacher takes
hours to train, so the plot is given its accuracy, and the speed that teacher.py prints.
"""

import argparse
import statistics
import tempfile
from pathlib import Path

from measuring import measure, prepare, print_table, spread, written
from peers import BUNDLED, PEERS, TAUGHT, WITHOUT_NETWORK
from wink import Wink, aligned_accuracy, in_calls

import hmmtag
from hmmtag.formats import treebank_file

SECONDS_EACH = 6  # after this much measured work, a tagger sits out
WINK = "winkNLP"
PUBLISHED = {"UDPipe 2": 97.50}  # on the UPOS tags of English-EWT 2.15
HEADER = [
    "tagger",
    "accuracy",
    "unknown words",
    "training, s",
    "1,000 words/s",
    "× rustling",
    "model, MB",
    "peak MB, training",
    "peak MB, tagging",
]


def in_turn(folder, peers, task, rounds):
    runs = {peer: [] for peer in peers}
    for _ in range(rounds):
        for peer, earlier in runs.items():
            if sum(run["seconds"] for run in earlier) < SECONDS_EACH:
                earlier.append(measure(folder, peer, task))
    return runs


def compare(train, test, peers, rounds):
    """Print a table, and return each tagger's accuracy and words a second."""
    known = {word for sentence in train for word, _ in sentence}
    gold = [pair for sentence in test for pair in sentence]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        prepare(folder, train, test)
        training = in_turn(folder, peers, "train", min(rounds, 5))
        tagging = in_turn(folder, peers, "tag", rounds)
        sizes = {peer: (folder / peer).stat().st_size / 1e6 for peer in peers}
    rows, points = [], {}
    for peer, runs in tagging.items():
        tags = [tag for sentence in runs[0]["tags"] for tag in sentence]
        right = [tag == pair[1] for tag, pair in zip(tags, gold, strict=True)]
        unknown = [hit for hit, (word, _) in zip(right, gold, strict=True) if word not in known]
        speeds = [len(gold) / run["seconds"] for run in runs]
        rounds_shared = zip(runs, tagging["rustling"], strict=False)
        points[peer] = (100 * statistics.mean(right), statistics.median(speeds))
        rows.append(
            [
                peer,
                f"{points[peer][0]:.2f}",
                f"{100 * statistics.mean(unknown or [0]):.1f}",
                "hours" if peer in BUNDLED else spread([run["seconds"] for run in training[peer]]),
                spread([speed / 1000 for speed in speeds], 0),
                spread([theirs["seconds"] / ours["seconds"] for ours, theirs in rounds_shared]),
                f"{sizes[peer]:.1f}",
                "" if peer in BUNDLED else f"{max(r['megabytes'] for r in training[peer]):.0f}",
                f"{max(r['megabytes'] for r in runs):.0f}",
            ]
        )
    print_table(HEADER, rows)
    return points


def wink_point(train, test, rounds):
    """The test file is too short for a JIT compiler to warm up on, so the train file goes first."""
    warm_up, texts = (in_calls(list(map(written, corpus))) for corpus in (train, test))
    with tempfile.TemporaryDirectory() as name:
        if not (wink := Wink.install(Path(name))):
            return {}
        aligned, accuracy = aligned_accuracy(wink.tagged, test)
        speeds = [sum(map(len, test)) / wink.seconds(texts, warm_up) for _ in range(rounds)]
    print(
        f"{WINK}, from raw text and not trained on this treebank: {accuracy:.2f} on the "
        f"{aligned:.2f}% of words that it cuts alike, at {spread(speeds, 0)} words/s.\n"
    )
    return {f"{WINK}\n(from raw text,\nnot trained on EWT)": (accuracy, statistics.median(speeds))}


def plot(points, published, title, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 4.5), dpi=120, layout="constrained")
    axes = figure.subplots()
    for peer, (accuracy, speed) in points.items():
        ours = peer.startswith("hmmtag")
        axes.scatter(speed, accuracy, s=90 if ours else 45, color="#c1440e" if ours else "#4c6a85")
        axes.annotate(
            "hmmtag, counted" if peer == "hmmtag" else peer,
            (speed, accuracy),
            xytext=(9, 0),
            textcoords="offset points",
            va="center",
            weight="bold" if ours else "normal",
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 0},
        )
    for name, accuracy in published.items():
        label = f"{name}, as published and not measured here"
        axes.axhline(accuracy, color="grey", linestyle="--", linewidth=1, label=label)
        figure.legend(loc="outside lower center", frameon=False)
    axes.set(xscale="log", xlabel="words a second, one thread", ylabel="accuracy, %", title=title)
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.set_xlim(right=axes.get_xlim()[1] * 5)
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebanks", type=Path)
    parser.add_argument("--only", nargs="+", metavar="RUN", help="such as en-upos or de-upos")
    names = [*PEERS, WINK]
    parser.add_argument("--peers", nargs="+", choices=names, default=names, metavar="NAME")
    parser.add_argument("--sentences", type=int, help="use only so many of each file, for a trial")
    parser.add_argument("--teacher", nargs=2, type=float, metavar=("ACCURACY", "SPEED"))
    parser.add_argument("--rounds", type=int, default=15)
    parser.add_argument("--plot", help="draw accuracy against speed for the first run")
    arguments = parser.parse_args()
    peers = list(dict.fromkeys([TAUGHT, "hmmtag", "rustling", *arguments.peers]))
    treebanks = sorted(path for path in arguments.treebanks.iterdir() if path.is_dir())
    for treebank in sorted(treebanks, key=lambda folder: not treebank_file(folder, "train")):
        train, dev, test = (treebank_file(treebank, part) for part in ("train", "dev", "test"))
        for column in ("upos", "xpos") if train else ("upos",):
            if arguments.only and f"{Path(test).name.split('_')[0]}-{column}" not in arguments.only:
                continue
            title = f"{treebank.name}, {column.upper()}{'' if train else ', trained on dev'}"
            print(title, end="\n\n", flush=True)
            corpora = [
                hmmtag.read_corpus(path, column=column)[: arguments.sentences]
                for path in (train or dev, test)
            ]
            is_ewt = "en_ewt" in Path(test).name
            taking_part = [p for p in peers if p != WINK and (is_ewt or p not in BUNDLED)]
            points, published = compare(*corpora, taking_part, arguments.rounds), {}
            points.pop(WITHOUT_NETWORK, None)  # it would lie on the counted model
            if is_ewt and column == "upos":
                published = PUBLISHED
                if WINK in peers:
                    points |= wink_point(*corpora, min(arguments.rounds, 5))
                if arguments.teacher:
                    points["the teacher (6 layers of RoBERTa)"] = arguments.teacher
            if arguments.plot:
                plot(points, published, title, arguments.plot)
                arguments.plot = None


if __name__ == "__main__":
    main()
