"""Prints the seconds of a filtered delay-and-sum, and of 50 rounds of it and its transpose, in Numba on all cores.

An arc of 270 degrees has 256 detectors and 1,024 samples, and the image has 256 x 256 pixels.
"""
from typing import Any

import numba
import numpy as np
from scipy import fft

from timing import seconds

N, SAMPLES = 256, 1024
ARC = (405 * np.exp(1.5j * np.pi * np.arange(N) / N) + 127.5 * (1 + 1j)).astype("c8")
RAMP = (np.arange(SAMPLES + 1) / SAMPLES).astype("c8")
Table = np.ndarray[Any, Any]


def sample_numbers(detector: Any, y: int, numbers: Table) -> None:
    for x in range(N):
        square = (np.float32(x) - detector.real) ** 2 + (np.float32(y) - detector.imag) ** 2
        numbers[x] = np.float32(2.7) * np.sqrt(square) - np.float32(590)


fill = numba.njit(sample_numbers, fastmath=True)


def to_image(data: Table, arc: Table) -> Table:
    image = np.zeros((N, N), np.float32)
    for y in numba.prange(N):
        numbers, line = np.empty(N, np.float32), image[y]
        for d in range(N):
            fill(arc[d], y, numbers)
            own = data[d]
            for x in range(N):
                whole = np.uint32(numbers[x])
                line[x] += own[whole] + (own[whole + np.uint32(1)] - own[whole]) * (numbers[x] - np.float32(whole))
    return image


def to_data(image: Table, arc: Table) -> Table:
    data = np.zeros((N, SAMPLES), np.float32)
    for d in numba.prange(N):
        numbers, own = np.empty(N, np.float32), data[d]
        for y in range(N):
            fill(arc[d], y, numbers)
            for x in range(N):
                whole = np.uint32(numbers[x])
                later = image[y, x] * (numbers[x] - np.float32(whole))
                own[whole] += image[y, x] - later
                own[whole + np.uint32(1)] += later
    return data


backward, forward = (numba.njit(loop, fastmath=True, parallel=True) for loop in (to_image, to_data))


def back_projection(data: Table) -> Any:
    return backward(fft.irfft(RAMP * fft.rfft(data, 2 * SAMPLES, workers=-1), workers=-1)[:, :SAMPLES].copy(), ARC)


noise = np.random.default_rng(0).standard_normal((N, SAMPLES), "f4")
first = back_projection(noise)
print(f"{seconds(lambda: back_projection(noise), 15)[0]:.6f} {50 * seconds(lambda: back_projection(forward(first, ARC)), 15)[0]:.6f}")
