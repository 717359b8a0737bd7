"""Reading whole tagged corpora from files and treebank folders."""

import contextlib
import gc
import itertools
import os
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence, Set

from hmmtag.errors import HmmtagError, number_of, warn
from hmmtag.formats._layers import LayerReader
from hmmtag.formats._reader import Reader, parse
from hmmtag.formats._tag_checks import likely_slips, warn_of_numbers, warn_of_other_tag_set
from hmmtag.formats._treebanks import check_stands_for, treebank_file, treebank_files
from hmmtag.formats.base import Batch, Options, excerpt
from hmmtag.formats.conllu import column_read
from hmmtag.formats.paths import FilePath
from hmmtag.formats.streams import open_bytes
from hmmtag.tokens.corpus import NO_TAG, LayeredSentence, WrittenSentence
from hmmtag.tokens.limits import MAX_TAGS

_MOST_WARNINGS = 10


class MissingTextError(HmmtagError):
    """The column that was read for the words has only "_"."""


class Corpus(list[list[tuple[str, str]]]):
    """A list of sentences, each a list of (word, tag).

    `name` lists the files that it was read from. `column` is "upos" or "xpos" if the tags came
    from that column of CoNLL-U, and otherwise None.
    """

    def __init__(self, sentences: Iterable[list[tuple[str, str]]] = ()) -> None:
        super().__init__(sentences)
        self.name = ""
        self.column: str | None = None
        self._places: list[tuple[str, Sequence[int]]] = []

    def locate(self, sentence: int, word: int) -> str:
        """The "file:line" of a word, by its indexes in the corpus as it was read."""
        name, lines = self._places[sentence]
        return f"{name}:{lines[min(word, len(lines) - 1)]}"

    def _add(self, batch: Batch, layers: LayerReader | None) -> None:
        tokens, is_written = batch.tokens, batch.layout.format == "conllu"
        starts, multiwords, joined = tokens.starts, deque(tokens.multiwords), deque(tokens.joined)
        for index, words in enumerate(tokens.by_sentence()):
            if not words:
                continue
            pairs = zip(words, batch.tags[index], strict=True)
            if is_written:
                sentence, first, end = WrittenSentence(pairs), starts[index], starts[index + 1]
                sentence.multiwords = ranges = list[tuple[int, int, str]]()
                sentence.no_space_after = unspaced = list[int]()
                while multiwords and multiwords[0][0] < end:
                    start, stop, form = multiwords.popleft()
                    ranges.append((start - first, stop - first, form))
                while joined and joined[0] < end:
                    unspaced.append(joined.popleft() - first)
                self.append(sentence)
            else:
                self.append(LayeredSentence(pairs) if layers else list(pairs))
            if layers and isinstance(added := self[-1], LayeredSentence):
                layers.add(added, batch, index)
            self._places.append((batch.name, batch.lines[index]))


def read_corpus(
    source: FilePath | Iterable[FilePath],
    *,
    format: str | None = None,
    column: str | None = None,
    encoding: str | None = None,
    word_column: int | str | None = None,
    tag_column: int | str | None = None,
    separator: str | None = None,
    sentence_end: str | None = None,
    lemma_column: int | str | None = None,
    keep_layers: bool = True,
) -> Corpus:
    """Read tagged sentences from a file, "-" (standard input), a treebank folder, or several.

    A treebank's folder stands for its train file. Whatever is not given is detected.

    Args:
        format: "conllu", "tsv", "colon", "slash", "slash-lines", "csv", "jsonl", "vertical"
            or "trees".
        column: "upos" (the default) or "xpos", for files that have both.
        encoding: a name such as "cp1252".
        word_column: in a table, the column's name in the header or its number from 1.
        tag_column: likewise.
        separator: what joins word and tag in the "slash" format, such as "_".
        sentence_end: "line" to end sentences only where the file's lines do, or "punctuation"
            to end them after . ? and ! as well.
        lemma_column: like `word_column`.
        keep_layers: whether sentences keep their lemmas, features and other tag column, for the
            `layers` of `train` and `evaluate`. Without them they take less memory.
    """
    options = Options(format, column, encoding, word_column, tag_column, separator, sentence_end)
    corpus = Corpus()
    names: list[str] = []
    columns = set()
    tag_counts = Counter[str]()
    for path in _files(source):
        with open_bytes(path) as stream, _collector_paused():
            reader = Reader(stream, options, needs_tags=True)
            layers = LayerReader(stream.name, reader.layout, lemma_column) if keep_layers else None
            counts = _read_into(corpus, reader, tag_counts.keys(), layers)
        if names:
            warn_of_other_tag_set(names[0], tag_counts, stream.name, counts)
        tag_counts += counts
        names.append(stream.name)
        columns.add(column_read(reader.layout))
    if not names:
        raise HmmtagError("no corpus was given. Name at least one tagged file.")
    _warn_of_slips(corpus, tag_counts)
    corpus.name = ", ".join(names)
    corpus.column = columns.pop() if len(columns) == 1 else None
    return corpus


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """A corpus is many small objects and no cycles. Garbage collection would double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _read_into(
    corpus: Corpus, reader: Reader, earlier_tags: Set[str], layers: LayerReader | None
) -> Counter[str]:
    """Add the sentences of one file, and count its tags."""
    name, layout = reader.source.name, reader.layout
    if layout.text_column is not None:
        raise HmmtagError(
            f"{name}:1: found no tags, only a table with prose in {excerpt(layout.text_column)}. "
            "Give a tagged corpus, or name its columns with --word-column and --tag-column."
        )
    if not reader.format.has_tags and any(text.strip() for text in reader.texts):
        raise HmmtagError(
            f'{name}:1: found no tags, only what looks like the "{layout.format}" format. '
            "Give a tagged corpus, or name its format with --from."
        )
    size_before = len(corpus)
    counts = Counter[str]()
    for piece in reader.pieces() if reader.format.has_tags else ():
        batch = parse(piece, layout)
        counts.update(itertools.chain.from_iterable(batch.tags))
        del counts[NO_TAG]
        if len(counts.keys() | earlier_tags) > MAX_TAGS:
            raise HmmtagError(
                f"{name}: there are more than {MAX_TAGS:,} distinct tags, which usually means that "
                "the wrong column is being read. Name the right one with --tag-column."
            )
        corpus._add(batch, layers if layers and layers.may_find_layers else None)
    if len(corpus) == size_before:
        raise HmmtagError(f"{name}: the file is empty of sentences. Give a tagged corpus.")
    if not counts:
        column = column_read(layout)
        other = "upos" if column == "xpos" else "xpos"
        remedy = f"Try --column {other}, or give" if column else "Give"
        raise HmmtagError(
            f'{name}: every {column.upper() + " " if column else ""}tag is "{NO_TAG}", which '
            f"means untagged. {remedy} a tagged corpus."
        )
    _check_has_text(name, corpus[size_before:])
    if layers:
        layers.finish()
    if layout.format != "conllu" and (layout.columns or layout.tag_keys):
        warn_of_numbers(name, counts)
    return counts


def _warn_of_slips(corpus: Corpus, counts: Counter[str]) -> None:
    slips = dict(itertools.islice(likely_slips(counts), _MOST_WARNINGS))
    for number, sentence in enumerate(corpus if slips else ()):
        for index, (_, tag) in enumerate(sentence):
            if meant := slips.pop(tag, None):
                warn(
                    f"{corpus.locate(number, index)}: the tag {excerpt(tag)} is rare, and may be "
                    f"a slip for {excerpt(meant)}. It is read as written, so mend it if it is."
                )


def _check_has_text(name: str, sentences: list[list[tuple[str, str]]]) -> None:
    """A treebank whose text has a licence of its own is published with "_" for those words."""
    blank = [s for s in sentences if s[0][0] == "_" and all(word == "_" for word, _ in s)]
    remedy = "Put the words back, as the treebank's README explains"
    if len(blank) == len(sentences):
        raise MissingTextError(
            f'{name}: every word is "_", so the text is missing. {remedy}, or give another corpus.'
        )
    # A line of real underscores has the same tag throughout.
    if count := sum(len({tag for _, tag in sentence}) > 1 for sentence in blank):
        warn(
            f'{name}: every word is "_" in {count:,} of {number_of(len(sentences), "sentence")}, '
            f"so their text is missing. {remedy}, or remove those sentences."
        )


def _files(source: FilePath | Iterable[FilePath]) -> Iterator[FilePath]:
    for path in [source] if isinstance(source, str | os.PathLike) else source:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"read_corpus() takes paths, not {type(path).__name__}")
        if not os.path.isdir(path):
            yield path
        elif train := treebank_files(path, "train"):
            check_stands_for(path, "train")
            yield from train
        elif dev := treebank_file(path, "dev"):
            check_stands_for(path, "dev")
            warn(f"{os.fspath(path)} has no train file, so its dev file is read.")
            yield dev
        else:
            raise HmmtagError(
                f"{os.fspath(path)}: this folder has no train file, such as xx-ud-train.conllu. "
                "Name the files to read."
            )
