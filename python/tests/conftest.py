import pytest

import patina

LINE = dict(size=(16, 24), pixel=1e-4, dt=4e-8, samples=48, sound_speed=1500)
RING = dict(sensor="ring", detectors=48, radius=2e-3, size=(21, 21), pixel=1e-4, dt=4e-8, samples=64, sound_speed=1500)
PLANE = dict(sensor="plane", size=(8, 12, 16), pixel=1e-4, dt=4e-8, samples=32, sound_speed=1500)


@pytest.fixture(scope="session")
def client():
    with patina.start(threads=1) as started:
        yield started


@pytest.fixture(scope="session")
def line(client):
    return client.model(**LINE)


@pytest.fixture(scope="session", params=[LINE, RING, PLANE], ids=["line", "ring", "plane"])
def model(client, request):
    return client.model(**request.param)
