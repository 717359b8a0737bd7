# Looks at all the paths of a searched lattice: their sum, and the best few.
#
# `posteriors` holds the probability of each cell. `routes` holds, for each state, the best paths
# that end in it, each as a score and a link to the route that it continues.

cdef enum:
    FORWARD, MASS, POSTERIORS, ROUTES, ROUTE_STARTS, CURSORS, BUFFER_COUNT


@cython.final
cdef class Paths:
    """A path's probability is in proportion to exp(sharpness × its score)."""

    def __cinit__(self, Lattice lattice not None, double sharpness):
        self.lattice, self.sharpness = lattice, sharpness

    def __dealloc__(self):
        release(self.buffers, BUFFER_COUNT)

    cdef int sum_over(self) except -1 nogil:
        """Forward-backward. The backward pass hands each state's posterior to its predecessors."""
        cdef Py_ssize_t end = self.lattice.length + 1
        cdef const Py_ssize_t* starts = self.lattice.state_starts
        cdef Py_ssize_t column, state, before, first, stop
        cdef Py_ssize_t cells = self.lattice.cell_starts[end + 1]
        cdef size_t size = starts[end + 1] * sizeof(double)
        cdef double* forward = <double*> reserve(&self.buffers[FORWARD], size)
        cdef double* mass = <double*> reserve(&self.buffers[MASS], size)
        cdef double score, best, total
        self.posteriors = <double*> reserve(&self.buffers[POSTERIORS], cells * sizeof(double))
        self.forward = forward
        forward[0] = mass[0] = 0
        for column in range(1, end + 1):
            for state in range(starts[column], starts[column + 1]):
                first, stop = self.lattice.predecessors(column, state)
                best, total = -INFINITY, 0
                for before in range(first, stop):
                    score = forward[before] + self.sharpness * self.lattice.step(before, state)
                    if score > best:
                        best, total = score, 1 + (total * exp(best - score) if total else 0)
                    else:
                        total += exp(score - best)
                forward[state], mass[state] = best if total == 1 else best + log(total), 0
        self.log_total, mass[starts[end]] = forward[starts[end]], 1
        for state in range(cells):
            self.posteriors[state] = 0
        for column in range(end, 0, -1):
            # Rounding must not build up over a long sentence.
            total = 0
            for state in range(starts[column], starts[column + 1]):
                total += mass[state]
            for state in range(starts[column], starts[column + 1]):
                mass[state] /= total
                self.posteriors[self.lattice.states[state].cell] += mass[state]
                first, stop = self.lattice.predecessors(column, state)
                if stop - first == 1:  # the usual case of what follows
                    mass[first] += mass[state]
                    continue
                for before in range(first, stop):
                    score = forward[before] + self.sharpness * self.lattice.step(before, state)
                    mass[before] += mass[state] * exp(score - forward[state])
        return 0

    cdef void likeliest_tags(self, int32_t* tags) noexcept nogil:
        cdef Py_ssize_t i, cell, best
        for i in range(self.lattice.length):
            best = self.lattice.cell_starts[i + 1]
            for cell in range(best + 1, self.lattice.cell_starts[i + 2]):
                if self.posteriors[cell] > self.posteriors[best]:
                    best = cell
            tags[i] = self.lattice.cells[best].tag

    cdef int rank(self, Py_ssize_t most) except -1 nogil:
        """Give each state its best `most` routes, by merging those of its predecessors."""
        cdef Py_ssize_t end = self.lattice.length + 1
        cdef const Py_ssize_t* starts = self.lattice.state_starts
        cdef Py_ssize_t* route_starts = <Py_ssize_t*> reserve(
            &self.buffers[ROUTE_STARTS], (starts[end + 1] + 1) * sizeof(Py_ssize_t)
        )
        cdef Route* routes = <Route*> reserve(&self.buffers[ROUTES], sizeof(Route))
        cdef Route* cursors  # for each predecessor: the step from it, and its next unused route
        cdef Py_ssize_t column, state, first, stop, count, at, i, best
        cdef double score, best_score
        routes[0], route_starts[0], route_starts[1] = Route(0, -1, 0), 0, 1
        for column in range(1, end + 1):
            for state in range(starts[column], starts[column + 1]):
                first, stop = self.lattice.predecessors(column, state)
                at, count = route_starts[state], min(most, route_starts[stop] - route_starts[first])
                routes = <Route*> reserve(&self.buffers[ROUTES], (at + count) * sizeof(Route))
                cursors = <Route*> reserve(&self.buffers[CURSORS], (stop - first) * sizeof(Route))
                for i in range(first, stop):
                    cursors[i - first] = Route(self.lattice.step(i, state), route_starts[i], i)
                route_starts[state + 1] = at + count
                for at in range(at, at + count):
                    best, best_score = 0, -INFINITY
                    for i in range(stop - first):
                        if cursors[i].back < route_starts[first + i + 1]:
                            score = routes[cursors[i].back].score + cursors[i].score
                            if score > best_score:
                                best, best_score = i, score
                    routes[at] = Route(best_score, cursors[best].back, state)
                    cursors[best].back += 1
        self.routes, self.route_starts = routes, route_starts
        return 0
