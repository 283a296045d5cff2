"""Comparisons of methods on a data set."""
from __future__ import annotations

import contextlib
import json
import os
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ._child import Array, InputError, floats
from ._keywords import absolute, text
from ._link import Link, Remote


class Pairs(NamedTuple):
    """Images and their noisy data, each stacked along a first axis."""

    images: Array
    data: Array


@dataclass(frozen=True)
class Comparison(Mapping[str, dict[str, Any]]):
    """Each label's row, with its mean psnr and ssim, the scores of `each` image, and its `differences` from the rows before it."""

    rows: dict[str, dict[str, Any]] = field(repr=False)
    table: str
    folder: Path | None
    """Where the report, its figure and its record are, if an output was asked for."""

    def __getitem__(self, label: str) -> dict[str, Any]:
        return self.rows[label]

    def __iter__(self) -> Any:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __str__(self) -> str:
        return self.table

    @property
    def record(self) -> dict[str, Any]:
        if self.folder is None:
            raise InputError("Only a comparison with an output folder has a record.")
        return dict(json.loads((self.folder / "record.json").read_text("utf-8")))


def _open(link: Link, path: str, flags: Mapping[str, Any], rows: list[dict[str, Any]]) -> Remote:
    request = link.request("evaluate", flags)
    if request.arrays:
        raise InputError(f"A comparison's record names its files. Save {next(iter(request.arrays))} with numpy.save, and give that file.")
    return Remote(link, None, "benchmark", words=[path, *request.words], rows=rows)


def pairs(link: Link, path: str, flags: Mapping[str, Any]) -> Pairs:
    with contextlib.closing(_open(link, path, flags, [])) as benchmark:
        count = benchmark.make().facts["count"]
        return Pairs(*(np.stack([benchmark.call("pair", index=i, part=part).array for i in range(count)]) for part in ("image", "data")))


def _row(label: str, method: Any) -> dict[str, Any]:
    """Describes a row that Patina makes or reads. One that Python makes has only its label."""
    if not isinstance(label, str) or not label.strip():
        raise InputError(f"The label {label!r} is no text. Give each method a name.")
    if isinstance(method, os.PathLike) or (isinstance(method, str) and "." in method):
        return {"label": label, "file": absolute(method)}
    if isinstance(method, str):
        method = {"solver": method}
    if not isinstance(method, Mapping):
        return {"label": label}
    options = {**method, **method.get("set", {})}
    settings = [f"{key.replace('_', '-')}={absolute(value) if key == 'weights' else text(value)}"
                for key, value in options.items() if key not in ("solver", "set")]
    return {"label": label, "solver": options.get("solver", "auto"), "settings": settings}


def _on_arrays(method: Callable[..., Any]) -> Callable[[Array], Any]:
    """A PyTorch module gets a batch of one frame with one channel, on its own device and in evaluation mode."""
    torch = sys.modules.get("torch")

    def call(data: Array) -> Any:
        if torch is None:
            return method(data)
        if isinstance(method, torch.nn.Module):
            modes = {part: part.training for part in method.modules()}
            try:
                with torch.no_grad():
                    image = method.eval()(torch.from_numpy(data)[None, None].to(next(method.parameters(), torch.zeros(0))))
            finally:
                for part, training in modes.items():
                    part.training = training
        else:
            image = method(data)
        return image.detach().float().cpu().numpy() if torch.is_tensor(image) else image

    return call


def _image(label: str, values: Any, shape: tuple[int, ...]) -> Array:
    image = floats(values, f"What '{label}' returns")
    if image.shape[-len(shape):] != shape or image.size != np.prod(shape):
        raise InputError(f"In the row '{label}': it returns the shape {image.shape}, but the images have {shape}.")
    if not np.isfinite(image).all():
        raise InputError(f"In the row '{label}': it returns NaN or infinity.")
    return image.reshape(shape).copy()


def evaluate(link: Link, path: str, methods: Mapping[str, Any], flags: Mapping[str, Any]) -> Comparison:
    folder = Path(flags["output"]).absolute() if flags.get("output") else None
    rows = [_row(label, method) for label, method in methods.items()]
    own = {row["label"]: methods[row["label"]] for row in rows if len(row) == 1}
    functions = {label: _on_arrays(method) for label, method in own.items() if callable(method)}
    with contextlib.closing(_open(link, path, {**flags, "output": folder}, rows)) as benchmark:
        facts = benchmark.make().facts
        shape = tuple(facts["grid"])
        for label in own.keys() - functions.keys():
            benchmark.call("results", floats(own[label], f"The method '{label}'"), label=label)
        # Each function is tried on one frame before any runs on all, which also warms it up.
        for label, function in functions.items():
            _image(label, function(benchmark.call("pair", index=0).array), shape)
        for label, function in functions.items():
            images, seconds = [], 0.0
            for index in range(facts["count"]):
                data = benchmark.call("pair", index=index).array
                start = time.perf_counter()
                image = function(data)
                seconds += time.perf_counter() - start
                images.append(_image(label, image, shape))
            benchmark.call("results", np.stack(images), label=label, seconds=seconds / len(images))
        facts = benchmark.call("compare").facts
    return Comparison({row["solver"]: row for row in facts["rows"]}, facts["text"], folder)
