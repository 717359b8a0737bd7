"""Tune the full model's constants on development data. Test files are never read.

    python benchmarks/tune.py TREEBANKS                 score the defaults
    python benchmarks/tune.py TREEBANKS --set l2=0.01   score a change
    python benchmarks/tune.py TREEBANKS --search l2 left_b

A treebank with a train file is scored on its dev file, for UPOS and XPOS. Any other is scored by
cross-validation inside its dev file. The two kinds weigh the same in the overall score.
"""

import argparse
import functools
import itertools
import statistics
from pathlib import Path

import hmmtag
from hmmtag.formats import treebank_file
from hmmtag.model.guesser import train_guesser
from hmmtag.model.model import Model
from hmmtag.model.settings import Settings
from hmmtag.model.tuning import Tuning
from hmmtag.training import count_corpus

FOLDS = 3
GUESSER_CONSTANTS = Tuning._fields[Tuning._fields.index("example_count") :]


class Split:
    def __init__(self, train, held_out):
        self.counts = count_corpus(train, Settings())
        self.words = [[word for word, _ in sentence] for sentence in held_out]
        self.gold = [tag for sentence in held_out for _, tag in sentence]
        self.weights = functools.lru_cache(2)(functools.partial(train_guesser, self.counts))

    def tagger(self, tuning):
        fitting = Tuning(**{name: getattr(tuning, name) for name in GUESSER_CONSTANTS})
        return hmmtag.Tagger(Model(self.counts, Settings(), tuning, self.weights(fitting), None))

    def correct(self, tuning):
        tags = (tag for tags in self.tagger(tuning).predict(self.words) for tag in tags)
        return sum(map(str.__eq__, tags, self.gold))


def read_splits(folder):
    large, small = {}, {}
    for treebank in sorted(path for path in folder.iterdir() if path.is_dir()):
        train, dev = treebank_file(treebank, "train"), treebank_file(treebank, "dev")
        name = Path(dev).name.split("_")[0]
        if train:
            for column in ("upos", "xpos"):
                corpora = (hmmtag.read_corpus(path, column=column) for path in (train, dev))
                large[f"{name} {column}"] = [Split(*corpora)]
        else:
            corpus = hmmtag.read_corpus(dev)
            cuts = [len(corpus) * fold // FOLDS for fold in range(FOLDS + 1)]
            small[name] = [
                Split(corpus[:start] + corpus[stop:], corpus[start:stop])
                for start, stop in itertools.pairwise(cuts)
            ]
    return [kind for kind in (large, small) if kind]


def score(kinds, tuning, label):
    accuracies = [
        {
            name: 100 * sum(s.correct(tuning) for s in splits) / sum(len(s.gold) for s in splits)
            for name, splits in kind.items()
        }
        for kind in kinds
    ]
    overall = statistics.mean(statistics.mean(kind.values()) for kind in accuracies)
    details = "  ".join(f"{name} {v:.2f}" for kind in accuracies for name, v in kind.items())
    print(f"{overall:.3f}  {details}  {label}", flush=True)
    return overall


def search(kinds, tuning, names, best):
    """Coordinate ascent. A step must gain enough not to be mere noise."""
    for name in names:
        step = 1.1 if name.endswith("weight") else 1.5
        for factor in (step, 1 / step):
            start = tuning
            while True:
                value = getattr(tuning, name)
                trial = tuning._replace(**{name: type(value)(f"{value * factor:.3g}")})
                result = score(kinds, trial, f"{name}={getattr(trial, name)}")
                if result < best + 0.004:
                    break
                tuning, best = trial, result
            if tuning != start:
                break
    return tuning


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebanks", type=Path)
    parser.add_argument("--set", nargs="+", default=[], metavar="NAME=VALUE")
    real = [name for name, value in Tuning()._asdict().items() if isinstance(value, float)]
    parser.add_argument("--search", nargs="+", default=[], choices=real, metavar="NAME")
    arguments = parser.parse_args()
    changes = dict(change.split("=") for change in arguments.set)
    tuning = Tuning(**{n: type(getattr(Tuning(), n))(value) for n, value in changes.items()})
    kinds = read_splits(arguments.treebanks)
    print(search(kinds, tuning, arguments.search, score(kinds, tuning, "start")))


if __name__ == "__main__":
    main()
