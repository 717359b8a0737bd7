# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Takes a `Tokens` through the stages, a stretch at a time, and adds what they find as columns."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals

from hmmtag.decode.workspace cimport Chance, Setup, Workspace
from hmmtag.model.network.forward cimport GROUP_WORDS
from hmmtag.model.network.heads cimport Heads, Labelling
from hmmtag.tokens.columns cimport Tokens
from hmmtag.tokens.keys cimport KeyIndex, find
from hmmtag.tokens.prefetching cimport prefetch_sentences
from hmmtag.tokens.stretch cimport STRETCH_WORDS, Stretch

from hmmtag.decode import Analysis


@cython.final
cdef class Annotating:
    """Threads can share it. Between calls it keeps one empty workspace, which spares making one."""

    cdef readonly Setup setup
    cdef Workspace spare
    cdef object get_contractions, contractions
    cdef KeyIndex contraction_keys

    def __init__(self, Setup setup not None, get_contractions):
        """That is None or gives the model's `Contractions`, which running text has no use for."""
        self.setup, self.get_contractions = setup, get_contractions

    def predict(self, sentences):
        """The tags of lists of words, which need not all be in memory."""
        cdef Tokens tokens = Tokens.__new__(Tokens)
        cdef list found = []
        cdef Py_ssize_t number
        for number, sentence in enumerate(sentences):
            prefetch_sentences(sentences, number)
            tokens.add_sentence(sentence)
            if len(tokens.words) >= STRETCH_WORDS:
                self.annotate(tokens)
                found += tokens.by_sentence(tokens.columns["tag"])
                tokens.clear()
        self.annotate(tokens)
        found += tokens.by_sentence(tokens.columns["tag"])
        return found

    cpdef int annotate(
        self, Tokens tokens, dict fixed=None, dict known=None, Heads heads=None, second_pass=None,
        list tags=None, bint is_expanded=False,
    ) except -1:
        """Add the column "tag", which is `tags` if those are given, and those of the other stages.

        `fixed` maps words to packed tag numbers. With `known`, which has the model's words, there
        are confidences too. `second_pass` is given each stretch and its columns, and adds to those.
        """
        cdef Workspace work = Workspace(self.setup) if self.spare is None else self.spare
        cdef Labelling labelling = None if heads is None else Labelling(heads)
        cdef Py_ssize_t sentence = 0
        cdef dict found
        cdef bint may_expand = tags is None and not (tokens.has_spans or is_expanded)
        self.spare = None
        tokens.columns.clear()
        while True:
            sentence = work.read(tokens, sentence, fixed)
            with nogil:
                work.stretch.make_keys()
            if may_expand and self._has_contraction(work):
                found = self._by_parts(work, fixed, known, heads, second_pass)
            else:
                if tags is None:
                    found = _decoded(work, labelling, known)
                else:
                    found = _with_tags(work.stretch, labelling, tags)
                if labelling is not None:
                    labelling.add_columns(work.stretch, found)
                if second_pass is not None:
                    work.stretch.leave_stand_ins()
                    second_pass(work.stretch, found)
            if not tokens.columns:
                tokens.columns = found
            else:
                for name, cells in found.items():
                    (<list> tokens.columns[name]).extend(cells)
            if sentence == tokens.sentence_count:
                break
            PyErr_CheckSignals()
        work.stretch.clear()
        if work.is_small():
            self.spare = work
        return 0

    cdef bint _has_contraction(self, Workspace work) except -1:
        cdef Py_ssize_t i
        if self.get_contractions is None:
            return False
        if self.contraction_keys is None:
            self.contractions = self.get_contractions()
            self.contraction_keys = self.contractions.keys
        for i in range(work.stretch.count):
            if find(&self.contraction_keys.table, work.stretch.words[i].lower_key).value >= 0:
                return True
        return False

    cdef tuple _expanded(self, Workspace work, dict fixed):
        """A stretch with its contractions in parts, where each word went, and `fixed` to fit."""
        cdef Stretch stretch = work.stretch
        cdef Py_ssize_t i, first = stretch.first
        words = stretch.tokens.words[first : first + stretch.count]
        parts, firsts = self.contractions.expand(
            [words[stretch.starts[i] : stretch.starts[i + 1]] for i in range(stretch.sentence_count)],
            {i for i in range(stretch.count) if work.allowed[i].count},
        )
        own = {firsts[i]: fixed[first + i] for i in range(len(firsts)) if fixed and first + i in fixed}
        return parts, firsts, own

    cdef dict _by_parts(self, Workspace work, dict fixed, dict known, Heads heads, second_pass):
        parts, firsts, own = self._expanded(work, fixed)
        self.annotate(parts, own, known, heads, second_pass, None, True)
        return {name: [cells[at] for at in firsts] for name, cells in parts.columns.items()}

    def best_paths(self, list words not None, dict fixed, Py_ssize_t most):
        """Like those of an `Analysis`. Paths that differ only within a contraction count as one."""
        cdef Workspace work = Workspace(self.setup)
        work.read(Tokens([words]), 0, fixed)
        work.stretch.make_keys()
        if not self._has_contraction(work):
            return Analysis(self.setup, words, fixed).best_paths(most)
        parts, firsts, own = self._expanded(work, fixed)
        paths = {}
        for tags, probability in Analysis(self.setup, parts.words, own).best_paths(most):
            paths.setdefault(tuple([tags[at] for at in firsts]), probability)
        return [(list(tags), probability) for tags, probability in paths.items()]


cdef dict _decoded(Workspace work, Labelling labelling, dict known):
    cdef Stretch stretch = work.stretch
    cdef Py_ssize_t first = 0, end = 0
    cdef bint has_heads = labelling is not None, is_weighed = known is not None
    with nogil:
        while first < stretch.sentence_count:
            # The heads read what the network has just made, which it keeps for one group of words.
            while end < stretch.sentence_count and not (
                has_heads and stretch.starts[end] - stretch.starts[first] >= GROUP_WORDS
            ):
                end += 1
            if is_weighed:
                work.weigh(first, end)
            else:
                work.tag(first, end)
            if has_heads:
                labelling.label(stretch, first, end, work.candidates)
            first = end
    cdef dict found = {"tag": work.tag_names()}
    if is_weighed:
        _add_confidences(work, known, found)
    return found


cdef dict _with_tags(Stretch stretch, Labelling labelling, list tags):
    stretch.take_tags(tags)
    if labelling is not None:
        labelling.label(stretch, 0, stretch.sentence_count, None)
    return {"tag": tags[stretch.first : stretch.first + stretch.count]}


cdef int _add_confidences(Workspace work, dict known, dict found) except -1:
    cdef Py_ssize_t i, at, count = work.stretch.count
    cdef list probabilities = [1.0] * count, alternatives = [()] * count
    cdef const Chance* own
    for i in range(count):
        own = work.chances + work.chance_starts[i]
        if own.probability != 1:
            probabilities[i] = own.probability
        if work.chance_starts[i + 1] > work.chance_starts[i] + 1:
            alternatives[i] = tuple([
                (work.setup.tags[own[at].tag], own[at].probability)
                for at in range(1, work.chance_starts[i + 1] - work.chance_starts[i])
            ])
    found["probability"], found["alternatives"] = probabilities, alternatives
    found["unknown"] = [word not in known for word in work.stretch.plain]
    for i, spelling in work.stretch.odd.items():
        found["unknown"][i] = spelling[0] not in known
    return 0
