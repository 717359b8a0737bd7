import pytest
from stages import lemmatise

from hmmtag.morphology import AnnotatedSentence, Morphology, count


def parse(line):
    """Words are word/tag/lemma, and may go on with /feats/other tag/relation."""
    rows = [token.split("/") for token in line.split()]
    return AnnotatedSentence(*map(list, zip(*rows, strict=True)))


@pytest.fixture(scope="session")
def sentence():
    return parse


@pytest.fixture(scope="session")
def learn():
    return lambda *lines, forms=None, **options: Morphology.fit(
        count(map(parse, lines)), forms, **options
    )


@pytest.fixture(scope="session")
def lemmas():
    def run(morphology, line, **details):
        words, tags = zip(*(token.rsplit("/", 1) for token in line.split()), strict=True)
        details = {name: [column.split()] for name, column in details.items()}
        return " ".join(lemmatise(morphology, [words], [tags], **details)[0])

    return run
