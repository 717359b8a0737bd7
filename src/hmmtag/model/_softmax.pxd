cdef inline void softmax(float* scores, int count) noexcept nogil:
    """Turn scores into probabilities, in place.

    (1 + x/1024)¹⁰²⁴ stands in for eˣ: it vectorises, and gives the same bits on every machine.
    """
    cdef float x, best = scores[0], total = 0
    cdef int t
    for t in range(count):
        best = max(best, scores[t])
    for t in range(count):
        scores[t] = max(scores[t] - best, <float> -40)
    for t in range(count):
        x = 1 + scores[t] * <float> (1.0 / 1024)
        x *= x; x *= x; x *= x; x *= x; x *= x
        x *= x; x *= x; x *= x; x *= x; x *= x
        scores[t] = x
    for t in range(count):
        total += scores[t]
    total = 1 / total
    for t in range(count):
        scores[t] *= total
