"""Raw text from real treebanks, scored by the official evaluator."""

import runpy
from pathlib import Path

import pytest

BENCHMARK = Path(__file__).parents[2] / "benchmarks" / "raw_text.py"


@pytest.mark.parametrize(
    ("treebank", "part", "floors"),
    [
        ("UD_English-EWT", "train", {"Words": 98.8, "Sentences": 88, "UPOS": 94}),
        ("UD_Spanish-GSD", "dev", {"Words": 99}),
        ("UD_German-GSD", "dev", {"Words": 99}),
    ],
)
def test_raw_text_is_cut_as_the_treebank_cuts_it(treebanks, treebank, part, floors):
    benchmark = runpy.run_path(str(BENCHMARK))
    [train] = (treebanks / treebank).glob(f"*-{part}.conllu")
    [gold] = (treebanks / treebank).glob("*-test.conllu")
    scores = dict(zip(benchmark["MEASURES"], benchmark["f1_scores"](train, gold), strict=True))
    for measure, floor in floors.items():
        assert scores[measure] >= floor
