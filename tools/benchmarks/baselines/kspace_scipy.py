"""Prints the median milliseconds that SciPy needs, in float32 on one thread, for as much arithmetic as a k-space step in an uneven medium.

    kspace_scipy.py [ROWS COLUMNS]      with the absorbing layer
"""
import sys

import numpy as np
from scipy import fft

from timing import seconds

SHAPE = (int(sys.argv[1]), int(sys.argv[2])) if len(sys.argv) > 2 else (120, 168)
LAYER, MATERIAL = (np.full(SHAPE, value, "f4") for value in (0.999, 0.5))
WAVENUMBERS = np.full((SHAPE[0], SHAPE[1] // 2 + 1), 0.1j, "c8")
fields = {name: np.random.default_rng(0).random(SHAPE, "f4") for name in ("p", "ux", "uy", "rhox", "rhoy")}


def step() -> None:
    of_pressure = fft.rfft2(fields["p"])
    for u, rho in ("ux", "rhox"), ("uy", "rhoy"):
        fields[u] = (fields[u] * LAYER - fft.irfft2(of_pressure * WAVENUMBERS, SHAPE) * MATERIAL) * LAYER
        fields[rho] = (fields[rho] * LAYER - fft.irfft2(fft.rfft2(fields[u]) * WAVENUMBERS, SHAPE) * MATERIAL) * LAYER
    fields["p"] = (fields["rhox"] + fields["rhoy"]) * MATERIAL


print(f"{1e3 * seconds(step, 200)[100]:.3f}")
