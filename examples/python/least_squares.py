"""Tries a method that is written in NumPy against Patina's own tv.

    python3 least_squares.py PATINA_HOME
"""
import sys
from pathlib import Path

import numpy as np

from bridge import Array, Model, java, start, to_java


def conjugate_gradients(model: Model, data: Array, steps: int) -> Array:
    """Least squares, stopped early."""
    image: Array = np.zeros(model.image_shape, np.float32)
    residual = data.copy()
    direction = gradient = model.adjoint(residual)
    for _ in range(steps):
        change, slope = model.forward(direction), np.vdot(gradient, gradient)
        length = slope / np.vdot(change, change)
        image += length * direction
        residual -= length * change
        gradient = model.adjoint(residual)
        direction = gradient + np.vdot(gradient, gradient) / slope * direction
    return image


def main(home: Path) -> None:
    with start(home) as patina:
        setup = java("spi.Setup").builder(
            java("spi.Grid").of(1e-4, 48, 64), java("spi.RingSensor").ring(48, 5e-3),
            java("spi.TimeAxis").of(160, 40e-9), java("spi.Medium").of(1500)).build()
        model = Model(patina, setup)
        rows, columns = np.indices(model.image_shape)
        truth = np.exp(-(np.hypot(rows - 20, columns - 36) / 6) ** 4)
        data = model.forward(truth)

        with patina.reconstructor(setup, java("embed.Choice").auto().solver("tv")) as reconstructor:
            tv = np.array(reconstructor.image(to_java(data, model.data_shape))).reshape(model.image_shape)
        for name, image in ("conjugate gradients", conjugate_gradients(model, data, 30)), ("tv", tv):
            print(f"{name}: relative error {np.linalg.norm(image - truth) / np.linalg.norm(truth):.3f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
