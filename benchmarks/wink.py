"""Runs winkNLP, a tagger in JavaScript that starts from raw text and cannot be trained."""

import json
import shutil
import subprocess
from itertools import accumulate, pairwise
from pathlib import Path

from measuring import written

PACKAGES = ["wink-nlp@2.4.0", "wink-eng-lite-web-model@1.8.1"]
PARAGRAPHS_EACH = 50  # in one call


class Wink:
    def __init__(self, folder):
        self._folder = folder

    @classmethod
    def install(cls, folder):
        """Fetch it into a scratch folder. Where that cannot be done, say why and give None."""
        if not (shutil.which("node") and shutil.which("npm")):
            print("winkNLP is skipped, because it needs Node.js and npm.\n")
            return None
        command = ["npm", "install", "--prefix", folder, "--no-audit", "--ignore-scripts"]
        done = subprocess.run([*command, *PACKAGES], capture_output=True, text=True)
        if done.returncode:
            print(f"winkNLP is skipped, because npm could not install it:\n{done.stderr}")
            return None
        shutil.copy(Path(__file__).with_suffix(".js"), folder)
        return cls(folder)

    def _run(self, task, data):
        path = self._folder / "wink.json"
        path.write_text(json.dumps(data))
        return json.loads(subprocess.check_output(["node", self._folder / "wink.js", task, path]))

    def seconds(self, texts, warm_up=()):
        """For a call on each text, in a new process whose model is loaded."""
        return self._run("calls", {"warmUp": warm_up, "texts": texts})

    def command(self, prose, output):
        return ["node", self._folder / "wink.js", "file", prose, output, PARAGRAPHS_EACH]

    def tagged(self, texts):
        """The (word, tag) pairs of each text."""
        found = self._run("tags", texts)
        return [list(zip(text["words"], text["tags"], strict=True)) for text in found]


def by_place(pairs):
    """Each tag by where its word lies, in characters other than spaces."""
    ends = accumulate((len("".join(word.split())) for word, _ in pairs), initial=0)
    return dict(zip(pairwise(ends), (tag for _, tag in pairs), strict=True))


def aligned_accuracy(tag_texts, corpus):
    """Tag the text of each sentence. Gives two percentages of its gold words.

    The first is of those that were cut out as in the corpus, and the second of how many of these
    got the right tag. So a tagger pays nothing for having other conventions of splitting.
    """
    aligned = right = 0
    for sentence, pairs in zip(corpus, tag_texts(list(map(written, corpus))), strict=True):
        found = by_place(pairs)
        hits = [found[place] == tag for place, tag in by_place(sentence).items() if place in found]
        aligned, right = aligned + len(hits), right + sum(hits)
    return 100 * aligned / sum(map(len, corpus)), 100 * right / aligned


def in_calls(paragraphs):
    starts = range(0, len(paragraphs), PARAGRAPHS_EACH)
    return ["\n\n".join(paragraphs[at : at + PARAGRAPHS_EACH]) for at in starts]
