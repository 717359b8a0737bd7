import re

import click
import pytest
from doc_examples import ROOT, run_page

import hmmtag
from hmmtag.cli import _hmmtag
from hmmtag.patterns.noun_phrases import NOUN_PHRASES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


# The pages for NLTK, spaCy and Spark run with the other tests that need those.
@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "analysis.md",
        "cli.md",
        "confidence.md",
        "documents.md",
        "exercises.md",
        "finding.md",
        "formats.md",
        "languages.md",
        "lemmas.md",
        "lexicon.md",
        "library.md",
        "model-file.md",
        "models.md",
        "parallel.md",
        "raw-text.md",
        "switching.md",
        "tags.md",
        "teaching.md",
        "training.md",
        "unspaced.md",
    ],
)
def test_the_examples_run(page, tmp_path):
    run_page(page, tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w ]", "", h.lower()).replace(" ", "-") for h in headings]


def test_every_option_is_in_the_reference():
    context, documented = click.Context(_hmmtag), re.findall(r"-[-\w]+", text_of("cli.md"))
    for name in _hmmtag.list_commands(context):
        for option in _hmmtag.get_command(context, name).params:
            if isinstance(option, click.Option):
                assert set(option.opts + option.secondary_opts) <= set(documented), name


def test_every_public_name_is_in_the_reference():
    names = [*hmmtag.__all__, *(name for name in vars(hmmtag.Tagger) if name[0] != "_")]
    assert set(names) <= set(re.findall(r"`(\w+)", text_of("library.md")))


@pytest.mark.parametrize(
    ("model", "heading"), [("en", "Universal tags"), ("en-penn", "Penn Treebank tags")]
)
def test_every_english_tag_is_explained_once(model, heading):
    section = text_of("tags.md").split(f"\n## {heading}\n")[1].split("\n## ")[0]
    rows = re.findall(r"^\| (`+) ?(\S+) ?\1 \|", section, re.MULTILINE)
    assert tuple(sorted(tag for _, tag in rows)) == hmmtag.load(model).tags


def test_every_noun_phrase_is_printed():
    printed = " ".join(text_of("finding.md").split())
    assert all(pattern in printed for pattern in NOUN_PHRASES.values())
