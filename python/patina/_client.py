"""Scans and their problems."""
from __future__ import annotations

import json
import os
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from ._child import Answer, Array, Child, InputError, PatinaError

# What stands between a flag's values, where that is no comma.
SEPARATORS = {"size": "x", "detectors": "x"} | dict.fromkeys(
    ["band_pass", "couplant", "response", "frames", "wavelengths", "use_detectors"], ":")


# The flags that take no value. False leaves one of these out, and is refused for any other keyword.
SWITCHES = {"envelope", "quiet", "verbose"}


def _words(flags: Mapping[str, Any]) -> list[str]:
    words = []
    for name, value in flags.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, np.ndarray) and value.ndim > 1:
            raise InputError(f"{name} is an array of shape {value.shape}. Save it with numpy.save, and give that file.")
        if isinstance(value, (bool, np.bool_)):
            if name not in SWITCHES:
                raise InputError(f"{name} is no keyword that takes True or False.")
            words += [flag] if value else []
        elif isinstance(value, Mapping):
            words += [f"{flag}={key}={each}" for key, each in value.items()]
        elif isinstance(value, (tuple, list, np.ndarray)):
            words.append(f"{flag}={SEPARATORS.get(name, ',').join(map(str, value))}")
        elif value is not None:
            words.append(f"{flag}={value}")
    return words


def start(home: str | os.PathLike[str] | None = None, **flags: Any) -> Client:
    """Starts the Patina in a folder, or else in PATINA_HOME, or else on the PATH. The flags are threads and plugins."""
    folder = home or os.environ.get("PATINA_HOME")
    script = shutil.which("patina", path=str(Path(folder) / "bin") if folder else None)
    if script is None:
        raise PatinaError(f"There is no patina in {folder or 'the PATH'}. Set PATINA_HOME to the folder of an unpacked archive.")
    return Client(Child([script, "serve", *_words(flags)]))


@dataclass(frozen=True)
class Plan:
    """Every choice that turns a scan into images, as the text of the file that `patina plan` writes."""

    text: str = field(repr=False)

    @property
    def solver(self) -> str:
        """The solver of the first position."""
        return str(dict(each.split("=", 1) for each in json.loads(self.text)["positions"][0]["components"])["solver"])

    @property
    def findings(self) -> list[str]:
        """What each calibrator said, position after position."""
        return [found["summary"] for each in json.loads(self.text)["positions"] for found in each["findings"] if found["summary"]]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file beside its place and then moves it, so that it is wholly old or wholly new after any crash."""
        part = Path(path).with_name(f".{Path(path).name}.{os.getpid()}.part")
        try:
            with open(part, "w", encoding="ascii") as out:
                out.write(self.text)
                out.flush()
                os.fsync(out.fileno())
            os.replace(part, path)
        finally:
            part.unlink(missing_ok=True)


class Client:
    """A running Patina. Use it in a with statement."""

    def __init__(self, child: Child) -> None:
        self._child = child

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def close(self) -> None:
        self._child.close()

    @property
    def pid(self) -> int:
        return self._child.process.pid

    def open(self, path: str | os.PathLike[str], plan: Plan | str | os.PathLike[str] | None = None, **flags: Any) -> Scan:
        """Opens a scan with the flags of its setup, which override any plan. Paths in flags count from the client's first folder."""
        if plan is not None and not isinstance(plan, Plan):
            flags = {"plan": os.path.abspath(plan), **flags}
        text = plan.text if isinstance(plan, Plan) else None
        return Scan(self._child, self._child.call("open", words=[os.path.abspath(path), *_words(flags)], plan=text))

    def unmix(self, images: npt.ArrayLike, wavelengths_nm: Sequence[float], outline: npt.ArrayLike | None = None,
              **flags: Any) -> dict[str, Array]:
        """Splits images of [wavelength, ...] into absorbers, thb and so2. The flags are spectra, method and least_signal."""
        stack = np.asarray(images) if outline is None else np.concatenate([np.asarray(images), np.asarray(outline)[None]])
        answer = self._child.call("unmix", stack, masked=outline is not None, words=_words({"wavelengths_nm": wavelengths_nm, **flags}))
        return dict(zip(answer.facts["names"], answer.array))


class Scan:
    """An open scan. After reconstruct, `solver`, `residual` and `notes` tell of the last image."""

    def __init__(self, child: Child, opened: Answer) -> None:
        self._child, self._handle = child, opened.facts["handle"]
        self.frames: int = opened.facts["frames"]
        self.wavelengths: int = opened.facts["wavelengths"]
        self.wavelengths_nm: list[float] = opened.facts["nanometres"]
        self.positions_mm: list[float] = opened.facts["positions"]
        self.notes: list[str] = opened.facts["notes"]
        self.solver, self.residual = "", float("nan")

    def _call(self, operation: str, flags: Mapping[str, Any], frame: int = 0, wavelength: int = 0) -> Answer:
        return self._child.call(operation, handle=self._handle, words=_words(flags), frame=int(frame), wavelength=int(wavelength))

    def traces(self, frame: int = 0, wavelength: int = 0) -> Array:
        """Returns [time, detector], without offsets and the pulse's energy."""
        return self._call("traces", {}, frame, wavelength).array

    def calibrate(self, calibrate: str | Sequence[str] = "auto", **flags: Any) -> Scan:
        """Returns this scan with all that calibration finds. Its notes say what that is."""
        return Scan(self._child, self._call("calibrate", {"calibrate": calibrate, **flags}))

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
        return Problem(self._child, self._call("problem", {"solver": "tv", **flags}, frame, wavelength))

    def close(self) -> None:
        self._call("close", {})


class Problem:
    """Find an image for which forward(image) is near data. The operators take frames along any leading axes."""

    def __init__(self, child: Child, made: Answer) -> None:
        self._child, self._handle = child, made.facts["handle"]
        self.data = made.array
        self.image_shape: tuple[int, ...] = tuple(made.facts["grid"])
        self.steps = child.call("steps", handle=self._handle).array
        """A stable length for each pixel's step along adjoint(data - forward(image))."""

    def forward(self, images: npt.ArrayLike) -> Array:
        return self._child.call("forward", images, handle=self._handle).array

    def adjoint(self, data: npt.ArrayLike) -> Array:
        return self._child.call("adjoint", data, handle=self._handle).array

    def residual(self, image: npt.ArrayLike) -> float:
        """Returns the relative residual as the command reports it: within the fit's band, but not whitened."""
        return float(self._child.call("residual", image, handle=self._handle).facts["residual"])

    def close(self) -> None:
        self._child.call("close", handle=self._handle)
