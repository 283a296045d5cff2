"""Patina's embedding API for NumPy arrays, through JPype. The JVM runs inside the Python process."""
import os
import sys
from pathlib import Path
from typing import Any

import jpype
import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float32]


def java(name: str) -> Any:
    """Returns one of Patina's classes, such as java("spi.Grid")."""
    return jpype.JClass(f"patina.{name}")


def start(home: Path) -> Any:
    """Returns a patina.embed.Patina for an unpacked distribution. Use it in a with statement."""
    if sys.modules.get("torch") is not None:
        raise RuntimeError("PyTorch is loaded, and a second libtorch would crash this process. Use the package patina instead.")
    if not jpype.isJVMStarted():
        # An import of PyTorch after Patina's libtorch would crash it too; this makes that an ImportError.
        sys.modules["torch"] = None  # type: ignore[assignment]
        # DJL reports to a remote address unless it is told not to.
        os.environ.update(DJL_OFFLINE="true", OPT_OUT_TRACKING="true")
        # Debian keeps JPype's own jar where JPype does not look.
        jars = [*(home / "lib").glob("*.jar"), *Path("/usr/share/java").glob("org.jpype.jar")]
        jpype.startJVM("--add-exports=java.base/jdk.internal.module=ALL-UNNAMED", "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                       classpath=[str(jar) for jar in jars])
    return java("embed.Patina").open(home)


def to_java(array: npt.ArrayLike, frame: tuple[int, ...]) -> Any:
    """Returns frames of a shape as one flat float[]. Java could not tell a transposed array from the right one."""
    values = np.ascontiguousarray(array, np.float32)
    if values.shape[-len(frame):] != frame:
        raise ValueError(f"The last axes must be {frame}, but the array is {values.shape}.")
    return jpype.JArray(jpype.JFloat)(values.ravel())


def to_numpy(array: Any) -> Array:
    """Returns a patina.spi.FloatArray in its shape."""
    return np.array(array.values(), np.float32).reshape(tuple(array.shape()))


class Model:
    """A setup's operators. Each takes one frame, or frames along leading axes."""

    def __init__(self, patina: Any, setup: Any) -> None:
        self.operators = patina.model(setup, java("embed.Choice").auto())
        self.image_shape: tuple[int, ...] = tuple(setup.grid().shape())
        self.data_shape: tuple[int, ...] = tuple(setup.dataShape())

    def forward(self, images: npt.ArrayLike) -> Array:
        return self._apply(self.operators.forward, images, self.image_shape, self.data_shape)

    def adjoint(self, data: npt.ArrayLike) -> Array:
        return self._apply(self.operators.adjoint, data, self.data_shape, self.image_shape)

    def inverse(self, data: npt.ArrayLike) -> Array:
        return self._apply(self.operators.inverse, data, self.data_shape, self.image_shape)

    @staticmethod
    def _apply(operator: Any, frames: npt.ArrayLike, given: tuple[int, ...], made: tuple[int, ...]) -> Array:
        return np.array(operator(to_java(frames, given)), np.float32).reshape(np.shape(frames)[:-len(given)] + made)
