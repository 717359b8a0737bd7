"""Running one function over a stream in several processes, with the results in order."""

import contextlib
import multiprocessing
import signal
from collections import deque
from collections.abc import Callable
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Generic, TypeVar

from hmmtag.errors import HmmtagError

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")


class Workers(Generic[_Task, _Result]):
    """Hands tasks to up to `count` processes, and their results to `deliver` in the same order.

    A worker has one task at a time. That bounds memory, and means that neither end of a pipe can
    block on writing while the other does too. The pools of the standard library read ahead without
    bound or cannot be stopped in mid-task.
    """

    def __init__(
        self, work: Callable[[_Task], _Result], deliver: Callable[[_Result], None], count: int
    ) -> None:
        self._work = work
        self._deliver = deliver
        self._count = count
        self._processes: list[BaseProcess] = []
        self._idle: list[Connection] = []
        self._busy: deque[Connection] = deque()

    def submit(self, task: _Task) -> None:
        if not self._idle and len(self._processes) < self._count:
            self._start_worker()
        # The oldest result is delivered only once its worker has something new to do.
        results = [] if self._idle else [self._receive()]
        worker = self._idle.pop()
        try:
            worker.send(task)
        except OSError:
            raise _worker_died() from None
        self._busy.append(worker)
        for result in results:
            self._deliver(result)

    def finish(self) -> None:
        """Deliver the results of all the tasks so far."""
        while self._busy:
            self._deliver(self._receive())

    def close(self) -> None:
        for process in self._processes:
            process.kill()
        for process in self._processes:
            process.join()
        for connection in (*self._idle, *self._busy):
            connection.close()

    def _start_worker(self) -> None:
        ours, theirs = multiprocessing.Pipe()
        inherited = [ours, *self._busy]
        process = multiprocessing.Process(
            target=_serve, args=(self._work, theirs, inherited), daemon=True
        )
        process.start()
        theirs.close()
        self._processes.append(process)
        self._idle.append(ours)

    def _receive(self) -> _Result:
        worker = self._busy.popleft()
        self._idle.append(worker)
        try:
            outcome: _Result | Exception = worker.recv()
        except (EOFError, OSError):
            outcome = _worker_died()
        if isinstance(outcome, Exception):
            # What comes after a failed task is never delivered.
            self._idle += self._busy
            self._busy.clear()
            raise outcome
        return outcome


def _serve(
    work: Callable[[_Task], _Result], connection: Connection, inherited: list[Connection]
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the main process to handle.
    # With the main process's ends closed here, its death ends the loop below.
    for other in inherited:
        other.close()
    with contextlib.suppress(EOFError, OSError):
        while True:
            task = connection.recv()
            outcome: _Result | Exception
            try:
                outcome = work(task)
            except Exception as error:
                outcome = error
            connection.send(outcome)


def _worker_died() -> HmmtagError:
    return HmmtagError("a worker process died, perhaps for lack of memory. Try fewer --jobs.")
