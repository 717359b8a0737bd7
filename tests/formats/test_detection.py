import pytest


@pytest.mark.parametrize(
    "prose",
    [
        "Hello",
        "Hello.\nThanks!\n",
        "Dogs bark\nCats sleep\nBirds sing\n",
        "and/or",
        "he/she and/or they/them\n",
        "TCP/IP",
        "Use TCP/IP or I/O.\n",
        "12/03/2024 1/2 3/4\n",
        "https://example.org/a https://example.org/b\n",
        "snake_case and other_names\n",
        "Note : bring a coat\nTime : half past nine\n",
        "Name : Anna\nCity : Oslo\n",
        "Anna: hello there\nBen: hi\n",
        "either / or\n",
        "Yes, please\nNo, thanks\nWell, maybe\n",
        "Austin, TX\nGary, IN\n",
        "First, we ate; then, we slept.\nLater, we left; nobody, I think, saw us.\n",
        "Anna\tI went to the shop.\nBen\tSo did I.\n",
        "1\tOpen the door.\n2\tGo in.\n",
        "\tAn indented line of prose.\n\tAnd another one.\n",
        "The word tag is short.\nSo is this sentence.\n",
        "Each word, tag, and sentence counts.\nThat is all.\n",
        "Word, line, page\nLeft, right, centre\n",
        "# A heading\n\nSome text under it.\n",
        "{braces} start this line.\n",
        "[1] A footnote.\n",
        "Malcolm X",
        "if a < b and c > d",
        "Use List<String> here.\n",
        "<3 you",
        "Write `<br />` for a line break.\n",
        "# Files\n\n| file | what it is |\n|---|---|\n| a | It holds the words. |\n",
        "<script> is a tag.",
        "(See (a) above.)\n",
        "1\nThe first step --> the second.\n",
        "I'm sure , you don't mind .\n",
        "Round 1 is at home to LEEDS\nRound 2 is away to old YORK\nRound 3 is at home to HULL\n",
        "".join(f"Zorb{n} {'runs' if n % 2 else 'sits'}\n" for n in range(30)),
        "THE DOG RAN HOME\nIT WAS LATE\n",
        "GO IN\nCOME TO\nSIT UP\n",
        "Bonjour ! Comment vas-tu ?\nBien, merci.\n",
        "我喜欢猫。\n他喜欢狗。\n",
        "Shopping\nMilk\nEggs\nAnd please do not forget to buy some bread on the way home.\n",
    ],
)
def test_prose_with_slashes_colons_commas_or_tabs_is_prose(detect, prose):
    assert detect(prose).format == "text"


@pytest.mark.parametrize(
    ("content", "format"),
    [
        ("Dogs\nbark\n", "words"),
        ("I\nsaw\nSan Juan\n.\n\nand/or\n:\n", "words"),
        ("Mr.\nLi\nleft\n.\n", "words"),
        ("Dogs bark .\nCats do n't , Mr. Li says .\n", "tokens"),
        ("Dogs\tNOUN\n", "tsv"),
        ("Dogs NNS\nbark VBP\n", "tsv"),
        ("Hunde\tSUBST\nbellen\tVB.FIN\n", "tsv"),
        ("Dogs\t_\nbark\t_\n", "tsv"),
        ("".join(f"w{n}\t{'abc'[n % 3]}\n" for n in range(20)), "tsv"),
        ("Hunde\tsubst\nbellen\tverbum\n", "tsv"),
        ('// exported\n{"tokens": ["Dogs"]}\n', "jsonl"),
        pytest.param(
            "honden : N|soort|mv\nblaffen : WW|pv|mv\n",
            "colon",
            marks=pytest.mark.filterwarnings("ignore:.* tags of an unknown set"),
        ),
        ("Dogs : NOUN\n", "colon"),
        ("Dogs / NOUN\n", "slash-lines"),
        ("Dogs/NOUN bark/VERB\n", "slash"),
        ("a/DT cat/NN\nit/PRP ran/VBD\nwe/PRP sat/VBD\n", "slash"),
        ("the/at dog/nn barks/vbz\n", "slash"),
        ("a/DT cat\n", "slash"),
        ("text,label\nThis film was very good,1\nI did not like it,0\n", "csv"),
        ("sentence,word\n1,Dogs\n1,bark\n", "csv"),
        ('{"tokens": ["Dogs"]}\n', "jsonl"),
        ("1\tDogs\t_\t_\t_\t_\t_\t_\t_\t_\n", "conllu"),
    ],
)
def test_formats_are_told_apart_by_content(detect, content, format):
    assert detect(content).format == format


def test_a_named_format_overrides_detection(detect):
    assert detect("Dogs/NOUN bark/VERB\n", format="text").format == "text"
