# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""The loops of writing that run once per token. Those here join the columns into rows."""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING
from cpython.list cimport PyList_GET_ITEM
from cpython.ref cimport Py_CLEAR, Py_XDECREF, PyObject
from cpython.tuple cimport PyTuple_GET_ITEM
from cpython.unicode cimport (
    PyUnicode_AsUTF8AndSize, PyUnicode_Check, PyUnicode_CheckExact, PyUnicode_DATA,
    PyUnicode_GET_LENGTH, PyUnicode_KIND, PyUnicode_READ,
)
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memchr, memcpy, memset

from hmmtag.tokens.columns cimport Tokens, is_joined
from hmmtag.tokens.prefetching cimport prefetch_string

include "_output_bytes.pxi"
include "_cells.pxi"
include "_filler.pxi"

# What ends a line of CoNLL-U with no note, by whether the word is joined to the next.
cdef tuple BARE_ENDS = ("_\n", "SpaceAfter=No\n")


cdef int _check(Tokens tokens, list columns) except -1:
    for column in columns:
        tokens.check_column(column)
    return tokens.check()


cdef inline PyObject* _cell(list columns, Py_ssize_t column, Py_ssize_t word) noexcept:
    return _ahead(<list>PyList_GET_ITEM(columns, column), word)


cdef inline PyObject* _ahead(list cells, Py_ssize_t word) noexcept:
    """A cell. The memory of one that comes a little later is asked for."""
    prefetch_string(PyList_GET_ITEM(cells, min(word + 24, len(cells) - 1)))
    return PyList_GET_ITEM(cells, word)


def join_cells(
    Tokens tokens not None, list columns not None, str before_cell not None, str between not None,
    list ends not None, str opening not None, str after_joined not None,
):
    """`opening`, a word, `before_cell`, a cell, ..., `between`, a word, ... and an end."""
    cdef _Bytes output = _Bytes()
    cdef Py_ssize_t sentence, word, column, first, end
    cdef bint marks_joins = len(after_joined) > 0
    _check(tokens, columns)
    if len(ends) != tokens.sentence_count:
        raise ValueError("expected an end for each sentence")
    cdef char* at = output.open(len(tokens.words) * (6 + 12 * len(columns)))
    for sentence in range(tokens.sentence_count):
        first, end = tokens.bounds[sentence], tokens.bounds[sentence + 1]
        if first == end:
            continue
        at = output.put(at, <PyObject*>opening)
        for word in range(first, end):
            at = output.put(at, _ahead(tokens.words, word))
            for column in range(len(columns)):
                at = output.put(at, <PyObject*>before_cell)
                at = output.put(at, _cell(columns, column, word))
            if marks_joins and is_joined(tokens, word):
                at = output.put(at, <PyObject*>after_joined)
            if word + 1 < end:
                at = output.put(at, <PyObject*>between)
        at = output.put(at, PyList_GET_ITEM(ends, sentence))
    return output.close(at)


def join_conllu(Tokens tokens not None, list columns not None, list notes):
    """Whole sentences of CoNLL-U, and the words and tokens that are worth a second look.

    `columns` are those from LEMMA to FEATS, and `notes` has items for MISC. Any may be None.
    In running text, only those that are not ASCII are worth that look.
    """
    cdef _Bytes output = _Bytes()
    cdef Py_ssize_t sentence, word, column, first, end, token_end, number, passed = 0
    cdef list multiwords = tokens.multiwords
    cdef set unusual = set()
    cdef PyObject* token
    cdef bint has_no_space
    cdef list filled = [cells for cells in (*columns, notes) if cells is not None]
    _check(tokens, filled)
    cdef char* at = output.open(len(tokens.words) * (30 + 12 * len(filled)))
    for sentence in range(tokens.sentence_count):
        first, end = tokens.bounds[sentence], tokens.bounds[sentence + 1]
        if first == end:
            continue
        at = output.put_bytes(at, b"# sent_id = \xffN\n# text = ", 24)
        word, number = first, passed
        while word < end:
            token_end, token = word + 1, _ahead(tokens.words, word)
            if number < len(multiwords) and <Py_ssize_t>multiwords[number][0] == word:
                _, token_end, written = multiwords[number]
                if not word < token_end <= end:
                    raise ValueError("a multiword token lies within a sentence")
                unusual.update(tokens.words[word:token_end])
                token, number = <PyObject*>written, number + 1
            at = output.put(at, token)
            if not PyUnicode_IS_COMPACT_ASCII(<object>token) or (
                not tokens.has_spans and _has_controls(at - len(<str>token), at)
            ):
                unusual.add(<object>token)
            word = token_end
            at = output.put_byte(at, c" ") - (is_joined(tokens, word - 1) & (word < end))
        at, token_end = output.put_byte(at - 1, c"\n"), first
        for word in range(first, end):
            if passed < number and <Py_ssize_t>multiwords[passed][0] == word:
                _, token_end, written = multiwords[passed]
                passed += 1
                if token_end > word + 1:
                    at = output.put_number(at, word - first + 1, c"-")
                    at = output.put_number(at, token_end - first, c"\t")
                    at = output.put(at, <PyObject*>written)
                    at = output.put_bytes(at, b"\t_\t_\t_\t_\t_\t_\t_\t", 15)
                    at = _put_misc(output, at, None, is_joined(tokens, token_end - 1))
                else:
                    token_end = word
            at = output.put_number(at, word - first + 1, c"\t")
            at = output.put(at, PyList_GET_ITEM(tokens.words, word))
            for column in range(len(columns)):
                if PyList_GET_ITEM(columns, column) == <void*>None:
                    at = output.put_bytes(at, b"\t_", 2)
                else:
                    at = output.put(output.put_byte(at, c"\t"), _cell(columns, column, word))
            at = output.put_bytes(at, b"\t_\t_\t_\t", 7)
            has_no_space = (word >= token_end) & is_joined(tokens, word)
            at = _put_misc(output, at, None if notes is None else notes[word], has_no_space)
        at = output.put_byte(at, c"\n")
    return output.close(at), unusual


cdef inline bint _has_controls(const char* start, const char* end) noexcept:
    while start < end and start[0] >= 32:
        start += 1
    return start < end


cdef inline char* _put_misc(_Bytes output, char* at, str note, bint is_joined) except NULL:
    if note:
        at = output.put(at, <PyObject*>note)
        if not is_joined:
            return output.put_byte(at, c"\n")
        at = output.put_byte(at, c"|")
    return output.put(at, PyTuple_GET_ITEM(BARE_ENDS, is_joined != 0))


def join_csv_rows(
    Tokens tokens not None, list columns not None, list kept not None, list owners, escape
):
    """A row for each word: kept cells, sentence number, the word, its tag, its span and the rest.

    `columns` start with the tags. `owners` has each sentence's place in `kept`, or is None if that
    has the cells of each word. `escape` gives the text of any cell that is not a plain string.
    A sentence with no words gets one row, which has only its kept cells.
    """
    cdef _Bytes output = _Bytes()
    cdef Py_ssize_t sentence, word, column, first, end
    _check(tokens, [*columns, *([kept] if owners is None else [])])
    if not columns or (owners is not None and len(owners) != tokens.sentence_count):
        raise ValueError("expected tags, and an owner for each sentence")
    cdef char* at = output.open(len(tokens.words) * (16 + 12 * len(columns)))
    cdef str empty_cells = "," * (len(columns) + 3) + "\n"
    for sentence in range(tokens.sentence_count):
        first, end = tokens.bounds[sentence], tokens.bounds[sentence + 1]
        if owners is not None and (not sentence or owners[sentence] != owners[sentence - 1]):
            with cython.boundscheck(True):
                at = _put_shared(output, at, kept[owners[sentence]], escape)
        if owners is not None and first == end:
            at = output.put(output.put_bytes(at, b"\xff*", 2), <PyObject*>empty_cells)
        for word in range(first, end):
            if owners is None:
                at = _put_shared(output, at, kept[word], escape)
            at = output.put_byte(output.put_bytes(at, b"\xff", 1), c"r" if word > first else c"R")
            at = output.put_byte(at, c",")
            at = _put_cell(output, at, _ahead(tokens.words, word), escape)
            at = _put_cell(output, at, _cell(columns, 0, word), escape)
            if tokens.has_spans:
                at = output.put_number(at, tokens.places[word].start, c",")
                at = output.put_number(at, tokens.places[word].end, c",")
            else:
                at = output.put_bytes(at, b",,", 2)
            for column in range(1, len(columns)):
                at = _put_cell(output, at, _cell(columns, column, word), escape)
            at = output.put_byte(at - 1, c"\n")
    return output.close(at)


cdef char* _put_shared(_Bytes output, char* at, cells, escape) except NULL:
    at = output.put_bytes(at, b"\xff(", 2)
    for cell in cells:
        at = _put_cell(output, at, <PyObject*>cell, escape)
    return output.put_bytes(at, b"\xff)", 2)


cdef inline char* _put_cell(_Bytes output, char* at, PyObject* cell, escape) except NULL:
    """Add a cell and the comma after it."""
    cdef Py_ssize_t size, place
    cdef const char* data
    cdef bint is_plain = PyUnicode_Check(<object>cell)
    if is_plain:
        data = _utf8(cell, &size)
        if size == 1 and data[0] == c",":  # The commonest cell that needs quotes.
            return output.put_bytes(at, b'",",', 4)
        is_plain = data[0] not in b"=+-@' \t" or size < 2
        for place in range(size if _may_need_quotes(cell, data, size) else 0):
            is_plain &= data[place] not in b',"\n\r'
    if is_plain:
        return output.put_byte(output.put(at, cell), c",")
    escaped = escape(<object>cell)
    return output.put_byte(output.put(at, <PyObject*>escaped), c",")


cdef inline bint _may_need_quotes(PyObject* cell, const char* data, Py_ssize_t size) noexcept:
    """A short word is looked at as one number, for any character up to the comma."""
    cdef uint64_t eight, each = 0x0101010101010101ULL
    if not (0 < _ascii_length(cell) <= 8 and PY_LITTLE_ENDIAN):
        return True
    memcpy(&eight, data + size - 8, 8)
    eight = (eight >> 64 - 8 * size) + (127 - c",") * each
    return (~eight & 128 * each) << 64 - 8 * size != 0


def join_excerpts(str opening not None, list places, list texts not None, cuts, Py_ssize_t line):
    """A line for each text: `opening`, its place, and the three parts between its four cuts.

    Without `places`, the texts are one, which starts on `line`, and each place is a line of it.
    """
    cdef const Py_ssize_t[:, ::1] cut = cuts
    cdef _Bytes output = _Bytes()
    cdef Py_ssize_t row, part, start, end, counted = 0
    cdef str text
    cdef Py_ssize_t place_count = len(texts if places is None else places)
    if cut.shape[1] != 4 or not cut.shape[0] == len(texts) == place_count:
        raise ValueError("expected four cuts and a place for each text")
    cdef char* at = output.open(128 * len(texts))
    for row in range(len(texts)):
        text = <str?>texts[row]
        for part in range(4):
            if not 0 <= cut[row, part] <= len(text):
                raise IndexError("the cuts lie within the text")
        at = output.put(at, <PyObject*>opening)
        if places is None:
            line += _line_ends(text, counted, cut[row, 1])
            counted = cut[row, 1]
            at = output.put_number(at, line, c"\t")
        else:
            at = output.put_byte(output.put(at, PyList_GET_ITEM(places, row)), c"\t")
        end, start = cut[row, 1], cut[row, 2]
        while end > cut[row, 0] and text[end - 1].isspace():
            end -= 1
        while start < cut[row, 3] and text[start].isspace():
            start += 1
        at = output.put_byte(_put_blanked(output, at, text, cut[row, 0], end), c"\t")
        at = output.put_byte(_put_blanked(output, at, text, cut[row, 1], cut[row, 2]), c"\t")
        at = output.put_byte(_put_blanked(output, at, text, start, cut[row, 3]), c"\n")
    return output.close(at)


cdef char* _put_blanked(
    _Bytes output, char* at, str text, Py_ssize_t start, Py_ssize_t end
) except NULL:
    """With a space for whatever would break the line, or steer a terminal."""
    cdef Py_ssize_t place
    cdef unsigned int letter, tail
    cdef int kind = PyUnicode_KIND(text)
    cdef void* letters = PyUnicode_DATA(text)
    at = output.room(at, 4 * max(end - start, 0))
    for place in range(start, end):
        letter = PyUnicode_READ(kind, letters, place)
        if letter < 0xA0 or letter in (0x2028, 0x2029) or 0xD800 <= letter < 0xE000:
            at[0] = letter if 32 <= letter < 127 else 32
            at += 1
            continue
        tail = 1 + (letter >= 0x800) + (letter >= 0x10000)  # the bytes after UTF-8's first
        at[0] = 0xFF80 >> tail | letter >> 6 * tail
        while tail:
            tail, at = tail - 1, at + 1
            at[0] = 0x80 | letter >> 6 * tail & 63
        at += 1
    return at


cdef Py_ssize_t _line_ends(str text, Py_ssize_t start, Py_ssize_t end) noexcept:
    if PyUnicode_KIND(text) == 1:
        return _ends_among(<const uint8_t*>PyUnicode_DATA(text) + start, end - start)
    if PyUnicode_KIND(text) == 2:
        return _ends_among(<const uint16_t*>PyUnicode_DATA(text) + start, end - start)
    return _ends_among(<const uint32_t*>PyUnicode_DATA(text) + start, end - start)


ctypedef fused Letter:
    uint8_t
    uint16_t
    uint32_t


cdef inline Py_ssize_t _ends_among(const Letter* letters, Py_ssize_t size) noexcept:
    """Without branches, so that it is vectorised. A string ends with a zero."""
    cdef Py_ssize_t at
    cdef uint32_t count = 0
    for at in range(size):
        count += (letters[at] == 10) | (letters[at] == 13) & (letters[at + 1] != 10)
    return count
