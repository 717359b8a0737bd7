from collections import Counter

import pytest

import hmmtag
from hmmtag.tagger import engine_of
from hmmtag.text import Tokenizer, count_spellings
from hmmtag.tokens.corpus import WrittenSentence


def _written_sentence(line):
    """Words with spaces between them, or "|" for no space. "del=de+el" is a multiword token."""
    sentence = WrittenSentence()
    sentence.multiwords, sentence.no_space_after = [], []
    for run in line.split():
        for token in run.split("|"):
            form, _, parts = token.partition("=")
            words = parts.split("+") if parts else [form]
            if parts:
                sentence.multiwords.append((len(sentence), len(sentence) + len(words), form))
            sentence += [(word, "X") for word in words]
            sentence.no_space_after.append(len(sentence) - 1)
        sentence.no_space_after.pop()
    return sentence


@pytest.fixture(scope="session")
def corpus():
    return lambda *lines: [_written_sentence(line) for line in lines]


@pytest.fixture(scope="session")
def learn(corpus):
    """The tokenizer of a corpus, or of its bare words."""

    def build(*lines, spacing=True, dictionary=None):
        sentences = corpus(*lines) if spacing else list(map(list, corpus(*lines)))
        words = Counter(word for sentence in sentences for word, _ in sentence)
        return Tokenizer(count_spellings(sentences), dict(words), dictionary=dictionary)

    return build


@pytest.fixture(scope="session")
def english():
    return engine_of(hmmtag.load()).tokenizer


@pytest.fixture(scope="session")
def spanish(learn):
    return learn(
        "Vino del=de+el mar al=a+el alba|.",
        "Quiere quedarse=quedar+se y lavarse=lavar+se para mirarlo=mirar+lo|.",
        "Sigue lavándose=lavando+se|, mirándose=mirando+se y peinándose=peinando+se|.",
        "El Sr. Al Gore puede cantar en la clase|.",
    )


@pytest.fixture(scope="session")
def german(learn):
    return learn(
        "Am=An+dem 1. Mai|, am=an+dem 2. Juni und am=an+dem 30. Juli ist sie im=in+dem Haus|.",
        "Dr. Roth hat ein USB|-|Kabel|, das sie bzw. er braucht|, wenn sie will und sie kann|.",
    )


@pytest.fixture(scope="session", params=["english", "spanish", "german"])
def tokenizer(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="session")
def cut():
    """Split a text, and show it with spaces between words and " ¶ " between sentences."""
    return lambda tokenizer, text: " ¶ ".join(map(" ".join, tokenizer.split(text).by_sentence()))
