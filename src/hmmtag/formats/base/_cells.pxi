# Checks that cells can be read back, and gives confidences their text.

cdef enum:
    SHOWN_STEPS = 10000
    CHECKED_CELLS = 4096

# The text of each probability with four decimals that has been written, by its ten-thousandths.
cdef list shown_numbers = [None] * (SHOWN_STEPS + 1)


def first_misfit(list cells not None, Py_ssize_t most_spaces, list words=None):
    """The number of a cell that would not be read back from a line of plain text, or -1.

    That is one that is empty, holds a tab, a line end or a NUL, starts or ends with a space, or
    has more than `most_spaces` in a row. A cell that is the very object in `words` is passed over.
    """
    cdef Py_ssize_t index, place
    cdef void* checked[CHECKED_CELLS]
    cdef void* cell
    cdef void* word
    if words is not None and len(words) != len(cells):
        raise ValueError("expected a cell for each word")
    memset(checked, 0, sizeof(checked))
    for index in range(len(cells)):
        prefetch_string(PyList_GET_ITEM(cells, min(index + 32, len(cells) - 1)))
        cell = PyList_GET_ITEM(cells, index)
        place = <size_t>cell // 16 % CHECKED_CELLS
        word = NULL if words is None else PyList_GET_ITEM(words, index)
        if min(<size_t>checked[place] ^ <size_t>cell, <size_t>word ^ <size_t>cell) == 0:  # either
            continue
        if not _fits(<PyObject*>cell, most_spaces):
            return index
        checked[place] = cell
    return -1


cdef inline bint _fits(PyObject* text, Py_ssize_t most_spaces) except -1:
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
