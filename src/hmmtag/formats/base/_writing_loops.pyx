# cython: language_level=3, boundscheck=False, wraparound=False
"""The loops of writing that run once per token: checking words, and joining them to their tags.

A `_Buffer` holds the UTF-8 bytes of one batch as they grow. `shown_numbers` holds the text of each
probability with four decimals that has been written, by its ten-thousandths.
"""

cimport cython
from cpython.list cimport PyList_GET_ITEM
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from cpython.tuple cimport PyTuple_GET_ITEM, PyTuple_GET_SIZE
from cpython.unicode cimport (
    PyUnicode_AsUTF8AndSize,
    PyUnicode_Check,
    PyUnicode_DATA,
    PyUnicode_GET_LENGTH,
)
from libc.stdint cimport uint64_t
from libc.string cimport memcpy, memset

from hmmtag.tokens.prefetching cimport prefetch_lists, prefetch_sentences

cdef extern from "Python.h":
    bint PyUnicode_IS_COMPACT_ASCII(object text)
    const bint PY_LITTLE_ENDIAN

cdef enum:
    SHOWN_STEPS = 10000

cdef list shown_numbers = [None] * (SHOWN_STEPS + 1)


def first_misfit(list sentences not None, Py_ssize_t most_spaces):
    """Find a word that would not be read back from a line of plain text, as (sentence, word).

    That is one that is empty, holds a tab, a line end or a NUL, starts or ends with a space, or
    has more than `most_spaces` in a row.
    """
    cdef Py_ssize_t sentence, index
    cdef list words
    for sentence in range(len(sentences)):
        words = sentences[sentence]
        for index in range(len(words)):
            if not _fits(words[index], most_spaces):
                return sentence, index
    return None


def first_misfit_label(list sentences not None, Py_ssize_t most_spaces, list words not None):
    """Like `first_misfit`, for a column in which the same objects come again and again.

    A label that is its own word, the very object, is left to the check of the words.
    """
    cdef Py_ssize_t sentence, index, place
    cdef list labels, own
    cdef void* checked[1024]
    if len(words) != len(sentences):
        raise ValueError("expected labels for each sentence")
    memset(checked, 0, sizeof(checked))
    for sentence in range(len(sentences)):
        prefetch_lists(sentences, sentence)
        prefetch_lists(words, sentence)
        labels = sentences[sentence]
        own = words[sentence]
        if len(own) != len(labels):
            raise ValueError("expected a label for each word")
        for index in range(len(labels)):
            if PyList_GET_ITEM(labels, index) == PyList_GET_ITEM(own, index):
                continue
            place = <size_t>PyList_GET_ITEM(labels, index) // 16 % 1024
            if checked[place] != PyList_GET_ITEM(labels, index):
                if not _fits(labels[index], most_spaces):
                    return sentence, index
                checked[place] = PyList_GET_ITEM(labels, index)
    return None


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


def confidence_columns(sentences):
    """The probabilities, the other tags and whether each word is known, as a table shows them."""
    cdef list probabilities = [], alternatives = [], statuses = [], own, others, known
    cdef Py_ssize_t number
    for number, sentence in enumerate(sentences):
        prefetch_sentences(sentences, number)
        own, others, known = [], [], []
        for word in sentence:
            if not isinstance(word, tuple) or PyTuple_GET_SIZE(word) != 5:
                raise TypeError("expected the fields of a Confidence")
            own.append(_four_decimals(<object>PyTuple_GET_ITEM(word, 2)))
            rest = <object>PyTuple_GET_ITEM(word, 3)
            others.append(_shown_tags(rest, <object>PyTuple_GET_ITEM(word, 1)) if rest else "_")
            known.append("unknown" if <object>PyTuple_GET_ITEM(word, 4) else "known")
        probabilities.append(own)
        alternatives.append(others)
        statuses.append(known)
    return probabilities, alternatives, statuses


cdef str _shown_tags(alternatives, chosen):
    cdef list shown = []
    for tag, probability in alternatives:
        if (digits := _four_decimals(probability)) != "0.0000" and tag != chosen:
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


def join_cells(
    list sentences not None,
    list columns not None,
    str before_cell not None,
    str between_words not None,
    list sentence_ends not None,
):
    """Return word, `before_cell`, cell, ..., `between_words`, ... and each sentence's end."""
    cdef _Buffer output = _Buffer()
    cdef Py_ssize_t sentence, index, column, count
    cdef list words, rows
    cdef void* row
    if len(sentences) != len(sentence_ends):
        raise ValueError("expected an end for each sentence")
    for sentence in range(len(sentences)):
        words = sentences[sentence]
        count = len(words)
        rows = _rows_at(columns, sentence, len(sentences), count)
        prefetch_sentences(sentences, sentence)
        for column in range(len(columns)):
            prefetch_lists(columns[column], sentence)
        for index in range(count):
            output.put(<object>PyList_GET_ITEM(words, index))
            for column in range(len(rows)):
                row = PyList_GET_ITEM(rows, column)
                output.put(before_cell)
                output.put(<object>PyList_GET_ITEM(<object>row, index))
            if index + 1 < count:
                output.put(between_words)
        if count:
            output.put(sentence_ends[sentence])
    return output.data[: output.size] if output.size else b""


cdef list _rows_at(list columns, Py_ssize_t sentence, Py_ssize_t sentences, Py_ssize_t words):
    """One sentence's list in each column."""
    cdef list rows = [], column, row
    for column in columns:
        if len(column) != sentences:
            raise ValueError("expected an entry for each sentence")
        row = column[sentence]
        if len(row) != words:
            raise ValueError("expected a cell for each word")
        rows.append(row)
    return rows


def join_csv_rows(
    list kept not None,
    list sentences not None,
    list tags not None,
    list spans not None,
    list layers not None,
    list extras not None,
    escape,
):
    """Return a row for each word: kept cells, a sentence mark, word, tag, span, layers, extras.

    Each list, and each of `layers`, has an entry per sentence, but `spans` and `extras` may be
    empty. That of `kept` has a row of cells for each word, or one for them all. An extra is written
    as it is, and `escape` gives the text of any cell that is not a plain string.

    The mark is the byte FF in a sentence's first row and FE in the others. A sentence with no words
    gets one row, with FD where its layers and extras would be. UTF-8 has none of these bytes.
    """
    cdef _Buffer output = _Buffer(), start = _Buffer()
    cdef Py_ssize_t sentence, index, count = len(sentences)
    cdef list kept_rows, words, word_tags, word_spans, word_extras, word_layers
    cdef tuple span
    if not count == len(kept) == len(tags) == len(spans or tags) == len(extras or tags):
        raise ValueError("expected an entry for each sentence")
    for sentence in range(count):
        words, word_tags = sentences[sentence], tags[sentence]
        word_spans = spans[sentence] if spans else word_tags
        word_extras = extras[sentence] if extras else word_tags
        if not len(words) == len(word_tags) == len(word_spans) == len(word_extras):
            raise ValueError("expected an entry for each word")
        word_layers = _rows_at(layers, sentence, count, len(words))
        prefetch_sentences(sentences, sentence)
        kept_rows = kept[sentence]
        if not kept_rows or len(kept_rows) not in (1, len(words)):
            raise ValueError("expected kept cells for each word, or for all")
        start.set_cells(kept_rows[0], escape)
        if not words:
            output.put_bytes(start.data, start.size)
            output.put_bytes(b",,,,\xfd\n", 6)
        for index in range(len(words)):
            if 0 < index < len(kept_rows):
                start.set_cells(kept_rows[index], escape)
            output.put_bytes(start.data, start.size)
            output.put_bytes(<const char*>b"\xfe," if index else <const char*>b"\xff,", 2)
            output.put_cell(words[index], escape)
            output.put_cell(word_tags[index], escape)
            if spans:
                span = <tuple?>word_spans[index]
                if len(span) != 2:
                    raise ValueError("expected a start and an end")
                output.put_number(span[0])
                output.put_bytes(b",", 1)
                output.put_number(span[1])
            else:
                output.put_bytes(b",", 1)
            if word_layers:
                output.put_bytes(b",", 1)
                for row in word_layers:
                    output.put_cell((<list>row)[index], escape)
                output.size -= 1  # the last comma
            if extras:
                output.put(word_extras[index])
            output.put_bytes(b"\n", 1)
    return output.data[: output.size] if output.size else b""


@cython.final
cdef class _Buffer:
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

    cdef int set_cells(self, object cells, object escape) except -1:
        self.size = 0
        for cell in cells:
            self.put_cell(cell, escape)
        return 0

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
                if data[at] in b',"\n\r':
                    is_plain = False
        if is_plain:
            self.put_bytes(data, size)
        else:
            self.put(escape(cell))
        return self.put_bytes(b",", 1)

    cdef inline int put_number(self, size_t number) except -1:
        cdef char[20] digits
        cdef int first = 20
        while number or first == 20:
            first -= 1
            digits[first] = c"0" + number % 10
            number //= 10
        return self.put_bytes(digits + first, 20 - first)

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
