import functools
import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import hmmtag

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def closed_address(tmp_path_factory):
    """Keep every test, and every process that it starts, from the network and the user's models.

    Downloads go to this address: a port that is held here, and that refuses all connections.
    """
    with socket.socket() as held, pytest.MonkeyPatch.context() as patch:
        held.bind(("127.0.0.1", 0))
        address = f"http://127.0.0.1:{held.getsockname()[1]}"
        patch.setenv("HMMTAG_MIRROR", address)
        patch.setenv("HMMTAG_HOME", str(tmp_path_factory.mktemp("models")))
        for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
            patch.delenv(name)
        patch.setenv("no_proxy", "*")
        yield address


@pytest.fixture(scope="session")
def treebanks():
    """The folder that holds UD_English-EWT and the other treebanks."""
    folder = os.environ.get("HMMTAG_TREEBANKS")
    if not folder:
        pytest.skip("set HMMTAG_TREEBANKS to a folder of Universal Dependencies treebanks")
    return Path(folder)


@pytest.fixture
def cli(tmp_path):
    """Run the real command in a process of its own, in the test's temporary folder."""

    def run(*arguments, stdin="", status=0, env=None):
        done = subprocess.run(
            [sys.executable, "-m", "hmmtag", *map(str, arguments)],
            input=stdin if isinstance(stdin, bytes) else stdin.encode(),
            capture_output=True,
            cwd=tmp_path,
            env=os.environ | (env or {}),
            timeout=120,
        )
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def treebank(treebanks):
    """Read one file of a treebank, such as `treebank("en", "train")`, once."""

    @functools.cache
    def read(language, part, column):
        (path,) = treebanks.glob(f"*/{language}_*-{part}.conllu")
        return hmmtag.read_corpus(path, column=column)

    return lambda language, part, column="upos": read(language, part, column)


@pytest.fixture(scope="session")
def tiny_corpus():
    return hmmtag.read_corpus(Path(__file__).parent.parent / "examples" / "tiny.tsv")


@pytest.fixture(scope="session")
def version_1():
    """The path of a file that hmmtag 0.1.0 saved, such as `version_1("full.hmm")`."""
    return lambda name: Path(__file__).parent / "model" / "fixtures" / f"version-1-{name}"


@pytest.fixture(scope="session")
def assert_version_1_tags(version_1):
    """Check that a function from words to (word, tag) gives the tags that hmmtag 0.1.0 gave."""

    def check(tag, name="full"):
        expected = list(hmmtag.read_corpus(version_1(f"{name}.txt"), format="slash"))
        assert [tag([word for word, _ in sentence]) for sentence in expected] == expected

    return check


@pytest.fixture(scope="session")
def layered_corpus():
    return hmmtag.read_corpus(Path(__file__).parent.parent / "examples" / "tiny-lemmas.conllu")


@pytest.fixture(scope="session")
def layered(layered_corpus):
    """A small tagger with lemmas, features and XPOS."""
    return hmmtag.train(layered_corpus, layers="all")
