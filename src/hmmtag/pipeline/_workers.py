"""Running one function over a stream in several processes, with the results in order."""

import contextlib
import multiprocessing
import signal
from collections.abc import Callable
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Generic, TypeVar

from hmmtag.errors import HmmtagError

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

# How many tasks per worker may be under way or finished before the oldest is delivered.
_TASKS_AHEAD = 3


class Workers(Generic[_Task, _Result]):
    """Hands tasks to up to `count` processes, and their results to `deliver` in the same order.

    A worker has one task at a time. So the two ends of its pipe never both block on writing. The
    pools of the standard library read ahead without bound, or cannot be stopped in mid-task.
    """

    def __init__(
        self, work: Callable[[_Task], _Result], deliver: Callable[[_Result], object], count: int
    ) -> None:
        self._work = work
        self._deliver = deliver
        self._count = count
        self._processes: list[BaseProcess] = []
        self._idle: list[Connection] = []
        self._busy: dict[Connection, int] = {}  # The number of the task that each has.
        self._outcomes: dict[int, _Result | Exception] = {}
        self._submitted = self._delivered = 0

    def submit(self, task: _Task) -> None:
        while self._submitted - self._delivered >= _TASKS_AHEAD * self._count:
            self._receive()
            self._deliver_ready()
        if not self._idle and len(self._processes) < self._count:
            self._start_worker()
        if not self._idle:
            self._receive()
        worker = self._idle.pop()
        with contextlib.suppress(OSError):  # A dead worker is reported when its result is due.
            worker.send(task)
        self._busy[worker] = self._submitted
        self._submitted += 1
        self._deliver_ready()  # Only now, so that the worker does not wait for the writing.

    def finish(self) -> None:
        """Deliver the results of all the tasks so far."""
        while self._delivered < self._submitted:
            self._receive()
            self._deliver_ready()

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

    def _receive(self) -> None:
        """Wait until at least one worker is free."""
        ready = wait(self._busy)
        for worker in [worker for worker in self._busy if worker in ready]:
            number = self._busy.pop(worker)
            self._idle.append(worker)
            try:
                self._outcomes[number] = worker.recv()
            except (EOFError, OSError):
                self._outcomes[number] = HmmtagError(
                    "a worker process died, perhaps for lack of memory. Try fewer --jobs."
                )

    def _deliver_ready(self) -> None:
        while self._delivered in self._outcomes:
            outcome = self._outcomes.pop(self._delivered)
            if isinstance(outcome, Exception):
                self._submitted = self._delivered  # Nothing after a failed task is delivered.
                raise outcome
            self._deliver(outcome)
            self._delivered += 1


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
