"""Scans and their problems."""
from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from typing import Any

import numpy.typing as npt

from ._child import Answer, Array, InputError, floats
from ._link import Remote
from ._operators import WhitenedOperators
from ._plan import Plan


def _index(name: str, value: Any) -> int:
    try:
        index = operator.index(int(value) if isinstance(value, float) and value.is_integer() else value)
    except TypeError:
        raise InputError(f"{name} is {value!r}, but it counts in whole numbers from 0.") from None
    return max(-1, min(index, 2**31 - 1))


class Scan:
    """An open scan. After reconstruct, `solver`, `residual` and `notes` tell of the last image."""

    def __init__(self, remote: Remote) -> None:
        self._remote = remote
        facts = remote.make().facts
        self.frames: int = facts["frames"]
        self.wavelengths: int = facts["wavelengths"]
        self.wavelengths_nm: list[float] = facts["nanometres"]
        self.positions_mm: list[float] = facts["positions"]
        self.notes: list[str] = facts["notes"]
        self.solver, self.residual = "", float("nan")

    def _fields(self, flags: Mapping[str, Any], frame: int = 0, wavelength: int = 0) -> dict[str, Any]:
        words = self._remote.link.request("reconstruct", flags).words
        return {"words": words, "frame": _index("frame", frame), "wavelength": _index("wavelength", wavelength)}

    def _call(self, operation: str, flags: Mapping[str, Any], frame: int = 0, wavelength: int = 0) -> Answer:
        return self._remote.call(operation, **self._fields(flags, frame, wavelength))

    def traces(self, frame: int = 0, wavelength: int = 0) -> Array:
        """Returns [time, detector], without offsets and the pulse's energy."""
        return self._call("traces", {}, frame, wavelength).array

    def calibrate(self, calibrate: str | Sequence[str] = "auto", **flags: Any) -> Scan:
        """Returns this scan with all that calibration finds. Its notes say what that is."""
        return Scan(Remote(self._remote.link, self._remote, "calibrate", **self._fields({"calibrate": calibrate, **flags})))

    def plan(self, **flags: Any) -> Plan:
        """Calibrates and chooses as `patina plan` does. The flags are those of reconstruct."""
        answer = self._call("plan", flags)
        self.notes = answer.facts["notes"]
        return Plan(answer.facts["plan"])

    @property
    def sound_speed(self) -> Array:
        """A map in m/s, or one number."""
        return self._call("sound-speed", {}).array

    @property
    def outline(self) -> Array | None:
        mask = self._call("outline", {}).array
        return mask if mask.size else None

    def reconstruct(self, frame: int = 0, wavelength: int = 0, **flags: Any) -> Array:
        """Returns one image. The flags choose components, as in solver="tv", set={"iterations": 50}."""
        answer = self._call("reconstruct", flags, frame, wavelength)
        self.solver, self.residual, self.notes = answer.facts["solver"], answer.facts["residual"], answer.facts["notes"]
        return answer.array

    def problem(self, frame: int = 0, wavelength: int = 0, **flags: Any) -> Problem:
        """Returns the whitened problem that tv fits."""
        return Problem(Remote(self._remote.link, self._remote, "problem", **self._fields({"solver": "tv", **flags}, frame, wavelength)))

    def close(self) -> None:
        self._remote.close()


class Problem(WhitenedOperators):
    """Find an image for which forward(image) is near data. The operators take frames along any leading axes."""

    def __init__(self, remote: Remote) -> None:
        made = remote.make()
        super().__init__(remote, tuple(made.facts["grid"]), made.array.shape)
        self.data = made.array

    def residual(self, image: npt.ArrayLike) -> float:
        """Returns the relative residual as the command reports it: within the fit's band, but not whitened."""
        return float(self._remote.call("residual", floats(image)).facts["residual"])
