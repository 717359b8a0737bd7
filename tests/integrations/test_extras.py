import subprocess
import sys

import pytest

LIBRARIES = {"nltk", "spacy", "pyspark", "pyarrow", "narwhals", "python_calamine", "torch"}


def run(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)


def test_the_core_imports_none_of_the_adapted_libraries():
    done = run("""
import importlib, pkgutil, sys, hmmtag
for module in pkgutil.walk_packages(hmmtag.__path__, "hmmtag."):
    if not module.name.startswith(("hmmtag.integrations.", "hmmtag.teaching.", "hmmtag.__main__")):
        importlib.import_module(module.name)
hmmtag.load().tag_text("Dogs bark.")
print(*sys.modules)
""")
    imported = set(done.stdout.split())
    assert {"hmmtag.cli.tag", "hmmtag.integrations"} <= imported, done.stderr
    assert not imported & LIBRARIES


@pytest.mark.parametrize(
    ("extra", "library"),
    [
        ("frames", "narwhals"),
        ("nltk", "nltk"),
        ("spacy", "spacy"),
        ("spark", "pyspark"),
        ("spark", "pyarrow"),
    ],
)
def test_a_missing_extra_is_named(extra, library):
    # Python refuses to import a module whose entry is None, as if it were not installed.
    done = run(f"""
import sys
sys.modules["{library}"] = None
try:
    import hmmtag.integrations.{extra}
except ImportError as error:
    print(error)
""")
    assert f'pip install ".[{extra}]"' in done.stdout, done.stderr
