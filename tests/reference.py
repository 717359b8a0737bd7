"""The textbook definitions, written out plainly, and random corpora to try them on."""

import itertools
import math
from collections import Counter
from fractions import Fraction

from hypothesis import strategies as st

START, END = "<s>", "</s>"
SMOOTHINGS = ["none", "laplace", "interpolation", "witten-bell"]
EMISSIONS = ["mle", "epsilon", "laplace", "witten-bell"]

_words = st.sampled_from(["a", "b", "c", "B", "ab"])
corpora = st.lists(
    st.lists(st.tuples(_words, st.sampled_from("XYZ")), min_size=1, max_size=5),
    min_size=1,
    max_size=6,
)
sentences = st.lists(_words | st.just("new"), min_size=1, max_size=4)
textbook_settings = st.fixed_dictionaries(
    {
        "preset": st.just("textbook"),
        "ngram": st.sampled_from([1, 2, 3]),
        "smoothing": st.sampled_from(SMOOTHINGS),
        "emissions": st.sampled_from(EMISSIONS),
        "end_state": st.booleans(),
    }
)
any_settings = st.fixed_dictionaries(
    {
        "ngram": st.sampled_from([1, 2, 3]),
        "smoothing": st.sampled_from(["full", "laplace", "witten-bell"]),
        "emissions": st.sampled_from(["guesser", "guesser", "laplace"]),
        "end_state": st.booleans(),
        "context": st.booleans(),
    }
)


class Reference:
    def __init__(self, corpus, *, ngram, smoothing, emissions, end_state, preset):
        self.ngram, self.smoothing, self.emissions = ngram, smoothing, emissions
        self.end_state = end_state
        self.pairs = Counter(pair for sentence in corpus for pair in sentence)
        self.tags = sorted({tag for _, tag in self.pairs})
        self.outcomes = self.tags + [END] * end_state
        self.counts = Counter(
            (history[cut:], tag)
            for sentence in corpus
            for history, tag in self.steps([tag for _, tag in sentence])
            for cut in range(ngram)
        )

    def steps(self, tags):
        padded = [START] * (self.ngram - 1) + list(tags) + [END] * self.end_state
        grams = zip(*(padded[i:] for i in range(self.ngram)), strict=False)
        return [(gram[:-1], gram[-1]) for gram in grams]

    def total(self, history):
        return sum(self.counts[history, tag] for tag in self.outcomes)

    def unsmoothed(self, history, tag):
        if not self.total(history):
            return self.unsmoothed(history[1:], tag)
        return self.counts[history, tag] / self.total(history)

    def lambdas(self):
        votes = [0] * self.ngram
        for (history, tag), count in list(self.counts.items()):
            if len(history) == self.ngram - 1:
                shorter = [history[len(history) - n :] for n in range(self.ngram)]
                ratios = [
                    Fraction(self.counts[h, tag] - 1, self.total(h) - 1) if self.total(h) > 1 else 0
                    for h in shorter
                ]
                votes[ratios.index(max(ratios))] += count
        return [vote / sum(votes) for vote in votes]

    def transition(self, history, tag):
        count, total = self.counts[history, tag], self.total(history)
        if self.smoothing == "none":
            return count / total if total else 0
        if self.smoothing == "laplace":
            return (count + 1) / (total + len(self.outcomes))
        if self.smoothing == "interpolation":
            return sum(
                weight * self.unsmoothed(history[len(history) - n :], tag)
                for n, weight in enumerate(self.lambdas())
            )
        if not history:
            return count / total
        distinct = sum(self.counts[history, other] > 0 for other in self.outcomes)
        shorter = self.transition(history[1:], tag)
        return (count + distinct * shorter) / (total + distinct) if total else shorter

    def emission(self, word, tag):
        vocabulary = {word for word, _ in self.pairs}
        counts = [count for (_, other), count in self.pairs.items() if other == tag]
        count, total, distinct = self.pairs[word, tag], sum(counts), len(counts)
        if self.emissions == "mle":
            return count / total if word in vocabulary else 1
        if self.emissions == "epsilon":
            possible = count or word not in vocabulary
            return (count / total + 1e-5) / (1 + 1e-5 * (distinct + 1)) if possible else 0
        if self.emissions == "laplace":
            return (count + 1) / (total + len(vocabulary) + 1)
        return (count or distinct / (len(vocabulary) + 1 - distinct)) / (total + distinct)

    def rate(self, words, tags):
        """The number of impossible transitions, and the product of all the other factors."""
        steps = [self.transition(*step) for step in self.steps(tags)]
        emitted = math.prod(map(self.emission, words, tags))
        return steps.count(0), emitted * math.prod(step for step in steps if step)

    def paths(self, words, allowed=None):
        """The product for each path that has the fewest impossible transitions."""
        choices = [
            [tag for tag in (allowed or {}).get(i, self.tags) if self.emission(word, tag)]
            for i, word in enumerate(words)
        ]
        rated = {tags: self.rate(words, tags) for tags in itertools.product(*choices)}
        fewest = min(zeros for zeros, _ in rated.values())
        return {tags: product for tags, (zeros, product) in rated.items() if zeros == fewest}
