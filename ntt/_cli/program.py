"""A program in any language as the subject of an audit: text goes in, and text comes out."""

from __future__ import annotations

import contextlib
import io
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from typing import IO, Any

from ntt._base.types import Array, Shape
from ntt._check.audits.subjects import LONGEST_MESSAGE, Intent, NoResult, Subject
from ntt._cli import processes, readings
from ntt._text.numbers import Table, read_table
from ntt._text.source import Source

REFUSAL = 77  # the exit status for an input that is not taken, as Automake has for a skipped test
# No number takes a thousand characters, and no result has four times the numbers of its input.
_BYTES_FOR_EACH, _BYTES_BESIDES = 4000, 1 << 20
_WATCH = 0.05  # seconds between two looks at the clock and at the size of the output


class _Fault(Exception):
    """A run that gave no numbers. The message is what the program did."""

    def __init__(self, deed: str, intent: Intent = Intent.CRASH) -> None:
        super().__init__(deed)
        self.intent = intent


class Program(Subject):
    """It runs without a shell, once for each input.

    Each operand starts with a line of at least `header_width` lengths. Missing ones are 1.
    """

    is_function = False
    refuses_arrays_by = Intent.DELIBERATE

    def __init__(self, command: str, seconds: float, header_width: int) -> None:
        if not 0 < seconds < math.inf:
            raise ValueError("--timeout must be a positive number of seconds")
        self._words = processes.command_words(command)
        self._seconds, self._header_width = seconds, header_width
        self._notes: set[str] = set()
        super().__init__(self._run, command)

    @property
    def own_name(self) -> str:
        return os.path.basename(self._words[0])

    def shaped(self, result: Any, shape: Shape) -> Any:
        return readings.in_shape(result, shape)

    def call(self, arrays: list[Array], options: dict[str, Any]) -> Any:
        """An OSError is no fault of the program's numbers, and ends the audit."""
        try:
            return self._run(arrays)
        except _Fault as fault:
            return NoResult(fault.intent, brief=str(fault), deed=f"it {fault}")

    def input_for(self, operands: Sequence[Array]) -> bytes:
        """For each operand its lengths, and then a line of `re im` for each value, row by row."""
        lines = []
        for values in operands:
            header = [1] * (self._header_width - values.ndim) + list(values.shape)
            lines.append(" ".join(map(str, header)))
            lines += [f"{z.real!r} {z.imag!r}" for z in values.astype(complex).ravel().tolist()]
        return "".join(f"{line}\n" for line in lines).encode()

    def _run(self, operands: list[Array]) -> Table:
        # Files, unlike pipes, cannot block on a program that reads or writes out of turn.
        most_bytes = _BYTES_BESIDES + _BYTES_FOR_EACH * sum(x.size for x in operands)
        with contextlib.ExitStack() as stack:
            given, out, err = (stack.enter_context(tempfile.TemporaryFile()) for _ in range(3))
            given.write(self.input_for(operands))
            given.seek(0)
            process = stack.enter_context(processes.running(self._words, given, out, err))
            status = self._wait(process, [out, err], most_bytes)
            output, complaint = (_contents(file, most_bytes) for file in (out, err))
        if status:
            raise _ending(status, complaint.decode(errors="backslashreplace"))
        return self._read(output)

    def _wait(
        self, process: subprocess.Popen[bytes], files: list[IO[bytes]], most_bytes: int
    ) -> int:
        deadline = time.monotonic() + self._seconds
        while True:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(_WATCH)
            if any(os.fstat(file.fileno()).st_size > most_bytes for file in files):
                raise _runaway(f"printed more than {most_bytes} bytes, the limit for this input")
            if process.returncode is not None:
                return process.returncode
            if time.monotonic() > deadline:
                raise _runaway(f"did not finish within {self._seconds:g} s, the --timeout")

    def _read(self, output: bytes) -> Table:
        """The reader's notes would be the same for every run, so each is passed on once."""
        try:
            with contextlib.redirect_stderr(io.StringIO()) as notes:
                table = read_table(Source("the output", output))
        except ValueError as error:
            raise _Fault(f"printed something other than a result ({error})") from None
        if not table.values.size:
            raise _Fault("printed no numbers")
        for note in notes.getvalue().splitlines():
            if (pattern := "".join(filter(str.isalpha, note))) not in self._notes:
                self._notes.add(pattern)
                print(note, file=sys.stderr)
        return table


def _runaway(deed: str) -> _Fault:
    return _Fault(f"{deed}, so it was stopped and no larger size was tried", Intent.RUNAWAY)


def _ending(status: int, complaint: str) -> _Fault:
    """What an exit status other than 0 means, with the last line of standard error."""
    *earlier_lines, last_line = complaint.strip().split("\n")
    crash = processes.crash(status)
    deed = f"crashed with {crash}" if crash else f"exited with status {status}"
    if last_line:
        deed += f": {last_line[:LONGEST_MESSAGE]}"
    if status == REFUSAL:
        return _Fault(deed, Intent.DELIBERATE)
    # Nobody means a crash or a traceback, unless it is that of an assertion.
    may_be_meant = "assert" in last_line.lower() or not (crash or earlier_lines)
    return _Fault(deed, Intent.DOUBTFUL if may_be_meant else Intent.CRASH)


def _contents(file: IO[bytes], most_bytes: int) -> bytes:
    file.seek(0)
    return file.read(most_bytes)
