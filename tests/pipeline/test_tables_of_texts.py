import csv
import datetime
import io
import json
import re
import sys
import zipfile
from pathlib import Path

import openpyxl
import pandas
import pytest
from document_files import zipped
from hypothesis import given, settings
from hypothesis import strategies as st

import hmmtag
from hmmtag import HmmtagError, HmmtagWarning

REVIEWS = "id,text\n1,The room was clean.\n2,We will come back soon.\n"
FRAME = pandas.DataFrame({"id": [1, 2], "text": ["The room was clean.", "We will come back soon."]})
EXPECTED = [("1", "The room was clean ."), ("2", "We will come back soon .")]


def by_id(objects, key="id"):
    return [(str(each[key]), " ".join(each["tokens"])) for each in objects]


def test_each_cell_is_tagged_as_prose_and_keeps_its_row(rows):
    found = rows(REVIEWS)
    assert list(found[0]) == ["id", "sentence", "word", "tag", "start", "end"]
    assert [list(row.values()) for row in found] == [
        [str(cell) for cell in (number, number, *token)]
        for number, text in enumerate(FRAME.text, 1)
        for token in hmmtag.load().tag_text(text)[0]
    ]


@pytest.mark.parametrize(
    "content",
    [
        REVIEWS.replace(",", ";"),
        REVIEWS.replace(",", "\t"),
        REVIEWS.replace(",", ", "),
        REVIEWS.replace("\n", "\r\r\n").encode("utf-16"),
        "Guest book,\n,\n" + REVIEWS.replace("\n", "\n,\n"),
        "Guests, in May\n\n" + REVIEWS,
        "sep=;\n" + REVIEWS.replace(",", ";"),
        REVIEWS.replace("\n", ",,\n"),
        REVIEWS.replace("text", "Bewertung"),
        'id,text\n1,"The room\nwas clean."\n"2","We will come back soon."',
        'id\ttext\n1\t"The room\nwas clean."\n2\tWe will come back soon.',
        FRAME.to_csv(),
        FRAME.to_json(orient="records", lines=True),
        FRAME.to_json(orient="records"),
        FRAME.to_json(orient="records", indent=2),
        FRAME.to_json(),
        FRAME.to_json(orient="split"),
        FRAME.to_json(orient="table", indent=1),
    ],
)
def test_every_way_to_save_the_table_gives_the_same(objects, content):
    assert by_id(objects(content)) == EXPECTED


@pytest.mark.parametrize(
    "content",
    [
        'id,text\n1,\n2\n3," "\n4,Go on now\n',
        '{"id": 1, "text": ""}\n{"id": 2}\n{"id": 3, "text": null}\n{"id": 4, "text": "Go on now"}',
    ],
)
def test_an_empty_or_missing_cell_keeps_its_row(objects, rows, content):
    assert by_id(objects(content)) == [("1", ""), ("2", ""), ("3", ""), ("4", "Go on now")]
    found = rows(content, to="csv", confidence=True)
    assert [list(row.values()) for row in found[:3]] == [[n, *[""] * 8] for n in "123"]
    assert 0 < float(found[3]["confidence"]) <= 1


def test_json_is_written_as_json_lines_with_its_other_keys(tagged):
    output = tagged('[{"n": 1.10, "tags": ["mine"], "text": "We came back."}]')
    assert output.startswith('{"n": 1.10, "input_tags": ["mine"], "tokens": ["We", ')


def test_a_quote_between_tabs_may_be_just_a_quote(objects):
    content = 'id\ttext\n1\t"Go on now\n2\tWe left\n3\tIt was 5"\n'
    assert by_id(objects(content)) == [("1", '" Go on now'), ("2", "We left"), ("3", 'It was 5 "')]


def test_markup_in_a_cell_is_not_tagged(objects):
    text = "I loved it.<br /><br />Tom &amp; Ann left."
    _, second = objects(f"id,review\n1,{text}\n")
    assert second["tokens"][:2] == ["Tom", "&"]
    assert [text[start:end] for start, end in second["spans"][:2]] == ["Tom", "&amp;"]


@pytest.mark.parametrize("save", [pandas.DataFrame.to_csv, pandas.DataFrame.to_json])
def test_two_columns_of_prose_need_a_choice(objects, save):
    content = save(FRAME.assign(reply=["Thank you very much.", "See you then."]))
    with pytest.raises(HmmtagError, match=r'"text" and "reply" hold prose.*--text-column'):
        objects(content)
    _, second = objects(content, text_column="Reply")
    assert (second["text"], second["tokens"][0]) == ("We will come back soon.", "See")
    with pytest.raises(HmmtagError, match='no column "answer"'):
        objects(content, text_column="answer")


def test_a_table_with_no_header_is_tagged_apart_or_names_the_option(objects):
    content = "The ferry left late;certain\nWe may be home by six;unsure\n"
    expected = [("certain", "The ferry left late"), ("unsure", "We may be home by six")]
    assert by_id(objects(content, "in.csv"), "column_2") == expected
    assert by_id(objects(content, text_column=1), "column_2") == expected
    with pytest.warns(HmmtagWarning, match="--text-column 1"):
        objects(content)


@pytest.mark.parametrize("format", [None, "csv"])
def test_a_review_never_becomes_one_token(tagged, format):
    with pytest.raises(HmmtagError, match="--text-column"):
        tagged(REVIEWS, word_column="text", format=format)
    with pytest.raises(HmmtagError, match="found no tags"):
        hmmtag.read_corpus("input", format=format)


def test_a_table_of_one_column_is_read(sentences):
    assert sentences('text\nGood, we said\n"Bad, we said"\n', "in.csv") == [
        "Good , we said",
        "Bad , we said",
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (REVIEWS + "3,Good, but small.\n", ":4: expected 2 cells"),
        (REVIEWS + '3,"Good\n4,Bad\n', ":4: a quoted cell does not end"),
        ('[{"text": "We came back."},\n{"text": "We', ":2: expected JSON objects"),
        ('// saved\n{"text": "We came back."}', ":1: expected a JSON object"),
        ('[{"text": "We came back."}', ":2: expected JSON objects"),
        ('{"text": "We came back."}\n{"text": ["We"]}', ":2: expected a string"),
    ],
)
def test_a_broken_table_is_an_error_with_its_line(tagged, content, message):
    with pytest.raises(HmmtagError, match="input" + message):
        tagged(content)


@pytest.mark.parametrize("template", ['id,text\n1,"{}"\n', '[{{"id": 1,\n"text": "{}"}}]'])
def test_a_long_text_is_read_up_to_the_limit(objects, template):
    assert len(objects(template.format("We came back. " * 6000))) == 6000
    with pytest.raises(HmmtagError, match="limit of 10,000,000 characters"):
        objects(template.format("We came back. " * 1_500_000))


def test_no_cell_runs_as_a_formula_and_our_reader_takes_the_guard_off(rows):
    words = ["=SUM(A1)", "+cmd", "@jo", "'=x", "007", "-5", "-", "'s"]
    found = rows(json.dumps({"=a": "-1+2", "tokens": words}), to="csv")
    assert [row["word"] for row in found] == ["'" + word for word in words[:4]] + words[4:]
    assert found[0]["'=a"] == "'-1+2"
    assert [word for word, _ in hmmtag.read_corpus("output")[0]] == words


def test_a_kept_column_never_takes_the_name_of_an_added_one(rows):
    (row, *_) = rows("tag,pos,text\nmine,7,We came back.\n")
    assert (row["input_tag"], row["pos"]) == ("mine", "7")
    assert hmmtag.read_corpus("output")[0][0] == ("We", row["tag"])


@pytest.mark.parametrize("delimiter", ",\t")
def test_a_table_of_words_keeps_its_other_columns_as_csv(rows, delimiter):
    content = "speaker,word\nAnn,Hi\nAnn,.\nBo,Go\n".replace(",", delimiter)
    found = [(row["speaker"], row["sentence"], row["word"]) for row in rows(content, to="csv")]
    assert found == [("Ann", "1", "Hi"), ("Ann", "1", "."), ("Bo", "2", "Go")]


def test_columns_that_the_output_has_no_room_for_are_warned_of(tagged):
    with pytest.warns(HmmtagWarning, match="no room for the other columns"):
        tagged(REVIEWS, to="conllu")


def workbook(*sheets):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def test_a_workbook_is_read_as_its_largest_sheet(rows):
    day = datetime.date(2020, 1, 2)
    table = [["Guest book"], [], ["id", "day", "text"], [7, day, "The café, we\nsaid."], ["007"]]
    with pytest.warns(HmmtagWarning, match='only the sheet "S1" is read, and not "S0"'):
        found = rows(workbook([["notes"]], table), "in.xlsx")
    assert [found[1][key] for key in ("id", "day", "word")] == ["7", "2020-01-02", "café"]
    assert (found[-1]["id"], found[-1]["word"]) == ("007", "")


def changed_workbook(change):
    book = openpyxl.load_workbook(io.BytesIO(workbook([["id", "text"], [1, "We came back."]])))
    change(book)
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize("sheet", ["S0", "s0", 2])
def test_a_sheet_can_be_chosen(rows, sheet):
    content = workbook([["text"], ["We came back."]], [["id", "text"], [1, "They left."]])
    assert rows(content, "in.xlsx", sheet=sheet)[0]["word"] == "We"
    with pytest.raises(
        HmmtagError, match=r'no sheet "x"\. Give --sheet one of "Sheet", "S0", "S1"'
    ):
        rows(content, "in.xlsx", sheet="x")


def test_the_columns_of_a_sheet_are_counted_from_a(rows):
    table = [["id", "text", "reply"], [1, "We came back.", "So did we."]]
    content = workbook([[], [], *([None, None, *row] for row in table)])
    first = rows(content, "in.xlsx", text_column=4)[0]
    assert list(first.values())[:4] == ["1", "So did we.", "1", "We"]
    with pytest.raises(HmmtagError, match="column 2 is empty"):
        rows(content, "in.xlsx", text_column=2)


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize("name", ["in.json", "input"])
def test_each_string_of_an_array_is_a_text(sentences, indent, name):
    content = json.dumps(["The café was clean", None, "We left."], indent=indent)
    assert sentences(content, name) == ["The café was clean", "", "We left ."]


def test_a_fence_or_a_comment_around_a_table_is_not_tagged(sentences):
    assert sentences("```csv\nid,text\n1,We came back.\n```\n", "in.csv") == ["We came back ."]
    with pytest.raises(HmmtagError, match=r"in\.json:1: expected a JSON object"):
        sentences('// exported today\n["We left.", "They came."]', "in.json")


@pytest.mark.parametrize("form", ["{}", "[{}]"])
def test_half_an_emoji_is_tagged_as_a_replacement_character(objects, form):
    record = r'{"by": "\ude00\\ud83d\ud83d\ude00", "text": "We loved it \ud83d"}'
    (found,) = objects(form.format(record))
    assert (found["by"], found["tokens"]) == ("\ufffd\\ud83d😀", ["We", "loved", "it", "\ufffd"])


def test_a_hidden_sheet_is_not_read(rows):
    def add_hidden(book):
        book.create_sheet("Lists").sheet_state = "hidden"
        book["Lists"]["A1"] = book["Lists"]["F9"] = "x"

    assert rows(changed_workbook(add_hidden), "in.xlsx")[0]["word"] == "We"


@pytest.mark.parametrize(("value", "style"), [(1700000000, "[h]:mm:ss"), (-1e12, "yyyy-mm-dd")])
def test_a_time_out_of_range_is_read_or_refused_in_one_line(rows, capfd, value, style):
    def add_time(book):
        book["S0"]["A2"], book["S0"]["A2"].number_format = value, style

    try:
        outcome = rows(changed_workbook(add_time), "in.xlsx")[0]["word"]
    except HmmtagError as error:
        outcome = str(error)
    assert re.fullmatch("We|in.xlsx: .*out of range.*", outcome)
    assert not capfd.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
@pytest.mark.parametrize("cell", ["XFD2000", "Z1048576"])
def test_a_stray_cell_does_not_fill_the_memory(rows, cell):
    content = changed_workbook(lambda book: book["S0"].__setitem__(cell, "x"))
    with pytest.raises(HmmtagError, match=r"needs over 25\d MB, which is the limit"):
        rows(content, "in.xlsx")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_nor_does_a_long_string_that_many_cells_share(rows):
    with zipfile.ZipFile(io.BytesIO(workbook([["text"]]))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    cells = "".join(f'<row><c r="A{n}" t="s"><v>0</v></c></row>' for n in range(1, 5001))
    parts["xl/worksheets/sheet2.xml"] = f"<worksheet><sheetData>{cells}</sheetData></worksheet>"
    parts["xl/sharedStrings.xml"] = f"<sst><si><t>{'We left. ' * 111_111}</t></si></sst>"
    with pytest.raises(HmmtagError, match="which is the limit"):
        rows(zipped(parts), "in.xlsx")


def test_a_workbook_can_be_a_corpus_and_a_damaged_one_is_an_error(tmp_path):
    path, content = tmp_path / "in.xlsx", workbook([["word", "tag"], [42, "NUM"], [",", "PUNCT"]])
    path.write_bytes(content)
    assert hmmtag.read_corpus(path) == [[("42", "NUM"), (",", "PUNCT")]]
    path.write_bytes(content[:300])
    with pytest.raises(HmmtagError, match="cannot be opened"):
        hmmtag.read_corpus(path)


PIECES = st.sampled_from(["We", "left", ".", " ", " ", ",", '"', "\n", "\r\n", "é", "=", "'", ";"])
CELLS = st.lists(PIECES, max_size=8).map("".join)


@settings(max_examples=60)
@given(st.lists(st.tuples(CELLS, CELLS), min_size=1, max_size=6), st.integers(1, 40))
def test_any_table_gives_what_its_cells_give_however_it_is_cut(tmp_path_factory, table, size):
    folder, tagger = tmp_path_factory.getbasetemp(), hmmtag.load()
    records = [{"id": f"n{kept}", "text": text} for kept, text in table]
    expected = [
        (record["id"], [(token.text, [token.start, token.end]) for token in sentence])
        for record in records
        for sentence in tagger.tag_text(record["text"]) or [[]]
    ]
    contents = pandas.DataFrame(records).to_csv(index=False), json.dumps(records, indent=1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("hmmtag.formats.streams._bytes.ByteStream.read.__defaults__", (size,))
        patch.setattr("hmmtag.formats.streams._decoding._SNIFF_SIZE", 4)
        patch.setattr("hmmtag.formats._reader.SAMPLE_SIZE", 8)
        for content in contents:
            (folder / "table").write_bytes(content.encode())
            for output in "table.jsonl", "table.csv":
                hmmtag.tag_file(folder / "table", folder / output, tagger, text_column="text")
            lines = (folder / "table.jsonl").read_text("utf-8").splitlines()
            assert expected == [
                (each["id"], list(zip(each["tokens"], each["spans"], strict=True)))
                for each in map(json.loads, lines)
            ]
    with Path(folder / "table.csv").open(encoding="utf-8-sig", newline="") as file:
        ids = [row["id"] for row in csv.DictReader(file)]
    assert ids == [name for name, tokens in expected for _ in tokens or [None]]
    if words := [[word for word, _ in tokens] for _, tokens in expected if tokens]:
        corpus = hmmtag.read_corpus(folder / "table.csv")
        assert [[word for word, _ in sentence] for sentence in corpus] == words
