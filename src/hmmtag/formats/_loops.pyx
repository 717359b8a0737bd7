# cython: language_level=3, boundscheck=False, wraparound=False
"""The loops of reading and writing that run once per token."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.unicode cimport (
    PyUnicode_AsUTF8AndSize,
    PyUnicode_DATA,
    PyUnicode_Find,
    PyUnicode_KIND,
    PyUnicode_READ,
)
from libc.string cimport memcpy

from sys import intern

cdef enum:
    CONLLU_WIDTH = 10


def take_conllu_words(
    list rows not None,
    size_t index,
    Py_ssize_t first_line,
    size_t word_column,
    size_t tag_column,
    list words not None,
    list tags not None,
    list lines not None,
    list no_space_after not None,
):
    """Add the words from `rows[index]` on to a sentence, and return the index of the next row.

    Stops at any row but the tidy line of a word that can belong to this sentence.
    """
    cdef Py_ssize_t[CONLLU_WIDTH + 1] starts
    cdef str row
    if word_column >= CONLLU_WIDTH or tag_column >= CONLLU_WIDTH:
        raise IndexError("no such column")
    while index < <size_t>len(rows):
        row = <str?>rows[index]
        if not _find_cells(row, starts) or (words and starts[1] == 2 and row[0] == "1"):
            break
        word = row[starts[word_column] : starts[word_column + 1] - 1]
        tag = row[starts[tag_column] : starts[tag_column + 1] - 1]
        if not word or not tag:
            break
        if PyUnicode_Find(row, "SpaceAfter=No", starts[CONLLU_WIDTH - 1], len(row), 1) >= 0:
            no_space_after.append(len(words))
        words.append(word)
        tags.append(intern(tag))
        lines.append(first_line + index)
        index += 1
    return index


cdef bint _find_cells(str row, Py_ssize_t* starts) except -1:
    """Note where each cell starts, if there are ten, trimmed, and the first is a number."""
    cdef Py_ssize_t at, column = 0, length = len(row)
    cdef int kind = PyUnicode_KIND(row)
    cdef void* data = PyUnicode_DATA(row)
    cdef Py_UCS4 character, previous = "\t"
    starts[0] = 0
    for at in range(length):
        character = PyUnicode_READ(kind, data, at)
        if character == "\t":
            column += 1
            if previous == " " or at == 0 or column == CONLLU_WIDTH:
                return False
            starts[column] = at + 1
        elif column == 0 and not "0" <= character <= "9":
            return False
        elif character == " " and previous == "\t":
            return False
        previous = character
    starts[CONLLU_WIDTH] = length + 1
    return column == CONLLU_WIDTH - 1 and previous != " " and previous != "\t"


def first_misfit(list sentences not None, Py_ssize_t most_spaces):
    """Find a word that would not be read back from a line of plain text, as (sentence, word).

    That is one that is empty, holds a tab, a line end or a NUL, starts or ends with a space, or
    has more than `most_spaces` in a row.
    """
    cdef Py_ssize_t sentence, index, size, at, spaces
    cdef const char* data
    cdef list words
    for sentence in range(len(sentences)):
        words = sentences[sentence]
        for index in range(len(words)):
            data = PyUnicode_AsUTF8AndSize(words[index], &size)
            if size == 0 or data[0] == c" " or data[size - 1] == c" ":
                return sentence, index
            spaces = 0
            for at in range(size):
                spaces = spaces + 1 if data[at] == c" " else 0
                if spaces > most_spaces or data[at] in b"\t\n\r\0":
                    return sentence, index
    return None


def join_pairs(
    list sentences not None,
    list tags not None,
    str before_tag not None,
    str between_pairs not None,
    list sentence_ends not None,
):
    """Return word, `before_tag`, tag, `between_pairs`, ... and each sentence's end, as UTF-8."""
    if not len(sentences) == len(tags) == len(sentence_ends):
        raise ValueError("expected tags and an end for each sentence")
    cdef Py_ssize_t size = _join(sentences, tags, before_tag, between_pairs, sentence_ends, NULL)
    joined = PyBytes_FromStringAndSize(NULL, size)
    _join(sentences, tags, before_tag, between_pairs, sentence_ends, PyBytes_AS_STRING(joined))
    return joined


cdef Py_ssize_t _join(
    list sentences, list tags, str before_tag, str between_pairs, list sentence_ends, char* out
) except -1:
    """Return the size of the result, and write it to `out` unless that is NULL."""
    cdef Py_ssize_t sentence, index, count, size = 0
    cdef list words, word_tags
    for sentence in range(len(sentences)):
        words, word_tags = sentences[sentence], tags[sentence]
        count = len(words)
        if count != len(word_tags):
            raise ValueError("expected a tag for each word")
        for index in range(count):
            size = _put(words[index], out, size)
            size = _put(before_tag, out, size)
            size = _put(word_tags[index], out, size)
            size = _put(between_pairs if index + 1 < count else sentence_ends[sentence], out, size)
    return size


cdef inline Py_ssize_t _put(object text, char* out, Py_ssize_t at) except -1:
    cdef Py_ssize_t size
    cdef const char* data = PyUnicode_AsUTF8AndSize(text, &size)
    if out != NULL:
        memcpy(out + at, data, size)
    return at + size
