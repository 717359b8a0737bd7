import gzip
import json
import sys

import click
import conllu
import pytest
from udtools import Validator

import hmmtag
from hmmtag.cli.tag import command
from hmmtag.errors import HmmtagError, HmmtagWarning

CONLLU = """\
# newdoc id = a
# text = I can't\xa0go.\x20
1\tI\tI\t{}\t{}\tCase=Nom\t4\tnsubj\t_\t_
2-3\tcan't\t_\t_\t_\t_\t_\t_\t_\t_
2\tca\tcan\t{}\t{}\t_\t4\taux\t_\t_
3\tn't\tnot\t{}\t{}\t_\t4\tadvmod\t_\t_
3.1\tgo\tgo\tX\tFW\t_\t_\t_\t4:conj\t_
4\tgo\tgo\t{}\t{}\t_\t0\troot\t_\tGloss=go away|SpaceAfter=No

"""
UPOS, XPOS, BLANK = ["PRON", "AUX", "PART", "VERB"], ["PRP", "MD", "RB", "VB"], ["_"] * 4
PROSE = "I can't go,\r\nshe said.  “Why not?”\r\n\r\nIt's John's café."


def treebank(upos, xpos):
    return CONLLU.format(*(tag for pair in zip(upos, xpos, strict=True) for tag in pair))


@pytest.fixture
def tag(tmp_path, monkeypatch, capsysbinary):
    """Run the command in this process on a file called "input", and return what it prints."""
    monkeypatch.chdir(tmp_path)

    def tag(content, *arguments):
        (tmp_path / "input").write_bytes(content.encode())
        command.main(["input", *arguments], standalone_mode=False)
        return capsysbinary.readouterr().out.decode()

    return tag


def records(output):
    return [json.loads(line) for line in output.splitlines()]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("She sleeps.", "She/PRON sleeps/VERB ./PUNCT\n"),
        ("She sleeps .\n", "She/PRON sleeps/VERB ./PUNCT\n"),
        ("She/X sleeps/X\n", "She/PRON sleeps/VERB\n"),
        ("She_X sleeps_X\n", "She_PRON sleeps_VERB\n"),
        ("She\nsleeps\n\n\nI\n", "She\tPRON\nsleeps\tVERB\n\nI\tPRON\n\n"),
        ("She\tX\nsleeps\tX\n\n", "She\tPRON\nsleeps\tVERB\n\n"),
        ("She : X\nsleeps : X\n\n", "She : PRON\nsleeps : VERB\n\n"),
        ("She / X\nsleeps / X\n\n", "She / PRON\nsleeps / VERB\n\n"),
        ("word,tag\nShe,X\nsleeps,X\n", "She\tPRON\nsleeps\tVERB\n\n"),
        (
            '{"id": 7, "tokens": ["I"], "nbest": []}',
            '{"id": 7, "tokens": ["I"], "tags": ["PRON"]}\n',
        ),
        ("", ""),
        (" \n\n", ""),
    ],
)
def test_output_follows_the_input_and_old_tags_are_replaced(tag, content, expected):
    assert tag(content) == expected


def test_without_blank_lines_the_output_has_exactly_the_lines_of_the_input(tag):
    content = "I\nsleep\n.\nYou\nsleep\n.\nWe\n"
    assert [line.split("\t")[0] for line in tag(content).split("\n")] == content.split("\n")
    assert tag(content, "--to", "slash").count("\n") == 3


def test_a_document_of_tokens_on_one_line_is_split_at_punctuation(tag):
    output = tag(
        'He said " go . " We left ! ' * 20_000 + "Bye", "--from", "tokens", "--to", "jsonl"
    )
    expected = [["He", "said", '"', "go", ".", '"'], ["We", "left", "!"]] * 20_000 + [["Bye"]]
    assert [record["tokens"] for record in records(output)] == expected


def test_prose_can_be_taken_a_sentence_per_line(tag):
    content = "Stop. I can't\r\n\r\ngo on\r"
    found = records(tag(content, "--sentence-end", "line", "--to", "jsonl"))
    assert [record["tokens"] for record in found] == [["Stop", ".", "I", "ca", "n't"], ["go", "on"]]
    assert found[1]["spans"] == [[17, 19], [20, 22]]
    first, _ = conllu.parse(tag(content, "--sentence-end", "line", "--to", "conllu"))
    assert first.metadata["text"] == "Stop. I can't"


def test_conllu_changes_only_in_the_column_of_the_model(tag):
    assert tag(treebank(BLANK, "abcd")) == treebank(UPOS, "abcd")
    assert tag(treebank("abcd", BLANK), "-m", "en-penn") == treebank("abcd", XPOS)
    untidy = treebank(BLANK, BLANK).replace("\n", "\r\n")
    assert tag(untidy + "\r\n" + untidy.rstrip()) == treebank(UPOS, BLANK) * 2


def test_padding_after_conllu_lines_is_dropped(tag):
    clean = treebank(UPOS, XPOS).replace(" \n", "\n")
    assert tag(clean.replace("\n", " \t\n")) == clean


def test_conllu_from_prose_records_how_it_was_written(tag):
    first, second, third = conllu.parse(tag(PROSE, "--to", "conllu"))
    assert first.metadata == {"sent_id": "1", "text": "I can't go, she said."}
    assert second.metadata == {"sent_id": "2", "text": "“Why not?”"}
    glued = {"SpaceAfter": "No"}
    assert [(word["id"], word["form"], word["misc"]) for word in third] == [
        ((1, "-", 2), "It's", None),
        (1, "It", None),
        (2, "'s", None),
        ((3, "-", 4), "John's", None),
        (3, "John", None),
        (4, "'s", None),
        (5, "café", glued),
        (6, ".", None),
    ]


@pytest.mark.parametrize("content", [PROSE, "San Juan\nis\nbig\n\n#\n"])
def test_the_official_validator_accepts_the_conllu(tag, content):
    tag(content, "-o", "out.conllu", "--confidence")
    state = Validator(lang="en", level=1, output=sys.stderr).validate_files(["out.conllu"])
    assert state.passed()


@pytest.mark.parametrize(
    ("word", "format", "reason"),
    [
        ("cafe\u0301", "text", "NFC"),
        ("10\xa0", "tokens", "space at one end"),
        ("10\x1f", "tokens", "space at one end"),
        ("10\xa0\u2009000", "tokens", "two in a row"),
        ("10\xa0", "text", None),
        ("10\xa0000", "tokens", None),
        ("می\u200cرود", "text", None),
    ],
)
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_conllu_that_the_validator_refuses_gets_one_warning(
    tag, recwarn, word, format, reason, jobs
):
    content = "I sleep .\n" + f"It is {word} now .\n" * 2
    tag(content, "--from", format, "-o", "out.conllu", "--jobs", jobs)
    messages = [str(each.message) for each in recwarn if each.category is HmmtagWarning]
    state = Validator(lang="en", level=1, output=sys.stderr).validate_files(["out.conllu"])
    assert state.passed() == (reason is None)
    assert [m.startswith("sentence 2 ") and reason in m for m in messages] == [True] * bool(reason)


def test_spans_are_offsets_into_the_input_however_long(tag):
    content = (PROSE + "\n\n") * 6000
    found = records(tag("\ufeff" + content, "--to", "jsonl"))
    assert len(found) == 18_000
    for record in found:
        assert [content[start:end] for start, end in record["spans"]] == record["tokens"]


def test_confidence_is_that_of_the_library_in_every_format_with_room_for_it(tag):
    words = ["They", "saw", "Zorblat", "duck"]
    expected = hmmtag.load().confidence(words)
    probabilities = pytest.approx([word.probability for word in expected], abs=1e-4)
    (record,) = records(tag(" ".join(words), "--confidence", "--to", "jsonl"))
    assert record["confidence"] == probabilities
    assert record["unknown"] == [False, False, True, False]
    assert record["alternatives"][3]
    assert record["tags"][3] not in record["alternatives"][3]
    rows = [line.split("\t") for line in tag(" ".join(words), "--confidence").strip().split("\n")]
    assert [float(row[2]) for row in rows] == probabilities
    assert [row[4] for row in rows] == ["known", "known", "unknown", "known"]
    (sentence,) = conllu.parse(tag(" ".join(words), "--confidence", "--to", "conllu"))
    assert [float(word["misc"]["Confidence"]) for word in sentence] == probabilities


def test_confidence_joins_what_is_in_misc_and_replaces_its_own(tag):
    once = tag(treebank(BLANK, BLANK), "--confidence")
    assert "\tGloss=go away|SpaceAfter=No|Confidence=" in once
    assert tag(once, "--confidence") == once


@pytest.mark.parametrize(
    ("old_tag", "misc", "kept"),
    [
        ("X", "Confidence=0.9000", "_"),
        ("X", "Lang=en|Confidence=1.0000|SpaceAfter=No", "Lang=en|SpaceAfter=No"),
        ("X", "Confidence=high|HeadConfidence=0.9000", "Confidence=high|HeadConfidence=0.9000"),
        ("PRON", "Confidence=0.9000", "Confidence=0.9000"),
    ],
)
def test_our_old_confidence_goes_when_the_tag_changes(tag, old_tag, misc, kept):
    row = "1\tShe\t_\t{}\t_\t_\t_\t_\t_\t{}\n\n"
    assert tag(row.format(old_tag, misc)) == row.format("PRON", kept)


def test_output_with_confidence_is_still_a_corpus(tag):
    tag("She sleeps.", "--confidence", "-o", "out.tsv")
    assert hmmtag.read_corpus("out.tsv") == [[("She", "PRON"), ("sleeps", "VERB"), (".", "PUNCT")]]


@pytest.mark.parametrize(
    ("text", "options"), [("They saw her duck", ["--no-network"]), ("Book reviews help.", [])]
)
def test_nbest_lists_distinct_paths_from_the_best_down(tag, text, options):
    (record,) = records(tag(text, "--nbest", "3", *options))
    assert len({tuple(path["tags"]) for path in record["nbest"]}) == 3
    assert record["nbest"][0]["tags"] == record["tags"]
    probabilities = [path["probability"] for path in record["nbest"]]
    assert probabilities == sorted(probabilities, reverse=True)


def test_empty_sentences_and_tokens_keep_their_place_in_jsonl(tag):
    content = '{"tokens": []}\n{"tokens": ["", "a\\u2028b"]}\n'
    found = records(tag(content, "--confidence", "--nbest", "2"))
    assert [len(record["tags"]) for record in found] == [0, 2]


@pytest.mark.parametrize(
    "number", ["1e400", "1.10", "1E+2", "-0", "-0.0", "0." + "1" * 30, "9" * 30]
)
def test_a_kept_json_number_is_written_as_it_was_read(tag, number):
    kept = f'{{"n": {number}, "deep": [{{"n": {number}}}, "{number}"], "tokens": ["I"]'
    assert tag(kept + "}") == kept + ', "tags": ["PRON"]}\n'


def test_a_json_token_must_be_text(tag):
    with pytest.raises(HmmtagError, match="input:1: expected"):
        tag('{"tokens": [1.10]}')


def test_halves_of_surrogate_pairs_cannot_pass_for_a_kept_number(tag):
    assert tag(r'{"tokens": ["\udc001\ud800"]}').startswith('{"tokens": ["\ufffd1\ufffd"]')


def test_a_lexicon_file_limits_the_tags_of_its_words(tag, tmp_path):
    (tmp_path / "lexicon").write_text("sleeps\tNOUN\n")
    assert "sleeps/NOUN" in tag("She sleeps.", "--lexicon", "lexicon")


@pytest.mark.parametrize(
    "arguments",
    [
        ["--confidence", "--to", "slash"],
        ["--nbest", "2", "-o", "out.tsv"],
        ["-o", "out.mrg"],
        ["--text", "Hi"],
    ],
)
def test_options_that_cannot_be_met_are_refused(tag, arguments):
    with pytest.raises(click.UsageError):
        tag("Hi", *arguments)


@pytest.mark.parametrize(
    ("word", "format"), [("a b", "slash"), ("a\tb", "tsv"), ("a\nb", "conllu")]
)
def test_a_token_that_the_format_cannot_hold_suggests_jsonl(tag, word, format):
    with pytest.raises(HmmtagError, match=r"input:2: .*--to jsonl"):
        tag("\n" + json.dumps({"tokens": [word]}), "--to", format)


@pytest.mark.parametrize("sentence_end", ["line", "punctuation"])
def test_an_endless_token_in_prose_is_refused_with_its_line(tag, sentence_end):
    with pytest.raises(HmmtagError, match=r"input:50001: .*1,000,000 characters"):
        tag("It is so.\r\n" * 50_000 + "Look " + "x" * 1_000_001, "--sentence-end", sentence_end)


def test_a_script_without_spaces_gets_one_warning(tag):
    with pytest.warns(HmmtagWarning, match="--from tokens") as caught:
        tag("昨天晚上我们在老城散步了很久。他不知道该说什么。\n" * 10_000)
    assert len(caught) == 1


def test_the_extension_of_the_output_names_its_format_and_compression(tag, tmp_path):
    assert tag("She sleeps", "-o", "out.tsv.gz") == ""
    assert gzip.decompress((tmp_path / "out.tsv.gz").read_bytes()) == b"She\tPRON\nsleeps\tVERB\n\n"


def test_the_output_may_replace_the_input(tag, tmp_path):
    tag("She sleeps", "-o", "input")
    assert (tmp_path / "input").read_text() == "She/PRON sleeps/VERB\n"


def test_several_inputs_share_one_format_and_one_numbering(tag, tmp_path):
    (tmp_path / "more").write_text("I\nsleep\n")
    assert tag("She sleeps", "more") == "She/PRON sleeps/VERB\nI/PRON sleep/VERB\n"
    sentences = conllu.parse(tag("She sleeps", "more", "--to", "conllu"))
    assert [sentence.metadata["sent_id"] for sentence in sentences] == ["1", "2"]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("id\tword\n1\tThe\n2\tdog\n3\truns\n", []),
        ("id,word\n1,The\n2,dog\n3,runs\n", ["--from", "csv"]),
        (",token\n0,The\n1,dog\n2,runs\n", []),
        ("speaker\tword\nAnn\tThe\nAnn\tdog\nBob\truns\n", []),
        ("token,lemma\nThe,the\ndog,dog\nruns,run\n", []),
        ("ID\tFORM\tLEMMA\n1\tThe\tthe\n2\tdog\tdog\n3\truns\trun\n", []),
        ("1\tThe\n2\tdog\n3\truns\n", []),
        ("1\tThe\n2\tdog\n3\truns\n", ["--from", "tsv"]),
        ("word,tag\nThe,\ndog,\nruns,\n", []),
        ("word\ttag\nThe\tDET\ndog\t\nruns\n", []),
    ],
)
def test_a_table_with_no_tags_or_only_some_gives_its_words(tag, content, options):
    assert tag(content, "--to", "slash", *options) == "The/DET dog/NOUN runs/VERB\n"


@pytest.mark.parametrize("content", ["Boston, MA\nAustin, TX\nSalem, OR\n", "In/OUT and/OR\n"])
def test_dropping_what_only_seems_to_be_tags_is_warned_of(tag, content):
    with pytest.warns(HmmtagWarning, match="--from text"):
        tag(content)


@pytest.mark.parametrize("option", ["--model", "--lexicon"])
def test_the_output_never_replaces_the_model_or_the_lexicon(tag, tmp_path, option):
    (tmp_path / "mine").write_text("kept")
    with pytest.raises(HmmtagError, match="would replace an input"):
        tag("Hi.", option, "mine", "-o", "mine")
    assert (tmp_path / "mine").read_text() == "kept"


def test_a_sentence_in_place_of_a_file_points_to_the_text_option(tag):
    with pytest.raises(HmmtagError, match="--text"):
        tag("", "The dog sleeps.")
