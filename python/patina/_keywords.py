"""Turns keywords into the command line's flags, and arrays among them into parts of a request."""
from __future__ import annotations

import difflib
import os
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from ._child import NOTHING, Array, InputError, floats

# What stands between a flag's values, where that is no comma.
SEPARATORS = {"size": "x", "detectors": "x"} | dict.fromkeys(
    ["band_pass", "couplant", "response", "frames", "wavelengths", "use_detectors"], ":")

# The flags that take no value. False leaves one of these out, and is refused for any other keyword.
SWITCHES = {"envelope", "quiet", "verbose", "keep"}

# A Gaussian response has up to three numbers, and a measured one more.
MOST_NUMBERS = 3


class Request(NamedTuple):
    words: list[str]
    arrays: dict[str, Array]

    def packed(self, *operands: str, **more: Array) -> dict[str, Any]:
        """Returns the fields of a call, in which all arrays travel as one."""
        arrays = self.arrays | more
        return {"words": [*operands, *self.words], "parts": [{"name": name, "shape": each.shape} for name, each in arrays.items()],
                "array": np.concatenate([NOTHING, *(each.reshape(-1) for each in arrays.values())])}


def absolute(reference: str | os.PathLike[str]) -> str:
    """Puts the working folder before a path, and changes nothing else: Windows would turn the slashes in the name of FILE:NAME."""
    return os.path.join(os.getcwd(), reference)


def text(value: Any) -> str:
    """Writes one value as a flag or an option takes it."""
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    return str(absolute(value) if isinstance(value, os.PathLike) else value)


def as_request(keywords: Mapping[str, Any], known: Collection[str], tables: Collection[str] = ()) -> Request:
    """Takes the flags that a call has, and those of them for which an array may stand."""
    request = Request([], {})
    for name, value in keywords.items():
        key = name.replace("_", "-")
        if key not in known:
            near = difflib.get_close_matches(key, known, 1)
            raise InputError(f"This call has no keyword {name}, as its command has no flag --{key}. "
                             + (f"Did you mean {near[0].replace('-', '_')}? " if near else "") + "See 'patina reconstruct --help'.")
        if isinstance(value, (bool, np.bool_)):
            if name not in SWITCHES:
                raise InputError(f"{name} is no keyword that takes True or False.")
            request.words.extend([f"--{key}"] if value else [])
        elif isinstance(value, Mapping):
            request.words.extend(f"--{key}={option}={text(each)}" for option, each in value.items())
        elif isinstance(value, (tuple, list)) and not any(np.ndim(each) for each in value) and key not in tables:
            request.words.append(f"--{key}={SEPARATORS.get(name, ',').join(map(text, value))}")
        elif isinstance(value, (tuple, list)) or (hasattr(value, "ndim") and value.ndim > 0):
            _add_array(request, name, value, key in tables)
        elif value is not None:
            request.words.append(f"--{key}={text(value.item() if hasattr(value, 'item') and not np.isscalar(value) else value)}")
    return request


def _add_array(request: Request, name: str, value: Any, is_table: bool) -> None:
    key, array = name.replace("_", "-"), floats(value, name)
    if is_table and (array.ndim > 1 or array.size > MOST_NUMBERS):
        if not np.isfinite(array).all():
            raise InputError(f"{name} holds NaN or infinity. Replace such values.")
        request.arrays[key] = array
    elif array.ndim > 1:
        raise InputError(f"{name} takes no array of shape {array.shape}.")
    else:
        request.words.append(f"--{key}={SEPARATORS.get(name, ',').join(map(text, np.asarray(value).tolist()))}")
