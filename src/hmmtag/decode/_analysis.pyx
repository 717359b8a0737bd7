# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Shows Python what the lattice of one sentence holds: its states, sums and best paths."""

cimport cython
from libc.math cimport INFINITY, exp

from hmmtag.decode._lattice cimport Lattice, Paths
from hmmtag.decode.workspace cimport Setup, Workspace
from hmmtag.model.scoring.scorer cimport IMPOSSIBLE
from hmmtag.tokens.columns cimport Tokens


cdef inline double _shown(double score) noexcept:
    return -INFINITY if score < IMPOSSIBLE / 2 else score


@cython.final
cdef class Analysis:
    """One decoded sentence, with its lattice. It belongs to one thread."""

    cdef Workspace work
    cdef Lattice lattice
    cdef Paths paths
    cdef tuple names
    cdef readonly list tags

    def __cinit__(self, Setup setup not None, words, dict fixed):
        """`fixed` maps positions to packed tag numbers."""
        cdef Workspace work = Workspace(setup)
        work.read(Tokens([words]), 0, fixed)
        self.work, self.lattice, self.paths = work, work.lattice, work.paths
        self.names = (*work.setup.tags, None)
        with nogil:
            work.stretch.make_keys()
            work.analyse(0, 1, 0)
        self.tags = work.tag_names()

    def posteriors(self):
        """For each word, the probability of each candidate tag."""
        cdef const Py_ssize_t* starts = self.lattice.cell_starts
        cdef Py_ssize_t column, cell
        with nogil:
            self.paths.sum_over()
        return [
            {
                self.names[self.lattice.cells[cell].tag]: min(self.paths.posteriors[cell], 1.0)
                for cell in range(starts[column], starts[column + 1])
            }
            for column in range(1, self.lattice.length + 1)
        ]

    def log_likelihood(self):
        """The logarithm of the sum over all paths."""
        with nogil:
            self.paths.sum_over()
        return _shown(self.paths.log_total)

    def forward_columns(self):
        """For each state of `columns`, its forward logarithm and the steps that lead to it.

        A step is the place of a state in the column before, and the transition from there.
        """
        cdef const Py_ssize_t* starts = self.lattice.state_starts
        cdef Py_ssize_t column, state, before, first, stop
        cdef list columns = []
        with nogil:
            self.paths.sum_over()
        for column in range(1, self.lattice.length + 2):
            sums = []
            for state in range(starts[column], starts[column + 1]):
                first, stop = self.lattice.predecessors(column, state)
                steps = [
                    (before - starts[column - 1], _shown(self.lattice.transition(before, state)))
                    for before in range(first, stop)
                ]
                sums.append((_shown(self.paths.forward[state]), steps))
            columns.append(sums)
        return columns

    def best_paths(self, Py_ssize_t most):
        """(tags, probability) of the best paths, less those that have more impossible steps."""
        cdef Py_ssize_t i, route, at, last = self.lattice.state_starts[self.lattice.length + 1]
        cdef double score
        cdef list paths = []
        with nogil:
            self.paths.sum_over()
            self.paths.rank(most)
        for route in range(self.paths.route_starts[last], self.paths.route_starts[last + 1]):
            score, at = self.paths.routes[route].score, route
            if _shown(score - self.lattice.states[last].score) == -INFINITY:
                break
            for i in range(self.lattice.length - 1, -1, -1):
                at = self.paths.routes[at].back
                self.work.stretch.tags[i] = self.lattice.tag(self.paths.routes[at].state)
            paths.append((
                self.work.tag_names(),
                min(exp(self.paths.sharpness * score - self.paths.log_total), 1.0),
            ))
        return paths

    def columns(self):
        """The states of each word and of the end, as the fields of `decode.State`."""
        cdef const Py_ssize_t* starts = self.lattice.state_starts
        cdef Py_ssize_t column, state
        return [
            [
                self._fields(state, starts[column - 1])
                for state in range(starts[column], starts[column + 1])
            ]
            for column in range(1, self.lattice.length + 2)
        ]

    cdef tuple _fields(self, Py_ssize_t state, Py_ssize_t previous_start):
        cdef Py_ssize_t back = self.lattice.states[state].back
        cdef double unit = self.work.setup.scorer.unit
        return (
            self.names[self.lattice.tag(state)],
            self.names[self.lattice.tag(back)],
            back - previous_start,
            unit * _shown(self.lattice.states[state].score),
            unit * self.lattice.states[state].score,
            unit * _shown(self.lattice.transition(back, state)),
            unit * _shown(self.lattice.cells[self.lattice.states[state].cell].emission),
            unit * self.lattice.context(back, state),
        )
