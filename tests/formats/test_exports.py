"""Corpora as other programs and other people's spreadsheets write them."""

import warnings

import pytest

from hmmtag import HmmtagError, HmmtagWarning, read_corpus

DOGS = [("Dogs", "NOUN"), ("bark", "VERB")]
GO = [("Go", "VERB")]


@pytest.mark.parametrize(
    "content",
    [
        "Satz;Wort;POS\n1;Dogs;NOUN\n1;bark;VERB\n2;Go;VERB\n",
        "Frase\tPalabra\tClase\n1\tDogs\tNOUN\n1\tbark\tVERB\n2\tGo\tVERB\n",
        "Satz,Wort,POS\n1.0,Dogs,NOUN\n,bark,VERB\n2.0,Go,VERB\n",
        "Wort,Satz,POS\nDogs,1,NOUN\nbark,1,VERB\nGo,2,VERB\n",
        "sentence,lexeme,tag\n1,Dogs,NOUN\n1,bark,VERB\n2,Go,VERB\n",
        "sentence,token,form,tag\n1,1,Dogs,NOUN\n1,2,bark,VERB\n2,1,Go,VERB\n",
        "pos,word,tag\n1,Dogs,NOUN\n2,bark,VERB\n1,Go,VERB\n",
        "doc_id,sentence_id,token,upos\na,1,Dogs,NOUN\na,1,bark,VERB\nb,1,Go,VERB\n",
        "1\tDogs\tNOUN\n2\tbark\tVERB\n1\tGo\tVERB\n",
        "sentence,word,tag\n1,Dogs,NOUN\n１,bark,VERB\n2,Go,VERB\n",
        "1\tDogs\tNOUN\n１\tbark\tVERB\n2\tGo\tVERB\n",
        'word,tag,"my\nnotes"\nDogs,NOUN,"one\n\ntwo"\nbark,VERB,\n,,\nGo,VERB,\n',
        'word\ttag\t"my\nnotes"\nDogs\tNOUN\t"one\ntwo"\nbark\tVERB\t\n\nGo\tVERB\t\n',
        "word,tag,note\nDogs,NOUN,this one is clear\nbark,VERB,so is this one\n\nGo,VERB,\n",
        "# Story 1\nDogs\tNOUN\nbark\tVERB\n\nGo\tVERB\n",
        "# Story 1\nDogs NOUN\nbark VERB\n\nGo VERB\n",
        "-DOCSTART- -X- -X- O\n\nDogs NOUN B-NP O\nbark VERB B-VP O\n\n"
        "-DOCSTART- -X- -X- O\n\nGo VERB B-VP O\n",
        '<text id="a">\n<s>\nDogs\tNOUN\tdog\n<g/>'
        "\nbark\tVERB\tbark\n</s>\n<s>\nGo\tVERB\tgo\n</s>",
        "# global.columns = UPOS FORM\nNOUN\tDogs\nVERB\tbark\n\nVERB\tGo\n",
        "( (S\n  (NP (NOUN Dogs))\n  (VP (VERB\n bark) (NP (-NONE- *T*-1)))))\n(S (VERB Go))",
        '{"tokens": ["Dogs", "bark"], "upos": ["NOUN", "VERB"]}\n'
        '{"words": ["Go"], "tags": ["VERB"]}',
        '[{"words": ["Dogs", "bark"], "pos": ["NOUN", "VERB"]},{"words": ["Go"], "pos": ["VERB"]}]',
        "tokens,tags\n\"['Dogs', 'bark']\",\"['NOUN', 'VERB']\"\n['Go'],['VERB']\n",
        ",text,words,upos\n0,Dogs bark,\"['Dogs'\n 'bark']\",['NOUN' 'VERB']\n"
        "1,Go,['Go'],['VERB']\n",
    ],
)
def test_every_export_gives_the_same_sentences(read, content):
    assert read(content) == [DOGS, GO]


def test_the_smallest_tables_are_read_too(read):
    assert read("Satz;Wort;POS\n1;Dogs;NOUN\n1;bark;VERB") == [DOGS]
    assert read("pos,word,tag\n1,Dogs,NOUN\n2,bark,VERB") == [DOGS]
    assert read("doc_id,sentence_id,token,upos\na,1,Go,VERB\nb,1,Go,VERB") == [GO, GO]
    assert read("# Story 1\nDogs\tNOUN\nbark\tVERB") == [DOGS]


@pytest.mark.parametrize("delimiter", ",\t")
def test_a_doubled_quote_in_a_quoted_cell_is_one_quote(read, delimiter):
    content = 'a,DET\n"5""",NUM\n'.replace(",", delimiter)
    assert read(content) == [[("a", "DET"), ('5"', "NUM")]]


@pytest.mark.parametrize("header", ["sentence,tag\n", "id,pos\n", ""])
def test_numbers_are_not_taken_for_the_words_unless_named(read, header):
    content = header + "1,DET\n1,NOUN\n2,VERB\n"
    with pytest.raises(HmmtagError, match=r"no column of words.*--word-column"):
        read(content)
    assert read("n,tag\n1,DET\n", word_column="n") == [[("1", "DET")]]


@pytest.mark.parametrize("title", ["My first story\n", "Story\n\n", "Story 1\t\n\t\n"])
def test_a_title_above_a_table_with_no_header_is_skipped_with_a_warning(read, title):
    with pytest.warns(HmmtagWarning, match="corpus:1: .* is taken for a title"):
        assert read(title + "Dogs\tNOUN\nbark\tVERB\n") == [DOGS]


def test_the_keys_of_json_can_be_named(read):
    content = '{"w": ["Go"], "upos": ["X"], "xpos": ["Y"], "mine": ["VERB"]}'
    assert read(content, word_column="w", tag_column="mine") == [GO]
    assert read(content, word_column="w", column="xpos") == [[("Go", "Y")]]


@pytest.mark.parametrize(
    "content", ['{"tokens": ["Go"], "pos_tags": [24]}', "tokens,tags\n['Go'],[24]"]
)
def test_tags_that_are_numbers_are_read_with_a_warning(read, content):
    with pytest.warns(HmmtagWarning, match="the tags are numbers"):
        assert read(content) == [[("Go", "24")]]


def test_the_strings_in_a_list_are_read_as_python_wrote_them(read):
    words = ["n't", '"', "a\\b", "\xa0é", "', '"]
    cell = str(words).replace('"', '""')
    assert read(f'tokens,tags\n"{cell}","{["X"] * 5}"') == [[(word, "X") for word in words]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("(S (NN a) (NN b))\n(S (NN c)\n(S (NN d))", ":2: this tree is never closed"),
        ("(S (NN a) (NN b) (NN c))\n(S (NN d)))", ":2: expected a tree"),
        (
            "(S (NN a) (NN b) (NN c) (NN d) (NN e) (NN f) (NN g))\n(S (NP h i))",
            ":2: expected a tree",
        ),
        ("<s>\na\tDET\nb\tNOUN\nc\n</s>", ':4: expected "word<TAB>tag"'),
        ("# global.columns = FORM UPOS\na\tX\tY\n", ":2: expected the 2 columns"),
        ("tokens,tags\n['a'],['X']\n['a' ... 'z'],['X' ... 'X']", ":3: expected a list"),
        ("tokens,tags\n['a'],['X']\n['a' 'b'],['X']", ":3: expected a list with a tag per word"),
    ],
)
def test_a_broken_export_is_an_error_that_names_the_place(read, content, message):
    with pytest.raises(HmmtagError, match="corpus" + message):
        read(content)


def test_trees_may_be_nested_to_any_depth(read):
    assert read("(S " * 100_000 + "(VERB Go)" + ")" * 100_000, format="trees") == [GO]


@pytest.mark.parametrize(("slip", "meant"), [("NUON", "NOUN"), ("verb", "VERB"), ("NOUN ", "NOUN")])
def test_a_slip_among_the_tags_is_warned_of_with_its_line(read, slip, meant):
    line = '{"tokens": ["Dogs", "bark"], "tags": ["%s", "VERB"]}\n'
    with pytest.warns(HmmtagWarning, match=f'corpus:101: the tag "{slip}".* slip for "{meant}"'):
        read(line % "NOUN" * 100 + line % slip)


def test_a_rare_tag_that_is_a_tag_of_its_own_needs_no_warning(read):
    assert len(read("a\tNN\nb\tNNP\nc\tVB\n\n" * 100 + "d\tNNPS\ne\tFW\nf\tVBN\n")) == 101


def test_corpora_with_different_tag_sets_are_warned_of(tmp_path):
    (tmp_path / "a").write_text("Dogs/NOUN bark/VERB")
    (tmp_path / "b").write_text("Dogs/NNS bark/VBP")
    with pytest.warns(HmmtagWarning, match='b has tags such as "NNS".*a has others such as "NOUN"'):
        read_corpus([tmp_path / "a", tmp_path / "b"])


@pytest.mark.parametrize("word", ["我", "我们", "我们昨天在老城散步"])
def test_one_line_of_gb18030_is_read_or_refused_for_its_encoding(read, word):
    content = f"{word}\tNOUN\n".encode("gb18030")
    assert read(content, encoding="gb18030") == [[(word, "NOUN")]]
    with warnings.catch_warnings(action="ignore"):
        try:
            outcome = read(content)
        except HmmtagError as error:
            outcome = "--encoding" in str(error) and "1252" not in str(error)
    assert outcome in (True, [[(word, "NOUN")]])
