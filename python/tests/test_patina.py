import gc
import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest
import torch

import patina
import patina.torch

FLAGS = dict(sensor="ring", radius=8e-3, sampling_rate=20e6, waves="3d", size=(24, 20), pixel=2e-4, sound_speed=1500)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    angle = np.arange(48) * np.pi / 24
    r = np.hypot(8e-3 * np.cos(angle) - 9e-4, 8e-3 * np.sin(angle) - 1e-4)
    u = r - 1500 * np.arange(200)[:, None] / 20e6
    path = tmp_path_factory.mktemp("scans") / "scan.npy"
    np.save(path, u * np.exp(-u * u / 1.8e-7) / (2 * r) + 1e-3 * np.random.default_rng(0).normal(size=u.shape))
    return path


def test_a_plan_gives_the_commands_image(client, file, tmp_path):
    scan = client.open(file, use_detectors=(0, 47, 4), acquisition="measured", **FLAGS)
    plan = scan.plan(solver="tv", calibrate="auto,tv-weight")
    assert plan.solver == "tv" and any("lambda=" in line for line in plan.findings)
    plan.save(tmp_path / "plan.json")
    subprocess.run(["patina", "reconstruct", file, "--plan", tmp_path / "plan.json", "-o", tmp_path / "own.npy"], check=True)
    own = np.load(tmp_path / "own.npy")
    calibrated = scan.calibrate("auto,tv-weight")
    scan.close()
    planned = [client.open(file, each).reconstruct() for each in (plan, tmp_path / "plan.json")]
    for image in *planned, calibrated.reconstruct(solver="tv"):
        assert np.linalg.norm(image - own) < 1e-3 * np.linalg.norm(own)


def test_keywords_that_mean_nothing_are_refused(client, file):
    assert client.open(file, envelope=np.True_, **FLAGS).reconstruct(solver="direct").min() >= 0
    causes = {"whiten": {"whiten": False}, "shape": {"pitch": np.ones((24, 20))}, "patina reconstruct --help": {"pich": 1}}
    for cause, keywords in causes.items():
        with pytest.raises(patina.InputError, match=cause):
            client.open(file, **keywords, **FLAGS)


def test_the_image_and_the_residual_are_the_commands(client, file):
    scan = client.open(file, **FLAGS)
    image = scan.reconstruct(solver="tv")
    call = "--sensor ring --radius 8e-3 --sampling-rate 20e6 --waves 3d --size 24x20 --pixel 2e-4 --solver tv -o"
    said = subprocess.check_output(["patina", "reconstruct", file, *call.split(), file.with_name("own.npy")], text=True)
    assert np.unravel_index(image.argmax(), image.shape) == (12, 14)
    assert np.allclose(image, np.load(file.with_name("own.npy")), atol=1e-4 * image.max())
    problem = scan.problem()
    assert f"residual {problem.residual(image):.3f}" in said
    assert problem.residual(image) == pytest.approx(scan.residual, 1e-4)
    assert np.linalg.norm(problem.forward(image) - problem.data) < 0.4 * np.linalg.norm(problem.data)


@pytest.mark.filterwarnings("ignore:.*float32")
def test_the_gradients_pass_torchs_check(client, file):
    problem = client.open(file, **FLAGS).problem()
    torch.manual_seed(0)
    for layer, shape in (patina.torch.Forward, (2, 1, 24, 20)), (patina.torch.Adjoint, problem.data.shape):
        values = torch.randn(shape, dtype=torch.float64, requires_grad=True)
        # The maps are linear, so a long step is exact, and keeps float32's rounding out of the differences.
        assert torch.autograd.gradcheck(layer(problem), values, eps=100.0, atol=1e-7, fast_mode=True)


def test_calibration_and_unmixing(client, file):
    found = client.open(file, **FLAGS | {"sound_speed": 1450}).calibrate("speed")
    assert abs(found.sound_speed - 1500) < 8 and found.outline is None and "sharpest" in " ".join(found.notes)
    blood = 0.8 * np.array([0.290, 1.058]) + 0.2 * np.array([1.79428, 0.69132])
    so2 = client.unmix(blood[:, None, None] * np.ones((2, 2, 2)), [700, 850], outline=np.eye(2))["so2"]
    assert so2[0, 0] == pytest.approx(0.8, abs=1e-3) and np.isnan(so2[0, 1])


def test_refusals_are_exceptions(client, file):
    scan = client.open(file, **FLAGS)
    for wrong, cause in [(lambda: client.open("none.h5"), "no file"), (lambda: client.open(file, sise=3), "--sise"),
                         (lambda: scan.reconstruct(solver="nothing"), "nothing"), (lambda: scan.reconstruct(5), "no frame 5"),
                         (lambda: scan.problem().forward(np.zeros((20, 24))), "24 x 20"),
                         (lambda: scan.problem().forward(np.full((24, 20), np.nan)), "NaN")]:
        with pytest.raises(patina.InputError, match=cause):
            wrong()


def test_an_interrupt_ends_a_fit_and_keeps_the_scan(client, file):
    scan = client.open(file, **FLAGS | {"size": (200, 200), "pixel": 5e-5})
    # A test runner in the background may have had interrupts ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        scan.reconstruct(solver="tv", set={"iterations": 100_000})
    assert scan.traces().shape == (200, 48)


def test_a_crash_of_patina_is_an_exception(file):
    with patina.start(threads=1) as client:
        scan = client.open(file, **FLAGS)
        threading.Timer(0.5, os.kill, [client.pid, signal.SIGKILL]).start()
        with pytest.raises(patina.PatinaError, match="has ended"):
            scan.reconstruct(solver="tv", set={"iterations": 100_000})


def test_a_crash_of_python_leaves_no_process():
    program = "import os, patina; client = patina.start(); print(client.pid, flush=True); os._exit(1)"
    # The child holds the pipe for errors open for as long as it lives.
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=120)
    status = f"/proc/{int(done.stdout)}/status"
    for _ in range(100):
        if not os.path.exists(status) or "zombie" in open(status).read():
            return
        time.sleep(0.1)
    pytest.fail("The process is still there.")


def test_an_array_opens_as_its_file_does(client, file, tmp_path):
    counts = np.round(3e4 * np.load(file) + 500).astype("i2")
    np.save(tmp_path / "counts.npy", np.stack([counts, counts]))
    for source, array in (file, np.load(file)), (tmp_path / "counts.npy", np.stack([counts, counts])):
        assert np.array_equal(*(client.open(each, **FLAGS).reconstruct(solver="direct") for each in (source, array)))


def test_no_bad_call_ends_the_child(client, file):
    scan, model = client.open(file, **FLAGS), client.model(size=(8, 8), pixel=1e-4, dt=5e-8)
    calls = [lambda: scan.traces(10**30), lambda: scan.traces("one"), lambda: scan.traces(0.5), lambda: model.forward("text"),
             lambda: model.forward([[1], [2, 3]]), lambda: model.forward(1j * np.ones((8, 8))), lambda: model.forward(3.0),
             lambda: client.open(np.zeros(0), **FLAGS), lambda: client.open(np.zeros(()), **FLAGS), lambda: client.open(file, whiten=None),
             lambda: client.open(np.broadcast_to(np.float32(0), (2**14, 2**14 + 1)), **FLAGS), lambda: client.unmix(1.0, [700]),
             lambda: client.model(size=(10**5, 10**5), pixel=1e-4, dt=5e-8), lambda: client.score(np.ones(9), np.ones(9)),
             lambda: model.simulate(np.ones((8, 8)), snr="loud"), lambda: patina.start(thread=1)]
    for call in calls:
        with pytest.raises(patina.PatinaError) as raised:
            call()
        assert len(str(raised.value)) < 400 and "has ended" not in str(raised.value)
    assert scan.traces().shape == (200, 48)


def test_what_python_drops_is_freed(client, file):
    def open_files():
        client.score(np.eye(8), np.eye(8))
        return sum(os.path.realpath(entry) == str(file) for entry in os.scandir(f"/proc/{client.pid}/fd"))

    gc.collect()
    before = open_files()
    problem = client.open(file, **FLAGS).problem()
    assert open_files() > before
    del problem
    assert open_files() == before
