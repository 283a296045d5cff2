"""What the real k-wave-python simulates and writes opens in Patina the right way round."""
import subprocess

import numpy as np
import offline_kwave
import pytest
from scipy.io import savemat

PIXEL, DT, SPEED = 1e-4, 2e-8, 1500.0
STEPS = ["--pixel", PIXEL, "--dt", DT]


def patina(*words):
    subprocess.run(["patina", *map(str, words)], check=True)


def blob(shape, centre, width=1.5):
    return np.exp(-((np.moveaxis(np.indices(shape), 0, -1) - centre) ** 2).sum(-1) / (2 * width ** 2))


def first_face(shape):
    mask = np.zeros(shape, bool)
    mask[0] = True
    return mask


def peak_of(scan, *flags):
    patina("reconstruct", scan, *STEPS, "--solver", "direct", *flags, "-o", scan.with_name("image.npy"))
    image = np.load(scan.with_name("image.npy"))
    return np.unravel_index(image.argmax(), image.shape)


@pytest.mark.parametrize("name", ["p.npy", "p.mat"])
def test_a_line(tmp_path, name):
    p = offline_kwave.simulate(blob((32, 48), (12, 17)), first_face((32, 48)), PIXEL, DT, 200, SPEED, pml_size=8)
    np.save(tmp_path / "p.npy", p)
    savemat(tmp_path / "p.mat", {"sensor_data": p})
    assert peak_of(tmp_path / name, "--order", "detector-time") == (12, 17)


def test_a_plane(tmp_path):
    shape = (20, 24, 32)
    np.save(tmp_path / "p.npy", offline_kwave.simulate(blob(shape, (8, 10, 19)), first_face(shape), PIXEL, DT, 100, SPEED, pml_size=6))
    assert peak_of(tmp_path / "p.npy", "--sensor", "plane", "--detectors", "24x32") == (8, 10, 19)


def test_a_circle_as_a_mask(tmp_path):
    mask = offline_kwave.module("utils.mapgen").make_circle(*map(offline_kwave.module("data").Vector, ([65, 65], [33, 33])), 28) > 0
    np.save(tmp_path / "p.npy", offline_kwave.simulate(blob(mask.shape, (25, 42)), mask, PIXEL, DT, 220, SPEED, pml_size=8))
    np.savetxt(tmp_path / "points.csv", PIXEL * np.argwhere(mask)[:, ::-1], delimiter=",")
    assert peak_of(tmp_path / "p.npy", "--sensor", tmp_path / "points.csv", "--size", "65x65", "--centre", "32e-4,32e-4") == (25, 42)


def test_its_input_file_gives_the_same_simulation(tmp_path):
    """The file holds each array with its axes reversed, so the sensor is put along k-Wave's first axis."""
    shape = (48, 32)
    scene = blob(shape, (17, 12)), first_face(shape[::-1]).T, PIXEL, DT / 2, 300, SPEED + 100 * blob(shape, (25, 14), 3)
    offline_kwave.simulate(*scene, pml_size=12, pml_inside=True, backend="cpp", save_only=True, data_path=str(tmp_path))
    file = tmp_path / "kwave_input.h5"
    patina("simulate", f"{file}:/p0_source_input", "--sound-speed", f"{file}:/c0", "--pixel", PIXEL, "--dt", DT / 2, "--samples", 300,
           "-o", tmp_path / "p.npy")
    expected = offline_kwave.simulate(*scene, pml_size=12).T
    assert np.linalg.norm(np.load(tmp_path / "p.npy") - expected) < 0.01 * np.linalg.norm(expected)
