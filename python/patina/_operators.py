"""What models and problems share: linear maps between images and data."""
from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
import numpy.typing as npt

from ._child import Array, InputError, floats
from ._link import Remote

Shape = tuple[int, ...]

# A larger batch goes in parts, which bounds Patina's memory.
MOST_VALUES_AT_ONCE = 1 << 24


def framewise(work: Callable[[Array], Array], values: npt.ArrayLike, source: Shape, target: Shape, most: int = 0) -> Array:
    """Hands the frames along any leading axes to some work, in stacks of a bounded size."""
    array = floats(values)
    if array.shape[max(0, array.ndim - len(source)):] != source:
        raise InputError(f"The last axes must be {' x '.join(map(str, source))}, but the array is {' x '.join(map(str, array.shape))}.")
    frames = array.reshape(-1, *source)
    most = most or max(1, MOST_VALUES_AT_ONCE // max(math.prod(source), math.prod(target)))
    if 0 < len(frames) <= most:
        result = work(frames)
    else:
        result = np.empty((len(frames), *target), np.float32)
        for first in range(0, len(frames), most):
            result[first:first + most] = work(frames[first:first + most])
    return result.reshape(array.shape[:array.ndim - len(source)] + target)


class Operators:
    """A linear model. Each call takes frames along any leading axes, and gives float32."""

    def __init__(self, remote: Remote, image_shape: Shape, data_shape: Shape) -> None:
        self._remote = remote
        self.image_shape = image_shape
        self.data_shape = data_shape

    def _apply(self, operation: str, values: npt.ArrayLike, source: Shape, target: Shape) -> Array:
        return framewise(lambda frames: self._remote.call(operation, frames).array, values, source, target)

    def forward(self, images: npt.ArrayLike) -> Array:
        return self._apply("forward", images, self.image_shape, self.data_shape)

    def adjoint(self, data: npt.ArrayLike) -> Array:
        """Applies the exact transpose of forward."""
        return self._apply("adjoint", data, self.data_shape, self.image_shape)

    def inverse(self, data: npt.ArrayLike) -> Array:
        """Gives an image from data in one pass. It is linear, so it is not clipped."""
        return self._apply("inverse", data, self.data_shape, self.image_shape)

    def inverse_adjoint(self, images: npt.ArrayLike) -> Array:
        """Applies the exact transpose of inverse."""
        return self._apply("inverse-adjoint", images, self.image_shape, self.data_shape)

    def close(self) -> None:
        """Frees its memory in Patina now, and not when Python collects it."""
        self._remote.close()


class WhitenedOperators(Operators):
    """A model that is weighted so that adjoint after forward is nearly a projection."""

    def __init__(self, remote: Remote, image_shape: Shape, data_shape: Shape) -> None:
        super().__init__(remote, image_shape, data_shape)
        self.steps = remote.call("steps").array
        """A stable length for each pixel's step along adjoint(data - forward(image))."""
        self._gain = 0.0

    def _scales(self) -> Array:
        """Returns the steps at the gain under which one step from zero comes nearest to a random image."""
        if not self._gain:
            image = np.random.default_rng(0).standard_normal(self.image_shape)
            step = self.steps * self.adjoint(self.forward(image))
            self._gain = float(np.vdot(image, step) / np.vdot(step, step))
        return floats(self._gain * self.steps)

    def inverse(self, data: npt.ArrayLike) -> Array:
        """Gives an image from whitened data in one pass, which is a scaled adjoint."""
        return floats(self._scales() * self.adjoint(data))

    def inverse_adjoint(self, images: npt.ArrayLike) -> Array:
        return framewise(lambda frames: self.forward(self._scales() * frames), images, self.image_shape, self.data_shape)
