# cython: language_level=3, boundscheck=False, wraparound=False
"""The loops of reading that run once per token: tab-separated rows, and CoNLL-U's word lines.

They are shortcuts for tidy input. At anything else they stop, and the format's reader in Python
mends or reports it. The one table, `_recent`, holds the strings of recently read cells, one for
each hash value, so that a common word is not made anew each time.
"""

from cpython.unicode cimport (
    PyUnicode_DATA,
    PyUnicode_Find,
    PyUnicode_KIND,
    PyUnicode_READ,
    PyUnicode_Substring,
)

from sys import intern

cdef enum:
    CONLLU_WIDTH = 10
    CACHE_SIZE = 1 << 15
    LONGEST_CACHED = 24

# It is only touched with the GIL held.
cdef list _recent = [""] * CACHE_SIZE


def split_tidy_rows(str text not None, Py_ssize_t width, Py_ssize_t line, int most_spaces):
    """Return the cells of each sentence, row after row, and the range of its lines.

    `text` starts at `line` and ends with a line end. The result is None unless every row has
    `width` tab-separated cells, each filled, trimmed and with at most `most_spaces` spaces.
    """
    cdef int kind = PyUnicode_KIND(text), spaces = 0
    cdef void* data = PyUnicode_DATA(text)
    cdef Py_ssize_t at, start = 0, column = 0, first_line = line
    cdef size_t code = 0
    cdef Py_UCS4 character
    cdef list sentences = [], lines = [], cells = []
    for at in range(len(text)):
        character = PyUnicode_READ(kind, data, at)
        if character != "\n" and character != "\t":
            code = code * 31 + <size_t>character
            spaces += character == " "
            continue
        if at > start:
            if spaces and (spaces > most_spaces or text[start] == " " or text[at - 1] == " "):
                return None
            cells.append(_cell(text, kind, data, start, at, code))
            column += 1
        elif column or character == "\t":
            return None
        if character == "\n":
            if column == 0:
                if cells:
                    sentences.append(cells)
                    lines.append(range(first_line, line))
                    cells = []
                first_line = line + 1
            elif column != width:
                return None
            column = 0
            line += 1
        start, spaces, code = at + 1, 0, 0
    if cells:
        sentences.append(cells)
        lines.append(range(first_line, line))
    return sentences, lines


cdef inline str _cell(
    str text, int kind, void* data, Py_ssize_t start, Py_ssize_t end, size_t code
):
    cdef size_t slot = (code ^ (code >> 15)) % CACHE_SIZE
    cdef str cell = <str>_recent[slot]
    cdef int cell_kind = PyUnicode_KIND(cell)
    cdef void* cell_data = PyUnicode_DATA(cell)
    cdef Py_ssize_t at
    if len(cell) == end - start:
        for at in range(end - start):
            if PyUnicode_READ(cell_kind, cell_data, at) != PyUnicode_READ(kind, data, start + at):
                break
        else:
            return cell
    cell = PyUnicode_Substring(text, start, end)
    if end - start <= LONGEST_CACHED:
        _recent[slot] = cell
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
