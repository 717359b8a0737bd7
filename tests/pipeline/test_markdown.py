import pytest

from hmmtag import HmmtagError

PAGE = """---
title: Not prose
---
# A *small* guide {#top}

Read [the notes](http://example.org/a.(b) "tip"). Then run `pip install -U x`, un**real**
as it is &amp; see ![a logo](logo.png)[this][ref].[^1]

```python
skipped()
```

    skipped too

> - [x] Quoted
>   item
> - Use List<String> \\*here\\*<br>now

| Name | Town |
|------|------|
| Ann  | Rome |

<p align="center">In
  <b>HTML</b> &amp; more</p>

[ref]: http://example.org/this
"""


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_only_the_prose_is_tagged_and_spans_point_into_the_source(objects, line_end):
    page = PAGE.replace("\n", line_end)
    found = objects(page, "a.md")
    assert ["|".join(each["tokens"]) for each in found] == [
        "A|small|guide",
        "Read|the|notes|.",
        "Then|run|pip install -U x|,|unreal|as|it|is|&|see|this|.",
        "Quoted|item",
        "Use|List|<|String|>|*|here|*|now",
        *("Name", "Town", "Ann", "Rome", "In|HTML|&|more"),
    ]
    written = {"unreal": "un**real", "&": "&amp;", "*": "\\*"}
    for each in found:
        spelled = [page[start:end] for start, end in each["spans"]]
        assert spelled == [written.get(token, token) for token in each["tokens"]]
    assert found[1]["spans"][-1][0] == page.index(". Then")


def test_code_is_one_token_wherever_it_stands(objects):
    found = objects("`a. B` works.  `x`s and (`f(1)`) fail.", "a.md")
    assert [each["tokens"] for each in found] == [
        ["a. B", "works", "."],
        ["x", "s", "and", "(", "f(1)", ")", "fail", "."],
    ]


def test_an_output_that_kept_its_name_is_read_as_tagged_text(tagged, sentences):
    assert sentences(tagged("# We left\n\nGo *home*.", "a.md"), "a.md") == ["We left", "Go home ."]


def test_text_is_not_lost_by_lying_too_deep(tagged):
    with pytest.raises(HmmtagError, match=r"a\.md:1: this is nested 100 deep"):
        tagged(">" * 200 + " Hello", "a.md")
