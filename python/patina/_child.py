"""The process of `patina serve`, and the messages on its pipes."""
from __future__ import annotations

import json
import subprocess
import threading
import warnings
import weakref
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any, NamedTuple

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float32]
MARK = b"@patina "
PROTOCOL = 1
PATIENCE_IN_SECONDS = 10


class PatinaError(RuntimeError):
    """Patina failed, or its process has ended."""


class InputError(PatinaError, ValueError):
    """Patina refused a file, an array or a keyword."""


class Answer(NamedTuple):
    facts: dict[str, Any]
    array: Array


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

    def __init__(self, command: list[str]) -> None:
        # In a session of its own, Ctrl+C reaches only Python, which then cancels the call.
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)
        assert self.process.stdin and self.process.stdout
        self._requests, self._answers = self.process.stdin, self.process.stdout
        self._writing = threading.Lock()
        # One thread does all the reading, so that no interrupt can cut a message in two.
        self._turns = ThreadPoolExecutor(1)
        self._finalizer = weakref.finalize(self, _end, self.process, self._requests)
        if self.call("hello").facts["protocol"] != PROTOCOL:
            self.close()
            raise PatinaError("This package and that Patina are of different releases. Install the package from Patina's python folder.")

    def call(self, operation: str, array: npt.ArrayLike | None = None, **fields: Any) -> Answer:
        if not self._finalizer.alive:
            raise PatinaError("This client is closed.")
        if array is not None and np.iscomplexobj(array):
            raise InputError("The array is complex. Give real values.")
        values = np.ascontiguousarray([] if array is None else array, "<f4")
        pending = self._turns.submit(self._exchange, {"operation": operation, "shape": values.shape, **fields}, values)
        try:
            answer = pending.result()
        except KeyboardInterrupt:
            if not pending.cancel():
                self._send({"operation": "cancel", "shape": [0]}, np.zeros(0, np.float32))
            raise
        for warning in answer.facts.get("warnings", []):
            warnings.warn(warning, stacklevel=3)
        if answer.facts["error"]:
            raise (InputError if answer.facts["refused"] else PatinaError)(answer.facts["error"])
        return answer

    def _send(self, request: dict[str, Any], values: Array) -> None:
        with self._writing:
            self._requests.write(json.dumps(request).encode() + b"\n")
            self._requests.write(values.tobytes())
            self._requests.flush()

    def _exchange(self, request: dict[str, Any], values: Array) -> Answer:
        try:
            self._send(request, values)
            # Native libraries may print lines of their own.
            facts = json.loads(next(line for line in self._answers if line.startswith(MARK))[len(MARK):])
            array = np.frombuffer(self._answers.read(4 * int(np.prod(facts["shape"]))), "<f4").reshape(facts["shape"])
            return Answer(facts, array.astype(np.float32))
        except (OSError, StopIteration, ValueError) as broken:
            self._finalizer()
            raise PatinaError(f"Patina's process has ended, with exit code {self.process.returncode}.") from broken

    def close(self) -> None:
        self._finalizer()
        self._turns.shutdown()
        self._answers.close()
