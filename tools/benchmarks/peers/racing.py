"""Times one tool on one job, and makes the inputs that several jobs share. Lengths are in metres."""
import json
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

Array = np.ndarray[Any, Any]
SPEED = 1500.0
WARM_UP_SECONDS = MEASURED_SECONDS = 3


def best_time(work: Callable[[], Any]) -> tuple[float, Array]:
    """Returns the best time once compilers are done, and the result."""
    times: list[float] = []
    for least in WARM_UP_SECONDS, MEASURED_SECONDS:
        times.clear()
        while sum(times) < least:
            start = time.perf_counter()
            result = np.asarray(work())
            times.append(time.perf_counter() - start)
    return min(times), result


def race(job: str, tool: str, work: Callable[[], Any], score: Callable[[Array], float], frames: int = 1) -> None:
    seconds, result = best_time(work)
    report(job, tool, seconds / frames, score(result))


def report(job: str, tool: str, seconds: float, decibels: float) -> None:
    print(json.dumps([job, tool, seconds, float(decibels)]), flush=True)


def psnr(image: Array, truth: Array) -> float:
    return float(10 * np.log10(truth.max() ** 2 / np.mean((image.reshape(truth.shape) - truth) ** 2)))


def psnr_at_best_gain(image: Array, truth: Array) -> float:
    values = image.astype(float)
    return psnr(values * np.vdot(values, truth) / np.vdot(values, values), truth)


def accuracy(traces: Array, truth: Array) -> float:
    """Returns the true traces' energy over that of the error, in dB."""
    return float(20 * np.log10(np.linalg.norm(truth) / np.linalg.norm(traces.reshape(truth.shape) - truth)))


def noisy(traces: Array, decibels: float) -> Array:
    return np.asarray(traces + np.random.default_rng(1).normal(0, traces.std() / 10 ** (decibels / 20), traces.shape), "f4")


def vessels(count: int, low: list[float], high: list[float], step: float) -> Array:
    """Returns points along some curves within a box."""
    random = np.random.default_rng(0)
    curves = []
    for start, middle, end in random.uniform(low, high, (count, 3, len(low))):
        t = np.linspace(0, 1, 2 + int(np.linalg.norm(end - start) / step))[:, None]
        curves.append((1 - t) ** 2 * start + 2 * t * (1 - t) * middle + t ** 2 * end)
    return np.concatenate(curves)


def gaussians(centres: Array, width: float, places: Array) -> Array:
    """Returns the sum of Gaussians at some places, which have their coordinates last."""
    return np.asarray(sum(np.exp(-((places - centre) ** 2).sum(-1) / (2 * width ** 2)) for centre in centres))


def pixels(shape: tuple[int, ...], pixel: float) -> Array:
    return np.asarray(np.moveaxis(np.indices(shape), 0, -1) * pixel)


def waves_of_gaussians(centres: Array, width: float, detectors: Array, times: Array) -> Array:
    """Returns [time, detector] in closed form: of balls for three coordinates, and for two by the Hankel transform."""
    distances, travel = np.linalg.norm(detectors[None] - centres[:, None], axis=-1), SPEED * times[:, None]
    if centres.shape[1] == 3:
        return np.asarray(sum((r + s * travel) / (2 * r) * np.exp(-(r + s * travel) ** 2 / (2 * width ** 2))
                              for r in distances for s in (1, -1)))
    k, weights = special.roots_legendre(2000)
    k, weights = (k + 1) * 3 / width, weights * 3 / width
    spectrum = weights * k * width ** 2 * np.exp(-(k * width) ** 2 / 2)
    return np.asarray((np.cos(travel * k) * spectrum) @ sum(special.j0(np.outer(k, r)) for r in distances))
