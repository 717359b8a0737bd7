"""A made-up treebank, and a server for it on the loopback address."""

import hashlib
import http.server
import threading

import pytest

from hmmtag.catalogue import listing, treebanks
from hmmtag.catalogue.treebanks import Treebank, TreebankFile


def conllu(*sentences):
    rows = (
        "".join(
            "{}\t{}\t{}\t{}\t_\t{}\t0\tdep\t_\t_\n".format(number, *word.split("/"))
            for number, word in enumerate(sentence.split(), 1)
        )
        for sentence in sentences
    )
    return "".join(f"{row}\n" for row in rows).encode()


FILES = {
    "train-a.conllu": conllu(*["zibs/zib/NOUN/Number=Plur glorp/glorp/VERB/_"] * 5),
    "train-b.conllu": conllu(*["wug/wug/NOUN/Number=Sing florps/florp/VERB/_"] * 5),
    # One tag in four, and one lemma, disagree with the train files.
    "test.conllu": conllu(
        "zibs/zib/NOUN/Number=Plur glorp/glorp/VERB/_", "wug/wag/NOUN/Number=Sing florps/florp/X/_"
    ),
}


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        self.body = FILES.get(self.path.rpartition("/")[2], b"")
        (self.server.script.pop(0) if self.server.script else Handler.answer)(self)

    def answer(self, status=200, body=None, headers=None):
        body = self.body if body is None else body
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | (headers or {})).items():
            if value is not None:
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HMMTAG_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    return tmp_path / "home"


@pytest.fixture
def server(monkeypatch):
    """Each function in its `script` handles one request. Later requests get the file."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.script, server.released = [], [], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("HMMTAG_MIRROR", server.url + "/")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.released.set()
        server.shutdown()


@pytest.fixture
def made_up(monkeypatch):
    """Replace the list of treebanks with five that all have the same files."""
    *train, test = (
        TreebankFile("UD_Wuggish-One", "c0ffee", name, hashlib.sha1(blob).hexdigest())
        for name, content in FILES.items()
        for blob in [b"blob %d\0%s" % (len(content), content)]
    )
    facts = "UD_Wuggish-One", "CC BY 4.0", 20, ("lemma", "feats"), tuple(train), (test,)
    first = Treebank("wu_one", "Wuggish", True, *facts)
    rows = (
        first,
        first._replace(id="wu_two", is_default=False, layers=()),
        first._replace(id="wu_closed", is_default=False, licence="CC BY-NC-ND 4.0"),
        first._replace(id="de_tiny", language="German"),
        first._replace(id="th_tud", language="Thai", layers=()),
    )
    for module in (treebanks, listing):
        monkeypatch.setattr(module, "treebanks", lambda: rows)
