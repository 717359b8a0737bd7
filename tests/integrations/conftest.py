import pytest
from doc_examples import ROOT

import hmmtag


@pytest.fixture(scope="session")
def corpus():
    return [list(sentence) for sentence in hmmtag.read_corpus(ROOT / "examples" / "tiny.tsv")]


@pytest.fixture(scope="session")
def universal(corpus):
    """A small tagger with UPOS tags, which stay the same when the bundled model changes."""
    return hmmtag.train(corpus)


@pytest.fixture(scope="session")
def positional():
    """A tagger that shows where sentences start: it gives FIRST there, and LATER elsewhere."""
    words = ["Go", "on", "now", "."]
    rotations = [words[start:] + words[:start] for start in range(len(words))]
    sentences = [list(zip(row, ["FIRST"] + ["LATER"] * 3, strict=True)) for row in rotations]
    return hmmtag.train(sentences, preset="textbook", smoothing="none", end_state=False)
