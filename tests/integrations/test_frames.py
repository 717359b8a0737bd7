import pandas
import polars
import pyarrow
import pytest

import hmmtag
from hmmtag.integrations.frames import tag_frame

KINDS = [pandas.DataFrame, polars.DataFrame, pyarrow.table]
ADDED = ["sentence", "word", "tag", "start", "end"]


def as_rows(frame):
    table = pyarrow.table(frame)
    return table.column_names, [tuple(row.values()) for row in table.to_pylist()]


@pytest.mark.parametrize("kind", KINDS)
def test_each_word_gets_a_row_with_the_other_columns(kind):
    texts = ["We left. They came.", None, "", "Tom &amp; Ann"]
    frame = kind({"id": [1, 2, 3, 4], "text": texts, "tag": list("abcd")})
    result = tag_frame(frame, "text")
    assert type(result) is type(frame)
    first, second = hmmtag.load().tag_text(texts[0])
    (third,) = hmmtag.load().tag_text(texts[3], markup=True)
    names, rows = as_rows(result.reset_index(drop=True) if kind is KINDS[0] else result)
    assert names == ["id", "input_tag", *ADDED]
    assert rows == [
        *((1, "a", 1, *token) for token in first),
        *((1, "a", 2, *token) for token in second),
        (2, "b", *[None] * 5),
        (3, "c", *[None] * 5),
        *((4, "d", 3, *token) for token in third),
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_a_frame_may_have_no_other_columns_or_no_rows(kind):
    result = tag_frame(kind({"text": ["Go on"]}), "text", "en-penn")
    assert len(result) == 2
    assert set(pyarrow.table(result)["tag"].to_pylist()) <= set(hmmtag.load("en-penn").tags)
    assert as_rows(tag_frame(kind({"id": [1], "text": ["Go"]})[:0], "text")) == (["id", *ADDED], [])


def test_the_index_of_pandas_stays_with_its_rows():
    frame = pandas.DataFrame({"text": ["Go on", float("nan")], 0: [5, 6]}, index=["x", "y"])
    result = tag_frame(frame, "text")
    assert (list(result.index), list(result[0])) == (["x", "x", "y"], [5, 5, 6])
    assert list(frame.columns) == ["text", 0]


def test_a_wrong_argument_says_what_to_do():
    frame = polars.DataFrame({"id": [1], "text": ["Go"]})
    with pytest.raises(hmmtag.HmmtagError, match=r"no column 'body'\. Name one of 'id', 'text'"):
        tag_frame(frame, "body")
    with pytest.raises(TypeError, match="row 0 of 'id' holds int"):
        tag_frame(frame, "id")
    with pytest.raises(TypeError, match="collect"):
        tag_frame(frame.lazy(), "text")


@pytest.mark.parametrize("kind", KINDS)
def test_layers_add_columns(kind, layered):
    frame = kind({"lemma": [1, 2], "text": ["We flew", None]})
    names, rows = as_rows(tag_frame(frame, "text", layered, layers="lemma"))
    assert names[:7] == ["input_lemma", *ADDED, "lemma"]
    assert [row[6] for row in rows] == ["we", "fly", None]


def test_a_column_of_string_views_is_kept():
    ids = pyarrow.array(["a", None], pyarrow.string_view())
    words = tag_frame(pyarrow.table({"id": ids, "n": [1, 2], "text": ["We left", "Go"]}), "text")
    assert (words["id"].type, words["id"].to_pylist()) == (ids.type, ["a", "a", None])
