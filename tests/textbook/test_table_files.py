import openpyxl
import pytest
from numpy.testing import assert_array_equal

import hmmtag
from hmmtag import analysis
from hmmtag.textbook import read_tables, table_paths, write_tables
from hmmtag.textbook._numbers import parse_number

TRANSITIONS = ",N,V,</s>\n<s>,0.8,0.2,\nN,0.1,0.6,0.3\nV,0.4,0.1,0.5\n"
EMISSIONS = ",they,fish,swim\nN,0.5,0.5,0\nV,0,1/3,2/3\n"


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(transitions=TRANSITIONS, emissions=EMISSIONS, encoding="utf-8"):
        (tmp_path / "t.csv").write_bytes(transitions.encode(encoding))
        (tmp_path / "e.csv").write_bytes(emissions.encode(encoding))
        return read_tables("t.csv", "e.csv")

    return read


def assert_same_model(first, second):
    a, b = analysis.probabilities(first), analysis.probabilities(second)
    for name in ("tags", "words", "initial", "transitions", "end", "emissions", "unknown"):
        assert_array_equal(getattr(a, name), getattr(b, name), name)


@pytest.mark.parametrize(
    ("value", "spellings"),
    [
        (0.25, ["0.25", ".25", "0,25", "1/4", "1 / 4", "¼", "25%", "25\xa0%", "2,5E-01", "+.25"]),
        (3e-5, ["3e-5", "3E-05", "3×10^-5", "3 x 10⁻⁵", "0.003%", "3/100,000", "3/100.000"]),
        (0.07, ["7%", "7,0 %"]),
        (0, ["", "0", "-", "—", "0.", "0/5"]),
        (-0.5, ["-0.5", "−1/2"]),
        (None, ["half", "nan", "inf", "1/0", "1/3/2026", "03-Jan", "0.2.5", "1_0", "0.1 0.2", "."]),
    ],
)
def test_numbers_are_read_as_people_type_them(value, spellings):
    assert [parse_number(text) for text in spellings] == [value] * len(spellings)


@pytest.mark.parametrize(
    "transitions",
    [
        TRANSITIONS,
        TRANSITIONS.replace(",", "\t").replace("\n", "\r\n"),
        TRANSITIONS.replace(",", ";").replace(".", ","),
        "sep=;\n" + TRANSITIONS.replace(",", ";"),
        TRANSITIONS.replace(",", " , "),
        "Table 1,,,\nTransitions, from the notes\n\n" + TRANSITIONS + ",,,\n",
        "".join(f",{line},,\n" for line in TRANSITIONS.splitlines()),
        'from,N,V,End\nStart,80%,"0,2"\nV,2/5,1e-1,½\nN,.1,.6,.3',
        '"N","V","</s>"\n"<s>",0.8,0.2,0\n"N",0.1,0.6,0.3\n"V",0.4,0.1,0.5\n',
        "      N    V    </s>\n<s>   0.8  0.2  0\nN     0.1  0.6  0.3\nV     0.4  0.1  0.5\n",
        "| | N | V | end |\n|---|--:|:-:|-|\n| start | .8 | .2 | |\n|N|.1|.6|.3|\n|V|.4|.1|.5|\n",
        ",<s>,N,V,</s>\n<s>,0,.8,.2,0\nN,0,.1,.6,.3\nV,0,.4,.1,.5\n</s>,0,0,0,1\n",
    ],
)
def test_transitions_are_read_as_people_save_them(read, fish, transitions):
    assert_same_model(read(transitions), fish)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_emissions_may_have_the_tags_across(read, fish, encoding):
    turned = "word\tV\tN\nswim\t2/3\nthey\t\t0,5\nfish\t1/3\t0,5\n"
    assert_same_model(read(emissions=turned, encoding=encoding), fish)


def test_a_workbook_is_read_too(read, fish):
    read()
    workbook = openpyxl.Workbook()
    for row in ([None, "they", "fish", "swim"], ["N", 0.5, 0.5], ["V", None, "1/3", "2/3"]):
        workbook.active.append(row)
    workbook.save("e.xlsx")
    assert_same_model(read_tables("t.csv", "e.xlsx"), fish)


def test_words_may_be_numbers_and_quotes(read):
    assert read(emissions=",1,2\nN,.5,.5\nV,1,\n").predict([["2", "1"]]) == [["N", "V"]]
    assert read(emissions='\tN\tV\n"\t1\t0\n,\t0\t1\n').predict([[",", '"']]) == [["V", "N"]]


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("transitions", "0.6", "-0.6", 't.csv:3: row "N", column "V": -0.6 is negative'),
        ("transitions", "0.6", "60", 't.csv:3: row "N", column "V": 60 is above 1'),
        ("transitions", "0.6", "0.9", 't.csv:3: row "N": .* sum to 1.3, .* transposed'),
        ("transitions", "0.6", "0,6", 't.csv:3: row "N": .* decimal comma in quotes'),
        ("transitions", "\nV,", "\nv,", 't.csv:4: row "v": the tag "v" is missing from the emis'),
        ("transitions", "\nV,", "\nN,", 't.csv:4: row "N": this name comes twice'),
        ("transitions", "<s>,0.8,0.2,\n", "", 't.csv: no row is named "<s>"'),
        ("transitions", "</s>", "<s>", 't.csv:1: column "<s>": .* transposed'),
        ("transitions", TRANSITIONS, "", "t.csv: found no table"),
        ("emissions", "1/3", "03-Jan", 'e.csv:3: row "V", column "fish": "03-Jan" is not a number'),
        ("emissions", "2/3\n", "2/3\nA,1\n", 'e.csv:4: row "A": .* missing from the transitions'),
        ("emissions", "they", "", 'e.csv:1: column "": the name is missing'),
        (
            "emissions",
            EMISSIONS,
            ",N,V\na,1,0\nb,.5,.5\n",
            r'e.csv:1: column "N": .*P\(tag \| word',
        ),
        ("emissions", EMISSIONS, "  a  b\nN 1 0\nV    1\n", "e.csv:3: .* Write 0"),
    ],
)
def test_a_fault_is_named_by_its_cell(read, table, old, new, message):
    text = {"transitions": TRANSITIONS, "emissions": EMISSIONS}[table]
    with pytest.raises(hmmtag.HmmtagError, match=message):
        read(**{table: text.replace(old, new)})


@pytest.mark.parametrize("emissions", ["mle", "epsilon", "laplace", "witten-bell"])
@pytest.mark.parametrize(("ngram", "end_state"), [(1, True), (2, True), (2, False)])
def test_written_tables_give_the_same_model(tiny_corpus, tmp_path, emissions, ngram, end_state):
    settings = {"emissions": emissions, "ngram": ngram, "end_state": end_state}
    trained = hmmtag.train(tiny_corpus[:20], preset="textbook", **settings)
    write_tables(trained, tmp_path / "new")
    built = read_tables(*table_paths(tmp_path / "new"))
    assert_same_model(built, trained)
    sentences = [[word for word, _ in sentence] for sentence in tiny_corpus]
    assert built.predict(sentences) == trained.predict(sentences)
    assert built.tag_text("I can't walk. Dogs bark.") == trained.tag_text(
        "I can't walk. Dogs bark."
    )


@pytest.mark.parametrize("are_tags_words", [True, False])
def test_awkward_names_come_back_and_no_spreadsheet_runs_them(tmp_path, are_tags_words):
    names = ["=1+1", "'=1", "'", '"', ",", ";", "a b", "<unk>", "<s>", "start", "End", "---", "0.5"]
    tags = names[1:] + names[:1] if are_tags_words else [*names[1:], "X"]
    trained = hmmtag.train([list(zip(names, tags, strict=True))], preset="textbook")
    write_tables(trained, tmp_path)
    assert_same_model(read_tables(*table_paths(tmp_path)), trained)
    cells = (tmp_path / "emissions.csv").read_text("utf-8-sig").replace("\n", ",").split(",")
    assert "'=1+1" in cells
    assert "=1+1" not in cells


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"ngram": 2}, "the guesser and word context"),
        ({"preset": "textbook", "ngram": 3}, "trigram"),
    ],
)
def test_other_models_have_no_tables(tiny_corpus, tmp_path, settings, message):
    with pytest.raises(hmmtag.HmmtagError, match=message):
        write_tables(hmmtag.train(tiny_corpus, **settings), tmp_path / "new")
    assert not (tmp_path / "new").exists()
