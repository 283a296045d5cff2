"""The process of `patina serve`, and the messages on its pipes."""
from __future__ import annotations

import collections
import contextlib
import io
import json
import os
import subprocess
import sys
import threading
import warnings
import weakref
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any, NamedTuple, cast

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float32]
MARK = b"@patina "
PROTOCOL = 1
PATIENCE_IN_SECONDS = 10
MOST_VALUES = 1 << 28
NOTHING = np.zeros(0, np.float32)


class PatinaError(RuntimeError):
    """Patina failed, or its process has ended."""


class InputError(PatinaError, ValueError):
    """Patina refused a file, an array or a keyword."""


class Answer(NamedTuple):
    facts: dict[str, Any]
    array: Array


def floats(values: npt.ArrayLike, name: str = "The array") -> Array:
    """Returns values as float32 in rows, with no copy if they are so already."""
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "biufc":
            raise TypeError(array.dtype)
    except (TypeError, ValueError) as cause:
        raise InputError(f"{name} is no array of numbers.") from cause
    if array.dtype.kind == "c":
        raise InputError(f"{name} is complex. Give real values.")
    return np.asarray(array, "<f4", order="C")


def _end(process: subprocess.Popen[bytes], requests: IO[bytes]) -> None:
    """The end of its input stops the child, as it does when Python crashes."""
    try:
        requests.close()
        process.wait(PATIENCE_IN_SECONDS)
    except (OSError, subprocess.TimeoutExpired):
        process.kill()
        process.wait()


class Child:
    """Calls from several threads take turns."""

    def __init__(self, command: Sequence[str], folder: str | None = None, environment: dict[str, str] | None = None) -> None:
        # In a session or group of its own, Ctrl+C reaches only Python, which then cancels the call.
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, cwd=folder, env=environment, start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0))
        assert self.process.stdin
        self._requests: IO[bytes] = self.process.stdin
        self._answers = io.BufferedReader(cast(io.RawIOBase, self.process.stdout))
        self._widen_pipes()
        self._writing = threading.Lock()
        # One thread does all the reading, so that no interrupt can cut a message in two.
        self._turns = ThreadPoolExecutor(1)
        self._finalizer = weakref.finalize(self, _end, self.process, self._requests)
        self.dropped: collections.deque[int] = collections.deque()
        """The handles of what Python has collected. The next call frees them, since the collector may run in the middle of one."""
        self.greeting: dict[str, Any] = self.call("hello").facts
        if self.greeting["protocol"] != PROTOCOL or "keywords" not in self.greeting:
            self.close()
            raise PatinaError("This package and that Patina are of different releases. Install the package from Patina's python folder.")

    def _widen_pipes(self) -> None:
        """A pipe that holds a whole batch saves many switches between the two processes."""
        if sys.platform == "linux":
            import fcntl
            for pipe in self._requests, self._answers:
                with contextlib.suppress(OSError):
                    fcntl.fcntl(pipe, getattr(fcntl, "F_SETPIPE_SZ", 1031), 1 << 20)

    def call(self, operation: str, array: Array = NOTHING, **fields: Any) -> Answer:
        if not self._finalizer.alive:
            raise PatinaError("This client is closed.")
        if array.size > MOST_VALUES:
            raise InputError(f"The array has {array.size} values, and one call takes {MOST_VALUES}. Split it, or give a file.")
        pending = self._turns.submit(self._exchange, {"operation": operation, "shape": array.shape, **fields}, array)
        try:
            answer = pending.result()
        except KeyboardInterrupt:
            if not pending.cancel():
                self._send({"operation": "cancel", "shape": [0]}, NOTHING)
            raise
        for warning in answer.facts.get("warnings", []):
            warnings.warn(warning, stacklevel=4)
        if answer.facts["error"]:
            raise (InputError if answer.facts["refused"] else PatinaError)(answer.facts["error"])
        return answer

    def _send(self, request: dict[str, Any], values: Array) -> None:
        with self._writing:
            for data in memoryview(json.dumps(request).encode() + b"\n"), values.reshape(-1).view(np.uint8).data:
                while data.nbytes:
                    data = data[self._requests.write(data):]

    def _exchange(self, request: dict[str, Any], values: Array) -> Answer:
        try:
            self._send(request | {"release": [self.dropped.popleft() for _ in range(len(self.dropped))]}, values)
            # Native libraries may print lines of their own.
            facts = json.loads(next(line for line in self._answers if line.startswith(MARK))[len(MARK):])
            array = np.empty(facts["shape"], np.float32)
            if self._answers.readinto(array.reshape(-1).view(np.uint8).data) < array.nbytes:
                raise EOFError
            return Answer(facts, array)
        except (OSError, EOFError, StopIteration, ValueError) as broken:
            self._finalizer()
            raise PatinaError(f"Patina's process has ended, with exit code {self.process.returncode}.") from broken

    def disown(self) -> None:
        """Lets go of the pipes in a forked process, which would otherwise keep the parent's Patina from ending."""
        if self._finalizer.detach():
            with open(os.devnull, "r+b") as nowhere:
                for pipe in self._requests, self._answers:
                    os.dup2(nowhere.fileno(), pipe.fileno(), inheritable=False)
            self.process.returncode = 0

    def close(self) -> None:
        self._finalizer()
        self._turns.shutdown()
        self._answers.close()
