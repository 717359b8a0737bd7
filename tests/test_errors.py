import pytest

from hmmtag.errors import MissingExtraError, import_extra


def test_a_missing_extra_is_named():
    with pytest.raises(MissingExtraError, match=r'pip install "\.\[plot\]"'):
        import_extra("no_such_module", "plot")


def test_an_extra_that_is_installed_and_broken_says_why(tmp_path, monkeypatch):
    (tmp_path / "broken_module.py").write_text("raise ImportError('DLL load\\nfailed')")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(MissingExtraError, match=r"does not load \(DLL load failed\)"):
        import_extra("broken_module", "plot")
