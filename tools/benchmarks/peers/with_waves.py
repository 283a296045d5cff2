"""k-wave-python, j-Wave and Patina on lines and planes. The sensor lies in the first row or layer, and the truth is in closed form."""
from collections.abc import Callable

import jax
import jwave
import numpy as np
import offline_kwave
from jwave import geometry
from jwave.acoustics import TimeWavePropagationSettings, simulate_wave_propagation

import patina
from racing import SPEED, Array, accuracy, gaussians, noisy, pixels, psnr_at_best_gain, race, vessels, waves_of_gaussians

PIXEL = 1e-4
WIDTH = 1.5 * PIXEL
# The absorbing layers, for two and for three axes, are thin and give sizes that suit an FFT. Patina needs one only with a map.
LAYERS = {2: 16, 3: 8}


class Scene:
    """Vessels under a sensor, with samples at some part of the time that sound takes to cross a pixel."""

    def __init__(self, client: patina.Client, shape: tuple[int, ...], courant: float, samples: int) -> None:
        self.client, self.shape, self.dt, self.samples = client, shape, courant * PIXEL / SPEED, samples
        self.centres = vessels(4, [8 * PIXEL] * len(shape), [(size - 9) * PIXEL for size in shape], WIDTH)
        self.image = gaussians(self.centres, WIDTH, pixels(shape, PIXEL)).astype("f4")

    def traces(self) -> Array:
        detectors = pixels(self.shape, PIXEL)[0].reshape(-1, len(self.shape))
        return waves_of_gaussians(self.centres, WIDTH, detectors, self.dt * np.arange(self.samples)).reshape(-1, *self.shape[1:])

    def model(self, speed: float | Array = SPEED) -> patina.Model:
        options = {"layer": LAYERS[len(self.shape)]} if isinstance(speed, np.ndarray) else {}
        return self.client.model(sensor="line" if len(self.shape) == 2 else "plane", size=self.shape, pixel=PIXEL, dt=self.dt,
                                 samples=self.samples, sound_speed=speed, set=options)


def by_kwave(image: Array, pixel: float, dt: float, samples: int, speed: float | Array) -> Array:
    mask = np.zeros(image.shape, bool)
    mask[0] = True
    return np.asarray(offline_kwave.simulate(image, mask, pixel, dt, samples, speed, pml_size=LAYERS[image.ndim]).T)


def by_jwave(scene: Scene, speed: float | Array) -> Callable[[], Array]:
    """Its absorbing layer lies inside the grid, and its first sample comes after the first step."""
    layer = LAYERS[len(scene.shape)]
    domain = geometry.Domain(tuple(size + 2 * layer for size in scene.shape), (PIXEL,) * len(scene.shape))

    def field(values: Array) -> object:
        return jwave.FourierSeries(jax.numpy.asarray(np.pad(values, layer, "edge"), "float32")[..., None], domain)

    medium = geometry.Medium(domain, field(speed) if isinstance(speed, np.ndarray) else speed, pml_size=layer)
    sensors = geometry.Sensors(tuple(np.indices((1, *scene.shape[1:])).reshape(len(scene.shape), -1) + layer))
    times = geometry.TimeAxis(scene.dt, (scene.samples - 1.5) * scene.dt)
    settings = TimeWavePropagationSettings(smooth_initial=False, checkpoint=False)
    compiled = jax.jit(lambda p0: simulate_wave_propagation(medium, times, p0=p0, sensors=sensors, settings=settings))
    start = field(scene.image)
    return lambda: np.concatenate([scene.image[:1].reshape(1, -1), compiled(start)[..., 0]])


def simulation(job: str, scene: Scene, truth: Array, speed: float | Array = SPEED) -> None:
    model = scene.model(speed)
    tools = {"Patina": lambda: model.forward(scene.image), "j-Wave": by_jwave(scene, speed),
             "k-wave-python": lambda: by_kwave(scene.image, PIXEL, scene.dt, scene.samples, speed)}
    for tool, work in tools.items():
        race(job, tool, work, lambda traces: accuracy(traces, truth))


def uneven(scene: Scene) -> None:
    """No closed form is known here, so the truth is k-wave-python's on a grid twice as fine, with steps an eighth as long."""
    fine = pixels(tuple(2 * size for size in scene.shape), PIXEL / 2)
    speed = SPEED + 100 * gaussians(np.array([[40, 50], [30, 100]]) * PIXEL, 8 * PIXEL, fine)
    truth = by_kwave(gaussians(scene.centres, WIDTH, fine), PIXEL / 2, scene.dt / 8, 8 * scene.samples, speed)[::8, ::2]
    simulation("Simulation of a line, 80 x 128, with a map of the speed", scene, truth, speed[::2, ::2])


def reconstruction(job: str, scene: Scene) -> None:
    traces, model = noisy(scene.traces(), 20), scene.model()

    def quality(image: Array) -> float:
        return psnr_at_best_gain(image[:scene.shape[0]], scene.image)

    race(job, "Patina", lambda: model.inverse(traces), quality)
    name = "kspaceLineRecon" if len(scene.shape) == 2 else "kspacePlaneRecon"
    inverse, pitches = getattr(offline_kwave.module(name), name), [PIXEL] * (len(scene.shape) - 1)
    for interpolation in "nearest", "linear":
        race(job, f"k-wave-python, {interpolation}", lambda: inverse(traces, *pitches, scene.dt, SPEED, interp=interpolation), quality)


with patina.start() as running:
    line, plane = Scene(running, (80, 128), 0.3, 500), Scene(running, (32, 64, 64), 0.3, 250)
    simulation("Simulation of a line, 80 x 128", line, line.traces())
    uneven(Scene(running, (80, 128), 0.28, 500))
    simulation("Simulation of a plane, 32 x 64 x 64", plane, plane.traces())
    reconstruction("FFT reconstruction of a line, 256 x 256", Scene(running, (256, 256), 1, 362))
    reconstruction("FFT reconstruction of a plane, 64 x 96 x 96", Scene(running, (64, 96, 96), 1, 128))
