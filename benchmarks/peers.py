"""The taggers under comparison. Each trains on sentences of (word, tag), saves, and loads."""

import pickle
from collections import Counter
from pathlib import Path


class Hmmtag:
    def __init__(self):
        import hmmtag

        self.train, self._load = hmmtag.train, hmmtag.load

    def save(self, model, path):
        model.save(path)

    def load(self, path):
        return self._load(path).predict


class HmmtagTaught(Hmmtag):
    """The bundled English model for the corpus's tags. Teaching one here would take hours."""

    def __init__(self):
        from hmmtag.tokens.layers import UPOS

        super().__init__()
        self.train = lambda corpus: self._load("en" if corpus[0][0][1] in UPOS else "en-penn")


class HmmtagWithoutNetwork(HmmtagTaught):
    def load(self, path):
        tagger = self._load(path).using(network=False)
        tagger.predict([])  # builds its tables, as `load` does for the others
        return tagger.predict


class Pickled:
    def save(self, model, path):
        Path(path).write_bytes(pickle.dumps(model))

    def load(self, path):
        return self.predictor(pickle.loads(Path(path).read_bytes()))


class Dictionary(Pickled):
    """Each word's commonest tag: the least work that a tagger called from Python can do."""

    def train(self, corpus):
        counts = Counter(pair for sentence in corpus for pair in sentence)
        return dict(pair for pair, _ in reversed(counts.most_common()))

    def predictor(self, model):
        get, default = model.get, Counter(model.values()).most_common(1)[0][0]
        return lambda sentences: [[get(word, default) for word in words] for words in sentences]


class Nltk(Pickled):
    def __init__(self):
        import nltk.tag

        self.taggers = nltk.tag

    def predictor(self, model):
        return lambda sentences: [[tag for _, tag in model.tag(words)] for words in sentences]


def lidstone(counts, bins):
    """The default of NLTK's HMM, which cannot be pickled where NLTK defines it."""
    from nltk.probability import LidstoneProbDist

    return LidstoneProbDist(counts, 0.1, bins)


class NltkHmm(Nltk):
    def train(self, corpus):
        return self.taggers.HiddenMarkovModelTagger.train(corpus, estimator=lidstone)


class NltkTnt(Nltk):
    def train(self, corpus):
        model = self.taggers.TnT(C=True)
        model.train(corpus)
        return model


class NltkPerceptron(Nltk):
    def train(self, corpus):
        model = self.taggers.PerceptronTagger(load=False)
        model.train(corpus)
        return model


class Rustling:
    def __init__(self):
        from rustling.perceptron_pos_tagger import AveragedPerceptron

        self.new = AveragedPerceptron

    def train(self, corpus):
        model = self.new()
        model.fit(
            [[word for word, _ in s] for s in corpus], [[tag for _, tag in s] for s in corpus]
        )
        return model

    def save(self, model, path):
        model.save(path)

    def load(self, path):
        model = self.new()
        model.load(path)
        return model.predict


class Crfsuite:
    def __init__(self):
        import pycrfsuite

        self.crfsuite = pycrfsuite

    def train(self, corpus):
        options = {"c1": 0.05, "c2": 0.05, "max_iterations": 100}
        trainer = self.crfsuite.Trainer(params=options, verbose=False)
        for sentence in corpus:
            words, tags = zip(*sentence, strict=True)
            trainer.append(self.features(words), tags)
        trainer.train("trained.crfsuite")
        return Path("trained.crfsuite")

    def save(self, model, path):
        model.replace(path)

    def load(self, path):
        tagger = self.crfsuite.Tagger()
        tagger.open(path)
        return lambda sentences: [tagger.tag(self.features(words)) for words in sentences]

    @staticmethod
    def features(words):
        """Affixes, shape, and the words up to two away."""
        lower = ["<s>", "<s>", *(word.lower() for word in words), "</s>", "</s>"]
        return [
            [
                "bias",
                f"shape={shape(word)}",
                *(f"word{offset - 2}={lower[i + offset]}" for offset in range(5)),
                *(f"suffix{n}={lower[i + 2][-n:]}" for n in (1, 2, 3, 4)),
                *(f"prefix{n}={lower[i + 2][:n]}" for n in (1, 2, 3)),
            ]
            for i, word in enumerate(words)
        ]


def shape(word):
    kinds = [
        "X" if c.isupper() else "x" if c.isalpha() else "d" if c.isdigit() else c for c in word
    ]
    return "".join(kind for i, kind in enumerate(kinds) if not i or kind != kinds[i - 1])


TAUGHT, WITHOUT_NETWORK = BUNDLED = ("hmmtag, taught", "hmmtag, taught, --no-network")
PEERS = {
    TAUGHT: HmmtagTaught,
    WITHOUT_NETWORK: HmmtagWithoutNetwork,
    "hmmtag": Hmmtag,
    "rustling": Rustling,
    "dict.get": Dictionary,
    "CRFsuite": Crfsuite,
    "NLTK perceptron": NltkPerceptron,
    "NLTK TnT": NltkTnt,
    "NLTK HMM": NltkHmm,
}
