"""What the five commands that draw have in common. No input exists unless the test needs it."""

import pytest

COMMANDS = [
    ["eval", "in.svg", "--plot"],
    ["curve", "in.svg", "--test", "in.svg", "--plot"],
    ["compare", "in.svg", "--plot"],
    ["inspect", "-m", "in.svg", "--plot"],
    ["explain", "Hi.", "-m", "in.svg", "-o"],
]
each_command = pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])


@pytest.fixture
def without_matplotlib(tmp_path):
    """`python -m` looks in the working folder first."""
    (tmp_path / "matplotlib.py").write_text("raise ImportError")


@each_command
def test_the_extra_is_named_before_any_work(cli, command, without_matplotlib):
    assert 'the "plot" extra' in cli(*command, "out.png", status=1).stderr


@each_command
def test_an_input_is_never_replaced(cli, command, tmp_path):
    (tmp_path / "in.svg").write_text("a\tX\n")
    assert "would replace an input" in cli(*command, "./in.svg", status=1).stderr
    assert (tmp_path / "in.svg").read_text() == "a\tX\n"


@pytest.mark.parametrize(
    ("name", "message"), [("out.gif", "cannot draw"), ("no/out.png", "folder that exists")]
)
def test_a_bad_name_is_refused_before_any_work(cli, name, message):
    assert message in cli(*COMMANDS[0], name, status=1).stderr


def test_a_web_page_needs_no_extra(cli, tmp_path, without_matplotlib):
    assert cli("explain", "Dogs bark.", "-o", "a.html").stdout == ""
    assert "<svg" in (tmp_path / "a.html").read_text(encoding="utf-8")
