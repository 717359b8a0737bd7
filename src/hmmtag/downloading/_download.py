"""`hmmtag.download`: from a treebank on the network to a model in the user's data folder."""

import contextlib
import glob
import itertools
import os
import shutil
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from typing import BinaryIO, TypeAlias

from hmmtag.analysis.evaluation import evaluate
from hmmtag.catalogue.listing import alias_of
from hmmtag.catalogue.names import (
    BUNDLED,
    bundled_path,
    download_folder,
    downloaded_path,
    is_replaced,
)
from hmmtag.catalogue.records import Record, read_record, record_path, write_record
from hmmtag.catalogue.treebanks import Treebank, TreebankFile, find_treebank
from hmmtag.dictionary import Dictionary
from hmmtag.downloading.fetching import FetchError, fetch
from hmmtag.errors import HmmtagError, HmmtagWarning, warn
from hmmtag.formats import read_corpus
from hmmtag.model import storage
from hmmtag.tagger import Tagger, engine_of
from hmmtag.tokens.corpus import TaggedSentences
from hmmtag.tokens.layers import ALL, in_words, layer_names
from hmmtag.training import load, train

_Say: TypeAlias = Callable[[str], object]
_HELD = PermissionError if sys.platform == "win32" else BlockingIOError  # of a lock
_TRIAL_SENTENCES = 20_000


def download(name: str, *, quiet: bool = False) -> Tagger:
    """Fetch a Universal Dependencies treebank, train a model on it, and keep that for `load`.

    `name` is a language's code ("cy") or English name ("Welsh"), or a treebank ("cy_ccg"). A model
    that was downloaded before is loaded without going online. `quiet` leaves out the progress and
    the report on standard error, but not a warning about the licence.
    """
    if not isinstance(name, str):
        raise TypeError(f'download() takes one name, not {name!r:.40}. Call download("cy").')
    return load(install(find_treebank(name), quiet))


def install(treebank: Treebank, quiet: bool = False) -> str:
    """Make the model unless it is there and sound, and give its path."""

    def say(message: str) -> None:
        if not quiet and sys.stderr is not None:
            print(message, file=sys.stderr, flush=True)

    path = downloaded_path(treebank.id)
    say(
        f"{treebank.id}: {treebank.language}, {treebank.words:,} words, under the licence "
        f"{treebank.licence}. Its authors are credited at {treebank.url}."
    )
    if not treebank.allows_commercial_use:
        more = "" if treebank.allows_sharing_derived_works else ", and passing the model on"
        warn(f"the licence of {treebank.id}, {treebank.licence}, forbids commercial use{more}.")
    record, verb = read_record(path), "Already downloaded to"
    try:
        if record is None:
            os.makedirs(download_folder(), exist_ok=True)
            with _turn(treebank, say):
                if (record := read_record(path)) is None:
                    record, verb = _build(treebank, path, say, quiet), "Saved"
    except (OSError, HmmtagError) as error:
        # The error from saving tells users to name another file, which they cannot do here.
        cause = error if isinstance(error, OSError) else error.__cause__
        if not isinstance(cause, OSError) or isinstance(error, FetchError):
            raise
        raise HmmtagError(
            f"{download_folder()}: cannot write ({cause.strerror or cause}). "
            "Make room there, or set HMMTAG_HOME to another folder."
        ) from error
    say(f"{verb} {path}. {_scores(record)}")
    say(_usage(treebank))
    return path


@contextlib.contextmanager
def _turn(treebank: Treebank, say: _Say) -> Iterator[None]:
    """Wait for any other run on this treebank, and remove what a killed one left.

    Where files cannot be locked, both runs do the work. Each has its own folder, so that is safe.
    """
    with open(os.path.join(download_folder(), f".{treebank.id}.lock"), "ab") as lock:
        with contextlib.suppress(OSError):
            if not _take(lock):
                say(f"Another run is downloading {treebank.id}. Waiting for it.")
                while not _take(lock):
                    time.sleep(0.1)
            drafts = os.path.join(glob.escape(download_folder()), f".{treebank.id}-*")
            for folder in glob.glob(drafts):
                shutil.rmtree(folder)
        yield


def _take(lock: BinaryIO) -> bool:
    """Lock a file until it is closed, unless another run has it."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except _HELD:
        return False
    return True


def _build(treebank: Treebank, path: str, say: _Say, quiet: bool) -> Record:
    # The system's temporary folder may be small, and a rename must stay on one disk.
    with tempfile.TemporaryDirectory(prefix=f".{treebank.id}-", dir=download_folder()) as folder:
        files = (*treebank.train, *treebank.test)
        for number, file in enumerate(files, 1):
            say(f"Fetching {file.name} ({number} of {len(files)}).")
            _fetch_with_bar(file, os.path.join(folder, file.name), say, quiet)

        def sentences(part: tuple[TreebankFile, ...]) -> TaggedSentences:
            for file in part:  # one at a time, as the largest treebanks would fill the memory
                yield from read_corpus(os.path.join(folder, file.name), format="conllu")

        say("Training.")
        with warnings.catch_warnings():
            # They would ask for changes to files that are about to be deleted.
            warnings.simplefilter("ignore", HmmtagWarning)
            dictionary = _helpful_dictionary(treebank, sentences(treebank.train))
            if dictionary is not None:
                say(
                    f"Using the dictionary of the model {treebank.code}, which has its own licence."
                )
            tagger = train(
                sentences(treebank.train),
                column="upos",
                layers=treebank.layers,
                dictionary=dictionary,
            )
            record = measured(tagger, sentences(treebank.test), treebank.test[0].name)
        draft = os.path.join(folder, os.path.basename(path))
        tagger.save(draft)
        write_record(record, draft)
        # The model comes last, so that it is never there without its record.
        os.replace(record_path(draft), record_path(path))
        os.replace(draft, path)
    return record


def _helpful_dictionary(treebank: Treebank, corpus: TaggedSentences) -> Dictionary | None:
    """The bundled model's, if it does better on held-out sentences. Conventions may differ."""
    bundled = storage.load(bundled_path(treebank.code)) if treebank.code in BUNDLED else None
    if bundled is None or bundled.dictionary is None:
        return None
    sample = list(itertools.islice(corpus, _TRIAL_SENTENCES))
    held_out = sample[9::10]
    del sample[9::10]

    def score(dictionary: Dictionary | None) -> float:
        tagger = train(sample, column="upos", layers=treebank.layers, dictionary=dictionary)
        shares = measured(tagger, held_out, "").accuracy
        return sum(shares.get(name, 0) for name in ("tags", *layer_names(treebank.layers)))

    # Without spaces it finds the words too, which these scores leave out.
    is_needed = bundled.gaps is not None
    helps = is_needed or (held_out and score(bundled.dictionary) > score(None))
    return bundled.dictionary if helps else None


def measured(tagger: Tagger, test: TaggedSentences, test_name: str) -> Record:
    result = evaluate(tagger, test, layers=ALL if tagger.layers else ())
    layers = {name: share for name, share in result.layers.items() if name in tagger.layers}
    return Record.of(engine_of(tagger).model, {"tags": result.accuracy} | layers, test_name)


def _fetch_with_bar(file: TreebankFile, path: str, say: _Say, quiet: bool) -> None:
    if quiet or sys.stderr is None or not sys.stderr.isatty():
        fetch(file, path, say=say)
        return
    from rich import progress
    from rich.console import Console

    columns = progress.BarColumn(), progress.DownloadColumn(), progress.TransferSpeedColumn()
    console = Console(stderr=True)
    with progress.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)
        fetch(file, path, lambda done, size: bar.update(task, completed=done, total=size), say)


def _scores(record: Record) -> str:
    shares = (
        f"{name if name == 'tags' else in_words([name], '')} {share:.2%}"
        for name, share in record.accuracy.items()
    )
    return f"On the treebank's test file: {', '.join(shares)}."


def _usage(treebank: Treebank) -> str:
    code = treebank.code
    if code in BUNDLED and not is_replaced(code):
        return f"Use it with -m {treebank.id}. The name {code} still means the bundled model."
    return f"Use it with -m {alias_of(treebank) or treebank.id}."
