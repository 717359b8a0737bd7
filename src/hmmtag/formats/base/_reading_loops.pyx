# cython: language_level=3, boundscheck=False, wraparound=False
"""The loops of reading that run once per token: tab-separated rows, and CoNLL-U's word lines.

They are shortcuts for tidy input. At anything else they stop, and the format's reader in Python
mends or reports it. The one table, `_recent`, holds the strings of recently read cells.
"""

from cpython.list cimport PyList_Append
from cpython.unicode cimport (
    PyUnicode_DATA,
    PyUnicode_Find,
    PyUnicode_KIND,
    PyUnicode_READ,
    PyUnicode_Substring,
)
from libc.stdint cimport uint32_t

from hmmtag.tokens.columns cimport Tokens
from hmmtag.tokens.prefetching cimport prefetch, prefetch_string
from hmmtag.tokens.recent_strings cimport (
    WORDS_AHEAD, Recent, emptied, holds, keep, new_recent, slot_for,
)

from sys import intern

cdef enum:
    CONLLU_WIDTH = 10


# The text up to a tab or a line end.
cdef struct Field:
    Py_ssize_t end, spaces
    uint32_t code


cdef Recent* _recent = new_recent()


def split_tidy_rows(
    str text not None, Py_ssize_t width, Py_ssize_t word_column, Py_ssize_t line, int most_spaces
):
    """Return the words, all the cells of each sentence, row after row, and the range of its lines.

    `text` starts at `line` and ends with a line end. The result is None unless every row has
    `width` tab-separated cells, each filled, trimmed and with at most `most_spaces` spaces.
    """
    cdef int number, count = WORDS_AHEAD, kind = PyUnicode_KIND(text)
    cdef void* data = PyUnicode_DATA(text)
    cdef Py_ssize_t end, spaces, start = 0, column = 0, first_line = line
    cdef Field[WORDS_AHEAD] ahead
    cdef bint ends_line
    cdef Tokens tokens = Tokens()
    cdef list sentences = [], lines = [], cells = []
    while count == WORDS_AHEAD:
        count = _look_ahead(kind, data, start, len(text), ahead)
        for number in range(count):
            end, spaces = ahead[number].end, ahead[number].spaces
            ends_line = PyUnicode_READ(kind, data, end) == c"\n"
            if end > start:
                if spaces and (spaces > most_spaces or text[start] == " " or text[end - 1] == " "):
                    return None
                cell = _string(text, start, end, ahead[number].code)
                if column == word_column:
                    PyList_Append(tokens.words, cell)
                if width > 1:
                    PyList_Append(cells, cell)
                column += 1
            elif column or not ends_line:
                return None
            if ends_line:
                if column == 0:
                    if line > first_line:
                        _end_sentence(tokens, sentences, cells, lines, range(first_line, line))
                    first_line = line + 1
                elif column != width:
                    return None
                column = 0
                line += 1
            start = end + 1
    if line > first_line:
        _end_sentence(tokens, sentences, cells, lines, range(first_line, line))
    return tokens, sentences, lines


cdef int _end_sentence(Tokens tokens, list sentences, list cells, list lines, own_lines) except -1:
    if cells:
        sentences.append(emptied(cells))
    lines.append(own_lines)
    return tokens.end_sentence()


cdef inline int _look_ahead(
    int kind, void* data, Py_ssize_t start, Py_ssize_t length, Field* cells
) noexcept:
    """Find the next few cells, ask for the memory of their strings, and count them."""
    cdef Py_ssize_t at, spaces = 0
    cdef uint32_t character, code = 0
    cdef int count = 0
    for at in range(start, length):
        character = PyUnicode_READ(kind, data, at)
        if character != c"\n" and character != c"\t":
            code = code * 33 + character
            spaces += character == c" "
            continue
        prefetch(slot_for(_recent, code))
        cells[count] = Field(at, spaces, code)
        count, spaces, code = count + 1, 0, 0
        if count == WORDS_AHEAD:
            break
    for at in range(count):
        prefetch_string(slot_for(_recent, cells[at].code).word)
    return count


cdef inline str _string(str text, Py_ssize_t start, Py_ssize_t end, uint32_t code):
    cdef Recent* slot = slot_for(_recent, code)
    if holds(slot, code, text, start, end):
        return <str>slot.word
    cdef str cell = PyUnicode_Substring(text, start, end)
    keep(slot, code, cell)
    return cell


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
            if _has_no_space_after(row[starts[CONLLU_WIDTH - 1] :]):
                no_space_after.append(len(words))
        words.append(word)
        tags.append(intern(tag))
        lines.append(first_line + index)
        index += 1
    return index


cdef inline bint _has_no_space_after(str misc) except -1:
    """The text may also be part of another item, such as CorrectSpaceAfter=No."""
    return misc == "SpaceAfter=No" or "SpaceAfter=No" in misc.split("|")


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
