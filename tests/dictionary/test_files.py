import pytest

from hmmtag.dictionary.files import read_dictionary, write_dictionary
from hmmtag.errors import HmmtagError


def read(tmp_path, text, tags=None):
    (tmp_path / "d.tsv").write_text(text, "utf-8")
    return read_dictionary(tmp_path / "d.tsv", tags)


@pytest.mark.parametrize("name", ["out.tsv", "out.tsv.gz"])
def test_a_written_dictionary_is_read_back(tmp_path, name):
    text = "\ufeffform\ttag\tlemma\r\noxen\tNOUN\tox\tNumber=Plur\r\n\r\n#\tSYM\t#\t\t7\r\n"
    write_dictionary(read(tmp_path, text), tmp_path / name)
    assert list(read_dictionary(tmp_path / name).rows()) == [
        ("#", "SYM", "#", "_"),
        ("oxen", "NOUN", "ox", "Number=Plur"),
    ]
    assert read_dictionary(tmp_path / name).cost("#") == 7


def test_unimorph_is_read_as_it_is(tmp_path):
    text = "ir\tvas\tV;IND;PRS;2;SG\nir\tno vayas\tV;NEG;IMP;2;SG\n\nir\tido\tV.PTCP;PST\n"
    assert list(read(tmp_path, text + "pez\tpeces\tN;PL\n").rows()) == [
        ("ido", "VERB", "ir", "Tense=Past|VerbForm=Part"),
        ("peces", "NOUN", "pez", "Number=Plur"),
        ("vas", "VERB", "ir", "Mood=Ind|Number=Sing|Person=2|Tense=Pres|VerbForm=Fin"),
    ]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("a\tNOUN\ta\n\nb NOUN b\n", r"d.tsv:3: expected .* with one tab between them"),
        ("a\tNOUN\ta\tplural\n", r"d.tsv:1: expected features .* Write them as in"),
        ("a\tNOUN\ta\nb\tNN\tb", r"d.tsv:2: the model has no tag 'NN'. Use one of"),
        ("a\tas\tN;PL\n" * 2 + "b\tbs\tPL\n", r"d.tsv:3: expected UniMorph's"),
        ("a\tNOUN\ta\t_\t256\n", r"d.tsv:1: expected a cost"),
        ("\n", "d.tsv: the file is empty"),
    ],
)
def test_a_bad_line_is_named_with_its_remedy(tmp_path, text, error):
    with pytest.raises(HmmtagError, match=error):
        read(tmp_path, text, ["NOUN"])
