import pickle
import subprocess

import numpy as np
import pytest
from conftest import LINE, RING
from scipy.special import j0

import patina

LINE_FLAGS = "--pixel 1e-4 --dt 4e-8 --samples 48 --sound-speed 1500"


def error(actual, expected):
    return np.linalg.norm(actual - expected) / np.linalg.norm(expected)


def command(call, folder):
    subprocess.run(["patina", *call.split(), "--quiet"], cwd=folder, check=True)


def blob(shape):
    return np.exp(-sum((axis - 0.45 * size) ** 2 for axis, size in zip(np.indices(shape), shape)) / 6).astype("f4")


def test_a_ring_agrees_with_the_closed_form_of_a_gaussian(client):
    model = client.model(sensor="ring", detectors=128, radius=5e-3, size=(61, 61), pixel=1e-4, dt=25e-9, samples=300, sound_speed=1500,
                         waves="2d")
    width, x, y = 3e-4, 8e-4, -5e-4
    rows, columns = 1e-4 * (np.indices((61, 61)) - 30)
    image = np.exp(-((columns - x) ** 2 + (rows - y) ** 2) / (2 * width**2))
    angle = 2 * np.pi * np.arange(128) / 128
    distance = np.hypot(5e-3 * np.cos(angle) - x, 5e-3 * np.sin(angle) - y)
    k = (np.arange(2000) + 0.5) * 10.0
    spectrum = 10.0 * width**2 * k * np.exp(-(k * width) ** 2 / 2)
    data = np.cos(1500 * 25e-9 * np.outer(np.arange(300), k)) @ (spectrum[:, None] * j0(np.outer(k, distance)))
    assert error(model.forward(image), data) < 0.01
    assert error(model.simulate(image), data) < 0.01
    assert error(model.inverse(data), image) < 0.05


def test_the_papers_operators_and_the_solvers_are_the_commands(client, line, tmp_path):
    image = blob(line.image_shape)
    np.save(tmp_path / "p0.npy", image)
    command(f"simulate p0.npy --forward fft-approx {LINE_FLAGS} -o approx.npy", tmp_path)
    paper = client.model(forward="fft-approx", inverse="fft", **LINE)
    assert error(paper.forward(image), np.load(tmp_path / "approx.npy")) < 1e-6 < 0.01 < error(paper.forward(image), line.forward(image))
    command(f"simulate p0.npy --snr 18 {LINE_FLAGS} -o noisy.npy", tmp_path)
    data = paper.simulate(image, snr=18)
    assert error(data, np.load(tmp_path / "noisy.npy")) < 1e-6 < 0.05 < error(paper.simulate(image, snr=18), data)
    line.plan().save(tmp_path / "plan.json")
    for flags in f"--size 16x24 {LINE_FLAGS}", "--plan plan.json":
        command(f"reconstruct noisy.npy --solver tv {flags} -o tv.npy", tmp_path)
        assert error(line.reconstruct(data, solver="tv"), np.load(tmp_path / "tv.npy")) < 1e-4


def test_each_operator_has_its_exact_transpose_on_batches(model):
    random, fit = np.random.default_rng(0), model.whitened()
    pairs = [(fit.whiten, fit.whiten_adjoint, model.data_shape)]
    for each in model, fit:
        pairs += [(each.forward, each.adjoint, each.image_shape), (each.inverse, each.inverse_adjoint, each.data_shape)]
    for apply, transposed, shape in pairs:
        x = random.normal(size=(2, 3, *shape))
        y = apply(x)
        assert np.vdot(y, y) == pytest.approx(np.vdot(x, transposed(y)), rel=1e-4)
        assert error(apply(x[1, 2]), y[1, 2]) < 1e-5 and apply(x[:0]).shape == (0, *y.shape[1:])
    image = blob(model.image_shape)
    assert error(fit.whiten(model.forward(image)), fit.forward(image)) < 0.02


def test_a_setup_file_a_plan_and_a_data_set_give_their_models(client, line, tmp_path):
    image = blob(line.image_shape)
    data = line.forward(image)
    (tmp_path / "line.toml").write_text('size = "16x24"\npixel = 1e-4\ndt = 4e-8\nsamples = 48\n')
    command(f"dataset --shapes 1 --size 16x24 --refine 1 {LINE_FLAGS} -o set.h5", tmp_path)
    scan = client.open(data, **LINE)
    plan = scan.plan(solver="tv", set={"lambda": 0.02})
    for source in tmp_path / "line.toml", tmp_path / "set.h5", plan:
        assert error(client.model(source).forward(image), data) < 1e-6
        slower = client.model(source, sound_speed=1400).forward(image)
        assert error(slower, client.model(**LINE | {"sound_speed": 1400}).forward(image)) < 1e-6
    assert error(client.model(plan).reconstruct(data), scan.reconstruct(solver="tv", set={"lambda": 0.02})) < 1e-5


def test_arrays_stand_for_positions_maps_and_masks(client):
    ring, image = client.model(**RING), blob((21, 21))
    angle = 2 * np.pi * np.arange(48) / 48
    places = {"sensor": 2e-3 * np.c_[np.cos(angle), np.sin(angle)], "detectors": None, "radius": None}
    assert error(client.model(**RING | places).forward(image), ring.forward(image)) < 0.03
    mapped = pickle.loads(pickle.dumps(client.model(**RING | {"sound_speed": np.full((21, 21), 1400.0)})))
    assert error(mapped.simulate(image), client.model(**RING | {"sound_speed": 1400}).simulate(image)) < 0.01
    visited = np.indices((12, 16)).sum(0) % 2
    plane = client.model(sensor="plane", size=(8, 12, 16), pixel=1e-4, dt=4e-8, visited=visited)
    assert np.array_equal(abs(plane.forward(blob((8, 12, 16)))).sum(0) > 0, visited)


def test_a_model_that_cannot_be_is_refused_at_once(client):
    for keywords, cause in [({"forward": "ring-fft"}, "ring"), ({"inverse": "none"}, "none"), ({"size": None}, "size"),
                            ({"sound_speed": "auto"}, "auto"), ({"sample": 3}, "sample.*samples"), ({"set": {"sorm": 1}}, "sorm")]:
        with pytest.raises(patina.InputError, match=cause):
            client.model(**LINE | keywords)
