# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""The loops of writing that run once per token: checking cells, and joining the columns into rows.

Blocks are written apart, perhaps in several processes. So a writer leaves a mark for what only the
whole output can tell, which is a sentence's number, and for text that many rows repeat, which
would otherwise fill the memory. A mark is the byte FF, which UTF-8 never has, and a letter. A
`Filler` replaces the marks as the output goes out.
"""

cimport cython
from cpython.list cimport PyList_GET_ITEM
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from cpython.unicode cimport (
    PyUnicode_AsUTF8AndSize,
    PyUnicode_Check,
    PyUnicode_DATA,
    PyUnicode_GET_LENGTH,
    PyUnicode_KIND,
    PyUnicode_READ,
)
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memchr, memcpy, memset

from hmmtag.tokens.columns cimport Tokens, is_joined
from hmmtag.tokens.prefetching cimport prefetch_string

cdef extern from "Python.h":
    bint PyUnicode_IS_COMPACT_ASCII(object text)
    const bint PY_LITTLE_ENDIAN

cdef enum:
    SHOWN_STEPS = 10000
    MOST_FILLED_BYTES = 1 << 20

# What stands between the first two marks is left out, and then repeated wherever the third is.
SHARED_START, SHARED_END, SHARED = b"\xff(", b"\xff)", b"\xff*"
# The next sentence's number, the same one again, and a sentence that is counted but not shown.
NEXT_NUMBER, SAME_NUMBER, SKIP_NUMBER = b"\xffN", b"\xffn", b"\xff+"

# The text of each probability with four decimals that has been written, by its ten-thousandths.
cdef list shown_numbers = [None] * (SHOWN_STEPS + 1)


def first_misfit(list cells not None, Py_ssize_t most_spaces, list words=None):
    """The number of a cell that would not be read back from a line of plain text, or -1.

    That is one that is empty, holds a tab, a line end or a NUL, starts or ends with a space, or
    has more than `most_spaces` in a row. A cell that is the very object in `words` is passed over.
    """
    cdef Py_ssize_t index, place
    cdef void* checked[1024]
    cdef void* cell
    if words is not None and len(words) != len(cells):
        raise ValueError("expected a cell for each word")
    memset(checked, 0, sizeof(checked))
    for index in range(len(cells)):
        cell = PyList_GET_ITEM(cells, index)
        place = <size_t>cell // 16 % 1024
        if checked[place] == cell or (words is not None and cell == PyList_GET_ITEM(words, index)):
            continue
        if not _fits(<object>cell, most_spaces):
            return index
        checked[place] = cell
    return -1


cdef inline bint _fits(object text, Py_ssize_t most_spaces) except -1:
    cdef Py_ssize_t size, at, spaces = 0
    cdef const char* data = _utf8(text, &size)
    if size == 0 or data[0] == c" " or data[size - 1] == c" ":
        return False
    for at in range(size):
        if <unsigned char>data[at] > c" ":
            spaces = 0
            continue
        spaces = spaces + 1 if data[at] == c" " else 0
        if spaces > most_spaces or data[at] in b"\t\n\r\0":
            return False
    return True


def confidence_columns(Tokens tokens not None):
    """The probabilities, the other tags and whether each word is known, as a table shows them."""
    cdef dict columns = tokens.columns
    return (
        [_four_decimals(probability) for probability in <list?>columns["probability"]],
        [_shown_tags(others) if others else "_" for others in <list?>columns["alternatives"]],
        ["unknown" if is_unknown else "known" for is_unknown in <list?>columns["unknown"]],
    )


cdef str _shown_tags(alternatives):
    cdef list shown = []
    for tag, probability in alternatives:
        if (digits := _four_decimals(probability)) != "0.0000":
            shown.append(f"{tag}={digits}")
    return " ".join(shown) if shown else "_"


cdef str _four_decimals(double probability):
    """Only a number that is all but halfway between two results needs the slow, exact rounding."""
    cdef double scaled = probability * SHOWN_STEPS
    cdef Py_ssize_t steps = <Py_ssize_t>(scaled + 0.5) if 0 < probability <= 1 else -1
    if steps < 0 or not -0.499 < scaled - steps < 0.499:
        return f"{probability:.4f}"
    if shown_numbers[steps] is None:
        shown_numbers[steps] = f"{probability:.4f}"
    return shown_numbers[steps]


cdef int _check(Tokens tokens, list columns) except -1:
    for column in columns:
        tokens.check_column(column)
    return tokens.check()


cdef inline object _cell(list columns, Py_ssize_t column, Py_ssize_t word):
    return _ahead(<list>PyList_GET_ITEM(columns, column), word)


cdef inline object _ahead(list cells, Py_ssize_t word):
    """A cell. The memory of one that comes a little later is asked for."""
    prefetch_string(PyList_GET_ITEM(cells, min(word + 24, len(cells) - 1)))
    return <object>PyList_GET_ITEM(cells, word)


def join_cells(
    Tokens tokens not None, list columns not None, str before_cell not None, str between not None,
    list ends not None, str opening not None, str after_joined not None,
):
    """`opening`, a word, `before_cell`, a cell, ..., `between`, a word, ... and an end."""
    cdef _Bytes output = _Bytes()
    cdef Py_ssize_t sentence, word, column, end
    cdef bint marks_joins = len(after_joined) > 0
    _check(tokens, columns)
    if len(ends) != tokens.sentence_count:
        raise ValueError("expected an end for each sentence")
    for sentence in range(tokens.sentence_count):
        end = tokens.bounds[sentence + 1]
        if opening and end > tokens.bounds[sentence]:
            output.put(opening)
        for word in range(tokens.bounds[sentence], end):
            output.put(_ahead(tokens.words, word))
            for column in range(len(columns)):
                output.put(before_cell)
                output.put(_cell(columns, column, word))
            if marks_joins and is_joined(tokens, word):
                output.put(after_joined)
            output.put(between if word + 1 < end else ends[sentence])
    return output.taken()


def join_conllu(Tokens tokens not None, list columns not None, list notes):
    """Whole sentences of CoNLL-U, and the words and tokens that are not plain ASCII.

    `columns` are those from LEMMA to FEATS, and `notes` has items for MISC. Any may be None.
    """
    cdef _Bytes output = _Bytes()
    cdef Py_ssize_t sentence, word, column, first, end, token_end, number, passed = 0
    cdef list multiwords = tokens.multiwords
    cdef set unusual = set()
    cdef bint is_whole
    _check(tokens, [column_cells for column_cells in (*columns, notes) if column_cells is not None])
    for sentence in range(tokens.sentence_count):
        first, end = tokens.bounds[sentence], tokens.bounds[sentence + 1]
        if first == end:
            continue
        output.put_bytes(b"# sent_id = \xffN\n# text = ", 24)
        word, number = first, passed
        while word < end:
            token_end, written = word + 1, _ahead(tokens.words, word)
            if number < len(multiwords) and <Py_ssize_t>multiwords[number][0] == word:
                _, token_end, written = multiwords[number]
                if not word < token_end <= end:
                    raise ValueError("a multiword token lies within a sentence")
                unusual.update(tokens.words[word:token_end])
                number += 1
            output.put(written)
            if not PyUnicode_IS_COMPACT_ASCII(written) or output.has_controls(len(<str>written)):
                unusual.add(written)
            word = token_end
            if word < end and not is_joined(tokens, word - 1):
                output.put_bytes(b" ", 1)
        output.put_bytes(b"\n", 1)
        token_end = first
        for word in range(first, end):
            if passed < number and <Py_ssize_t>multiwords[passed][0] == word:
                _, token_end, written = multiwords[passed]
                passed += 1
                if token_end > word + 1:
                    output.put_number(word - first + 1, c"-")
                    output.put_number(token_end - first, c"\t")
                    output.put(written)
                    output.put_bytes(b"\t_\t_\t_\t_\t_\t_\t_\t", 15)
                    output.put_misc(None, is_joined(tokens, token_end - 1))
                else:
                    token_end = word
            output.put_number(word - first + 1, c"\t")
            output.put(_ahead(tokens.words, word))
            for column in range(len(columns)):
                if PyList_GET_ITEM(columns, column) == <void*>None:
                    output.put_bytes(b"\t_", 2)
                else:
                    output.put_bytes(b"\t", 1)
                    output.put(_cell(columns, column, word))
            output.put_bytes(b"\t_\t_\t_\t", 7)
            is_whole = word >= token_end
            output.put_misc(
                None if notes is None else notes[word], is_whole and is_joined(tokens, word)
            )
        output.put_bytes(b"\n", 1)
    return output.taken(), unusual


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
    for sentence in range(tokens.sentence_count):
        first, end = tokens.bounds[sentence], tokens.bounds[sentence + 1]
        if owners is not None and (not sentence or owners[sentence] != owners[sentence - 1]):
            with cython.boundscheck(True):
                output.put_shared(kept[owners[sentence]], escape)
        if owners is not None and first == end:
            output.put_bytes(b"\xff*", 2)
            output.put("," * (len(columns) + 3) + "\n")
        for word in range(first, end):
            if owners is None:
                output.put_shared(kept[word], escape)
            output.put_bytes(<const char*>b"\xffr," if word > first else <const char*>b"\xffR,", 3)
            output.put_cell(_ahead(tokens.words, word), escape)
            output.put_cell(_cell(columns, 0, word), escape)
            if tokens.has_spans:
                output.put_number(tokens.places[word].start, c",")
                output.put_number(tokens.places[word].end, c",")
            else:
                output.put_bytes(b",,", 2)
            for column in range(1, len(columns)):
                output.put_cell(_cell(columns, column, word), escape)
            output.data[output.size - 1] = c"\n"
    return output.taken()


def join_excerpts(str opening not None, list places, list texts not None, cuts, Py_ssize_t line):
    """A line for each text: `opening`, its place, and the three parts between its four cuts.

    Without `places`, the texts are one, which starts on `line`, and each place is a line of it.
    """
    cdef const Py_ssize_t[:, ::1] cut = cuts
    cdef _Bytes output = _Bytes()
    cdef Py_ssize_t row, at, start, end, counted = 0
    cdef str text
    cdef Py_ssize_t place_count = len(texts if places is None else places)
    if cut.shape[1] != 4 or not cut.shape[0] == len(texts) == place_count:
        raise ValueError("expected four cuts and a place for each text")
    for row in range(len(texts)):
        text = <str?>texts[row]
        for at in range(4):
            if not 0 <= cut[row, at] <= len(text):
                raise IndexError("the cuts lie within the text")
        output.put(opening)
        if places is None:
            line += _line_ends(text, counted, cut[row, 1])
            counted = cut[row, 1]
            output.put_number(line, c"\t")
        else:
            output.put(places[row])
            output.put_bytes(b"\t", 1)
        end, start = cut[row, 1], cut[row, 2]
        while end > cut[row, 0] and text[end - 1].isspace():
            end -= 1
        while start < cut[row, 3] and text[start].isspace():
            start += 1
        output.put_blanked(text, cut[row, 0], end, c"\t")
        output.put_blanked(text, cut[row, 1], cut[row, 2], c"\t")
        output.put_blanked(text, start, cut[row, 3], c"\n")
    return output.taken()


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


@cython.final
cdef class Filler:
    """It sees all of one output, in order. `count` is the last number that it gave."""

    cdef readonly Py_ssize_t count
    cdef _Bytes shared, number, output

    def __cinit__(self):
        self.shared, self.number, self.output = _Bytes(), _Bytes(), _Bytes()

    def fill(self, bytes data not None, write):
        """Pass the finished bytes to `write`, in parts that do not grow with what is repeated."""
        cdef const char* at = data
        cdef const char* end = at + len(data)
        cdef const char* mark = <const char*>memchr(at, 0xFF, end - at)
        cdef char letter
        if mark == NULL:
            write(data)
            return
        while mark != NULL:
            letter = mark[1]  # bytes end with a zero
            if letter == c")":
                self.shared.size = 0
                self.shared.put_bytes(at, mark - at)
            else:
                self.output.put_bytes(at, mark - at)
            if letter in b"*Rr":  # a row of CSV starts with both the shared text and a number
                self.output.put_bytes(self.shared.data, self.shared.size)
            if letter in b"NR+":
                self.count, self.number.size = self.count + 1, 0
                self.number.put_number(self.count, 0)
            if letter in b"NnRr" and self.count:
                self.output.put_bytes(self.number.data, self.number.size - 1)
            if self.output.size >= MOST_FILLED_BYTES:
                write(self.output.taken())
            at = mark + 2 if mark + 2 < end else end
            mark = at if at[0] == <char>0xFF else <const char*>memchr(at, 0xFF, end - at)
        self.output.put_bytes(at, end - at)
        write(self.output.taken())


@cython.final
cdef class _Bytes:
    cdef char* data
    cdef Py_ssize_t size, capacity

    def __dealloc__(self):
        PyMem_Free(self.data)

    cdef inline int put(self, object text) except -1:
        """A short word is moved as one number, as a branch on its length would often go wrong."""
        cdef Py_ssize_t size
        cdef uint64_t eight
        cdef const char* data = _utf8(text, &size)
        cdef bint is_short = 0 < size <= 8 and PyUnicode_IS_COMPACT_ASCII(text)
        if not (is_short and PY_LITTLE_ENDIAN and self.size + 8 < self.capacity):
            return self.put_bytes(data, size)
        memcpy(&eight, data + size - 8, 8)  # the string's own header is before its letters
        eight >>= 64 - 8 * size
        memcpy(self.data + self.size, &eight, 8)
        self.size += size
        return 0

    cdef bytes taken(self):
        cdef bytes found = self.data[: self.size] if self.size else b""
        self.size = 0
        return found

    cdef inline bint has_controls(self, Py_ssize_t count) noexcept:
        """Among the last few bytes."""
        cdef Py_ssize_t at
        for at in range(self.size - count, self.size):
            if <unsigned char>(self.data[at] - 32) > 94:
                return True
        return False

    cdef inline int put_misc(self, str note, bint is_joined) except -1:
        if note:
            self.put(note)
            if not is_joined:
                return self.put_bytes(b"\n", 1)
            self.put_bytes(b"|", 1)
        return self.put_bytes(b"SpaceAfter=No\n", 14) if is_joined else self.put_bytes(b"_\n", 2)

    cdef int put_blanked(self, str text, Py_ssize_t start, Py_ssize_t end, char after) except -1:
        """With a space for whatever would break the line, or steer a terminal."""
        cdef Py_ssize_t at
        cdef unsigned int letter, tail
        if self.size + 4 * max(end - start, 0) + 1 >= self.capacity:
            self.grow(2 * (self.size + 4 * max(end - start, 0)) + 4096)
        cdef char* out = self.data + self.size
        cdef int kind = PyUnicode_KIND(text)
        cdef void* letters = PyUnicode_DATA(text)
        for at in range(start, end):
            letter = PyUnicode_READ(kind, letters, at)
            if letter < 0xA0 or letter in (0x2028, 0x2029) or 0xD800 <= letter < 0xE000:
                out[0] = letter if 32 <= letter < 127 else 32
                out += 1
                continue
            tail = 1 + (letter >= 0x800) + (letter >= 0x10000)  # the bytes after UTF-8's first
            out[0] = 0xFF80 >> tail | letter >> 6 * tail
            while tail:
                tail, out = tail - 1, out + 1
                out[0] = 0x80 | letter >> 6 * tail & 63
            out += 1
        out[0], self.size = after, out + 1 - self.data
        return 0

    cdef int put_shared(self, cells, escape) except -1:
        self.put_bytes(b"\xff(", 2)
        for cell in cells:
            self.put_cell(cell, escape)
        return self.put_bytes(b"\xff)", 2)

    cdef inline int put_cell(self, object cell, object escape) except -1:
        """Add a cell and the comma after it."""
        cdef Py_ssize_t size, at
        cdef const char* data
        cdef bint is_plain = PyUnicode_Check(cell)
        if is_plain:
            data = _utf8(cell, &size)
            if size == 1 and data[0] == c",":  # The commonest cell that needs quotes.
                return self.put_bytes(b'",",', 4)
            is_plain = size < 2 or data[0] not in b"=+-@' \t"
            for at in range(size):
                if data[at] <= c"," and data[at] in b',"\n\r':
                    is_plain = False
        self.put(cell if is_plain else escape(cell))
        return self.put_bytes(b",", 1)

    cdef inline int put_number(self, size_t number, char after) except -1:
        cdef size_t rest = number // 10
        cdef Py_ssize_t at
        if self.size + 24 >= self.capacity:
            self.grow(2 * self.size + 4096)
        at = self.size + 1
        while rest:
            at, rest = at + 1, rest // 10
        self.data[at], rest, self.size = after, self.size, at + 1
        while at > <Py_ssize_t>rest:
            at -= 1
            self.data[at], number = c"0" + number % 10, number // 10
        return 0

    cdef inline int put_bytes(self, const char* data, Py_ssize_t size) except -1:
        if self.size + size >= self.capacity:
            self.grow(2 * (self.size + size) + 4096)
        if size == 1:
            self.data[self.size] = data[0]
        elif size:
            memcpy(self.data + self.size, data, size)
        self.size += size
        return 0

    cdef int grow(self, Py_ssize_t capacity) except -1:
        cdef void* data = PyMem_Realloc(self.data, capacity)
        if data == NULL:
            raise MemoryError
        self.data, self.capacity = <char*>data, capacity
        return 0


cdef inline const char* _utf8(object text, Py_ssize_t* size) except NULL:
    if PyUnicode_Check(text) and PyUnicode_IS_COMPACT_ASCII(text):
        size[0] = PyUnicode_GET_LENGTH(text)
        return <const char*>PyUnicode_DATA(text)
    return PyUnicode_AsUTF8AndSize(text, size)
