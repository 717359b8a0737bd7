import io

import pytest

from hmmtag.formats import Reader, read_corpus
from hmmtag.formats.base import Options
from hmmtag.formats.streams import ByteStream


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read text or bytes as a corpus file called "corpus"."""
    path = tmp_path_factory.mktemp("formats") / "corpus"

    def read(content, **options):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_corpus(path, **options)

    return read


@pytest.fixture(scope="session")
def detect():
    """The layout that `hmmtag tag` finds for a text."""

    def detect(text, **options):
        source = ByteStream("input", io.BytesIO(text.encode()))
        return Reader(source, Options(**options), needs_tags=False).layout

    return detect
