import gzip

import conllu
import pytest

from hmmtag.errors import HmmtagError, HmmtagWarning
from hmmtag.formats import read_corpus, read_lexicon, treebank_file

TWO = [[("The", "DT"), ("cat", "NN"), (".", ".")], [("It", "PRP"), ("ran", "VBD")]]
CONLLU = """\
# text = Vamos al mar.
1\tVamos\tir\tVERB\tv\t_\t0\troot\t_\t_
2-3\tal\t_\t_\t_\t_\t_\t_\t_\t_
2\ta\ta\tADP\ts\t_\t4\tcase\t_\t_
3\tel\tel\tDET\td\t_\t4\tdet\t_\t_
3.1\tgran\tgrande\tADJ\ta\t_\t_\t_\t4:amod\t_
4\tmar\tmar\tNOUN\tn\t_\t1\tobl\t_\tSpaceAfter=No
5\t.\t.\tPUNCT\tf\t_\t1\tpunct\t_\t_

"""
SPANISH = [("Vamos", "VERB"), ("a", "ADP"), ("el", "DET"), ("mar", "NOUN"), (".", "PUNCT")]


@pytest.mark.parametrize(
    "content",
    [
        "The\tDT\ncat\tNN\n.\t.\n\nIt\tPRP\nran\tVBD\n",
        "The : DT\ncat : NN\n. : .\n\nIt : PRP\nran : VBD\n",
        "The / DT\ncat / NN\n. / .\n\nIt / PRP\nran / VBD\n",
        "The/DT\ncat/NN\n./.\n\nIt/PRP\nran/VBD\n",
        "The/DT cat/NN ./.\nIt/PRP ran/VBD\n",
        "The_DT cat_NN ._.\nIt_PRP ran_VBD\n",
        "\tThe/DT  cat/NN ./. \n\n\n\tIt/PRP ran/VBD\n",
        '{"tokens": ["The", "cat", "."], "tags": ["DT", "NN", "."]}\n'
        '{"id": 2, "tokens": ["It", "ran"], "tags": ["PRP", "VBD"]}\n',
        # Columns lined up by eye.
        "The    DT\ncat    NN\n.      .\n\nIt     PRP\nran    VBD\n",
        "The\t\tDT\ncat\t\tNN\n.\t\t\t.\n\nIt\tPRP\nran\t\tVBD\n",
        # More columns: chunks, lemmas, word numbers, the tag first.
        "The DT B-NP\ncat NN I-NP\n. . O\n\nIt PRP B-NP\nran VBD B-VP\n",
        "The\tthe\tDT\ncat\tcat\tNN\n.\t.\t.\n\nIt\tit\tPRP\nran\trun\tVBD\n",
        "The\tDT\tthe\ncat\tNN\tcat\n.\t.\t.\n\nIt\tPRP\tit\nran\tVBD\trun\n",
        "1\tThe\tDT\n2\tcat\tNN\n3\t.\t.\n\n1\tIt\tPRP\n2\tran\tVBD\n",
        "# id = 1\n1\tThe\tDT\n2\tcat\tNN\n3\t.\t.\n\n1-2\tItran\t_\n1\tIt\tPRP\n2\tran\tVBD\n",
        "DT\tThe\nNN\tcat\n.\t.\n\nPRP\tIt\nVBD\tran\n",
        # No blank lines.
        "The\tDT\ncat\tNN\n.\t.\nIt\tPRP\nran\tVBD\n",
        # Headers, titles and spreadsheets.
        "Word\tTag\nThe\tDT\ncat\tNN\n.\t.\n\nIt\tPRP\nran\tVBD\n",
        "My corpus, week 3\n\nWord\tTag\n\nThe\tDT\ncat\tNN\n.\t.\nIt\tPRP\nran\tVBD\n",
        "Word : Tag\nThe : DT\ncat : NN\n. : .\n\nIt : PRP\nran : VBD\n",
        "word,tag\nThe,DT\ncat,NN\n.,.\n,\nIt,PRP\nran,VBD\n",
        "The,DT\ncat,NN\n.,.\nIt,PRP\nran,VBD\n",
        "Title;;\n;;\nPOS;Token;Sentence\nDT;The;1\n;;\nNN;cat;1\n.;.;1\nPRP;It;2\nVBD;ran;2\n",
        "Sentence #,Word,POS,Tag\nSentence: 1,The,DT,O\n,cat,NN,O\n,.,.,O\n"
        "Sentence: 2,It,PRP,O\n,ran,VBD,O\n",
        "sent_id\tword\ttag\n1\tThe\tDT\n\tcat\tNN\n\t.\t.\n2\tIt\tPRP\n\tran\tVBD\n",
        "1\tThe\tDT\n\tcat\tNN\n\t.\t.\n2\tIt\tPRP\n\tran\tVBD\n",
        '"word"\t"tag"\n"The"\t"DT"\n"cat"\t"NN"\n"."\t"."\n\n"It"\t"PRP"\n"ran"\t"VBD"\n',
        ',word,tag,note\n0,The,DT,"two\nlines"\n1,cat,NN,\n2,.,.\n3,It,PRP,\n4,ran,VBD,\n',
    ],
)
def test_every_layout_gives_the_same_sentences(read, content):
    assert read(content) == TWO


@pytest.mark.parametrize(
    ("content", "pairs"),
    [
        ("1/2/CD  //SYM and/or/CC", [("1/2", "CD"), ("/", "SYM"), ("and/or", "CC")]),
        (": : PUN\n: : :\n1:2 : CD", [(":", "PUN"), (":", ":"), ("1:2", "CD")]),
        ("/ / SYM", [("/", "SYM")]),
        ("3\\/4\tCD", [("3\\/4", "CD")]),
        ("#\tSYM\n#fun\tX", [("#", "SYM"), ("#fun", "X")]),
        ('"\tPUNCT\nhi\tX\n"\tPUNCT', [('"', "PUNCT"), ("hi", "X"), ('"', "PUNCT")]),
        ("San Juan\tPROPN", [("San Juan", "PROPN")]),
        (
            "in  IN\nSan Juan  NNP\nor  CC\nso  RB",
            [*zip(["in", "San Juan", "or", "so"], ["IN", "NNP", "CC", "RB"], strict=True)],
        ),
        ("a\tDT\nthe DT\ncat\tNN", [("a", "DT"), ("the", "DT"), ("cat", "NN")]),
        ("word,tag\nNA,X\nnull,X\n007,NUM", [("NA", "X"), ("null", "X"), ("007", "NUM")]),
        ('word,tag\n",",PUNCT\n"""",PUNCT', [(",", "PUNCT"), ('"', "PUNCT")]),
        ("word,tag\n,,PUNCT\n,,,", [(",", "PUNCT"), (",", ",")]),
        ("the/at Mall/nn-tl", [("the", "at"), ("Mall", "nn-tl")]),
        ("a\tdet\n" + "b\tNOUN\n" * 3, [("a", "det")] + [("b", "NOUN")] * 3),
        ("hi/X", [("hi", "X")]),
        ("word\tNN\ntag\tNN", [("word", "NN"), ("tag", "NN")]),
        ("a\tDT\nword\tPOS", [("a", "DT"), ("word", "POS")]),
        ("a\tDET\nb\t_", [("a", "DET"), ("b", "_")]),
    ],
)
def test_awkward_words_and_tags_are_kept_as_written(read, content, pairs):
    assert read(content) == [pairs]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a/DT cat", ':1: expected "word/tag", found "cat"'),
        ("a/DT b/NN\n\nc/ d/NN", ':3: expected "word/tag", found "c/"'),
        ("a\tDT\r\ncat\r\nb\tNN", ':2: expected "word<TAB>tag", found "cat"'),
        ("a\tDT\n\tNN\nb\tNN", ":2: expected"),
        ("a\tDT\nSan Juan\nb\tNN", ":2: expected"),
        ("a\tDT\nb\tNN\nc\tDT\td\tNN", ":3: expected 2 columns"),
        ("cat\na\tDT\nb\tNN", ":1: expected"),
        ("a : DT\ncat\nb : NN", ':2: expected "word : tag"'),
        ("word,tag\na,DT\ncat,\n", ":3: expected a word and its tag"),
        ("word,tag\na,DT\n1,000,CD\n", ":3: expected 2 cells"),
        ('word,tag\n",PUNCT\na,DT\n', ":2: a quoted cell does not end"),
        ('word,tag\n",PUNCT\na,DT\n",PUNCT\n', ":2: expected 2 cells on one line"),
        ('{"tokens": ["a"], "tags": ["X"]}\n{"tokens": ["a"', ":2: expected"),
        ('{"tokens": ["a", "b"], "tags": ["X"]}', ':1: expected "tags" with a string per token'),
        ('{"tokens": ["\\ud800"], "tags": ["X"]}', ":1: expected"),
        ('[{"tokens": ["a"], "tags": ["X"]},\n["b"]]', ":2: expected JSON objects"),
        (CONLLU.replace("\tcase", ""), ":4: expected a word number and nine more"),
        (CONLLU.replace("ADP", ""), ":4: expected no empty column"),
        (CONLLU.rstrip() + "\n" + CONLLU, ":10: .*Put a blank line"),
        (CONLLU.replace("2-3", "2-9"), ":8: .*inside a multiword token"),
        ("", ": the file is empty"),
        (" \n\n", ": the file is empty"),
        ("word,tag\n", ": the file is empty"),
        ("Dogs bark and/or bite. Cats don't.", ":1: found no tags"),
        ("Dogs bark\nCats sleep\n", ":1: found no tags"),
        ("Dogs\nbark\n\nCats\n", ":1: found no tags"),
        ("1\tDogs\n2\tbark\n", ":1: found no tags"),
        ("a\tb\tc\nd\te\tf\n", ":1: .*--tag-column"),
    ],
)
def test_what_cannot_be_read_is_an_error_that_names_the_place(read, content, message):
    with pytest.raises(HmmtagError, match="corpus" + message):
        read(content)


@pytest.mark.parametrize(
    "sentences",
    [
        ["Hi .", "Why ?", "No !", "the rest"],
        ['He said " go . "', "She left ."],
        ["He left .", '" Go . "', '" Stay , " I said .'],
        ['" One .', 'Two . "', "Three"],
        ["`` Why ? ''", "( Because . )", "What ? !", "“ So . ”", "End"],
    ],
)
def test_without_blank_lines_sentences_end_after_punctuation_and_closing_quotes(read, sentences):
    content = "".join(f"{word}\tX\n" for word in " ".join(sentences).split())
    assert [" ".join(word for word, _ in sentence) for sentence in read(content)] == sentences


def test_blank_lines_rule_where_there_are_any(read):
    content = "Why\tX\n?\tX\nhe\tX\n\nOh\tX\n"
    assert list(map(len, read(content))) == [3, 1]
    assert list(map(len, read(content, sentence_end="punctuation"))) == [2, 1, 1]
    assert list(map(len, read(content.replace("\n\n", "\n"), sentence_end="line"))) == [4]


def test_a_blank_line_at_the_end_does_not_make_a_long_file_one_sentence(read):
    assert len(read("Go\tVERB\n.\tPUNCT\n" * 100 + "\n")) == 100


def test_columns_can_be_given_by_name_or_number(read):
    content = "Nr;Wort;Klasse;Art\n1;Der;x;y\n2;Hund;z;w\n"
    assert read(content, word_column="wort", tag_column="Art") == [[("Der", "y"), ("Hund", "w")]]
    assert read("a\tb\tc\nd\te\tf\n", word_column=3, tag_column="1") == [[("c", "a"), ("f", "d")]]
    for options in ({"tag_column": "Sorte"}, {"tag_column": 9}, {"word_column": 0}):
        with pytest.raises(HmmtagError, match="column"):
            read(content, **options)


def test_a_doubtful_header_is_kept_when_the_format_is_named(read):
    with pytest.warns(HmmtagWarning, match="corpus:1: .* may be a header, but is read as a word"):
        corpus = read("(\tPunc\na\tDET\ncat\tNOUN\nran\tVERB\n", format="tsv")
    assert corpus[0][0] == ("(", "Punc")


def test_a_header_in_another_language_is_skipped_with_a_warning(read):
    with pytest.warns(HmmtagWarning, match='corpus:1: "Wort<TAB>Wortart" is taken for a header'):
        assert read("Wort\tWortart\nThe\tDT\ncat\tNN\n.\t.\n\nIt\tPRP\nran\tVBD\n") == TWO


def test_the_separator_can_be_given(read):
    assert read("a/b::x c::y", separator="::") == [[("a/b", "x"), ("c", "y")]]


def test_conllu_gives_its_words_and_how_they_were_written(read):
    corpus = read(CONLLU)
    assert corpus == [SPANISH]
    assert corpus.column == "upos"
    assert corpus[0].multiwords == [(1, 3, "al")]
    assert corpus[0].no_space_after == [3]
    assert corpus.locate(0, 3).endswith("corpus:7")


def test_conllu_with_spaces_for_tabs_or_stray_blanks_is_read(read):
    assert read(CONLLU.replace("\t", "   ")) == [SPANISH]
    assert read(CONLLU.replace("\n", " \t\r\n")) == [SPANISH]


def test_the_other_conllu_column_can_be_chosen(read):
    corpus = read(CONLLU, column="xpos")
    assert [tag for _, tag in corpus[0]] == list("vsdnf")
    assert corpus.column == read(CONLLU, tag_column=5).column == "xpos"


def test_an_empty_upos_column_suggests_xpos(read):
    with pytest.raises(HmmtagError, match=r"corpus: .*--column xpos"):
        read("1\tHi\t_\t_\tUH\t_\t0\troot\t_\t_\n")


def test_too_many_tags_suggest_the_wrong_column(read):
    assert len(read("".join(f"w\tT{n}\n\n" for n in range(5000)))) == 5000
    with pytest.raises(HmmtagError, match=r"more than 5,000 distinct tags.*wrong column"):
        read("".join(f"w\tT{n}\n\n" for n in range(5001)))


@pytest.mark.parametrize(
    "template", ["a\tX\n{}\tX\n", "a/X b/X\n{}/X\n", "word,tag\n{},X\n", "a : X\n\n{} : X\n"]
)
def test_tokens_are_limited_to_a_million_characters(read, template):
    assert len(read(template.format("x" * 10**6))[-1][-1][0]) == 10**6
    line = template.count("\n")
    for length in (10**6 + 1, 3 * 10**6):
        with pytest.raises(HmmtagError, match=f"corpus:{line}: .*1,000,000 characters"):
            read(template.format("x" * length))


def test_several_files_make_one_corpus_that_knows_where_each_word_is(tmp_path):
    (tmp_path / "a").write_text("Word\tTag\nThe\tDT\ncat\tNN\n.\t.\n")
    (tmp_path / "b").write_text("\nIt/PRP ran/VBD\n")
    corpus = read_corpus(tmp_path / name for name in "ab")
    assert corpus == TWO
    assert corpus.column is None
    assert corpus.name == f"{tmp_path / 'a'}, {tmp_path / 'b'}"
    assert corpus.locate(0, 1) == f"{tmp_path / 'a'}:3"
    assert corpus.locate(1, 1) == f"{tmp_path / 'b'}:2"


def test_a_treebank_folder_stands_for_its_train_file_or_else_its_dev_file(tmp_path):
    with pytest.raises(HmmtagError, match="no train file"):
        read_corpus(tmp_path)
    (tmp_path / "xx-ud-dev.conllu").write_text(CONLLU)
    (tmp_path / "xx-ud-train.txt").write_text("Vamos al mar.")
    with pytest.warns(HmmtagWarning, match="dev file"):
        assert read_corpus(tmp_path) == [SPANISH]
    (tmp_path / "xx-ud-train-a.conllu").write_text(CONLLU)
    (tmp_path / "xx-ud-train-b.conllu.gz").write_bytes(gzip.compress(CONLLU.encode()))
    assert read_corpus(tmp_path) == [SPANISH] * 2
    assert treebank_file(tmp_path, "dev") == str(tmp_path / "xx-ud-dev.conllu")
    assert treebank_file(tmp_path, "test") is None


def fill(folder, names):
    for name in names.split():
        (folder / name).write_text(f"{name}\tNOUN\n")
    (folder / "README.md").write_text("# Stories\n\nThese were tagged in class.\n")
    (folder / "picture.png").write_bytes(b"\x89PNG")


@pytest.mark.parametrize("other", ["the-wedding.tsv", "the-wedding.txt"])
def test_a_folder_of_corpora_is_not_taken_for_a_treebank(tmp_path, other):
    fill(tmp_path, f"the-train.tsv {other}")
    with pytest.raises(HmmtagError, match=f"has {other} beside the-train.tsv"):
        read_corpus(tmp_path)


@pytest.mark.parametrize(
    "names",
    [
        "train.tsv extra.tsv",
        "xx-ud-train.tsv extra.tsv",
        "a-train.tsv a-test.tsv extra.tsv",
        "the-train.tsv a-driving-test.tsv",
        "train.conllu train-more.tsv",
    ],
)
def test_a_corpus_that_a_treebank_leaves_out_is_named(tmp_path, names):
    fill(tmp_path, names)
    first, *_, last = names.split()
    with pytest.warns(HmmtagWarning, match=f"leaves out {last}[.]"):
        assert read_corpus(tmp_path) == [[(first, "NOUN")]]


def test_other_parts_copies_and_notes_in_a_treebank_need_no_warning(tmp_path):
    fill(tmp_path, "a-train.tsv a-train.tsv.gz a-train.txt a-dev.tsv a-test.tsv")
    assert read_corpus(tmp_path) == [[("a-train.tsv", "NOUN")]]


@pytest.mark.parametrize("row", ["{}\t_\t_\t{}" + "\t_" * 6, "{}\t_\t{}"], ids=["conllu", "tsv"])
def test_a_treebank_without_its_text_is_refused(read, row):
    sentence = f"{row.format(1, 'NOUN')}\n{row.format(2, 'VERB')}\n\n"
    with pytest.raises(HmmtagError, match='corpus: every word is "_", so the text is missing'):
        read(sentence * 3)


def test_sentences_without_their_text_are_counted_but_real_underscores_are_words(read):
    real = "Hi\tINTJ\n_\tSYM\n\n_\tPUNCT\n_\tPUNCT\n\n"
    assert len(read(real)) == 2
    with pytest.warns(HmmtagWarning, match="in 1 of 3 sentences"):
        read(real + "_\tNOUN\n_\tVERB\n")


@pytest.mark.parametrize(
    ("misc", "is_joined"),
    [
        ("SpaceAfter=No", True),
        ("CorrectSpaceAfter=Yes|SpaceAfter=No|Lang=es", True),
        ("CorrectSpaceAfter=No", False),
        ("Lang=es|SpaceAfter=Nothing", False),
    ],
)
def test_space_after_is_a_whole_item_of_misc(read, misc, is_joined):
    rows = [("1", "va", misc), ("2-3", "al", misc), ("2", "a", "_"), ("3", "el", "_")]
    (sentence,) = read("".join("{}\t{}\t_\tX\t_\t_\t_\t_\t_\t{}\n".format(*row) for row in rows))
    assert sentence.no_space_after == ([0, 2] if is_joined else [])


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(HmmtagError, match="absent: cannot read"):
        read_corpus(tmp_path / "absent")


def test_a_lexicon_maps_words_to_their_tags(tmp_path):
    path = tmp_path / "lexicon"
    path.write_text("word\ttag\r\nrun\tV\tN\r\n\r\nSan Juan\tN \r\nrun\tA\tV\r\nup A", "utf-16")
    assert read_lexicon(path, "AVN") == {"run": ("V", "N", "A"), "San Juan": ("N",), "up": ("A",)}


@pytest.mark.parametrize(("row", "message"), [("cat\tQ", 'no tag "Q"'), ("cat", "expected")])
def test_a_fault_in_a_lexicon_names_its_line(tmp_path, row, message):
    (tmp_path / "lexicon").write_text(f"run\tV\n\n{row}\n")
    with pytest.raises(HmmtagError, match=f"lexicon:3: .*{message}"):
        read_lexicon(tmp_path / "lexicon", ["V"])


def test_real_treebanks_are_read_as_the_conllu_package_reads_them(treebanks):
    for path in sorted(treebanks.glob("UD_[GP]*/*-dev.conllu")):
        expected = [
            [(word["form"], word["upos"]) for word in sentence if isinstance(word["id"], int)]
            for sentence in conllu.parse(path.read_text("utf-8"))
        ]
        assert read_corpus(path) == expected


def test_a_quoted_cell_far_into_a_tab_separated_file_is_not_misread(read):
    content = "a\tDET\n\n" * 20_000 + '""""\tPUNCT\n'
    with pytest.raises(HmmtagError, match=r"corpus:40001: .*--from csv"):
        read(content)
    assert read(content, format="csv")[-1] == [('"', "PUNCT")]
    assert read(content, format="tsv")[-1] == [('""""', "PUNCT")]


def test_word_numbers_are_not_taken_for_sentence_numbers(read):
    corpus = read("1\tYes\tINTJ\n\n1\tThe\tDET\n2\tdog\tNOUN\n3\truns\tVERB\n\n")
    assert list(map(len, corpus)) == [1, 3]


def test_lemmas_are_not_taken_for_tags(read):
    with pytest.raises(HmmtagError, match="--tag-column"):
        read("word\tlemma\nDogs\tdog\nran\trun\n")
