"""A running Patina."""
from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any, Union

import numpy as np
import numpy.typing as npt

from . import _home, _scoring
from ._child import Array, InputError, floats
from ._keywords import Request, absolute, as_request
from ._link import Link, Remote
from ._model import Model
from ._plan import Plan
from ._scan import Scan

File = Union[str, "os.PathLike[str]"]


def start(home: File | None = None, **flags: Any) -> Client:
    """Starts the Patina in a folder, or else in PATINA_HOME, in the wheel or on the PATH. The flags are threads and plugins."""
    link = Link(_home.find(home), as_request(flags, ["threads", "plugins", "quiet", "verbose"]).words, os.getcwd())
    link.child()
    return Client(link)


class Client:
    """A running Patina. Use it in a with statement."""

    def __init__(self, link: Link) -> None:
        self._link = link

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def close(self) -> None:
        self._link.close()

    @property
    def pid(self) -> int:
        return self._link.child().process.pid

    def _planned(self, call: str, plan: Plan | File | None, flags: Mapping[str, Any]) -> tuple[Request, str | None]:
        if isinstance(plan, Plan) or plan is None:
            return self._link.request(call, flags), plan.text if plan else None
        return self._link.request(call, {"plan": absolute(plan), **flags}), None

    def open(self, path: File | npt.ArrayLike, plan: Plan | File | None = None, **flags: Any) -> Scan:
        """Opens a file or an array with the flags of its setup, which override any plan.

        A path in a flag counts from the client's first folder if it is a text, and from the present one if it is a Path.
        """
        if isinstance(path, (str, os.PathLike)):
            request, text = self._planned("open", plan, flags)
            return Scan(Remote(self._link, None, "open", plan=text, **request.packed(absolute(path))))
        data = floats(path)
        # Whole numbers come from a converter, in an array as in a file.
        usual = {"acquisition": "measured"} if np.asarray(path).dtype.kind in "iu" else {}
        request, text = self._planned("open", plan, usual | flags)
        return Scan(Remote(self._link, None, "open", plan=text, **request.packed(data=data)))

    def model(self, source: Plan | File | None = None, plan: Plan | File | None = None, **flags: Any) -> Model:
        """Returns the operators of a setup: that of the flags, over any setup file (.toml), plan (.json) or data set (.h5)."""
        operands = []
        if source is not None and plan is not None:
            raise InputError("Give one plan, setup file or data set.")
        elif isinstance(source, Plan) or (source is not None and os.fspath(source).lower().endswith(".json")):
            plan = source
        elif source is not None and os.fspath(source).lower().endswith(".toml"):
            flags = {"setup": absolute(source), **flags}
        elif source is not None:
            operands = [absolute(source)]
        request, text = self._planned("model", plan, flags)
        return Model(Remote(self._link, None, "model", plan=text, **request.packed(*operands)))

    def pairs(self, path: File, **flags: Any) -> _scoring.Pairs:
        """Returns the images and the noisy data of a data set's part, as evaluate takes them. The flags are split, snr, seed and limit."""
        return _scoring.pairs(self._link, absolute(path), flags)

    def score(self, image: npt.ArrayLike, truth: npt.ArrayLike) -> dict[str, float]:
        """Returns the psnr in dB and the ssim of one image or volume. Their range is the truth's largest value."""
        facts = self._link.child().call("score", **Request([], {}).packed(image=floats(image), truth=floats(truth))).facts
        return {"psnr": facts["psnr"], "ssim": facts["ssim"]}

    def evaluate(self, path: File, methods: Mapping[str, Any] | None = None, **flags: Any) -> _scoring.Comparison:
        """Scores labelled methods on the same noisy data, as `patina evaluate` does, or runs a report's record again.

        A method is a solver's name, a dictionary with a solver and its options, a function or PyTorch module that takes one frame's data to
        its image, or stored images as an array or a Path.
        """
        return _scoring.evaluate(self._link, absolute(path), methods or {}, flags)

    def unmix(self, images: npt.ArrayLike, wavelengths_nm: Sequence[float], outline: npt.ArrayLike | None = None,
              **flags: Any) -> dict[str, Array]:
        """Splits images of [wavelength, ...] into absorbers, thb and so2. The flags are spectra, method and least_signal."""
        stack = floats(images)
        if outline is not None:
            if np.shape(outline) != stack.shape[1:]:
                raise InputError(f"The outline has the shape {np.shape(outline)}, but the images have {stack.shape[1:]}.")
            stack = np.concatenate([stack, floats(outline)[None]])
        words = self._link.request("unmix", {"wavelengths_nm": wavelengths_nm, **flags}).words
        answer = self._link.child().call("unmix", stack, masked=outline is not None, words=words)
        return dict(zip(answer.facts["names"], answer.array))
