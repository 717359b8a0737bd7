# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Takes a `Tokens` through the stages, a stretch at a time, and adds what they find as columns."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint8_t, uint64_t

from hmmtag.decode.workspace cimport Chance, Setup, Workspace
from hmmtag.model.network.forward cimport GROUP_WORDS
from hmmtag.model.network.heads cimport Heads, Labelling
from hmmtag.tokens.columns cimport Tokens
from hmmtag.tokens.keys cimport KeyIndex, find, pair_key
from hmmtag.tokens.prefetching cimport prefetch_sentences
from hmmtag.tokens.stretch cimport STRETCH_WORDS, Stretch

from hmmtag.decode import Analysis
from hmmtag.tokens.words import word_keys

cdef enum:
    KEY_SHIFT = 46


@cython.final
cdef class Annotating:
    """Threads can share it. Between calls it keeps one empty workspace, which spares making one."""

    cdef readonly Setup setup
    cdef Workspace spare
    cdef object get_contractions, contractions
    cdef KeyIndex corrected
    cdef tuple labels
    cdef uint8_t may_be_contraction[1 << (61 - KEY_SHIFT)]  # a bit for each start of a key

    def __init__(self, Setup setup not None, get_contractions, corrections):
        """Either may be None. Running text has no use for the `Contractions`, so they wait."""
        self.setup, self.get_contractions = setup, get_contractions
        if corrections is not None and corrections.labels:
            is_label = corrections.tags < 0
            self.labels = corrections.labels
            self.corrected = KeyIndex(
                corrections.keys[is_label], corrections.tags[is_label] + len(self.labels)
            )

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
        list tags=None, bint are_heads_for_lemmas=False, bint is_expanded=False,
    ) except -1:
        """Add the column "tag", which is `tags` if those are given, and those of the other stages.

        `fixed` maps words to packed tag numbers. With `known`, which has the model's words, there
        are confidences too. `second_pass` is given each stretch and its columns, and adds to those.
        Heads that only serve the lemmas wait until the second pass asks about some words.
        """
        cdef Workspace work = Workspace(self.setup) if self.spare is None else self.spare
        cdef Labelling labelling = None if heads is None else Labelling(heads)
        cdef Labelling at_once
        cdef Py_ssize_t sentence = 0
        cdef dict found
        cdef bint may_expand = tags is None and not (tokens.has_spans or is_expanded)
        self.spare = None
        tokens.columns.clear()
        while True:
            sentence = work.read(tokens, sentence, fixed)
            with nogil:
                work.stretch.make_keys()
            if may_expand and (expanded := self._expanded(work, fixed)):
                parts, firsts, own = expanded
                self.annotate(
                    parts, own, known, heads, second_pass, None, are_heads_for_lemmas, True
                )
                found = _chosen(parts.columns, firsts)
            else:
                # The heads must see the same words either way, and stand-ins will be gone.
                waits = are_heads_for_lemmas and not (self.labels or _has_stand_ins(work.stretch))
                at_once = None if waits else labelling
                if tags is None:
                    found = _decoded(work, at_once, known)
                else:
                    found = _with_tags(work.stretch, at_once, tags)
                if at_once is not None:
                    at_once.add_columns(work.stretch, found)
                    if self.labels:
                        self._correct_labels(work.stretch, heads.columns, found)
                if second_pass is not None:
                    work.stretch.leave_stand_ins()
                    second_pass(work.stretch, found, labelling.labels_at if waits else None)
                for name in heads.columns if are_heads_for_lemmas and not waits else ():
                    del found[name]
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

    cdef int _correct_labels(self, Stretch stretch, tuple layers, dict found) except -1:
        cdef Py_ssize_t i, label
        cdef uint64_t key, layer_key
        stretch.leave_stand_ins()
        for layer, layer_key in zip(layers, word_keys(list(layers))[0]):
            for i in range(stretch.count):
                key = pair_key(stretch.words[i].lower_key, stretch.tag_keys[stretch.tags[i]])
                label = find(&self.corrected.table, pair_key(key, layer_key)).value
                if label >= 0:
                    found[layer][i] = self.labels[label]
        return 0

    cdef tuple _expanded(self, Workspace work, dict fixed):
        """None, or a stretch with its contractions in parts, where each word went, and `fixed`."""
        cdef Stretch stretch = work.stretch
        cdef Py_ssize_t i, first = stretch.first
        cdef uint64_t place
        cdef dict found = {}
        if self.get_contractions is None:
            return None
        if self.contractions is None:
            contractions = self.get_contractions()
            for place in contractions.keys >> KEY_SHIFT:
                self.may_be_contraction[place >> 3] |= 1 << (place & 7)
            self.contractions = contractions
        for i in range(stretch.count):
            place = stretch.words[i].lower_key >> KEY_SHIFT
            if self.may_be_contraction[place >> 3] >> (place & 7) & 1 and not work.allowed[i].count:
                if parts := self.contractions.parts_of(stretch.plain[i], stretch.words[i].is_first):
                    found[i] = parts
        if not found:
            return None
        cdef Tokens tokens = Tokens()
        cdef list firsts = []
        cdef Py_ssize_t index
        for index in range(stretch.sentence_count):
            for i in range(stretch.starts[index], stretch.starts[index + 1]):
                firsts.append(len(tokens.words))
                if i in found:
                    tokens.words.extend(found[i])
                else:
                    tokens.words.append(stretch.tokens.words[first + i])
            tokens.end_sentence()
        own = {
            firsts[i - first]: tags
            for i, tags in (fixed or {}).items()
            if 0 <= i - first < stretch.count
        }
        return tokens, firsts, own

    def best_paths(self, list words not None, dict fixed, Py_ssize_t most):
        """Like those of an `Analysis`. Paths that differ only within a contraction count as one."""
        cdef Workspace work = Workspace(self.setup)
        work.read(Tokens([words]), 0, fixed)
        work.stretch.make_keys()
        if not (expanded := self._expanded(work, fixed)):
            return Analysis(self.setup, words, fixed).best_paths(most)
        parts, firsts, own = expanded
        paths = {}
        for tags, probability in Analysis(self.setup, parts.words, own).best_paths(most):
            paths.setdefault(tuple([tags[at] for at in firsts]), probability)
        return [(list(tags), probability) for tags, probability in paths.items()]


cdef bint _has_stand_ins(Stretch stretch) except -1:
    for spelling in stretch.odd.values():
        if spelling[2] is not spelling[1]:
            return True
    return False


cdef dict _chosen(dict columns, list words):
    return {name: [cells[word] for word in words] for name, cells in columns.items()}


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
