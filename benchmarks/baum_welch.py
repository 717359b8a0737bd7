"""Times a round of Baum–Welch beside hmmlearn's, from the same models and on the same text.

hmmtag's time is that of a whole call, which also numbers the words and builds the new tagger.

python benchmarks/baum_welch.py UD_English-EWT [--rounds 5]
"""

import argparse
import logging
import os
import time

from measuring import ONE_THREAD, print_table, spread

os.environ.update(ONE_THREAD)

import numpy as np
from hmmlearn.hmm import CategoricalHMM

import hmmtag
from hmmtag import analysis


def without_gaps(corpus, emissions):
    """A textbook model whose rows sum to 1 over the corpus's words, as hmmlearn demands."""
    trained = hmmtag.train(corpus, preset="textbook", emissions=emissions, end_state=False)
    arrays = analysis.probabilities(trained)
    table = arrays.emissions / arrays.emissions.sum(axis=1, keepdims=True)

    def named(rows, names):
        pairs = zip(arrays.tags, rows.tolist(), strict=True)
        return {tag: dict(zip(names, row, strict=True)) for tag, row in pairs}

    initial = dict(zip(arrays.tags, arrays.initial, strict=True))
    return hmmtag.from_tables(
        initial, named(arrays.transitions, arrays.tags), named(table, arrays.words)
    )


def peer_round(arrays, text, lengths):
    """hmmlearn's default works on logarithms, and is slower than this."""
    peer = CategoricalHMM(len(arrays.tags), n_iter=1, init_params="", implementation="scaling")
    peer.startprob_, peer.transmat_ = arrays.initial.copy(), arrays.transitions.copy()
    peer.emissionprob_ = arrays.emissions.copy()
    return peer.fit(text, lengths)


def timed(function, *arguments):
    start = time.process_time()
    result = function(*arguments)
    return time.process_time() - start, result


def compare(tagger, sentences, rounds):
    arrays = analysis.probabilities(tagger)
    numbers = {word: number for number, word in enumerate(arrays.words)}
    text = np.array([[numbers[word]] for words in sentences for word in words])
    ours, theirs = [], []
    for _ in range(rounds):
        seconds, learned = timed(hmmtag.reestimate, tagger, sentences, 1)
        ours.append(seconds)
        seconds, peer = timed(peer_round, arrays, text, list(map(len, sentences)))
        theirs.append(seconds)
    result = analysis.probabilities(learned)
    np.testing.assert_allclose(result.transitions, peer.transmat_, atol=1e-9)
    np.testing.assert_allclose(result.emissions, peer.emissionprob_, atol=1e-9)
    return spread(ours), spread(theirs), spread([b / a for a, b in zip(ours, theirs, strict=True)])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank")
    parser.add_argument("--rounds", type=int, default=5, help="how often to time each")
    arguments = parser.parse_args()
    logging.getLogger("hmmlearn").setLevel(logging.ERROR)  # it warns of so many parameters
    corpus = hmmtag.read_corpus(arguments.treebank)
    sentences = [[word for word, _ in sentence] for sentence in corpus]
    print_table(
        ["a word may have", "hmmtag, s", "hmmlearn, s", "speed, × hmmlearn"],
        [
            [name, *compare(without_gaps(corpus, emissions), sentences, arguments.rounds)]
            for name, emissions in (("any tag", "laplace"), ("the tags it was seen with", "mle"))
        ],
    )


if __name__ == "__main__":
    main()
