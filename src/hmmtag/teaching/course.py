"""From a teacher and a text to a network and its blend. Each stage keeps its result on disk."""

import functools
import itertools
import json
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import torch

from hmmtag.errors import number_of, warn
from hmmtag.model.arrays import Floats
from hmmtag.model.network.combinations import with_listed
from hmmtag.model.network.forward import Forward
from hmmtag.model.network.inputs import DictionaryKeys, HashedWords
from hmmtag.model.network.weights import FEATURE_PREFIX, LOGIT_STEPS, Network, Taught
from hmmtag.tagger import Tagger, engine_of
from hmmtag.teaching._blending import blended, hits
from hmmtag.teaching._examples import Examples, cut
from hmmtag.teaching._fitting import Schedule, fit
from hmmtag.teaching._labelling import Marker
from hmmtag.teaching._rounding import rounded
from hmmtag.teaching._rounds import Labelled, label_text
from hmmtag.teaching._student import Student
from hmmtag.teaching._text import split_text
from hmmtag.teaching._word_list import WordList, list_words
from hmmtag.teaching.display import Progress
from hmmtag.teaching.gold import Gold
from hmmtag.teaching.sources import chunks_of
from hmmtag.teaching.teacher import Teacher
from hmmtag.teaching.work import Work, digest

_DRAFT_EPOCHS, USUAL_EPOCHS = 2, 5
_MOST_LISTED_WORDS = 88_000
_WORDS_AT_ONCE = 50_000
_UNTAGGED_SAMPLE = 10_000  # sentences, on which a glance is compared with the whole network


class Course:
    """What one network is to learn from.

    `counted` has not seen the `held_out` sentences, and its tags are those of `gold` in `column`.
    `sentences` are labelled like the text of the files, and are split already.
    """

    def __init__(
        self,
        gold: Gold,
        held_out: Gold,
        column: str,
        counted: Tagger,
        files: Sequence[Path],
        work: Work,
        progress: Progress,
        sentences: Sequence[list[str]] = (),
        most_listed_words: int = _MOST_LISTED_WORDS,
    ) -> None:
        self._gold, self._held_out, self._column = gold, held_out, column
        self._counted, self._most_listed = engine_of(counted).model, most_listed_words
        self._work, self._progress = work, progress
        self._text = split_text(sentences, self._read(files), counted)
        dictionary = self._counted.dictionary
        self._dictionary = None if dictionary is None else DictionaryKeys(dictionary)
        tables = () if dictionary is None else dictionary.members().values()
        inputs = json.dumps([self._text.digest, gold, most_listed_words]).encode()
        self._digest = digest(inputs, *(table.tobytes() for table in tables))

    def _read(self, files: Sequence[Path]) -> Iterator[Iterator[str]]:
        for done, file in enumerate(files):
            self._progress("Reading the text", done, len(files))
            yield chunks_of(file)

    def label(self, teacher: Teacher, treebank: str, words: int) -> None:
        """Have about this many words labelled, by the conventions of one of its treebanks."""
        own = self._gold.label_sets() | {self._column: set(self._counted.counts.tags)}
        # The teacher may know a value from other treebanks, as for commands, that this one lacks.
        self._label_sets = {
            name: [x for x in labels if x in own[name] or name.startswith(FEATURE_PREFIX)]
            for name, labels in teacher.label_sets.items()
            if name in own
        }
        self._marker = Marker(teacher, treebank, self._label_sets)
        head = digest(self._marker.head[0].cpu().numpy().tobytes())
        self._work.claim({"fine-tuned teacher": head})
        self._labelled = label_text(
            self._marker, self._text, words, self._doubts, self._work, self._progress
        )

    @property
    def labelled_words(self) -> int:
        return len(self._labelled.labels.numbers)

    def taught(self, epochs: int = USUAL_EPOCHS, is_quick: bool = False) -> Taught:
        """Fit the network to what `label` has labelled, and weigh the counts beside it."""
        network = self._network(self._labelled, Schedule("Fitting the network", "network", epochs))
        if self._counted.dictionary is not None:
            network = with_listed(network, self._column, self._counted.dictionary)
        self._progress("Weighing the counts", 0, 1)
        words, tags = self._held_out.words, self._held_out.columns[self._column]
        untagged = self._text.sample(_UNTAGGED_SAMPLE)
        return blended(self._counted, network, self._column, words, tags, untagged, is_quick)

    def report(self, taught: Taught, quiet: bool) -> None:
        words, gold = self._held_out.words, self._held_out.columns[self._column]
        taggers = Tagger(self._counted), Tagger(self._counted.with_network(taught))
        counts, result = (hits(tagger.predict(words), gold) for tagger in taggers)
        teacher = hits(self._teachers_tags(words), gold)
        if not quiet:
            print(
                f"Accuracy on {number_of(len(result), 'held-out word')}: "
                f"the counts {counts.mean():.2%}, the teacher {teacher.mean():.2%}, "
                f"the result {result.mean():.2%}. "
                f"The counts weigh {taught.blend.counts_weight:g} beside the network's 1.",
                file=sys.stderr,
            )
        if result.sum() <= counts.sum():
            remedy = "Give more text" if teacher.sum() > counts.sum() else "Try another --teacher"
            warn(
                f"teaching did not help: the result is right on {result.mean():.2%} of the "
                f"held-out words, and the counts alone on {counts.mean():.2%}. "
                f"{remedy}, or use hmmtag train."
            )

    def _teachers_tags(self, sentences: list[list[str]]) -> list[list[str]]:
        columns = self._marker.probabilities(sentences).split(self._marker.sizes, dim=1)
        numbers = columns[list(self._label_sets).index(self._column)].argmax(1)
        tags = map(self._label_sets[self._column].__getitem__, numbers.tolist())
        return [list(itertools.islice(tags, len(words))) for words in sentences]

    @functools.cached_property
    def _words(self) -> WordList:
        name = f"words-{self._digest}.npz"
        if not self._work.has(name):
            sources = self._text, self._gold, self._marker.encoder, self._dictionary
            self._work.save_arrays(name, list_words(*sources, self._most_listed)._asdict())
        return WordList(**self._work.load_arrays(name))

    def _network(self, labelled: Labelled, schedule: Schedule) -> Network:
        labels, dictionary = self._label_sets, self._dictionary
        name = f"{schedule.name}-{self._digest}-{len(labelled.labels.numbers)}-{schedule.epochs}"
        examples = Examples(self._gold, labels, self._text, labelled, self._words, dictionary)
        torch.manual_seed(0)
        student = Student(self._words, sum(self._marker.sizes), examples.counts)
        fit(student, examples, labels, schedule._replace(name=name), self._work, self._progress)
        return rounded(student, labels, examples.combinations, dictionary is not None)

    def _doubts(self, labelled: Labelled) -> Floats:
        """For each token, how likely a draft network is to get its tags wrong."""
        schedule = Schedule("Fitting a draft network", "draft", _DRAFT_EPOCHS)
        network, text = self._network(labelled, schedule), self._text
        sizes = [len(x) for name, x in network.labels.items() if FEATURE_PREFIX not in name]
        forward = Forward(network, len(network.word_keys), dictionary=self._counted.dictionary)
        batches = cut(np.arange(len(text.lengths)), text.lengths, _WORDS_AT_ONCE)
        found = []
        for done, numbers in enumerate(batches):
            self._progress("Choosing sentences", done, len(batches))
            words = HashedWords(text.sentences(numbers))
            logits = torch.from_numpy(forward.logits(words, network, np.arange(sum(sizes)))[1])
            sure = [(part / LOGIT_STEPS).softmax(1).amax(1) for part in logits.split(sizes, dim=1)]
            found.append(1 - torch.stack(sure).mean(0).numpy())
        self._progress("Choosing sentences", len(batches), len(batches))
        return np.concatenate(found)
