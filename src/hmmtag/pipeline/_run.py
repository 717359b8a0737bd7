"""Taking each input to its output. A bad input is reported, and the others are still read."""

import contextlib
import os
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from hmmtag.catalogue.languages import OutOfTurnError
from hmmtag.errors import HmmtagError
from hmmtag.formats import Reader, open_output
from hmmtag.formats.base import OutputLayout
from hmmtag.pipeline._annotator import Annotator
from hmmtag.pipeline._inputs import Input
from hmmtag.pipeline._own_texts import check_holds_no_texts, check_replaceable
from hmmtag.pipeline._request import OptionError, Request
from hmmtag.pipeline._stream import Pipeline


def tag_inputs(
    inputs: Sequence[Input],
    annotator: Annotator,
    request: Request,
    report: Callable[[HmmtagError], None],
) -> None:
    """Tag the inputs in order. If there are several, `report` is given the fault of each bad one.

    Any fault ends in an error, once the rest is done. An output that they share is then not
    written, as it would be incomplete.
    """
    check_holds_no_texts(inputs, request, annotator)
    shared = contextlib.nullcontext() if request.is_to_folder else open_output(request.output)
    with shared as output:
        failures = run_inputs(inputs, Tagging(Pipeline(annotator), request), output, report)
        check_none_failed(failures, len(inputs), request, "tagged")


def run_inputs(
    inputs: Sequence[Input],
    tagging: "Tagging",
    shared: "_Receiver | None",
    report: Callable[[HmmtagError], None],
) -> int:
    """Give `shared` the results in order, or else each input's own output. Counts the failures."""
    delivery = _Delivery(tagging, shared, report if len(inputs) > 1 else None)
    delivery.tag_all(inputs)
    return delivery.failures


def check_none_failed(failures: int, count: int, request: Request, done: str) -> None:
    if failures:
        is_kept = request.is_to_folder or request.output == "-"
        raise HmmtagError(
            f"{failures:,} of {count:,} files could not be {done}"
            + ("." if is_kept else f", so {request.output} is not written. Mend or move them.")
        )


class _Receiver(Protocol):
    def begin(self, layout: OutputLayout) -> None: ...
    def write(self, data: Any, /) -> None: ...


@dataclass
class _Result:
    """All that came of one small input, held until its turn."""

    input: Input
    layout: OutputLayout | None = None
    parts: list[Any] = field(default_factory=list)
    warnings: list[Warning | str] = field(default_factory=list)
    error: HmmtagError | None = None
    # With -m auto: the languages of its texts, or None if they depend on the inputs before it.
    told: Counter[str] | None = field(default_factory=Counter)

    def begin(self, layout: OutputLayout) -> None:
        self.layout = layout

    def write(self, data: Any) -> None:
        self.parts.append(data)


class Tagging:
    """The work on one input, which any process can do."""

    def __init__(self, pipeline: Pipeline, request: Request) -> None:
        self.pipeline, self.request = pipeline, request
        # Where the inputs share an output, the first one that is not empty sets its layout.
        self.shared_layout: OutputLayout | None = None

    def tag(self, input: Input, receiver: _Receiver, jobs: int) -> None:
        request, annotator = self.request, self.pipeline.annotator
        with input.open() as source:
            reader = Reader(source, request.reading, needs_tags=False, known_tags=annotator.tags)
            if reader.is_empty:
                return
            layout = self.layout_for(input, reader)
            if not request.is_to_folder:
                self.shared_layout = layout
            # A name need not be valid in any encoding.
            name = os.fsencode(source.name).decode(errors="replace")
            layout = layout._replace(
                keeps_lines=reader.format.keeps_lines and not reader.layout.columns,
                file=name if input.is_one_of_several else None,
            )
            tasks = self.pipeline.tasks(reader, layout)
            receiver.begin(layout)
            self.pipeline.run(reader, tasks, receiver.write, jobs)

    def layout_for(self, input: Input, reader: Reader) -> OutputLayout:
        """It refuses an output that would lose something."""
        request = self.request
        layout = self.shared_layout or request.output_layout(reader, self.pipeline.annotator)
        request.check_losses(input.path, reader, layout)
        check_replaceable(input.output or request.output, input.folders, [layout])
        return layout

    def tag_small(self, input: Input) -> _Result:
        """This runs in a worker."""
        result = _Result(input)
        if chooser := self.pipeline.annotator.chooser:
            chooser.is_in_turn = False
            result.told = chooser.told = Counter()
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                self.tag(input, result, jobs=1)
            except HmmtagError as error:
                result.error = HmmtagError(str(error))
            except OutOfTurnError:
                return _Result(input, told=None)
        result.warnings = [each.message for each in caught or ()]
        return result


class _Delivery:
    def __init__(
        self,
        tagging: Tagging,
        shared: _Receiver | None,
        report: Callable[[HmmtagError], None] | None,
    ) -> None:
        self.failures = 0
        self._tagging, self._shared, self._report = tagging, shared, report

    def tag_all(self, inputs: Sequence[Input]) -> None:
        tagging, jobs = self._tagging, self._tagging.request.jobs
        if jobs == 1 or len(inputs) == 1:
            for input in inputs:
                self._tag_here(input, jobs)
            return

        from hmmtag.pipeline._workers import Workers

        # The jobs share the blocks of a large input, and take small inputs whole.
        tagging.pipeline.annotator.prepare()
        with contextlib.closing(Workers(tagging.tag_small, self._deliver, jobs)) as workers:
            for input in inputs:
                has_layout = self._shared is None or tagging.shared_layout
                if input.is_small and has_layout and tagging.pipeline.annotator.can_share_work:
                    workers.submit(input)
                else:
                    workers.finish()
                    self._tag_here(input, jobs)
            workers.finish()

    def _tag_here(self, input: Input, jobs: int) -> None:
        with self._reporting(), self._output_for(input) as output:
            self._tagging.tag(input, output, jobs)

    def _deliver(self, result: _Result) -> None:
        if result.told is None:
            self._tag_here(result.input, jobs=1)
            return
        if chooser := self._tagging.pipeline.annotator.chooser:
            chooser.told.update(result.told)
        for warning in result.warnings:
            warnings.warn(warning, stacklevel=1)
        with self._reporting(), self._output_for(result.input) as output:
            if result.layout:
                output.begin(result.layout)
            for part in result.parts:
                output.write(part)
            if result.error:
                raise result.error

    def _output_for(self, input: Input) -> contextlib.AbstractContextManager[_Receiver]:
        if self._shared is not None:
            return contextlib.nullcontext(self._shared)
        with contextlib.suppress(OSError):  # Opening the file reports it.
            os.makedirs(os.path.dirname(input.output), exist_ok=True)
        return open_output(input.output)

    @contextlib.contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except HmmtagError as error:
            if self._report is None or isinstance(error, OptionError):
                raise
            self.failures += 1
            self._report(error)
