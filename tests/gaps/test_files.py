import json
from pathlib import Path

import pytest

import hmmtag
from hmmtag.formats._detection import detect
from hmmtag.formats.base import Options

CHINESE = ["我今天很高兴", "这家饭店的菜很好吃", "服务态度实在是太差了", "明天我们一起去北京"]
THAI = ["ฉันชอบกินข้าวผัด", "เด็กไปโรงเรียนทุกวัน", "เขาไม่ชอบกินผัก"]


@pytest.fixture(autouse=True)
def _in_a_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("name", "lines", "format", "column"),
    [
        ("a.txt", CHINESE, "text", None),
        ("a.txt", THAI, "text", None),
        ("a.txt", ["我", "今天", "很", "高兴", "。"], "words", None),
        ("a.txt", ["コンピューター", "を", "使う", "。"], "words", None),
        ("a.csv", ["id,评论", *(f"{n},{text}。" for n, text in enumerate(CHINESE))], "csv", "评论"),
        ("a.jsonl", [f'{{"名": "王小明", "文": "{text}"}}' for text in CHINESE], "jsonl", "文"),
    ],
)
def test_sentences_without_spaces_are_not_taken_for_words(name, lines, format, column):
    layout = detect(name, "\n".join(lines) + "\n", Options(), False, ["NOUN"])
    assert (layout.format, layout.text_column) == (format, column)


def test_workers_give_the_same_file_as_one_process(tagger):
    Path("in.txt").write_text("我们喜欢自行\n车。你看书" * 30_000, encoding="utf-8")
    for jobs in (1, 2):
        hmmtag.tag_file("in.txt", f"{jobs}.jsonl", tagger, jobs=jobs)
    lines = Path("1.jsonl").read_text("utf-8").splitlines()
    assert lines == Path("2.jsonl").read_text("utf-8").splitlines()
    assert json.loads(lines[-2])["tokens"] == ["你", "看", "书", "我们", "喜欢", "自行车", "。"]


def test_conllu_gives_back_the_text(tagger):
    Path("in.txt").write_text("我们喜欢 Python 的书。你看书。\n", encoding="utf-8")
    hmmtag.tag_file("in.txt", "out.conllu", tagger)
    lines = Path("out.conllu").read_text("utf-8").splitlines()
    texts = [line.removeprefix("# text = ") for line in lines if line.startswith("# text")]
    assert texts == ["我们喜欢 Python 的书。", "你看书。"]
