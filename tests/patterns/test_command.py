import csv
import io
import json
import math

import pytest
from rich.cells import cell_len

from hmmtag.cli._terminal_lines import Concordance

PROSE = "We had a clean room.\r\nThe nice\r\nrooms were big. A clean room!\r\n"
TABLE = 'id,left,text\n1,=x,"A clean room."\n2,y,\n3,z,"Hi. =1+1 is a\nsmall  room."\n'
TAGGED = "1\tRed\tred\tVERB\t_\tMood=Imp\t_\t_\t_\t_\n2\tdogs\thound\tNOUN\t_\t_\t_\t_\t_\t_\n\n"


@pytest.fixture
def find(cli, tmp_path):
    for name, content in ("a.txt", PROSE), ("a.csv", TABLE), ("a.conllu", TAGGED):
        (tmp_path / name).write_bytes(content.encode())
    return lambda *arguments, **options: cli("find", *arguments, **options)


def test_a_pipe_gets_plain_lines_with_the_file_and_the_line(find):
    assert find("ADJ NOUN", "a.txt", "--window", "2").stdout.splitlines() == [
        "a.txt\t1\thad a\tclean room\t.",
        "a.txt\t2\tThe\tnice  rooms\twere big",
        "a.txt\t3\tA\tclean room\t!",
    ]


def test_no_text_breaks_a_line_or_steers_a_terminal(find):
    record = json.dumps({"tokens": ["a\0\1\tb", "\x1b[2J\x9b\u2028"], "tags": ["X", "Y"]})
    assert find("X Y", stdin=record).stdout == "<stdin>\t1\t\ta   b  [2J  \t\n"


def test_plain_lines_hold_any_script(find):
    assert find(
        "X Y", stdin='{"tokens": ["é中", "🦩\\u07ff"], "tags": ["X", "Y"]}'
    ).stdout.endswith("\té中 🦩\u07ff\t\n")


def test_csv_and_jsonl_keep_a_tables_other_columns(find):
    text = find("ADJ NOUN", "a.csv", "--to", "csv").stdout.removeprefix("\ufeff")
    assert list(csv.reader(io.StringIO(text))) == [
        ["id", "input_left", "sentence", "start", "end", "left", "match", "right"],
        ["1", "'=x", "1", "2", "12", "A", "clean room", "."],
        ["3", "z", "3", "14", "25", "'=1+1 is a", "small  room", "."],
    ]
    last = json.loads(find("ADJ NOUN", "a.csv", "--to", "jsonl").stdout.splitlines()[-1])
    assert last == {"id": "3", "input_left": "z", "sentence": 3, "start": 14, "end": 25} | {
        "left": "=1+1 is a",
        "match": "small  room",
        "right": ".",
    }


def test_matches_are_counted_by_word_lemma_or_tag(find):
    def counts(by):
        return find("ADJ NOUN", "a.txt", "--count", by, "--to", "csv").stdout.splitlines()[1:]

    assert counts("word") == ["clean room,2,125000.00", "nice rooms,1,62500.00"]  # of 16 words
    assert counts("lemma") == ["clean room,2,125000.00", "nice room,1,62500.00"]
    assert counts("tag") == ["ADJ NOUN,3,187500.00"]


def test_collocates_are_ranked_by_log_dice(find, tmp_path):
    arguments = '[lemma="room"]', "a.txt", "--collocates", "--window", "1", "--plot", "c.svg"
    rows = list(map(json.loads, find(*arguments, "--to", "jsonl").stdout.splitlines()))
    assert rows[0] == {"lemma": "clean", "count": 2, "log_dice": round(14 + math.log2(4 / 5), 2)}
    assert [(row["lemma"], row["log_dice"]) for row in rows[1:]] == [("be", 13), ("nice", 13)]
    assert ">clean<" in (tmp_path / "c.svg").read_text("utf-8")


def test_a_tagged_input_is_searched_by_its_own_tags_unless_a_model_is_named(find):
    pattern = '[Mood="Imp"] [lemma="hound"]'
    assert find(pattern, "a.conllu").stdout == "a.conllu\t1\t\tRed dogs\t\n"
    afresh = find(pattern, "a.conllu", "-m", "en")
    assert (afresh.stdout, afresh.stderr) == ("", "note: no match in 2 words.\n")
    assert "NOUN" in find("NOUM", "a.conllu", status=1).stderr
    assert "\tdogs\t" in find("NNS", stdin="Red\tJJ\ndogs\tNNS\n").stdout
    assert "give -m" in find('[lemma="a"]', stdin="Red/JJ dogs/NNS ./.\n", status=1).stderr


@pytest.mark.parametrize(
    "untagged",
    [
        TAGGED.replace("VERB", "_").replace("NOUN", "_"),
        '{"tokens": ["Red", "dogs"]}\n',
        "<s>\nRed\ndogs\n</s>\n",
        "id,word\n1,Red\n2,dogs\n",
    ],
)
def test_words_with_no_tags_go_to_the_model(find, untagged):
    assert "\tRed dogs\t" in find("ADJ NOUN", stdin=untagged).stdout


@pytest.mark.parametrize("options", [["--to", "csv"], ["--collocates"], []])
def test_jobs_give_the_same_output(find, tmp_path, options):
    (tmp_path / "texts").mkdir()
    for number in range(4):
        (tmp_path / "texts" / f"{number}.txt").write_text(PROSE * (9000 if number == 2 else 20))
    one, two = (find("ADJ NOUN", "texts", *options, "-j", jobs).stdout for jobs in "12")
    assert one == two != ""


def test_the_output_replaces_no_input(find, tmp_path):
    assert "would replace an input" in find("ADJ", "a.txt", "-o", "a.txt", status=1).stderr
    assert "among the inputs" in find("ADJ", ".", "-o", "a.txt", status=1).stderr
    assert (tmp_path / "a.txt").read_bytes() == PROSE.encode()
    for _ in range(2):
        find("ADJ", ".", "-o", "found.txt")


def test_a_pattern_that_the_model_cannot_meet_is_reported_once(find):
    assert find("NOUM", "a.txt", "a.csv", status=1).stderr.count("error:") == 1


@pytest.mark.parametrize("width", [30, 61, 120])
def test_a_concordance_is_lined_up_and_fits_the_terminal(width):
    rows = [
        ("a.txt", "7", "the " * 30, "cat", "sat " * 30),
        ("b.txt", "12", "很大的" * 20, "房间", "好"),
    ]
    shown = []
    lines = "".join("\t".join(row) + "\n" for row in rows).encode()
    Concordance(shown.append, width, is_coloured=False).write(lines)
    first, second = shown[0].decode().splitlines()
    assert cell_len(first.partition("cat")[0]) == cell_len(second.partition("房间")[0])
    assert max(map(cell_len, (first, second))) < width
