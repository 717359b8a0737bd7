# Fits a `Labeller`'s weights by pseudo-likelihood: each label given those of its neighbours.

cdef enum:
    DICTIONARY_DROPOUT = 80  # in 256; the other clues must do for words that are not listed


def fit_weights(
    LabelScorer labeller not None, list words, const int32_t[::1] tags, const int32_t[::1] labels,
    const int32_t[:, ::1] windows, const float[::1] importance, int epochs, tuning,
):
    """Change the weights by AdaGrad. A window holds six places in `words`, in running order."""
    cdef float rate = tuning.learning_rate, spelling_rate = tuning.spelling_rate
    cdef float rates[MOST_CLUES]
    cdef uint64_t clue_dropout = 256 * tuning.clue_dropout
    cdef uint64_t neighbour_dropout = 256 * tuning.neighbour_dropout
    cdef float[::1] squares = np.full(len(labeller.weights), tuning.initial_square, np.float32)
    cdef float[::1] parts = np.empty(labeller.most_parts, np.float32)
    cdef float[::1] scores = np.empty(labeller.most_labels, np.float32)
    cdef int32_t[:, ::1] room = np.empty((SINGLES_PER_PART * labeller.most_parts, 2), np.int32)
    cdef Single* singles = <Single*> &room[0, 0]
    cdef unsigned char[::1] memory = np.zeros((len(words) + 1) * sizeof(Tagged), np.uint8)
    cdef Tagged* tokens = <Tagged*> &memory[0]
    cdef uint8_t[::1] allowed = np.empty(labeller.most_labels, np.uint8)
    cdef Tagged window[6]
    cdef Tagged* token = window + 3
    cdef uint64_t clues[MOST_CLUES]
    cdef uint64_t random = 1
    cdef Py_ssize_t i, j, place, step, example
    cdef int32_t label, tag, size, beside
    cdef int epoch, count, kept
    cdef float best
    for i in range(len(words)):
        read_token(tokens + i, words[i], tags[i])
        labeller.look_up(tokens + i)
    cdef Py_ssize_t[::1] order = np.array(
        [i for i in range(windows.shape[0]) if labeller.settled(tokens + windows[i, 3], 1) < 0],
        np.intp,
    )
    rates[0] = rate
    with nogil:
        for epoch in range(epochs):
            for step in range(order.shape[0]):
                # Shuffle as we go, with a generator of our own that no upgrade can change.
                random = mix(random, step)
                i = step + <Py_ssize_t> ((random >> 1) % (order.shape[0] - step))
                example = order[i]
                order[i], order[step] = order[step], example
                for i in range(6):
                    window[i] = tokens[windows[example, i]]
                tag, label = token.tag, labels[windows[example, 3]]
                size = labeller.part_starts[tag + 1] - labeller.part_starts[tag]

                count, kept = read_clues(token, labeller.base_clue(token), clues), 1
                for i in range(1, count):
                    random = mix(random, i)
                    clues[kept] = clues[i]
                    rates[kept] = rate if i < CONTEXT_CLUES else spelling_rate
                    kept += random >> 56 >= clue_dropout
                count = 0
                if token.entry:
                    random = mix(random, 0)
                    count = labeller.read_dictionary(
                        token, label, &allowed[0], clues + kept, singles
                    )
                    place = label - labeller.label_starts[tag]
                    if random >> 56 < DICTIONARY_DROPOUT or not allowed[place]:
                        token.entry = count = 0
                    rates[kept] = spelling_rate
                    kept += token.entry != 0
                count += labeller.read_lexicon(token, label, &parts[0], singles + count)
                for i in range(2, 5, 2):
                    # Words that only copied their neighbours' labels would learn nothing else.
                    random = mix(random, i)
                    beside = labels[windows[example, i]]
                    if beside >= 0 and random >> 56 >= neighbour_dropout:
                        count += labeller.read_neighbour(
                            tag, window[i].tag, beside, i == 2, singles + count
                        )
                best = labeller.score_labels(
                    tag, clues, kept, singles, count, &allowed[0] if token.entry else NULL,
                    &parts[0], &scores[0],
                )
                find_errors(labeller, tag, label, best, &scores[0], &parts[0])
                for j in range(size):
                    parts[j] *= importance[example] if fabsf(parts[j]) >= 0.02 else 0
                    if parts[j]:
                        for i in range(kept):
                            place = (clues[i] >> labeller.shift) + j
                            descend(&labeller.weights[place], &squares[place], parts[j], rates[i])
                for i in range(count):
                    place, j = singles[i].place, singles[i].part
                    if parts[j]:
                        descend(&labeller.weights[place], &squares[place], parts[j], rate)


cdef void find_errors(
    LabelScorer labeller, int32_t tag, int32_t answer, float best, float* scores, float* errors
) noexcept nogil:
    """Each part's probability, less 1 if the right label has it."""
    cdef int32_t first = labeller.label_starts[tag], size = labeller.label_starts[tag + 1] - first
    cdef int32_t i, j
    cdef float error, total = 0
    for j in range(labeller.part_starts[tag + 1] - labeller.part_starts[tag]):
        errors[j] = 0
    for i in range(size):
        scores[i] = quick_exp(scores[i] - best)
        total += scores[i]
    for i in range(size):
        error = scores[i] / total - (first + i == answer)
        for j in range(labeller.member_starts[first + i], labeller.member_starts[first + i + 1]):
            errors[labeller.members[j] - labeller.part_starts[tag]] += error


cdef inline float quick_exp(float x) noexcept nogil:
    """Near enough e^x for x <= 0, by arithmetic that rounds alike on every machine."""
    cdef int i
    if x < -16:
        return 0
    x = 1 + x / 256
    for i in range(8):
        x *= x
    return x


cdef inline void descend(float* weight, float* square, float error, float rate) noexcept nogil:
    square[0] += error * error
    weight[0] -= rate * error / sqrtf(square[0])
