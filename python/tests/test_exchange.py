"""Files go between Patina and the real PACFISH and PATATO. The traces are those of a Gaussian ball, in closed form."""
import subprocess

import h5py
import numpy as np
import pacfish
import patato
import pytest
from patato.io.hdf.hdf5_interface import HDF5Writer

RATE, SPEED, WIDTH = 40e6, 1500.0, 1.5e-4
ANGLES = np.radians(np.linspace(-135, 135, 96))
ARC = 5e-3 * np.stack([np.cos(ANGLES), np.sin(ANGLES), 0 * ANGLES], 1)
PROBE = np.stack([np.linspace(-3.15e-3, 3.15e-3, 64), np.zeros(64), np.zeros(64)], 1)
WAVELENGTHS = np.array([700.0, 850.0])
# Three frames at two wavelengths, so that no two axes can be mistaken for each other.
STRENGTHS = np.array([[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]])
ENERGIES = np.array([[1.0, 0.5], [2.0, 1.0], [0.8, 1.6]])


def traces(detectors, ball):
    """Returns frame, wavelength, detector and time."""
    distance = np.linalg.norm(detectors - ball, axis=1)[:, None]
    lag = distance - SPEED * np.arange(300) / RATE
    return ((STRENGTHS * ENERGIES)[:, :, None, None] * lag / (2 * distance) * np.exp(-lag ** 2 / (2 * WIDTH ** 2))).astype("f4")


def patina(*words):
    subprocess.run(["patina", *map(str, words)], check=True)


def assert_shows(scan, ball, *flags):
    """Takes the ball's place along the columns and the rows."""
    patina("reconstruct", scan, "--solver", "direct", "--pixel", 1e-4, *flags, "-o", scan.with_suffix(".out.h5"))
    with h5py.File(scan.with_suffix(".out.h5")) as result:
        images, origin, axes = result["image"][()], result["origin"][()], result["axes"][()]
    row, column = np.unravel_index(images[0, 0].argmax(), images.shape[2:])
    assert origin + 1e-4 * (row * axes[-2] + column * axes[-1]) == pytest.approx(ball, abs=0.8e-4)
    assert images[:, :, row, column] / images[0, 0, row, column] == pytest.approx(STRENGTHS, rel=0.01)


class Adapter(pacfish.BaseAdapter):
    def __init__(self, detectors, ball, view):
        self.detectors, self.series, self.view = detectors, traces(detectors, ball).transpose(2, 3, 1, 0), view
        super().__init__()

    def generate_binary_data(self):
        return self.series

    def generate_device_meta_data(self):
        device = pacfish.DeviceMetaDataCreator()
        device.set_general_information("a device", 1e-3 * np.array(self.view))
        for position in self.detectors:
            element = pacfish.DetectionElementCreator()
            element.set_detector_position(position)
            device.add_detection_element(element.get_dictionary())
        return device.finalize_device_meta_data()

    def set_metadata_value(self, datum):
        return {"ad_sampling_rate": RATE, "speed_of_sound": SPEED, "acquisition_wavelengths": 1e-9 * WAVELENGTHS,
                "sizes": np.array(self.series.shape), "pulse_energy": ENERGIES.T}.get(datum.tag)


@pytest.mark.parametrize("detectors, ball, view", [(ARC, [1e-3, -2e-3, 0], [-3, 3, -3, 3, 0, 0]),
                                                   (PROBE, [-1e-3, 0, 2e-3], [-3.15, 3.15, 0, 0, 0, 4])], ids=["arc", "probe"])
def test_a_file_of_pacfish(tmp_path, detectors, ball, view):
    pacfish.write_data(str(tmp_path / "scan.hdf5"), Adapter(detectors, ball, view).generate_pa_data())
    assert_shows(tmp_path / "scan.hdf5", ball)


def write_by_patato(path, ball):
    with h5py.File(path, "w") as file:
        writer = HDF5Writer(file)
        writer.set_pa_data(patato.PATimeSeries.from_numpy(traces(ARC, ball), WAVELENGTHS, RATE))
        writer.set_sensor_geometry(ARC)
        writer.set_wavelengths(WAVELENGTHS)
        writer.set_sampling_frequency(RATE)
        writer.set_speed_of_sound(SPEED)
        writer.set_correction_factor(ENERGIES)
        writer.set_temperature(np.full((3, 2), 34.0))
        writer.set_scanner_z_position(np.zeros((3, 2)))
        writer.set_scan_times(np.arange(6.0).reshape(3, 2))


def test_a_file_of_patato(tmp_path):
    write_by_patato(tmp_path / "scan.hdf5", [1e-3, -2e-3, 0])
    assert_shows(tmp_path / "scan.hdf5", [1e-3, -2e-3, 0], "--size", "61x61")


@pytest.mark.parametrize("sensor", ["16x24", "16x16 --sensor ring --radius 2e-3 --detectors 12", "8x6x10 --sensor plane"])
def test_pacfish_accepts_what_patina_writes(tmp_path, sensor):
    size, *flags = sensor.split()
    np.save(tmp_path / "p0.npy", np.random.default_rng(0).random([int(side) for side in size.split("x")], "f4"))
    for name in "scan.h5", "scan.npy":
        patina("simulate", tmp_path / "p0.npy", *flags, "--pixel", 1e-4, "--dt", 25e-9, "--samples", 50, "-o", tmp_path / name)
    scan = pacfish.load_data(str(tmp_path / "scan.h5"))
    checker = pacfish.ConsistencyChecker(verbose=True)
    assert checker.check_acquisition_meta_data(scan.meta_data_acquisition)
    assert checker.check_device_meta_data(scan.meta_data_device)
    assert checker.check_binary_data(scan.binary_time_series_data)
    assert {tag.tag for tag in pacfish.MetadataAcquisitionTags.TAGS if tag.mandatory} <= scan.meta_data_acquisition.keys()
    assert scan.get_sampling_rate() == pytest.approx(RATE)
    expected = np.load(tmp_path / "scan.npy").reshape(50, -1).T
    assert scan.get_detector_position().shape == (len(expected), 3)
    np.testing.assert_array_equal(scan.binary_time_series_data.reshape(expected.shape), expected)
