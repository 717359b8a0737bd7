# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The lattice of one sentence, and the Viterbi search through it.

`cells` are the words' candidate tags, as a scorer handed them over. `states` has a node for each
cell after each tag before it, or for each cell alone in a bigram model. A `TransitionTable` holds
log P(tag | two tags): as a cube for a small tag set, and else by the histories that were seen.
"""

cimport cython
from libc.math cimport INFINITY, exp, log

from hmmtag.tokens.buffers cimport release, reserve
from hmmtag.model.scoring.scorer cimport IMPOSSIBLE, edge_score

import numpy as np

include "_paths.pxi"


@cython.final
cdef class TransitionTable:
    """The scores of `model.transitions.TransitionScores`, readable without the GIL."""

    def __init__(self, scores):
        cdef const double[:, :, ::1] cube = scores.cube
        self.size, self.trigram = len(scores.after_unseen), scores.trigram
        self.end_state = scores.end_state
        self.after_unseen, self.after_seen = scores.after_unseen, scores.after_seen
        self.histories, self.starts, self.tags = scores.histories, scores.starts, scores.tags
        self.scores, self.backoffs = scores.scores, scores.backoffs
        self.memory, self.cube = cube, NULL
        self.swing = INFINITY
        if cube is not None:
            self.cube = &cube[0, 0, 0]
            self.swing = sum([
                np.ptp(np.moveaxis(scores.cube, axis, 0)[: self.size - 1], axis=0).max()
                for axis in range(3)
            ])

    cdef double _sparse_score(self, int first, int second, int tag) noexcept nogil:
        cdef Py_ssize_t middle, history = self.histories[first, second] - 1
        if tag == self.size - 1 and not self.end_state:
            return 0
        if history < 0:
            return self.after_unseen[second, tag]
        cdef Py_ssize_t low = self.starts[history], high = self.starts[history + 1]
        while high - low > 1:
            middle = (low + high) // 2
            if self.tags[middle] <= tag:
                low = middle
            else:
                high = middle
        if self.tags[low] == tag:
            return self.scores[low]
        return max(self.backoffs[history] + self.after_seen[second, tag], <double> IMPOSSIBLE)


cdef inline double _score(
    TransitionTable transitions, int first, int second, int tag
) noexcept nogil:
    """log P(tag | first, second)."""
    if transitions.cube != NULL:
        return transitions.cube[(tag * transitions.size + second) * transitions.size + first]
    return transitions._sparse_score(first, second, tag)


cdef inline void _advance_evenly(
    Lattice lattice, const Node* states, Py_ssize_t first, Node* targets, Py_ssize_t column,
    Py_ssize_t runs, Py_ssize_t run_length,
) noexcept nogil:
    """The usual case of `_advance`, for speed: a trigram step, no beam, and a small tag set."""
    cdef Py_ssize_t size = lattice.transitions.size, run, cell, i, back, at = first
    cdef Py_ssize_t first_cell = lattice.cell_starts[column], end = lattice.cell_starts[column + 1]
    cdef const Cell* cells = lattice.cells
    cdef const double* after_run
    cdef const double* scores
    cdef Node* target
    cdef Cell before
    cdef double score, best
    for run in range(runs):
        before, target = cells[first_cell - runs + run], targets + run
        after_run = lattice.transitions.cube + before.tag * size
        for cell in range(first_cell, end):
            scores = after_run + cells[cell].tag * (size * size)
            best, back = states[at].score + scores[states[at].previous_tag], at
            for i in range(at + 1, at + run_length):
                score = states[i].score + scores[states[i].previous_tag]
                back, best = i if score > best else back, max(score, best)
            best += cells[cell].emission + edge_score(&before, cells + cell)
            target[0] = Node(best, back, cell, before.tag)
            target += runs
        at += run_length


cdef void _advance(
    Lattice lattice, Node* states, Py_ssize_t first, Py_ssize_t stop, Py_ssize_t column,
    Py_ssize_t runs,
) noexcept nogil:
    """Extend `states[first:stop]` by a column, and write the new states after them.

    `runs` is 0 where all the runs compete for the same states.
    """
    cdef const Cell* cells = lattice.cells
    cdef const Cell* before
    cdef Node* target
    cdef Py_ssize_t cell, i, back, run_stop, run = 0, at = first
    cdef double score, best
    while at < stop:
        before, run_stop, target = cells + states[at].cell, at + 1, states + stop + run
        while run_stop < stop and states[run_stop].cell == states[at].cell:
            run_stop += 1
        for cell in range(lattice.cell_starts[column], lattice.cell_starts[column + 1]):
            best, back = -INFINITY, at
            for i in range(at, run_stop):
                score = states[i].score + _score(
                    lattice.transitions, states[i].previous_tag, before.tag, cells[cell].tag
                )
                back, best = i if score > best else back, max(score, best)
            best += cells[cell].emission + edge_score(before, cells + cell)
            if runs or at == first or best > target.score:
                target[0] = Node(best, back, cell, before.tag)
            target += max(runs, 1)
        at, run = run_stop, run + (runs > 0)


@cython.final
cdef class Lattice:
    """Scratch space for one thread, reused from sentence to sentence."""

    def __cinit__(self, TransitionTable transitions not None):
        self.transitions = transitions

    def __dealloc__(self):
        release(self.buffers, LATTICE_BUFFERS)

    cdef void set_columns(self, Candidates candidates) noexcept nogil:
        self.length, self.cells = candidates.length, candidates.cells
        self.cell_starts = candidates.starts

    cdef int search(self, Py_ssize_t beam) except -1 nogil:
        """Viterbi's forward pass, keeping the best `beam` states of each column, or all for 0.

        A column's states are sorted by cell. Those of one cell form a run, and compete for the
        same states of the next column. In a bigram model, and at the end, all runs compete.
        """
        cdef Py_ssize_t* starts = <Py_ssize_t*> reserve(
            &self.buffers[STATE_STARTS], (self.length + 3) * sizeof(Py_ssize_t)
        )
        cdef Node* states = <Node*> reserve(&self.buffers[STATES], sizeof(Node))
        cdef Py_ssize_t column, width, created, i, first = 0, stop = 1, runs = 1, run_length = 1
        cdef bint apart
        states[0], starts[0], starts[1] = Node(0, -1, 0, self.cells[0].tag), 0, 1
        for column in range(1, self.length + 2):
            width = self.cell_starts[column + 1] - self.cell_starts[column]
            apart = self.transitions.trigram and column <= self.length
            created = width * runs if apart else width
            states = <Node*> reserve(&self.buffers[STATES], (stop + created) * sizeof(Node))
            if beam or not apart or self.transitions.cube == NULL:
                _advance(self, states, first, stop, column, runs if apart else 0)
            elif run_length == 1:  # a constant lets the compiler drop the inner loop
                _advance_evenly(self, states, first, states + stop, column, runs, 1)
            elif run_length == 2:
                _advance_evenly(self, states, first, states + stop, column, runs, 2)
            else:
                _advance_evenly(self, states, first, states + stop, column, runs, run_length)
            runs, run_length = width, runs
            if 0 < beam < created:
                created, runs = self._prune(states + stop, created, beam), 1
                for i in range(stop + 1, stop + created):
                    runs += states[i].cell != states[i - 1].cell
            first, stop = stop, stop + created
            starts[column + 1] = stop
        self.states, self.state_starts = states, starts
        return 0

    cdef Py_ssize_t _prune(self, Node* states, Py_ssize_t count, Py_ssize_t beam) except -1 nogil:
        """Move the best `beam` states to the front, in their order. Earlier ones win ties."""
        cdef double* ranking = <double*> reserve(&self.buffers[RANKING], beam * sizeof(double))
        cdef Py_ssize_t i, place, kept = 0, ties = 0
        for i in range(count):
            if i < beam or states[i].score > ranking[beam - 1]:
                place = min(i, beam - 1)
                while place and ranking[place - 1] < states[i].score:
                    ranking[place] = ranking[place - 1]
                    place -= 1
                ranking[place] = states[i].score
        cdef double least = ranking[beam - 1]
        for i in range(beam):
            ties += ranking[i] == least
        for i in range(count):
            if states[i].score > least or (states[i].score == least and ties):
                ties -= states[i].score == least
                states[kept] = states[i]
                kept += 1
        return kept

    cdef void trace_back(self, int32_t* tags) noexcept nogil:
        cdef Py_ssize_t i, state = self.state_starts[self.length + 1]
        for i in range(self.length - 1, -1, -1):
            tags[i], state = self.states[state].previous_tag, self.states[state].back

    cdef void column_maxima(self, int32_t* tags) noexcept nogil:
        cdef Py_ssize_t i, state, best
        for i in range(self.length):
            best = self.state_starts[i + 1]
            for state in range(best + 1, self.state_starts[i + 2]):
                if self.states[state].score > self.states[best].score:
                    best = state
            tags[i] = self.tag(best)

    cdef (Py_ssize_t, Py_ssize_t) predecessors(
        self, Py_ssize_t column, Py_ssize_t state
    ) noexcept nogil:
        """The range of states in the column before that lead to this one."""
        cdef Py_ssize_t first = self.state_starts[column - 1], stop = self.state_starts[column]
        if not self.transitions.trigram or column > self.length:
            return first, stop
        cdef Py_ssize_t low = self.states[state].back, high = low + 1
        while low > first and self.states[low - 1].cell == self.states[low].cell:
            low -= 1
        while high < stop and self.states[high].cell == self.states[low].cell:
            high += 1
        return low, high

    cdef double transition(self, Py_ssize_t before, Py_ssize_t after) noexcept nogil:
        return _score(
            self.transitions, self.states[before].previous_tag, self.tag(before), self.tag(after)
        )

    cdef int tag(self, Py_ssize_t state) noexcept nogil:
        return self.cells[self.states[state].cell].tag

    cdef double context(self, Py_ssize_t before, Py_ssize_t after) noexcept nogil:
        return edge_score(
            self.cells + self.states[before].cell, self.cells + self.states[after].cell
        )

    cdef double step(self, Py_ssize_t before, Py_ssize_t after) noexcept nogil:
        """All that a path gains by going from one state to the next."""
        return (
            self.transition(before, after) + self.context(before, after)
            + self.cells[self.states[after].cell].emission
        )
