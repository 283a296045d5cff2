"""PATATO and Patina on a scanner with 256 detectors on an arc of 270 degrees, and 2,030 samples at 40 MHz."""
import numpy as np
import patato
from patato.recon.jax_model_based import JAXModelBasedReconstruction
from patato.recon.model_based.model_based import ModelBasedReconstruction
from patato.unmixing.spectra import SPECTRA_NAMES

import patina
from racing import SPEED, Array, gaussians, noisy, pixels, psnr, psnr_at_best_gain, race, vessels, waves_of_gaussians

SIDE, PIXEL, RATE, SAMPLES, WIDTH = 256, 1e-4, 40e6, 2030, 1.2e-4
ANGLES = np.radians(np.linspace(-135, 135, 256))
DETECTORS = 40.5e-3 * np.stack([np.sin(ANGLES), np.cos(ANGLES), 0 * ANGLES], axis=1)
SIZE, VIEW = (SIDE, SIDE, 1), ((SIDE - 1) * PIXEL, (SIDE - 1) * PIXEL, 0.0)
CENTRES = vessels(12, [-10e-3, -10e-3, 0], [10e-3, 10e-3, 0], WIDTH)
TRUTH = gaussians(CENTRES[:, 1::-1], WIDTH, pixels((SIDE, SIDE), PIXEL) - VIEW[0] / 2)
TRACES = noisy(waves_of_gaussians(CENTRES, WIDTH, DETECTORS, np.arange(SAMPLES) / RATE), 20)


def quality(images: Array) -> float:
    return psnr_at_best_gain(images.reshape(-1, SIDE, SIDE)[-1], TRUTH)


def back_projection(model: patina.Model, job: str, frames: int) -> None:
    stack = np.repeat(TRACES[None], frames, axis=0)
    race(job, "Patina", lambda: model.inverse(stack), quality, frames)
    series = patato.PATimeSeries.from_numpy(np.ascontiguousarray(stack.transpose(0, 2, 1)[:, None]), [800.0], RATE, SPEED)
    algorithm = patato.ReferenceBackprojection(SIZE, VIEW)
    for label, (in_time, across) in {"its standard preset": (3, 2), "no interpolation": (1, 1)}.items():
        filters = patato.PreProcessor(in_time, across, irf=False, lp_filter=7e6, hp_filter=5e3)

        def work() -> Array:
            filtered, geometry, _ = filters.run(series, detectors=DETECTORS)
            return np.asarray(algorithm.run(filtered, None, SPEED, **geometry)[0].raw_data)

        race(job, f"PATATO, {label}", work, quality, frames)


def fit(model: patina.Model) -> None:
    job, frame = "Model-based fit of one frame", np.ascontiguousarray(TRACES.T[None, None])
    race(job, "Patina", lambda: model.reconstruct(TRACES, solver="tv"), quality)
    scanner = {"geometry": DETECTORS, "fs": RATE, "nt": SAMPLES, "c": SPEED}
    lsqr = ModelBasedReconstruction(SIZE, VIEW, dict(scanner))
    race(job, "PATATO, LSQR", lambda: lsqr.reconstruct(frame, RATE, DETECTORS, SIZE, VIEW), quality)
    projected = JAXModelBasedReconstruction(SIZE, VIEW, **{f"model_{name}": value for name, value in scanner.items()})
    race(job, "PATATO, JAX", lambda: projected.reconstruct(frame), quality)


def unmixing(client: patina.Client) -> None:
    """The spectra are PATATO's own, and the score is that of the saturation within the vessels."""
    job, wavelengths = "Unmixing of 10 wavelengths into sO2", np.linspace(700, 880, 10)
    saturation, inside = np.tile(np.linspace(0.4, 1, SIDE), (SIDE, 1)), TRUTH > 1
    deoxy, oxy = (SPECTRA_NAMES[name].get_spectrum(wavelengths)[:, None, None] for name in ("Hb", "HbO2"))
    images = noisy(TRUTH * (saturation * oxy + (1 - saturation) * deoxy), 20)

    def score(result: Array) -> float:
        return psnr(result.reshape(SIDE, SIDE)[inside], saturation[inside])

    race(job, "Patina", lambda: client.unmix(images, list(wavelengths))["so2"], score)
    stack = patato.Reconstruction(images[None, :, None], wavelengths, field_of_view=VIEW)
    unmixer, ratio = patato.SpectralUnmixer(["Hb", "HbO2"], wavelengths), patato.SO2Calculator()
    race(job, "PATATO", lambda: ratio.run(unmixer.run(stack, None)[0], None)[0].raw_data, score)


with patina.start() as running:
    scanner_model = running.model(sensor=DETECTORS[:, :2], size=(SIDE, SIDE), pixel=PIXEL, centre=(0, 0), dt=1 / RATE, samples=SAMPLES,
                                  sound_speed=SPEED, waves="3d")
    back_projection(scanner_model, "Back-projection of a stack", 16)
    back_projection(scanner_model, "Back-projection of one frame", 1)
    unmixing(running)
    fit(scanner_model)
