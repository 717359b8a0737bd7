"""Ways in which a run could lose the user's text, or fill the memory, and still succeed."""

import tracemalloc
from pathlib import Path

import pytest

import hmmtag
from hmmtag import HmmtagError
from hmmtag.formats.registry import WRITABLE

OWN_TEXTS = ["My own notes, and more.\n", "Read and/or write, I said.", "id,text\n1,We left.\n"]


@pytest.fixture
def texts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("texts/may").mkdir(parents=True)
    Path("texts/a.txt").write_text("The geese flew, didn't they? We saw 2 of them.")


@pytest.mark.parametrize("model", ["en", "en-penn"])
@pytest.mark.parametrize("own", OWN_TEXTS)
@pytest.mark.parametrize(
    ("path", "output"),
    [("b.txt", "b.txt"), ("b.csv", "b.csv"), ("may/a.txt", "may/"), ("may/other.txt", "may")],
)
def test_an_output_within_an_input_folder_replaces_no_text(texts, model, own, path, output):
    Path("texts", path).write_text(own)
    with pytest.raises(HmmtagError, match="among the inputs"):
        hmmtag.tag_file("texts", f"texts/{output}", model)
    assert Path("texts", path).read_text() == own


@pytest.mark.parametrize("model", ["en", "en-penn"])
@pytest.mark.parametrize("layers", ["", "all"])
@pytest.mark.parametrize("to", WRITABLE)
@pytest.mark.parametrize(("output", "written"), [("b.txt", "b.txt"), ("may/", "may/a.txt")])
def test_the_same_command_can_run_twice(texts, model, layers, to, output, written):
    hmmtag.tag_file("texts", f"texts/{output}", model, to=to, layers=layers)
    first = Path("texts", written).read_bytes()
    hmmtag.tag_file("texts", f"texts/{output}", model, to=to, layers=layers)
    assert b"geese" in first
    assert Path("texts", written).read_bytes() == first


def test_a_tagged_file_in_another_format_is_not_replaced(texts):
    hmmtag.tag_file("texts", "texts/b.txt", to="conllu")
    with pytest.raises(HmmtagError, match="among the inputs"):
        hmmtag.tag_file("texts", "texts/b.txt", to="slash")


@pytest.mark.parametrize("name", ["form", "word", "token"])
@pytest.mark.parametrize("prose", ["text", "review", "comment"])
def test_prose_is_tagged_beside_a_column_that_is_named_like_words(rows, name, prose):
    found = rows(f"id,{name},{prose}\n1,online,The room was clean.\n", "input.csv")
    kept = "input_word" if name == "word" else name
    assert [row["word"] for row in found] == ["The", "room", "was", "clean", "."]
    assert {row[kept] for row in found} == {"online"}


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("id,form,text\n1,We,We left early.\n2,left,We left early.\n", {}),
        ("id,form,upos,text\n1,We,PRON,It is a pronoun.\n2,left,VERB,This is a verb.\n", {}),
        ("id,form,text\n1,We,It is a pronoun.\n2,left,This is a verb.\n", {"word_column": "form"}),
        ("id,word,comment\n1,We,\n2,left,This one is a verb.\n", {}),
    ],
)
def test_a_table_of_words_may_have_prose_too(sentences, table, options):
    assert sentences(table, "input.csv", **options) == ["We left"]


@pytest.mark.parametrize("to", ["csv", "jsonl"])
def test_memory_does_not_grow_with_a_cell_that_every_row_repeats(tmp_path, to):
    table, output = tmp_path / "input.csv", tmp_path / "output"
    table.write_text(f"notes,text\n{'x' * 30_000},{'We left. ' * 1500}\n")
    hmmtag.tag_file(table, output, text_column="text", to=to)  # loads the model
    tracemalloc.start()
    try:
        hmmtag.tag_file(table, output, text_column="text", to=to)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert output.stat().st_size > 45_000_000
    assert peak < 10_000_000
