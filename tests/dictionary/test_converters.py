import runpy
from pathlib import Path


def test_agid_is_converted_without_its_doubtful_forms():
    rows = runpy.run_path(Path(__file__).parents[2] / "tools" / "agid_to_forms.py")["rows"]
    lines = [
        "blick V: black, blicked 2 | blucken {sense} | blicking, blickking~ 1 | blicks",
        "wug N: wugs, wugges? 1",
        "wugs N?: wugses?",
        "wugs N: wugses?",
        "Wugland N: Wuglands",
    ]
    assert {f"{form}/{tag}" for form, tag, _ in rows(lines, "penn")} == {
        *["blick/VB", "blick/VBP", "black/VBD", "black/VBN", "blucken/VBN"],
        *["blicking/VBG", "blicks/VBZ", "wug/NN", "wugs/NNS"],
    }
    assert list(rows(lines[1:], "upos")) == [("wug", "NOUN", "wug"), ("wugs", "NOUN", "wug")]
