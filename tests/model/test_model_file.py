import io
import pickle
import re
from importlib import resources
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from model_files import rewritten

import hmmtag
from hmmtag.model.archive import pack, unpack
from hmmtag.model.storage import from_bytes, to_bytes
from hmmtag.tagger import engine_of

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.fixture(scope="module")
def data(tiny_corpus):
    return to_bytes(engine_of(hmmtag.train(tiny_corpus)).model)


@pytest.mark.parametrize("preset", ["full", "textbook"])
def test_a_saved_model_comes_back_whole(tiny_corpus, tmp_path, preset):
    odd = [[("", "[b]"), ("a\nb\0", "<s>"), ("\ud800😀", "é")]]
    tagger = hmmtag.train([*tiny_corpus, *odd], preset=preset, column="xpos")
    tagger.save(tmp_path / "a.hmm")
    loaded = hmmtag.load(tmp_path / "a.hmm")
    loaded.save(tmp_path / "b.hmm")
    assert (tmp_path / "a.hmm").read_bytes() == (tmp_path / "b.hmm").read_bytes()
    assert (loaded.settings, loaded.column) == (tagger.settings, "xpos")
    words = ["The", "zebras", "\ud800😀", "", "run"]
    assert loaded.confidence(words) == tagger.confidence(words)


@pytest.mark.parametrize("name", ["version-1-full", "version-1-textbook"])
def test_a_model_of_format_version_1_gives_the_tags_that_it_always_has(name):
    expected = hmmtag.read_corpus(FIXTURES / f"{name}.txt", format="slash")
    tagger = hmmtag.load(FIXTURES / f"{name}.hmm")
    assert tagger.tag_sents([word for word, _ in sentence] for sentence in expected) == expected


def test_a_taught_model_of_format_version_2_gives_all_that_it_always_has():
    """It knows a made-up language, and has a list of forms and an update with a new tag."""
    tagger = hmmtag.load(FIXTURES / "version-2-taught.hmm")
    for lines in (FIXTURES / "version-2-taught.tsv").read_text().strip().split("\n\n"):
        rows = [line.split("\t") for line in lines.splitlines()]
        words = [row[0] for row in rows]
        found = [[w.text, w.tag, w.lemma, w.feats, w.xpos] for w in tagger.annotate([words])[0]]
        assert found == [row[:5] for row in rows]
        probabilities = [word.probability for word in tagger.confidence(words)]
        assert probabilities == pytest.approx([float(row[5]) for row in rows], abs=1e-4)


def test_the_bundled_english_models_are_small_and_read_once():
    folder, names = resources.files("hmmtag") / "pretrained", ["en", "en-penn"]
    assert sum(len((folder / f"{name}.hmm").read_bytes()) for name in names) <= 16e6
    assert all(hmmtag.load(name) is hmmtag.load(name) for name in names)


def test_every_cut_and_every_changed_byte_is_noticed(data):
    for at in [*range(0, len(data), 41), *range(len(data) - 700, len(data))]:
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]):
            with pytest.raises(hmmtag.HmmtagError, match=r"^my\.hmm: [^\n]*$"):
                from_bytes(damaged, "my.hmm")


def test_other_files_are_not_taken_for_models(tmp_path):
    np.savez(tmp_path / "arrays.npz", a=np.arange(3))
    (tmp_path / "model.pickle").write_bytes(pickle.dumps({"tags": []}))
    (tmp_path / "corpus.tsv").write_text("dog\tNOUN\n")
    (tmp_path / "empty").touch()
    for path in tmp_path.iterdir():
        with pytest.raises(hmmtag.HmmtagError, match="not an hmmtag model"):
            hmmtag.load(path)
    for path in (tmp_path, tmp_path / "missing", "missing"):
        with pytest.raises(hmmtag.HmmtagError, match=r"cannot read the model.*en-penn"):
            hmmtag.load(path)


def test_a_newer_format_asks_for_an_upgrade(data):
    with pytest.raises(hmmtag.HmmtagError, match=r"version 4.*Upgrade"):
        from_bytes(rewritten(data, lambda members: members["header"].update(version=4)), "m")


@pytest.mark.parametrize(("member", "size"), [("header", 40 << 20), ("pairs", 80 << 20)])
def test_a_small_file_that_unpacks_to_a_huge_one_is_never_unpacked(data, member, size):
    buffer = io.BytesIO()
    members = dict(np.load(io.BytesIO(data))) | {member: np.zeros(size, np.uint8)}
    np.savez_compressed(buffer, **members)
    assert buffer.tell() < 200_000
    with mock.patch("zlib.decompressobj") as opened:
        with pytest.raises(hmmtag.HmmtagError, match=r"damaged.*far too"):
            from_bytes(buffer.getvalue(), "m")
        opened.assert_not_called()


def test_a_model_that_packs_too_well_is_saved_so_that_it_opens(monkeypatch):
    monkeypatch.setattr("hmmtag.model.archive._FREE_SIZE", 0)
    tagger = hmmtag.train([[("a" * 900_000, "X")]])
    assert from_bytes(to_bytes(engine_of(tagger).model), "m").counts.words == ["a" * 900_000]


def test_a_pickle_holds_the_model_file_and_no_name_but_the_tagger(tiny_corpus, data):
    tagger = hmmtag.train(tiny_corpus).using(decoder="greedy", lexicon={"The": "NOUN"})
    pickled = pickle.dumps(tagger)
    assert data in pickled
    assert re.findall(rb"hmmtag[.\w]*|numpy", pickled.replace(data, b"")) == [b"hmmtag.tagger"]
    words = ["The", "dog", "barks"]
    assert pickle.loads(pickled).confidence(words) == tagger.confidence(words)


def test_rewriting_alone_does_no_harm(data):
    assert to_bytes(from_bytes(rewritten(data, lambda members: None), "m")) == data


@pytest.mark.parametrize(
    ("member", "index", "value"),
    [
        ("entries", (0, 0), 10**4),
        ("entries", (0, 1), 4),
        ("entries", (0, 2), -1),
        ("entries", (0, 3), 0),
        ("pairs", (0, 0), -2),
        ("pairs", (0, 1), 10**4),
        ("trigrams", (0, 0), -3),
        ("trigrams", (0, 2), 15),
        ("header", "tags", ["A"]),
        ("header", "weight_step", float("nan")),
        ("header", "column", "lemma"),
        ("header", "settings", {}),
        ("header", "tuning", {}),
    ],
)
def test_bad_values_never_reach_compiled_code(data, member, index, value):
    damaged = rewritten(data, lambda members: members[member].__setitem__(index, value))
    with pytest.raises(hmmtag.HmmtagError, match="damaged"):
        from_bytes(damaged, "m")


@pytest.mark.parametrize("member", ["words", "entries", "pairs", "weights", "feature_keys"])
def test_bad_shapes_never_reach_compiled_code(data, member):
    damaged = rewritten(data, lambda members: members.update({member: members[member][..., :-1]}))
    with pytest.raises(hmmtag.HmmtagError, match="damaged"):
        from_bytes(damaged, "m")


def test_a_failed_save_leaves_the_old_model(tiny_corpus, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "my.hmm"
    path.write_bytes(b"old")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(hmmtag.HmmtagError, match="No space left"):
        hmmtag.train(tiny_corpus).save(path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_plain_members_come_back_as_they_were_packed():
    table = np.arange(12, dtype=np.uint8).reshape(3, 4)
    members = {
        "bytes": table,
        "by_column": table.T,
        "wide": table.astype(np.int64),
        "row": table[0],
    }
    unpacked = unpack(pack(members, plain=members))
    assert not unpacked["bytes"].flags.writeable  # a view of the file, and no copy
    for name, array in members.items():
        assert unpacked[name].dtype == array.dtype
        assert unpacked[name].tolist() == array.tolist()
