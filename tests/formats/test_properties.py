import contextlib
import io
import itertools
import warnings

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from hmmtag.errors import HmmtagError
from hmmtag.formats import Output, Reader, parse, render
from hmmtag.formats.base import Batch, Options, OutputLayout
from hmmtag.formats.registry import READABLE, WRITABLE, all_formats
from hmmtag.formats.streams import ByteStream
from hmmtag.tokens.columns import Tokens

AWKWARD = [*' \t\n\r/:#"_,;.?\\|\ufeff\xa0\u2028\x85é1', " : ", " / ", "word", "tag", "NN", "1-2"]
AWKWARD += ["id", "sent", "2", "=", "'", "-", "@", "<s>", "</s>"]
plain = st.text("abcXYZé.", min_size=1, max_size=4)
awkward = st.lists(st.sampled_from(AWKWARD) | st.characters(codec="utf-8"), max_size=3).map("".join)
TAGS = st.sampled_from(["NOUN", "VERB", "NN", ".", ":", "nn-tl"])


def corpora(words, tags):
    sentences = st.lists(st.tuples(words, tags), min_size=1, max_size=4)
    return st.lists(sentences, min_size=1, max_size=3)


def written(corpus, format):
    words = [[word for word, _ in sentence] for sentence in corpus]
    tags = [[tag for _, tag in sentence] for sentence in corpus]
    output = OutputLayout(format, {tag for row in tags for tag in row})
    file = io.BytesIO()
    destination = Output(file.write)
    destination.begin(output)
    tokens = Tokens(words)
    tokens.columns["tag"] = [tag for row in tags for tag in row]
    destination.write(render(Batch("input", tokens), output))
    return file.getvalue()


@pytest.mark.filterwarnings("ignore:.* may be a header", "ignore:.* not valid CoNLL-U")
@settings(max_examples=600)
@example(corpus=[[("X", "Punc"), *[("X", "NOUN")] * 3]], format="tsv")
@example(corpus=[[("a", ":"), ("word", "tag"), ("b", "NN")]], format="tsv")
@given(
    corpora(plain | awkward, TAGS | awkward.filter(lambda tag: tag.strip("_"))),
    st.sampled_from(WRITABLE),
)
def test_any_corpus_is_read_back_as_written_or_refused(read, corpus, format):
    # A sentence of nothing but "_" is how a treebank withholds its text.
    assume(all(any(word != "_" for word, _ in sentence) for sentence in corpus))
    try:
        output = written(corpus, format)
    except HmmtagError as error:
        refusal = str(error)
    else:
        # Control characters can make a file pass for binary, unless its encoding is named.
        has_controls = any(byte < 32 and byte not in b"\t\n" for byte in output)
        assert read(output, format=format, encoding="utf-8" if has_controls else None) == corpus
        return
    assert format != "jsonl"
    assert "--to jsonl" in refusal


@given(corpora(plain, st.sampled_from(["NOUN", "VERB", "NN"])), st.sampled_from(WRITABLE))
def test_an_ordinary_corpus_is_never_refused_and_its_format_is_detected(read, corpus, format):
    corpus[0].insert(0, ("A", "DET"))
    assert read(written(corpus, format)) == corpus


class Trickle(io.BytesIO):
    """A file that gives its bytes a few at a time."""

    def __init__(self, content, sizes):
        super().__init__(content)
        self.sizes = sizes

    def read1(self, size):
        return super().read1(min(size, self.sizes[self.tell() % len(self.sizes)]))


def outcome(file, format, sentence_end=None):
    """Every sentence with its tags and lines, or else the fact that there was an error."""
    sentences = []
    with contextlib.suppress(HmmtagError), warnings.catch_warnings(action="ignore"):
        options = Options(format, sentence_end=sentence_end)
        reader = Reader(ByteStream("input", file), options, needs_tags=False)
        if reader.layout.format == "text":
            return "".join(reader.texts)
        for piece in reader.pieces():
            batch = parse(piece, reader.layout)
            for index, words in enumerate(batch.tokens.by_sentence()):
                tags = "".join(batch.tags[index]) if batch.tags else ""
                sentences.append((words, tags, list(batch.lines[index]), index in batch.run_on))
        return sentences
    return "error"


ROWS = {
    "words": ["a", ".", '"', "é b", " a ", "\ufeffa"],
    "tsv": ["a\tX", ".\tX", '"\tX', "é\tNN ", "Word\tTag", "# a = b"],
    "colon": ["a : X", ". : .", ": : :"],
    "tokens": ['a . " b " c', ". é", "  a  ", "a \ufeffb"],
    "slash": ["a/X ./X b/X", "é/X"],
    "csv": ["a,X", ".,X", ",", '",",X', "word,tag", "sentence,word,tag", "1,a,X", "2,.,X"],
    "conllu": ["# c", "2\ta" + "\t_" * 8, "2.1\té" + "\t_" * 8],
    "jsonl": ['{"tokens": ["é"]}', '{"tokens": []}'],
}


@settings(max_examples=400)
@given(
    st.data(),
    st.sampled_from(list(ROWS)),
    st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    st.sampled_from(["utf-8", "utf-16", "cp1252"]),
    st.sampled_from([None, "line", "punctuation"]),
    st.lists(st.integers(1, 9), min_size=1, max_size=4),
)
def test_the_result_does_not_depend_on_where_the_input_is_cut(
    data, format, line_end, encoding, sentence_end, sizes
):
    rows = data.draw(st.lists(st.sampled_from([*ROWS[format], "", " "]), max_size=14))
    content = line_end.join(rows).encode(encoding, "ignore")
    with pytest.MonkeyPatch.context() as patch:
        # With samples this small, most of the input reaches the readers in its small pieces.
        patch.setattr("hmmtag.formats.streams._decoding._SNIFF_SIZE", 4)
        patch.setattr("hmmtag.formats._reader.SAMPLE_SIZE", 20)
        whole = outcome(io.BytesIO(content), format, sentence_end)
        assert outcome(Trickle(content, sizes), format, sentence_end) == whole


@pytest.mark.parametrize("size", range(1, 9))
def test_a_blank_line_beside_a_comment_ends_a_sentence_wherever_the_input_is_cut(size, monkeypatch):
    monkeypatch.setattr("hmmtag.formats.streams._decoding._SNIFF_SIZE", 4)
    monkeypatch.setattr("hmmtag.formats._reader.SAMPLE_SIZE", 4)
    file = Trickle(b"a\tX\n# n = 1\n\nb\tX\n\n# n = 2\nc\tX\n# n = 3\nd\tX\n", [size * 3])
    assert [words for words, *_ in outcome(file, "tsv", "punctuation")] == [
        ["a"],
        ["b"],
        ["c", "d"],
    ]


@settings(max_examples=300)
@given(
    st.lists(
        st.sampled_from([*AWKWARD, *itertools.chain(*ROWS.values())]).map(str.encode)
        | st.binary(max_size=2)
    ),
    st.sampled_from([None, *READABLE]),
)
def test_no_input_raises_anything_but_a_one_line_error(read, parts, format):
    try:
        with warnings.catch_warnings(action="ignore"):
            corpus = read(b"".join(parts), format=format)
    except HmmtagError as error:
        lines = str(error).splitlines()
    else:
        assert all(word and tag for sentence in corpus for word, tag in sentence)
        return
    assert len(lines) == 1


def test_the_table_of_formats_agrees_with_their_files():
    formats = list(all_formats())[::-1]
    assert tuple(format.name for format in formats) == READABLE
    assert tuple(format.name for format in formats if format.write) == WRITABLE
