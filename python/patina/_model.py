"""Models: a setup's operators, its simulator and its solvers, with no scan."""
from __future__ import annotations

import itertools
import os
import secrets
from typing import Any

import numpy as np
import numpy.typing as npt

from ._child import NOTHING, Array, InputError
from ._link import Remote
from ._operators import Operators, WhitenedOperators, framewise
from ._plan import Plan


class Model(Operators):
    """A plan without data. It pickles as that plan. After reconstruct, `solver`, `residual` and `notes` tell of the last image."""

    def __init__(self, remote: Remote) -> None:
        facts = remote.make().facts
        super().__init__(remote, tuple(facts["grid"]), tuple(facts["data"]))
        # A plan loads no file that an option names, so the user's own word on those goes with it.
        options = [word for word in remote.recipe[2]["words"] if word.startswith("--set=")]
        remote.recipe = "model", NOTHING, {"plan": facts["plan"], "words": options}
        self._plan, self._summary = Plan(facts["plan"]), str(facts["summary"])
        self.pixel: float = facts["pixel"]
        self.dt: float = facts["dt"]
        self.notes: list[str] = facts["notes"]
        self.solver, self.residual = "", float("nan")
        self._process, self._calls = os.getpid(), 0

    def __repr__(self) -> str:
        return f"Model({self._summary})"

    def plan(self) -> Plan:
        return self._plan

    def whitened(self) -> Whitened:
        """Returns this model as Patina's fits see it."""
        return Whitened(self, Remote(self._remote.link, self._remote, "whitened"))

    def simulate(self, images: npt.ArrayLike, seed: int | None = None, **flags: Any) -> Array:
        """Returns what the most accurate simulator records, as `patina simulate` does. The flags are snr, noise, forward and set.

        Without a seed, each call has other noise: that of the seeds 0, 1 and so on, and of random ones in another process.
        """
        if seed is None:
            seed = self._calls if os.getpid() == self._process else secrets.randbelow(1 << 30)
        seeds = itertools.count(seed)

        def record(frames: Array) -> Array:
            if not np.isfinite(frames).all():
                raise InputError("The array holds NaN or infinity. Replace such values, by zero if need be.")
            self._calls += 1
            words = self._remote.link.request("simulate", {"seed": next(seeds), **flags}).words
            return self._remote.call("simulate", frames, words=words).array

        return framewise(record, images, self.image_shape, self.data_shape)

    def reconstruct(self, data: npt.ArrayLike, **flags: Any) -> Array:
        """Returns a solver's images of recorded data. The flags choose components, as in solver="tv", set={"lambda": 0.002}."""
        words = self._remote.link.request("solve", flags).words

        def solve(frame: Array) -> Array:
            answer = self._remote.call("solve", frame, words=words)
            self.solver, self.residual, self.notes = answer.facts["solver"], answer.facts["residual"], answer.facts["notes"]
            return answer.array

        return framewise(solve, data, self.data_shape, self.image_shape, most=1)


class Whitened(WhitenedOperators):
    """A model under the weighting of Patina's fits. Its operators work on whitened data, and simulate and reconstruct on recorded data."""

    def __init__(self, model: Model, remote: Remote) -> None:
        super().__init__(remote, model.image_shape, tuple(remote.make().facts["data"]))
        self.model = model

    def __repr__(self) -> str:
        return f"{self.model}.whitened()"

    def whiten(self, data: npt.ArrayLike) -> Array:
        """Takes recorded data to whitened data."""
        return self._apply("whiten", data, self.model.data_shape, self.data_shape)

    def whiten_adjoint(self, data: npt.ArrayLike) -> Array:
        """Applies the exact transpose of whiten."""
        return self._apply("whiten-adjoint", data, self.data_shape, self.model.data_shape)

    def simulate(self, images: npt.ArrayLike, **flags: Any) -> Array:
        return self.model.simulate(images, **flags)

    def reconstruct(self, data: npt.ArrayLike, **flags: Any) -> Array:
        return self.model.reconstruct(data, **flags)

    def plan(self) -> Plan:
        return self.model.plan()
