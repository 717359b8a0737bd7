import json
import re
from pathlib import Path

import pytest

import hmmtag
from hmmtag.catalogue.names import bundled_path, downloaded_path, model_path
from hmmtag.catalogue.treebanks import find_treebank, treebanks


def test_a_file_wins_over_every_name_but_the_english_ones():
    assert hmmtag.load("de") is hmmtag.load("de")
    for name in ("de", "cy", "en", "en-penn"):
        hmmtag.train([[("hi", "X")]]).save(name)
    assert [len(hmmtag.load(name).tags) for name in ("de", "cy", "en", "en-penn")] == [1, 1, 17, 49]


@pytest.mark.parametrize("code", ["zh", "ja", "th"])
def test_a_download_keeps_the_name_that_it_had_before_its_language_was_bundled(code):
    path = Path(downloaded_path(find_treebank(code).id))
    assert model_path(code) == bundled_path(code)
    path.parent.mkdir(parents=True, exist_ok=True)
    hmmtag.train([[("hi", "X")]]).save(path)
    assert hmmtag.load(code).tags == ("X",)


def test_a_folder_does_not_hide_a_model():
    Path("de").mkdir()
    assert hmmtag.load("de").knows("und")


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("cy", "Run hmmtag download cy."),
        ("de_gsd", "Run hmmtag download de_gsd."),
        ("DE", "Did you mean de (German)?"),
        ("german", "Did you mean de (German)?"),
        ("ger", "Did you mean de (German)?"),
        ("Portugese", "Did you mean pt (Portuguese)?"),
        ("pt-BR", "Did you mean pt (Portuguese)?"),
        ("en_pen", "Did you mean en-penn (English)?"),
        ("cy_cgc", "Did you mean cy_ccg (Welsh)? Run hmmtag download cy_ccg first."),
        ("mine", "cannot read the model"),
        ("de.hmm", "cannot read the model"),
        (Path("de"), "cannot read the model"),
    ],
)
def test_a_name_that_stands_for_nothing_gets_advice(name, advice):
    with pytest.raises(hmmtag.HmmtagError, match=re.escape(advice)):
        hmmtag.load(name)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("cy", "cy_ccg"),
        ("Old French", "fro_profiterole"),
        ("scottish-gaelic", "gd_arcosg"),
        ("German", "de_gsd"),
        ("UD_German-HDT", "de_hdt"),
        ("nb", "no_bokmaal"),
        ("nn", "no_nynorsk"),
        ("Farsi", "fa_perdt"),
    ],
)
def test_a_treebank_is_found_by_any_of_its_names(name, expected):
    assert find_treebank(name).id == expected


def test_each_language_has_one_default_and_every_file_is_pinned():
    defaults = [treebank for treebank in treebanks() if treebank.is_default]
    assert sorted(t.code for t in defaults) == sorted({t.code for t in treebanks()})
    assert (len(defaults), sum(not t.allows_commercial_use for t in defaults)) == (84, 25)
    assert len(find_treebank("cs").train) == 12
    for treebank in treebanks():
        assert treebank.train
        assert len(treebank.test) == 1
        for file in treebank.train + treebank.test:
            assert re.fullmatch("[0-9a-f]{80}", file.commit + file.blob_id)


def test_a_licence_is_that_of_the_treebanks_own_file():
    assert not find_treebank("de_hdt").allows_commercial_use
    assert find_treebank("lzh").licence == "CC BY-SA 4.0"


def test_the_models_command(cli, home):
    lines = [" ".join(line.split()) for line in cli("models").stdout.splitlines()]
    assert "cy, cy_ccg Welsh 26,159 lemma,feats CC BY-SA 4.0" in lines
    assert "it_isdt Italian 276,014 lemma,feats CC BY-NC-SA 3.0 (no commercial use)" in lines
    entries = {entry["name"]: entry for entry in json.loads(cli("models", "--json").stdout)}
    assert len(entries) == 14 + 121
    assert (entries["de"]["status"], entries["de_gsd"]["status"]) == ("bundled", "available")
    assert not home.exists()
