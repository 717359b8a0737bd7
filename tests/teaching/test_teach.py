import contextlib
import os
import random
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest

import hmmtag
from hmmtag.model.network.forward import Forward
from hmmtag.model.network.inputs import HashedWords
from hmmtag.model.storage import to_bytes
from hmmtag.tagger import engine_of
from hmmtag.teaching import DEFAULT_TEACHER

QUESTION, ORDER = (f"{first} bal kun dim fon work .".split() for first in ("Does", "Bring"))


@pytest.fixture
def teach(language, monkeypatch):
    """Teach briefly from a little of the corpus, in rounds of a few hundred words."""
    monkeypatch.setattr("hmmtag.teaching._teach._MOST_EPOCHS", 2)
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
    from hmmtag.teaching.work import Work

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


@pytest.mark.filterwarnings("ignore:teaching did not help")
def test_a_network_learns_what_a_listed_word_is(teach, tmp_path, monkeypatch):
    """Each word comes once, and only the dictionary tells a noun from a verb."""
    monkeypatch.setattr("hmmtag.teaching._fitting._LEAST_BATCHES", 30)
    generator = random.Random(0)
    words = dict.fromkeys("".join(generator.choices("bdfgkaeiou", k=8)) for _ in range(1100))
    pairs = [(word, generator.choice(["NOUN", "VERB"])) for word in words]
    (tmp_path / "text.txt").write_text(". .\n\n" * 600)
    corpus = [[pair, (".", "PUNCT")] for pair in pairs[100:]]
    rows = [(word, tag, word) for word, tag in pairs]
    model = engine_of(teach(corpus, tmp_path / "text.txt", dictionary=rows)).model
    network = model.taught.network
    unseen = HashedWords([[word, "."] for word, _ in pairs[:100]])
    logits = Forward(network, 0, dictionary=model.dictionary).logits(unseen, network, np.arange(3))
    found = [network.labels["tags"][number] for number in logits[1, ::2].argmax(1)]
    assert np.mean([tag == wanted for tag, (_, wanted) in zip(found, pairs, strict=False)]) > 0.9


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
    from hmmtag.teaching.encoder import Encoder, word_numbers

    windows = Encoder(str(language / "teacher"), 6).windows([["work"], ["bal", "", "[SEP]"] * 30])
    assert word_numbers(windows) == list(range(91))
    assert max(len(window.pieces) for window in windows) <= 40


@pytest.mark.filterwarnings("ignore:teaching did not help")
def test_only_the_sentences_that_changed_are_labelled_again(teach, language, tmp_path):
    def labelled():
        parts = [np.load(path) for path in sorted(tmp_path.glob("work/labels-*"))]
        return np.concatenate([part["lengths"] for part in parts]).tolist()

    text = (language / "text" / "a.txt").read_text()[:5000].rpartition("\n\n")[0]
    (tmp_path / "text.txt").write_text(text)
    teach(text=tmp_path / "text.txt", work=tmp_path / "work")
    before = labelled()
    (tmp_path / "text.txt").write_text("Bring bal .\n\n" + text.replace("work", "work " * 9, 1))
    teach(text=tmp_path / "text.txt", work=tmp_path / "work")
    assert sorted(labelled()[len(before) :]) == [3, len(text.partition("\n")[0].split()) + 8]


def test_an_encoder_with_no_limit_on_positions_keeps_its_context(language, tmp_path):
    import transformers

    from hmmtag.teaching.encoder import Encoder

    config = transformers.XLNetConfig(vocab_size=30, d_model=8, n_layer=1, n_head=2, d_inner=8)
    transformers.XLNetModel(config).save_pretrained(tmp_path)
    transformers.AutoTokenizer.from_pretrained(language / "teacher").save_pretrained(tmp_path)
    assert config.max_position_embeddings == -1
    assert len(Encoder(str(tmp_path), 1).windows([QUESTION])) == 1


def test_loading_an_encoder_leaves_the_callers_progress_bars_alone(language, capsys):
    from huggingface_hub.utils import are_progress_bars_disabled
    from transformers import logging

    from hmmtag.teaching.encoder import Encoder

    before = logging.is_progress_bar_enabled(), are_progress_bars_disabled()
    Encoder(str(language / "teacher"), 1)
    assert not capsys.readouterr().err
    assert (logging.is_progress_bar_enabled(), are_progress_bars_disabled()) == before
    list(logging.tqdm(range(1), desc="mine"))
    assert ("mine" in capsys.readouterr().err) == before[0]


def test_offline_the_error_does_not_recommend_the_teacher_that_failed(teach, tmp_path, monkeypatch):
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_OFFLINE", True)
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_CACHE", str(tmp_path))
    with pytest.raises(hmmtag.HmmtagError, match="cannot load the teacher") as caught:
        teach(teacher=DEFAULT_TEACHER)
    assert "roberta" not in str(caught.value).rpartition("). ")[2]


def test_the_integer_encoder_is_close_to_the_floats(language):
    import torch

    from hmmtag.teaching._integer_encoder import IntegerEncoder
    from hmmtag.teaching.encoder import Encoder

    encoder = Encoder(str(language / "teacher"), 1)
    windows = encoder.windows([["work"], ORDER[:3], QUESTION, ORDER])
    with torch.inference_mode():
        expected = encoder.word_vectors(windows)
        error = IntegerEncoder(encoder, windows).word_vectors(windows) - expected
    assert 0 < error.std() < 0.03 * expected.std()


def test_each_treebank_keeps_its_own_conventions(language, tmp_path):
    from hmmtag.teaching._labelling import Marker
    from hmmtag.teaching.encoder import Encoder
    from hmmtag.teaching.gold import Gold
    from hmmtag.teaching.teacher import fine_tune
    from hmmtag.teaching.work import Work

    def gold(tag, feats):
        return Gold([["bal", "."]] * 50, {"upos": [[tag, "P"]] * 50, "feats": [[feats, "_"]] * 50})

    treebanks = {"one": gold("A", "Case=Nom"), "two": gold("B", "_")}
    amounts = dict.fromkeys(treebanks, (10_000, 100))
    encoder = Encoder(str(language / "teacher"), 1)
    teacher = fine_tune(encoder, treebanks, amounts, Work(tmp_path), lambda *_: None)
    assert teacher.label_sets == {"upos": ["A", "B", "P"], "feats:Case": ["Case=Nom", "_"]}
    for name, tag in ("one", 0), ("two", 1):
        found = Marker(teacher, name, teacher.label_sets).probabilities([["bal", "."]])[0]
        # The second never marks a case, so it does not teach that there is none.
        assert (found[:3].argmax(), found[3:].argmax()) == (tag, 0)


def test_the_gradients_of_the_scans_and_the_sums_are_right(language):
    import torch

    from hmmtag.teaching._student import _Recurrence, _sums

    torch.manual_seed(0)
    both = [torch.rand(8, 3, dtype=torch.float64, requires_grad=True) for _ in range(2)]
    assert torch.autograd.gradcheck(lambda *both: _Recurrence.apply(*both, [3, 3, 1, 1]), both)
    numbers = np.array([[6, 0], [-1, -1], [0, 0], [-1, 2]])
    assert torch.autograd.gradcheck(lambda table: _sums(table, numbers), both[:1])
