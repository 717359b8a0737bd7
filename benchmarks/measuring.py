"""Measures one tagger's training or tagging, in a process of its own and on one thread."""

import gc
import itertools
import json
import os
import random
import statistics
import subprocess
import sys
import time
from pathlib import Path

from peers import PEERS

ONE_THREAD = {"RAYON_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


def prepare(folder, train, test):
    """Leave the data in `folder` as JSON, so that no process has to load another's library."""
    (folder / "train.json").write_text(json.dumps(train))
    (folder / "test.json").write_text(json.dumps([[word for word, _ in s] for s in test]))


def measure(folder, peer, task):
    """`task` is "train" or "tag". Gives the seconds, the peak megabytes and any tags."""
    command = [sys.executable, str(Path(__file__).resolve()), peer, task]
    return json.loads(subprocess.check_output(command, cwd=folder, env=os.environ | ONE_THREAD))


def written(sentence, words=None):
    """A treebank's sentence as text, perhaps with other words in the places of its own."""
    joined = {*sentence.no_space_after}
    joined.update(i for first, stop, _ in sentence.multiwords for i in range(first, stop - 1))
    words = words or [word for word, _ in sentence]
    return "".join(word + " " * (i not in joined) for i, word in enumerate(words))


def spread(values, digits=2):
    """The median, then the least and the greatest."""
    middle, low, high = (f"{f(values):,.{digits}f}" for f in (statistics.median, min, max))
    return f"{middle} ({low}–{high})" if len(values) > 1 else middle


def print_table(header, rows):
    for row in itertools.chain([header, ["---"] * len(header)], rows):
        print("| " + " | ".join(row) + " |", flush=True)
    print(flush=True)


def peak_megabytes():
    # Unlike getrusage, this does not inherit the peak of the parent process.
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1000


def _run(name, task):
    random.seed(0)
    peer = PEERS[name]()
    if task == "train":
        corpus = [list(map(tuple, s)) for s in json.loads(Path("train.json").read_text())]
        work, data = peer.train, corpus
    else:
        work, data = peer.load(name), json.loads(Path("test.json").read_text())
    gc.collect()  # or the garbage of loading would be charged to whatever allocates next
    start = time.perf_counter()
    result = work(data)
    seconds = time.perf_counter() - start
    if task == "train":
        peer.save(result, name)
    tags = result if task == "tag" else None
    print(json.dumps({"seconds": seconds, "megabytes": peak_megabytes(), "tags": tags}))


if __name__ == "__main__":
    _run(*sys.argv[1:])
