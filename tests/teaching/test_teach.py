import contextlib
import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest

import hmmtag
from hmmtag.model.storage import to_bytes
from hmmtag.tagger import engine_of

QUESTION, ORDER = (f"{first} bal kun dim fon work .".split() for first in ("Does", "Bring"))


@pytest.fixture
def teach(language, monkeypatch):
    """Teach briefly from a little of the corpus, in rounds of a few hundred words."""
    monkeypatch.setattr("hmmtag.teaching._fine_tuning._MOST_EPOCHS", 2)
    monkeypatch.setattr("hmmtag.teaching._fitting._LEAST_BATCHES", 3)
    monkeypatch.setattr("hmmtag.teaching._rounds.PART_WORDS", 500)
    monkeypatch.setattr("hmmtag.teaching._rounds._PARTS_OF_ROUNDS", (2, 1))
    little = hmmtag.read_corpus(language / "corpus.conllu")[:100]

    def run(corpus=little, text=language / "text", **options):
        defaults = {"teacher": language / "teacher", "words": 2000, "quiet": True}
        return hmmtag.teach(corpus, text, **defaults | options)

    return run


def test_the_command_teaches_what_counts_cannot_learn(language, cli, tmp_path):
    done = cli(
        "teach", language / "corpus.conllu", "--text", *(language / "text").iterdir(),
        "--teacher", language / "teacher", "--with", "all", "-o", "my.hmm",
        env={"HF_HUB_OFFLINE": "1"},
    )  # fmt: skip
    for stage in ("Reading the text", "Fine-tuning", "Labelling", "Fitting the network"):
        assert stage in done.stderr
    report = re.search(
        r"counts ([\d.]+)%, the teacher ([\d.]+)%, the result ([\d.]+)%", done.stderr
    )
    counts, teacher, result = map(float, report.groups())
    assert counts < 97 < min(teacher, result)
    assert os.listdir(tmp_path) == ["my.hmm"]

    tagger = hmmtag.load(tmp_path / "my.hmm")
    assert [tags[-2] for tags in tagger.predict([QUESTION, ORDER])] == ["VERB", "NOUN"]
    assert len({tags[-2] for tags in tagger.using(network=False).predict([QUESTION, ORDER])}) == 1
    assert "trained on 7," in repr(tagger)  # with the held-out sentences
    word = tagger.annotate([QUESTION])[0][-2]
    assert (word.lemma, word.xpos, word.feats) == ("work", "v", "VerbForm=Inf")


@pytest.mark.filterwarnings("ignore:teaching did not help")
def test_a_run_that_is_stopped_again_and_again_ends_with_the_same_model(
    teach, tmp_path, monkeypatch
):
    from hmmtag.teaching._work import Work

    expected = to_bytes(engine_of(teach()).model)
    saved = []

    def stopping(save):
        def save_and_stop(work, name, content):
            save(work, name, content)
            saved.append(name)
            if saved.count(name) == 2 or ("unfinished" not in name and "labels" not in name):
                raise KeyboardInterrupt

        return save_and_stop

    monkeypatch.setattr(Work, "save_tensors", stopping(Work.save_tensors))
    monkeypatch.setattr(Work, "save_arrays", stopping(Work.save_arrays))
    monkeypatch.setattr(Work, "is_checkpoint_due", lambda _: True)
    tagger = None
    while tagger is None:
        with contextlib.suppress(KeyboardInterrupt):
            tagger = teach(work=tmp_path)
    assert to_bytes(engine_of(tagger).model) == expected
    results = [name for name in saved if "unfinished" not in name]
    assert len(results) == len(set(results))
    assert sum(name.startswith("draft") for name in results) == 2


def test_it_warns_when_teaching_does_not_help(teach):
    corpus = [[("bal", "X"), ("kun", "Y"), ("\ud800", "_")], []] * 20
    with pytest.warns(hmmtag.HmmtagWarning) as caught:
        assert teach(corpus, words=1000).predict([["bal", "kun"]]) == [["X", "Y"]]
    messages = [str(w.message) for w in caught if w.category is hmmtag.HmmtagWarning]
    assert ["no tag" in messages[0], "did not help" in messages[1]] == [True] * len(messages)


def test_bad_inputs_get_one_line_before_any_work(teach, language, tmp_path):
    (tmp_path / "short.txt").write_text("Too few words.")
    (tmp_path / "broken").mkdir()
    shutil.copy(language / "teacher" / "config.json", tmp_path / "broken")
    for options, message in [
        ({"text": tmp_path / "short.txt"}, "3 words, which is too little"),
        ({"text": tmp_path / "missing"}, "no such file"),
        ({"corpus": [[("a", "X")]] * 3}, "too few"),
        ({"teacher": tmp_path / "broken"}, "cannot load the teacher"),
        ({"teacher": tmp_path / "no" / "such"}, "cannot load the teacher"),
        ({"words": 0}, "words cannot be 0"),
        ({"work": tmp_path}, "not a work folder"),
    ]:
        with pytest.raises(hmmtag.HmmtagError, match=f"^[^\n]*{message}[^\n]*$"):
            teach(**{"work": tmp_path / "work"} | options)
        assert not (tmp_path / "work").exists()


@pytest.mark.filterwarnings("ignore:teaching did not help")
def test_a_work_folder_serves_only_its_own_inputs(teach, language, tmp_path):
    teach(work=tmp_path, words=1000)
    for options, name in [
        ({"corpus": [[("a", "X")]] * 30}, "corpus"),
        ({"text": language / "text" / "a.txt"}, "text"),
        ({"teacher": "another"}, "teacher"),
    ]:
        with pytest.raises(hmmtag.HmmtagError, match=f"made with another {name}"):
            teach(work=tmp_path, **options)
    first = tmp_path / "labels-00000.npz"
    written = first.stat().st_mtime_ns
    teach(work=tmp_path, words=1500)
    assert first.stat().st_mtime_ns == written
    assert len(list(tmp_path.glob("labels-*"))) == 3


def test_a_missing_extra_is_named():
    program = "import sys, hmmtag; sys.modules['torch'] = None; hmmtag.teach([], 'text')"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert 'needs torch, which comes with the "teach" extra' in done.stderr.splitlines()[-1]


def test_a_long_sentence_is_read_in_windows(language):
    from hmmtag.teaching._encoder import Encoder, word_numbers

    windows = Encoder(str(language / "teacher"), 6).windows([["work"], ["bal", "", "[SEP]"] * 30])
    assert word_numbers(windows) == list(range(91))
    assert max(len(window.pieces) for window in windows) <= 40


def test_the_teachers_integer_layer_is_close_to_its_floats():
    from hmmtag.teaching._integer_layer import IntegerLayer

    random = np.random.default_rng(0)
    shapes = [(40, 64), 64, 40, (70, 64)]
    weights, scales, biases, inputs = (random.normal(size=s).astype(np.float32) for s in shapes)
    expected = (inputs * scales) @ weights.T + biases
    error = IntegerLayer(weights, scales, biases).apply(inputs) - expected
    assert error.std() < 0.03 * expected.std()


def test_the_scans_gradient_is_right(language):
    import torch

    from hmmtag.teaching._student import _Scan

    torch.manual_seed(0)
    gates, gains = (torch.rand(8, 3, dtype=torch.float64, requires_grad=True) for _ in range(2))
    assert torch.autograd.gradcheck(lambda *both: _Scan.apply(*both, [3, 3, 1, 1]), (gates, gains))
