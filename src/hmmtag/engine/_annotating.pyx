# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Takes a `Tokens` through the stages, a stretch at a time, and adds what they find as columns."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint8_t, uint64_t

from hmmtag.decode.workspace cimport Chance, Setup, Workspace
from hmmtag.model.network.forward cimport GROUP_WORDS
from hmmtag.model.network.heads cimport Heads, Labelling
from hmmtag.tokens.columns cimport Tokens
from hmmtag.tokens.keys cimport KeyIndex, find, home, pair_key
from hmmtag.tokens.prefetching cimport prefetch, prefetch_sentences
from hmmtag.tokens.recent_strings cimport list_with_room, move_items
from hmmtag.tokens.stretch cimport STRETCH_WORDS, Stretch
from hmmtag.tokens.words cimport key_of

from hmmtag.decode import Analysis
from hmmtag.tokens.words import word_keys

cdef enum:
    KEY_SHIFT = 46


@cython.final
cdef class Stages:
    """What gives some layers, once the tags are found. Either stage may be None.

    `second_pass` is given each stretch and its columns, and adds to those. Heads that give none of
    the layers only serve the lemmas, so they wait until the second pass asks about some words.
    """

    cdef Heads heads
    cdef object second_pass
    cdef bint heads_wait
    cdef tuple layers, unwanted

    def __init__(self, tuple layers not None, Heads heads, second_pass):
        self.layers, self.heads, self.second_pass = layers, heads, second_pass
        given = () if heads is None else heads.columns
        self.heads_wait = set(layers).isdisjoint(given)
        self.unwanted = tuple([name for name in given if name not in layers])
        if second_pass is not None and "lemma" not in layers:
            self.unwanted += ("lemma", "guessed")


cdef Stages TAGS_ALONE = Stages((), None, None)


@cython.final
cdef class Annotating:
    """Threads can share it. Between calls it keeps one empty workspace, which spares making one."""

    cdef readonly Setup setup
    cdef Workspace spare
    cdef object get_contractions, contractions
    cdef KeyIndex corrected, known
    cdef list words
    cdef tuple labels
    cdef uint8_t may_be_contraction[1 << (61 - KEY_SHIFT)]  # a bit for each start of a key

    def __init__(self, Setup setup not None, list words not None, get_contractions, corrections):
        """`words` are the model's. The rest may be None.

        Running text has no use for the `Contractions`, so they wait.
        """
        self.setup, self.words, self.get_contractions = setup, words, get_contractions
        if corrections is not None and corrections.labels:
            is_label = corrections.tags < 0
            self.labels = corrections.labels
            self.corrected = KeyIndex(
                corrections.keys[is_label], corrections.tags[is_label] + len(self.labels)
            )

    def predict(self, sentences):
        """The tags of lists of words, which need not all be in memory."""
        cdef Tokens tokens = Tokens.__new__(Tokens), earlier = None
        cdef Py_ssize_t number
        for number, sentence in enumerate(sentences):
            prefetch_sentences(sentences, number)
            tokens.add_sentence(sentence)
            if len(tokens.words) >= STRETCH_WORDS:
                earlier = self._add_tags(tokens, Tokens() if earlier is None else earlier)
        if earlier is not None:  # The lists come last, or the collector would look at each twice.
            return self._add_tags(tokens, earlier).by_sentence()
        self._annotate(tokens, TAGS_ALONE, None, False, None, True)
        return tokens.by_sentence(tokens.columns["tag"])

    cdef Tokens _add_tags(self, Tokens tokens, Tokens tags):
        """Add the sentences' tags to others, as if they were words, and let the sentences go."""
        cdef Py_ssize_t index, first = len(tags.words)
        self._annotate(tokens, TAGS_ALONE, None, False, None, True)
        tags.words.extend(tokens.columns["tag"])
        for index in range(tokens.sentence_count):
            tags.end_sentence(first + tokens.bounds[index + 1])
        tokens.clear()
        return tags

    def annotate(
        self, Tokens tokens not None, Stages stages not None, dict fixed, bint is_weighed, list tags
    ):
        """Add the column "tag", which is `tags` if those are given, and those of the stages.

        `fixed` maps words to packed tag numbers. `is_weighed` adds the confidences.
        """
        if is_weighed and self.known is None:
            self.known = KeyIndex(word_keys(self.words)[0])
        may_expand = tags is None and not tokens.has_spans
        self._annotate(tokens, stages, fixed, is_weighed, tags, may_expand)
        for name in stages.layers:  # The layer that the tags belong in is the tags.
            tokens.columns.setdefault(name, tokens.columns["tag"])

    cdef int _annotate(
        self, Tokens tokens, Stages stages, dict fixed, bint is_weighed, list tags, bint may_expand
    ) except -1:
        cdef Workspace work = Workspace(self.setup) if self.spare is None else self.spare
        cdef Labelling labelling = None if stages.heads is None else Labelling(stages.heads)
        cdef Py_ssize_t sentence = 0
        cdef dict found, columns = None
        self.spare = None
        while True:
            sentence = work.read(tokens, sentence, fixed)
            with nogil:
                work.stretch.make_keys()
            if may_expand and (expanded := self._expanded(work, fixed)):
                parts, firsts, own = expanded
                self._annotate(parts, stages, own, is_weighed, None, False)
                found = _chosen(parts.columns, firsts)
            else:
                found = self._columns_of(work, stages, labelling, is_weighed, tags)
            if work.stretch.count == len(tokens.words):
                columns = found
                break
            if columns is None:
                columns = {name: list_with_room(len(tokens.words)) for name in found}
            for name, cells in columns.items():
                move_items(found[name], cells)
            if sentence == tokens.sentence_count:
                break
            PyErr_CheckSignals()
        tokens.columns = columns
        work.stretch.clear()
        if work.is_small():
            self.spare = work
        return 0

    cdef dict _columns_of(
        self, Workspace work, Stages stages, Labelling labelling, bint is_weighed, list tags
    ):
        cdef Stretch stretch = work.stretch
        # The heads must see the same words either way, and stand-ins will be gone.
        cdef bint waits = (
            labelling is not None and stages.heads_wait
            and not (self.labels or _has_stand_ins(stretch))
        )
        cdef Labelling at_once = None if waits else labelling
        cdef dict found
        if tags is None:
            found = _decoded(work, at_once, self.known if is_weighed else None)
        else:
            found = _with_tags(stretch, at_once, tags)
        if at_once is not None:
            at_once.add_columns(stretch, found)
            if self.labels:
                self._correct_labels(stretch, stages.heads.columns, found)
        if stages.second_pass is not None:
            stretch.leave_stand_ins()
            stages.second_pass(stretch, found, labelling.labels_at if waits else None)
        for name in stages.unwanted:
            found.pop(name, None)
        return found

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
        cdef dict found = None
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
                    found = found or {}
                    found[i] = parts
        if found is None:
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


cdef dict _decoded(Workspace work, Labelling labelling, KeyIndex known):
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


cdef int _add_confidences(Workspace work, KeyIndex known, dict found) except -1:
    cdef Stretch stretch = work.stretch
    cdef Py_ssize_t i, at, count = stretch.count
    cdef list probabilities = [1.0] * count, alternatives = [()] * count, unknown = [False] * count
    cdef const Chance* own
    for i in range(count):
        prefetch(home(&known.table, stretch.words[min(i + 16, count - 1)].key))
        if find(&known.table, stretch.words[i].key).value < 0:
            unknown[i] = True
        own = work.chances + work.chance_starts[i]
        if own.probability != 1:
            probabilities[i] = own.probability
        if work.chance_starts[i + 1] > work.chance_starts[i] + 1:
            alternatives[i] = tuple([
                (work.setup.tags[own[at].tag], own[at].probability)
                for at in range(1, work.chance_starts[i + 1] - work.chance_starts[i])
            ])
    for i, spelling in stretch.odd.items():
        unknown[i] = find(&known.table, key_of(spelling[0])).value < 0
    found["probability"], found["alternatives"] = probabilities, alternatives
    found["unknown"] = unknown
    return 0
