import email.utils
import errno
import os
import signal
import ssl
import subprocess
import sys
import threading
import time
import urllib.error
from concurrent.futures import ThreadPoolExecutor

import pytest

import hmmtag
from hmmtag.catalogue.listing import list_models
from hmmtag.catalogue.treebanks import find_treebank
from hmmtag.downloading import _download, fetching
from hmmtag.tagger import engine_of

pytestmark = pytest.mark.usefixtures("made_up")


def contents(home):
    return sorted(path.name for path in home.iterdir() if path.suffix != ".lock")


def downloaded():
    return {entry.name: entry for entry in list_models() if entry.status == "downloaded"}


def refusal(status, retry_after=None):
    return lambda request: request.answer(status, b"", {"Retry-After": retry_after})


@pytest.fixture
def waits(monkeypatch):
    monkeypatch.setattr(fetching.time, "sleep", (waits := []).append)
    return waits


def test_a_download_that_takes_a_bundled_name_keeps_its_dictionary(server, capsys):
    hmmtag.download("th")
    model = engine_of(hmmtag.load("th")).model
    assert (model.counts.word_count, "ข้าว" in model.dictionary) == (20, True)
    assert "Use it with -m th." in capsys.readouterr().err


@pytest.mark.parametrize("name", ["wu", "wuggish", "WU_ONE"])
def test_a_download_is_trained_scored_and_then_works_offline(server, home, capsys, name):
    (words,) = hmmtag.download(name).annotate([["zibs", "florps"]])
    assert [(word.tag, word.lemma, word.feats) for word in words] == [
        ("NOUN", "zib", "Number=Plur"),
        ("VERB", "florp", "_"),
    ]
    folder = "/UniversalDependencies/UD_Wuggish-One/c0ffee"
    assert server.requests == [f"{folder}/{part}.conllu" for part in ("train-a", "train-b", "test")]
    assert contents(home) == ["wu_one.hmm", "wu_one.json"]
    report = capsys.readouterr().err
    assert "CC BY 4.0" in report
    assert "tags 75.00%, lemmas 75.00%, features 100.00%" in report
    assert "Use it with -m wu." in report

    for tagger in hmmtag.load("wu"), hmmtag.load("wu_one"), hmmtag.download("wu", quiet=True):
        assert tagger.tag(["wug"]) == [("wug", "NOUN")]
    assert (len(server.requests), capsys.readouterr().err) == (3, "")
    entry = downloaded()["wu_one"]
    assert (entry.alias, entry.words, entry.taught) == ("wu", 20, False)
    assert entry.accuracy == {"tags": 0.75, "lemma": 0.75, "feats": 1}


def test_a_download_never_changes_what_a_name_means(server, capsys):
    assert hmmtag.download("de").tags == hmmtag.load("de_tiny").tags == ("NOUN", "VERB")
    assert "-m de_tiny. The name de still means the bundled model." in capsys.readouterr().err
    assert hmmtag.load("de").knows("und")
    assert hmmtag.download("wu_two").layers == ()
    with pytest.raises(hmmtag.HmmtagError, match="Run hmmtag download wu, or give -m wu_two"):
        hmmtag.load("wu")


def test_a_strict_licence_is_warned_of_even_when_quiet(server):
    with pytest.warns(hmmtag.HmmtagWarning, match="forbids commercial use, and passing the model"):
        hmmtag.download("wu_closed", quiet=True)
    assert not downloaded()["wu_closed"].commercial_use


def test_a_replaced_model_loses_its_scores_and_a_damaged_one_is_made_again(server, home):
    hmmtag.download("wu")
    hmmtag.train([[("hi", "X")]]).save(home / "wu_one.hmm")
    assert (downloaded()["wu_one"].words, downloaded()["wu_one"].accuracy) == (1, {})
    (home / "wu_one.hmm").write_bytes(b"PK\x03\x04")
    with pytest.warns(hmmtag.HmmtagWarning, match="damaged"):
        assert not downloaded()
    assert hmmtag.download("wu").knows("wug")


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (refusal(404), "answered 404 Not Found"),
        (refusal(429, 3600), "asks for a wait of 3,600 s"),
        (lambda r: r.answer(body=r.body.replace(b"wug", b"wog")), "altered"),
        (lambda r: r.answer(body=r.body[:9], headers={"Content-Length": None}), "or cut off"),
        (lambda r: r.answer(headers={"Content-Length": 10**10}), "more than 5,000 bytes"),
        (lambda r: r.answer(body=bytes(9000), headers={"Content-Length": None}), "more than 5,000"),
        (lambda r: r.wfile.write(b"Welcome to the hotel\r\n"), "cannot connect"),
    ],
)
def test_a_fault_in_the_second_file_leaves_nothing(server, home, monkeypatch, fault, message):
    monkeypatch.setattr(fetching, "MAX_FILE_BYTES", 5000)
    server.script = [lambda request: request.answer(), fault]
    with pytest.raises(hmmtag.HmmtagError, match=rf"train-b\.conllu: .*{message}"):
        hmmtag.download("wu")
    assert (contents(home), len(server.requests)) == ([], 2)


@pytest.mark.parametrize("has_begun", [False, True])
def test_a_silent_server_is_given_up(server, home, monkeypatch, has_begun):
    def stall(request):
        if has_begun:
            request.answer(body=b"1", headers={"Content-Length": 99})
        server.released.wait()

    monkeypatch.setattr(fetching, "TIMEOUT_SECONDS", 0.2)
    server.script = [stall]
    with pytest.raises(hmmtag.HmmtagError, match=r"no answer for 0\.2 s"):
        hmmtag.download("wu")
    assert contents(home) == []


def test_no_connection(home):
    with pytest.raises(hmmtag.HmmtagError, match=r"^http://127\.0\.0\.1:.*cannot connect"):
        hmmtag.download("wu")
    assert contents(home) == []


def test_a_busy_server_is_tried_again_when_it_asks(server, waits):
    date = email.utils.formatdate(time.time() + 100, usegmt=True)
    server.script = [refusal(429, 7), refusal(503, date), refusal(500, "soon")]
    assert hmmtag.download("wu").knows("wug")
    assert waits == [7, pytest.approx(100, abs=30), 4]


def cut_off(request):
    request.answer(body=request.body[:9], headers={"Content-Length": 99})


def test_a_dropped_connection_and_a_timed_out_request_are_tried_again(server, waits):
    server.script = [lambda _: None, cut_off, refusal(408)]
    assert hmmtag.download("wu").knows("wug")
    assert waits == [1, 2, 4]


def test_missing_root_certificates_are_named(monkeypatch):
    def fail(*_, **__):
        raise urllib.error.URLError(ssl.SSLCertVerificationError(1, "no local issuer"))

    monkeypatch.setattr("urllib.request.OpenerDirector.open", fail)
    with pytest.raises(hmmtag.HmmtagError, match=r"no local issuer.*Install Certificates\.command"):
        hmmtag.download("wu")


@pytest.mark.parametrize(
    ("fault", "message"), [(refusal(502), "502 Bad Gateway"), (cut_off, "9 of 99 bytes came.")]
)
def test_a_server_that_keeps_failing_is_given_up(server, waits, fault, message):
    server.script = [fault] * 9
    with pytest.raises(hmmtag.HmmtagError, match=f"{message}, after 4 attempts"):
        hmmtag.download("wu")
    assert (waits, len(server.requests)) == ([1, 2, 4], 4)


def test_a_proxy_is_used(server, monkeypatch, closed_address):
    monkeypatch.setenv("HMMTAG_MIRROR", closed_address)
    monkeypatch.setenv("http_proxy", server.url)
    monkeypatch.delenv("no_proxy")
    hmmtag.download("wu")
    assert server.requests[0].startswith(f"{closed_address}/UniversalDependencies/")


@pytest.mark.parametrize("form", ["{}", "ftp://{}", "http://jo:secret@{}", "http://{}x"])
def test_a_bad_mirror_is_refused_and_not_shown(server, monkeypatch, form):
    monkeypatch.setenv("HMMTAG_MIRROR", form.format(server.url.removeprefix("http://")))
    with pytest.raises(hmmtag.HmmtagError, match="HMMTAG_MIRROR must be") as caught:
        hmmtag.download("wu")
    assert "secret" not in str(caught.value)
    assert not server.requests


@pytest.mark.parametrize(("owner", "name"), [(fetching, "_copy"), (os, "fsync"), (os, "replace")])
def test_a_full_disk_leaves_nothing(server, home, monkeypatch, owner, name):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(owner, name, fail)
    with pytest.raises(hmmtag.HmmtagError, match=r"home: cannot write \(No space.*HMMTAG_HOME"):
        hmmtag.download("wu")
    assert contents(home) == []


def test_a_second_run_waits_for_the_first(server, home, monkeypatch):
    asked, said = threading.Event(), []

    def hold(request):
        asked.set()
        server.released.wait(60)
        request.answer()

    def record(message, **_):
        said.append(message)
        if "Another run" in message:
            server.released.set()

    monkeypatch.setattr(_download, "print", record, raising=False)
    server.script = [hold]
    with ThreadPoolExecutor() as pool:
        first = pool.submit(hmmtag.download, "wu")
        assert asked.wait(60)
        assert hmmtag.download("wu").tags == first.result().tags
    assert "Another run is downloading wu_one. Waiting for it." in said
    assert (contents(home), len(server.requests)) == (["wu_one.hmm", "wu_one.json"], 3)


def test_what_a_killed_run_left_is_removed(server, home):
    (home / ".wu_one-x1").mkdir(parents=True)
    (home / ".wu_one-x1" / "train-a.conllu").touch()
    hmmtag.download("wu")
    assert contents(home) == ["wu_one.hmm", "wu_one.json"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_leaves_nothing(server, home):
    asked = threading.Event()
    server.script = [lambda _: (asked.set(), server.released.wait())]
    with subprocess.Popen(
        [sys.executable, "-m", "hmmtag", "download", "Welsh"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert asked.wait(60)
        process.send_signal(signal.SIGINT)
        assert "Stopped. To start again, run hmmtag download cy_ccg." in process.stderr.read()
    assert (process.returncode, contents(home)) == (130, [])


def test_every_name_is_checked_before_the_first_download(server, cli):
    assert "Did you mean fi (Finnish)?" in cli("download", "cy", "Finish", status=1).stderr
    assert not server.requests


@pytest.mark.parametrize(("lemma", "is_used"), [("Apfel", True), ("Äpfel", False)])
def test_the_bundled_dictionary_is_used_only_if_it_helps(lemma, is_used, tmp_path):
    lines = ["1\tHäuser\tHäuser\tNOUN\t_\t_\t0\troot\t_\t_\n"] * 27
    lines[9::10] = [f"1\tÄpfel\t{lemma}\tNOUN\t_\t_\t0\troot\t_\t_\n"] * 2
    (tmp_path / "a.conllu").write_text("\n".join(lines), "utf-8")
    treebank = find_treebank("de_tiny")._replace(layers=("lemma",))
    found = _download._helpful_dictionary(treebank, hmmtag.read_corpus(tmp_path / "a.conllu"))
    assert (found is not None) == is_used
