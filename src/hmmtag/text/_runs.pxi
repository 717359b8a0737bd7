# The loops over characters: their classes, the runs of a text, and where a word or a mark ends.

cdef enum:  # Classes of characters, as bits, so that those of a run can be gathered with "or".
    SPACE = 1
    LETTER = 2
    DIGIT = 4
    ACCENT = 8
    MARK = 16
    RAISED = 32  # a letter in a shape, which the rules may cut off: the "²" of "m²"
    HIDDEN = 64
    RESPELLED = 128  # a letter that `fold` changes
    IN_WORD = LETTER | DIGIT | ACCENT


cdef struct Text:
    int kind
    void* data


cdef struct TextRun:
    Py_ssize_t start, end
    int classes
    uint32_t code  # a hash of all but its marks, so that "dog" and "(dog)," have the same


# The class and the shape of each character below U+10000, once it has been met.
cdef uint8_t[0x10000] known_classes
cdef uint16_t[0x10000] known_shapes


def classify(Py_UCS4 character):
    """As a C function, Clang would put this into `class_of`, and then inline that nowhere."""
    cdef str shape = shape_of(character)
    cdef int found = MARK
    if character.isspace():
        found = SPACE
    elif shape in _characters.ACCENTS:
        found = ACCENT
    elif shape.isalnum():
        found = DIGIT if shape.isdigit() else LETTER
        found |= RESPELLED * (fold(character, True) != character)
    found |= RAISED * (character in "²³") | HIDDEN * (character in _hidden.CHARACTERS)
    if <uint32_t>character < 0x10000:
        known_classes[<uint32_t>character], known_shapes[<uint32_t>character] = found, ord(shape)
    return found


cdef inline int class_of(Py_UCS4 character) except 0:
    cdef uint32_t code = character
    return known_classes[code] if code < 0x10000 and known_classes[code] else classify(character)


cdef inline Text text_of(str string) noexcept:
    return Text(PyUnicode_KIND(string), PyUnicode_DATA(string))


cdef inline Py_UCS4 character_at(Text text, Py_ssize_t index) noexcept:
    return PyUnicode_READ(text.kind, text.data, index)


cdef inline Py_UCS4 shape_at(Text text, Py_ssize_t index, Py_ssize_t end) except? 0:
    """In a run that `find_runs` has found. From `end` on, there are spaces."""
    if index >= end:
        return " "
    cdef uint32_t code = character_at(text, index)
    return known_shapes[code] if code < 0x10000 else ord(shape_of(<Py_UCS4>code))


cdef inline int class_at(Text text, Py_ssize_t index, Py_ssize_t end) except 0:
    return class_of(character_at(text, index)) if index < end else SPACE


cdef inline int read_until(
    int stop, Text text, Py_ssize_t index, Py_ssize_t end, TextRun* run
) except -1:
    """Describe the text from `index` to the first character of a class in `stop`, or to `end`."""
    cdef Py_ssize_t start = index
    cdef uint32_t character, code = 0
    cdef int found, classes = 0
    while index < end:
        character = character_at(text, index)
        found = class_of(character)
        if found & stop:
            break
        code += (32 * code + character) & -<uint32_t>(found != MARK)
        classes |= found
        index += 1
    run[0] = TextRun(start, index, classes, code)
    return 0


cdef inline int read_word(Text text, Py_ssize_t start, Py_ssize_t end, TextRun* word) except -1:
    read_until(0, text, start, end, word)
    if word.classes & MARK:  # or "it's" would take the place of "its" among the recent words
        word.code += <uint32_t>character_at(text, end - 1) << 12
    return 0


cdef inline int _find_runs(Text text, Py_ssize_t index, Py_ssize_t end, TextRun* runs) except -1:
    cdef int count = 0
    while index < end and count < WORDS_AHEAD:
        read_until(SPACE, text, index, end, runs + count)
        index = runs[count].end + 1
        count += runs[count].end > runs[count].start
    return count


cdef int find_runs(Text text, Py_ssize_t start, Py_ssize_t end, TextRun* runs) except -1:
    """Write up to `WORDS_AHEAD` runs, and count them. Each width of text gets its own loop."""
    if text.kind == 1:
        return _find_runs(Text(1, text.data), start, end, runs)
    if text.kind == 2:
        return _find_runs(Text(2, text.data), start, end, runs)
    return _find_runs(Text(4, text.data), start, end, runs)


def has_hidden(str string not None):
    cdef Text text = text_of(string)
    cdef Py_ssize_t index
    cdef int classes = 0
    if text.kind == 1:
        return "\x1b" in string
    for index in range(len(string)):
        classes |= class_of(character_at(text, index))
    return bool(classes & HIDDEN)


cdef inline Py_ssize_t end_of_word(Text text, Py_ssize_t index, Py_ssize_t end) except -1:
    """Pass letters and digits, and the marks that may stand between them."""
    cdef Py_ssize_t after
    cdef Py_UCS4 mark
    while True:
        while class_at(text, index, end) & IN_WORD:
            index += 1
        mark, after = shape_at(text, index, end), index + 1
        if mark == "_":
            while shape_at(text, after, end) == "_":
                after += 1
            after += shape_at(text, after, end) == "@"
        elif mark in ",:٫٬":
            if not class_at(text, index - 1, end) & class_at(text, after, end) & DIGIT:
                return index
        elif mark == "." and shape_at(text, after, end) == ".":  # an address, cut short: "jo...@x"
            if shape_at(text, after + 1, end) != "." or shape_at(text, after + 2, end) != "@":
                return index
            after += 3
        elif mark not in "-/–.'`´&@+·":
            return index
        if not class_at(text, after, end) & IN_WORD:
            return index
        index = after


cdef inline bint may_be_special(Text text, const TextRun* letters, Py_ssize_t end) except -1:
    """Whether these letters or digits may start an address, or an emoji with a keycap."""
    if letters.classes & ACCENT and class_at(text, letters.start, end) == DIGIT:
        return True
    if letters.end + 1 >= end:
        return False
    cdef Py_UCS4 mark = character_at(text, letters.end)
    return mark == ":" or (mark == "." and character_at(text, letters.start) == "w")


cdef inline bint is_stop(Py_UCS4 mark) except -1:
    return mark in ".!?" or (<uint32_t>mark > 127 and mark in STOPS)


cdef inline bint stands_alone(Text text, Py_ssize_t index, Py_ssize_t end) except -1:
    """Whether the mark at `index` is surely a piece by itself. If not, the pattern decides."""
    cdef Py_UCS4 mark = shape_at(text, index, end), following = shape_at(text, index + 1, end)
    cdef int following_class = class_at(text, index + 1, end)
    if following_class & ACCENT or mark == PICTURE or mark == FLAG_HALF:
        return False
    if following_class == SPACE:
        return True
    if is_stop(mark):
        return following_class != DIGIT and not is_stop(following)
    if mark == "-":
        return following_class & IN_WORD
    if mark == "'" and following_class & IN_WORD or mark == "(" and following == ":":
        return False
    return following != mark and mark not in ":;=<^[&#@+"
