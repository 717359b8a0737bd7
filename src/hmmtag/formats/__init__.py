"""Files to sentences and back: encodings, format detection, readers and writers."""

from hmmtag.formats._corpora import Corpus, read_corpus, treebank_file, treebank_files
from hmmtag.formats._lexicon import read_lexicon

__all__ = ["Corpus", "read_corpus", "read_lexicon", "treebank_file", "treebank_files"]
