"""Reaches Patina from whichever process an object finds itself in. Each process has a child of its own, started when it is first needed."""
from __future__ import annotations

import multiprocessing
import os
import threading
import uuid
import weakref
from collections.abc import Callable, Mapping
from typing import Any

from . import _home
from ._child import NOTHING, Answer, Array, Child, PatinaError
from ._keywords import Request, as_request

_LINKS: weakref.WeakValueDictionary[str, Link] = weakref.WeakValueDictionary()


class Link:
    """How to start a Patina, and the one that this process has started so."""

    def __init__(self, home: str, words: list[str], folder: str, token: str = "") -> None:
        self._how = home, words, folder, token or uuid.uuid4().hex
        self._child: Child | None = None
        self._closed = False
        self.lock = threading.RLock()
        _LINKS[self._how[-1]] = self

    def child(self) -> Child:
        with self.lock:
            if self._closed:
                raise PatinaError("This client is closed.")
            if self._child is None:
                home, words, folder, _ = self._how
                # Workers share the cores, so each computes on one, as PyTorch's own do.
                alone = ["--threads=1"] if multiprocessing.parent_process() else []
                command, environment = _home.command(home, ["serve", *alone, *words])
                self._child = Child(command, folder if os.path.isdir(folder) else None, environment)
            return self._child

    def request(self, call: str, keywords: Mapping[str, Any]) -> Request:
        greeting = self.child().greeting
        return as_request(keywords, greeting["keywords"][call], greeting["tables"])

    def close(self) -> None:
        self._closed = True
        if self._child:
            self._child.close()

    def _after_fork(self) -> None:
        self.lock = threading.RLock()
        if self._child:
            self._child.disown()
            self._child = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _rejoin, self._how


def _rejoin(home: str, words: list[str], folder: str, token: str) -> Link:
    """What is unpickled shares its client's Patina if that is open in this process."""
    known = _LINKS.get(token)
    return known if known and not known._closed else Link(home, words, folder, token)


def _after_fork() -> None:
    for link in list(_LINKS.values()):
        link._after_fork()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


class Remote:
    """Something that Patina holds. It repeats the call that made it in any other process, and is freed once it is collected."""

    def __init__(self, link: Link, parent: Remote | None, operation: str, array: Array = NOTHING, **fields: Any) -> None:
        self.link, self._parent = link, parent
        self.recipe = operation, array, fields
        self._digest: str | None = None
        self._made: tuple[Child, int, Callable[[], object]] | None = None
        """The child that holds it, its handle there, and what keeps the collector from freeing it again."""
        self._closed = False

    def make(self) -> Answer:
        operation, array, fields = self.recipe
        child = self.link.child()
        answer = self._parent.call(operation, array, **fields) if self._parent else child.call(operation, array, **fields)
        finalizer = weakref.finalize(self, child.dropped.append, answer.facts["handle"])
        if self._digest not in (None, answer.facts.get("digest")):
            finalizer()
            raise PatinaError("The scan's file has changed since it was opened, so this process cannot open it again.")
        self._digest = answer.facts.get("digest")
        self._made = child, answer.facts["handle"], finalizer.detach
        return answer

    def call(self, operation: str, array: Array = NOTHING, **fields: Any) -> Answer:
        with self.link.lock:
            child = self.link.child()
            if not self._closed and (self._made is None or self._made[0] is not child):
                self.make()
        return child.call(operation, array, handle=self._made[1] if self._made and not self._closed else 0, **fields)

    def close(self) -> None:
        self._closed = True
        if self._made and self._made[0] is self.link.child() and self._made[2]():
            self._made[0].call("close", handle=self._made[1])

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_made": None}

    def __deepcopy__(self, memo: object) -> Remote:
        """Nothing changes what it stands for, so copies share it."""
        return self
