import itertools
import re
from xml.etree import ElementTree

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

import hmmtag
from hmmtag import analysis

# As a formula, the last would not even parse.
AWKWARD = ["[bold]", "<script>", "$x$", r"$\nope{$"]
LONG_SENTENCE = (
    "When the old ferry that we had all hoped to catch finally left the foggy harbour at "
    "6:45, Zorblat and his extraordinarily patient sister were still arguing about whose turn it "
    "was to pay for the coffee."
)


def svg_texts(path):
    return [text.text for text in ElementTree.parse(path).iterfind(".//{*}text")]


def assert_no_labels_overlap(figure):
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.draw(renderer)
    boxes = [
        (text.get_text(), text.get_window_extent(renderer).padded(-1).extents.tolist())
        for text in figure.findobj(Text)
        if text.get_visible() and text.get_text()
    ]
    assert len(boxes) > 100
    for (first, a), (second, b) in itertools.combinations(boxes, 2):
        assert a[2] < b[0] or b[2] < a[0] or a[3] < b[1] or b[3] < a[1], (first, second)


@pytest.fixture
def results(tmp_path):
    corpus = [[(word, word) for word in AWKWARD]] * 2
    tagger = hmmtag.train(corpus, preset="textbook")
    (tmp_path / "$x$.tsv").write_text("a\tX\n\na\tX\n")
    models = {name: {"preset": "textbook"} for name in AWKWARD}
    return {
        "confusions": hmmtag.evaluate(tagger, corpus),
        "transitions": analysis.inspect_model(tagger),
        "lattice": analysis.explain(tagger, AWKWARD),
        "forward": analysis.explain_forward(tagger, AWKWARD),
        "curve": analysis.learning_curve(corpus, corpus, models=models),
        "comparison": analysis.compare(tmp_path / "$x$.tsv"),
    }


@pytest.mark.parametrize(
    "kind", ["confusions", "transitions", "lattice", "forward", "curve", "comparison"]
)
def test_markup_and_formulas_stay_text(results, kind, tmp_path):
    analysis.save_plot(results[kind], tmp_path / "a.svg")
    expected = ["$x$.tsv"] if kind == "comparison" else AWKWARD
    assert set(expected) <= set(svg_texts(tmp_path / "a.svg"))


@pytest.mark.parametrize(("name", "start"), [("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF")])
def test_the_extension_chooses_the_format(results, tmp_path, name, start):
    analysis.save_plot(results["lattice"], tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_the_same_result_gives_the_same_file(results, tmp_path):
    for name in ("a.svg", "b.svg"):
        analysis.save_plot(results["curve"], tmp_path / name)
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()


def test_the_page_runs_nothing_and_fetches_nothing(results, tmp_path):
    analysis.save_plot(results["lattice"], tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "<td>&lt;script&gt;</td>" in page
    assert not re.search(r'<script|src=|url\(|@import|href="(?!data:)', page)


def test_control_characters_leave_the_svg_well_formed(bigram, tmp_path):
    analysis.save_plot(analysis.explain(bigram, ["a\0\x1b", "\ud800"]), tmp_path / "a.svg")
    assert {r"a\x00\x1b", r"\ud800"} <= set(svg_texts(tmp_path / "a.svg"))


def test_a_character_that_no_font_has_gives_one_warning(bigram, tmp_path):
    with pytest.warns(hmmtag.HmmtagWarning, match=r"\.svg") as warned:
        analysis.save_plot(analysis.explain(bigram, ["\U00032000"] * 2), tmp_path / "a.png")
    assert len(warned) == 1


def test_the_warning_names_the_missing_fonts(bigram, tmp_path, monkeypatch):
    from matplotlib.font_manager import fontManager

    own = [font for font in fontManager.ttflist if font.name.startswith("DejaVu")]
    monkeypatch.setattr(fontManager, "ttflist", own)
    with pytest.warns(hmmtag.HmmtagWarning, match="Install Noto Sans CJK and Noto Sans Thai,"):
        analysis.save_plot(analysis.explain(bigram, ["猫", "แมว"]), tmp_path / "a.png")


@pytest.mark.parametrize("model", ["en", "en-penn"])
def test_no_labels_overlap(model):
    tagger = hmmtag.load(model)
    assert_no_labels_overlap(analysis.plot(analysis.explain(tagger, LONG_SENTENCE)))
    assert_no_labels_overlap(analysis.plot(analysis.inspect_model(tagger)))


@pytest.mark.parametrize("work", [analysis.explain, analysis.explain_forward])
def test_a_lattice_can_show_probabilities(bigram, tiny_corpus, tmp_path, work):
    for name in ("a.svg", "a.html"):
        analysis.save_plot(work(bigram, ["dogs", "bark"]), tmp_path / name, probabilities=True)
    # 3/4 × 2/4, and then × 3/4 × 2/4
    assert {"0.375", "0.140625"} <= set(svg_texts(tmp_path / "a.svg"))
    assert "context" not in svg_texts(tmp_path / "a.svg")
    assert "<td>× 0.75</td><td>× 0.5</td><td>= 0.375</td>" in (tmp_path / "a.html").read_text(
        "utf-8"
    )
    lattice = work(hmmtag.train(tiny_corpus, preset="textbook"), LONG_SENTENCE.split()[:12])
    assert_no_labels_overlap(analysis.plot(lattice, probabilities=True))


def test_gold_tags_are_the_rows_of_the_confusion_matrix(sentences):
    result = analysis.evaluate_output(sentences("a/X b/X c/X d/Y"), sentences("a/X b/Y c/Y d/Y"))
    (axes,) = analysis.plot(result).axes
    cells = {text.get_position(): text.get_text() for text in axes.texts}
    assert cells == {(0.5, 0.5): "1", (0.5, 1.5): "2", (1.5, 1.5): "1"}
    assert axes.get_ylabel() == "gold tag"


def test_pictures_of_a_large_tag_set_say_what_they_leave_out(tmp_path):
    corpus = [[(f"w{number}", f"T{number}") for number in range(200)]]
    tagger = hmmtag.train(corpus, preset="textbook")
    for result in (analysis.inspect_model(tagger), hmmtag.evaluate(tagger, corpus)):
        assert re.search("The 50 .* of 200 tags", analysis.plot(result).axes[0].get_title())
    analysis.save_plot(analysis.explain(tagger, ["w148", "new", "w150"]), tmp_path / "a.svg")
    assert {"T149", "+192 more"} <= set(svg_texts(tmp_path / "a.svg"))


def test_only_a_lattice_can_be_a_web_page(results, tmp_path):
    with pytest.raises(hmmtag.HmmtagError, match=r"one of \.png, \.svg, \.pdf\.$"):
        analysis.save_plot(results["curve"], tmp_path / "a.html")
