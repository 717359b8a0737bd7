"""Sent to Spark's executors, to record which of their processes do what."""

import os
from pathlib import Path

import hmmtag
from hmmtag.model import storage
from hmmtag.tagger import engine_of


def record(log, event):
    # A Python worker runs in a folder named after its executor, as a child of that one's daemon.
    with open(log, "a") as stream:
        print(event, Path.cwd().name, os.getppid(), os.getpid(), file=stream)


class Witness(hmmtag.Tagger):
    def __init__(self, model, log, sent=False):
        super().__init__(model)
        self.log = log
        if sent:
            record(log, "built")

    def predict(self, sentences):
        record(self.log, "tagged")
        sentences = list(sentences)
        for _ in sentences:
            record(self.log, "sentence")
        return super().predict(sentences)

    def __reduce__(self):
        return received, (storage.cached_bytes(engine_of(self).model), self.log)


def received(data, log):
    return Witness(storage.from_bytes(data, "the witness"), log, sent=True)
