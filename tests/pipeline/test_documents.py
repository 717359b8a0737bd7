"""Markup, subtitles and corpus formats, from the input to the output."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import hmmtag
from hmmtag import HmmtagError, HmmtagWarning

SRT = """1
00:00:01,000 --> 00:00:02,500
{\\an8}We <i>really</i> should

2
00:00:02,600 --> 00:00:04,000
go home &amp; sleep.
- At 9
"""
VTT = """WEBVTT - A film
Kind: captions

NOTE not speech
nor this

intro
00:01.000 --> 00:02.500 align:start
<v Ann>We <i>really</i> <00:01.900>should

00:02.600 --> 00:04.000
go home &amp; sleep.
- At 9"""


def without_tags(output):
    return re.sub("|".join(hmmtag.load().tags), "TAG", output)


@pytest.mark.parametrize(
    "content", [SRT, VTT, SRT.replace("\n", "\r\n"), SRT.replace("\n\n", "\n")]
)
def test_only_the_speech_of_subtitles_is_tagged(objects, content):
    first, second = objects(content)
    assert first["tokens"] == ["We", "really", "should", "go", "home", "&", "sleep", "."]
    assert second["tokens"] == ["At", "9"]
    source = " ".join(content[start:end] for start, end in first["spans"])
    assert source == "We really should go home &amp; sleep ."


def captions(*cues):
    timed = (f"00:{n:02}.000 --> 00:{n + 1:02}.000\n{cue}\n\n" for n, cue in enumerate(cues))
    return "WEBVTT\n\n" + "".join(timed)


@pytest.mark.parametrize(
    ("cues", "expected"),
    [
        (["we left", "we left\nat<00:01.500><c> nine</c>", "at nine\n "], ["we left at nine"]),
        ([" \nso<c> we</c>", "so we\nleft", "so we\nleft\nearly"], ["so we left early"]),
        (["No.", "No."], ["No .", "No ."]),
        (["go on", "{\\an8}- Why\n<font color=red><i>-Well"], ["go on", "Why", "Well"]),
        (["<v Ann>so we", "<v Ann>left", "<v.loud Bo>why"], ["so we left", "why"]),
        (["a fine<br>day - or not", "&gt;&gt; it is"], ["a fine day - or not", "it is"]),
    ],
)
def test_each_line_of_captions_is_tagged_once_and_speakers_are_kept_apart(
    sentences, cues, expected
):
    assert sentences(captions(*cues)) == expected


@pytest.mark.parametrize(
    ("start", "encoding"),
    [
        ('<html><meta charset="windows-1250">', "cp1250"),
        (
            "<!-- <meta charset=koi8-r> --><META content='a; charset=l2' http-equiv=Content-Type>",
            "l2",
        ),
        ('<?xml version="1.0" encoding="iso-8859-2"?>', "iso-8859-2"),
        ('<html><meta charset="windows-1250">', "utf-8"),
        ('<html><meta charset="windows-1250">', "utf-16"),
        ('<html><meta charset="utf-16">', "utf-8"),
    ],
)
def test_a_declared_encoding_is_used_unless_the_file_was_saved_as_unicode(
    sentences, start, encoding
):
    assert sentences(f"{start}<p>Dvořák</p>".encode(encoding)) == ["Dvořák"]


def test_latin_1_in_a_page_means_what_it_does_in_a_browser(sentences):
    assert sentences(b"<html><meta charset=ISO-8859-1>\x80 5") == ["€ 5"]


def test_no_break_spaces_between_all_the_words_of_a_line_part_them(sentences):
    assert sentences("It shut .\nWe\xa0left\xa0early\xa0.\n") == ["It shut .", "We left early ."]


def test_one_nul_is_reported_on_its_line(tagged):
    with pytest.raises(HmmtagError, match=r"^input:3: .*NUL"):
        tagged("We left.\nThey stayed.\nSo\0 it goes.\n")


def test_identifiers_and_silent_words_of_historical_trees_are_no_words(sentences):
    tree = "( (IP-MAT (CODE <P_3>) (NP-SBJ *con*) (VBD said) (C 0) (NUM 0) (. .)) (ID A,1.2))"
    assert sentences(f"( (CODE <heading>))\n{tree}\n") == ["said 0 ."]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("I loved it.<br /><br />The ending was weak.", ["I loved it .", "The ending was weak ."]),
        ("Tom &amp; Ann said &quot;no&quot;", ['Tom & Ann said " no "']),
        ("un<i>believ</i>able", ["unbelievable"]),
        ("<html>\n<body>\n<p>\nHello\n</p>\n<script>\nx\n</script>\n</body>", ["Hello"]),
        ("<TEI>\n<text>\n<p>Dogs bark</p>\n</text>\n</TEI>", ["Dogs bark"]),
    ],
)
def test_markup_is_detected(sentences, content, expected):
    assert sentences(content) == expected


@pytest.mark.parametrize("name", ["input", "input.md"])
def test_a_tag_between_backticks_hides_nothing(sentences, name):
    content = (
        "<p>Logo</p>\n\nPut the `<script>` tag first.\n\nRun it.\n\nClose it with `</script>`."
    )
    logo, put, run, close = sentences(content, name)
    assert (logo, run) == ("Logo", "Run it .")
    assert put.endswith("tag first .")
    assert close.startswith("Close it with")


def test_a_cell_with_html_keeps_its_words_in_angle_brackets(sentences):
    content = "id,text\n1,Rooms &amp; food were <not good at all> for us.\n"
    assert sentences(content) == ["Rooms & food were < not good at all > for us ."]


@pytest.mark.parametrize("jobs", [1, 2])
def test_spans_point_into_a_long_page(objects, jobs):
    content = "<html>" + "<p>It is <b>so</b>.\r\n<!-- no --> We &#108;eft.</p>" * 4000
    found = objects(content, jobs=jobs)
    spelled = [" ".join(content[start:end] for start, end in each["spans"]) for each in found]
    assert spelled == ["It is so .", "We &#108;eft ."] * 4000


def test_lines_and_punctuation_can_both_end_sentences(sentences):
    content = "Great hotel\nBad food. Screen is nice.\n"
    expected = ["Great hotel", "Bad food .", "Screen is nice ."]
    assert sentences(content, sentence_end="both") == expected
    assert sentences(f'id,text\n1,"{content}"', sentence_end="both") == expected


def test_text_with_a_paragraph_on_each_line_keeps_its_headings_apart(sentences):
    content = ("we begin\n" + "The room was clean. " * 12 + "\n") * 2
    assert sentences(content)[:2] == ["we begin", "The room was clean ."]
    assert sentences(content, sentence_end="punctuation")[0] == "we begin The room was clean ."


def test_a_short_text_on_a_line_does_not_become_one_word_silently(objects):
    with pytest.warns(HmmtagWarning, match='"Loved it".*--sentence-end both'):
        objects("Great\nLoved it\nFine\n")
    assert objects("Great\nLoved it\nFine\n", sentence_end="both")[1]["tokens"] == ["Loved", "it"]


@pytest.mark.parametrize(
    ("old", "new"),
    [("", "\tTAG"), ("\tNNS", "\tTAG"), ("\tNNS\tdog", "\tTAG\tdog"), ("\tdog\tNN", "\tdog\tTAG")],
)
def test_vertical_text_passes_through(tagged, sentences, old, new):
    template = '<text id="a">\n<s>\nDogs{0}\n<g/>\nbark{0}\n</s>\n<s>\nCats{0}\n</s>\n</text>\n'
    assert without_tags(tagged(template.format(old))) == template.format(new)
    assert sentences(template.format(old)) == ["Dogs bark", "Cats"]


def test_vertical_text_is_escaped_as_xml(tagged, sentences):
    output = tagged("R&D < 5 & more", to="vertical", layers="lemma")
    lines = ElementTree.fromstring(output).text.split("\n")
    assert (lines[1].split("\t")[0], lines[2].split("\t")[::2]) == ("R&D", ["<", "<"])
    assert sentences(output) == ["R&D < 5 & more"]
    assert tagged("<s>\nTom\n&amp;\nAnn\n</s>\n").split("\n")[2] == "&amp;\tCCONJ"


def test_each_file_of_a_vertical_output_is_a_text(tagged):
    Path("a&b.txt").write_text("We left.")
    Path("c.vrt").write_text('<text id="own">\n<s>\nHi\n</s>\n</text>\n')
    hmmtag.tag_file(["a&b.txt", "c.vrt", "a&b.txt"], "out.vrt")
    corpus = ElementTree.fromstring(f"<corpus>{Path('out.vrt').read_text()}</corpus>")
    assert [(text.get("id"), len(text)) for text in corpus] == [
        ("a&b.txt", 1),
        ("own", 1),
        ("a&b.txt", 1),
    ]


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("The\tDET\n\tNOUN\n\tVERB\nit\tPRON\n\tPUNCT\n", 2),
        ("id\tword\ttag\n1\tA\tDET\n2\t\tX\n", 3),
    ],
)
def test_an_empty_word_cell_is_named(tagged, content, line):
    with pytest.raises(HmmtagError, match=f"^a.tsv:{line}: expected a word in .*, which is empty"):
        tagged(content, "a.tsv")


def test_prose_is_written_as_vertical_text(tagged):
    output = without_tags(tagged("We left.", to="vertical"))
    assert output == "<s>\nWe\tTAG\nleft\tTAG\n<g/>\n.\tTAG\n</s>\n"


@pytest.mark.parametrize(
    ("columns", "row", "added"),
    [
        ("UPOS ID MY:NOTE FORM", "{}\t1\ta b\tDogs", ""),
        ("FORM UPOS", "#\t{}", ""),
        ("ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC A:B", "1\tI\t_\t{}" + "\t_" * 7, ""),
        ("ID FORM", "1\tDogs", " UPOS"),
    ],
)
@pytest.mark.parametrize("format", [None, "conllu"])
def test_conllu_plus_changes_only_in_the_column_of_the_model(tagged, columns, row, added, format):
    template = "# global.columns = {}\n# note = kept\n{}\n\n"
    output = tagged(template.format(columns, row.format("_")), format=format)
    (((_, tag),),) = hmmtag.read_corpus("output")
    assert tag in hmmtag.load().tags
    assert output == template.format(columns + added, (row + "\t{}" * bool(added)).format(tag))


def test_the_start_of_a_document_is_no_word(sentences):
    assert sentences("-DOCSTART-\n\nDogs\nbark\n\n-DOCSTART-\n\nGo\n") == ["Dogs bark", "Go"]


def test_a_model_given_as_an_input_names_the_option(tagged, tiny_corpus):
    hmmtag.train(tiny_corpus).save("model")
    with pytest.raises(HmmtagError, match=r"this is a model.* -m"):
        tagged(Path("model").read_bytes())


@pytest.mark.parametrize(
    ("content", "to"),
    [
        ("1\tHi\thi\tINTJ\t_\t_\t0\troot\t_\t_\n", "tsv"),
        ('{"id": 1, "tokens": ["Hi"]}', "slash"),
        ("id,text\n1,We came back.\n", None),
        ("word,lemma,tag\nDogs,dog,NOUN\n", None),
        ("<p>Hi</p>", None),
        ("(S (NP (NNS Dogs)))", None),
    ],
)
def test_an_input_is_never_replaced_by_a_poorer_format(tagged, content, to):
    with pytest.raises(HmmtagError, match="would replace this input"):
        tagged(content, "output", to=to)
    assert Path("output").read_text() == content


def test_an_unknown_extension_of_the_output_is_warned_of(tagged):
    tagged("We left.")
    with pytest.warns(HmmtagWarning, match=r"out\.json: .* gets slash.*--to"):
        hmmtag.tag_file("input", "out.json")
    hmmtag.tag_file("input", "out.json", to="jsonl")
