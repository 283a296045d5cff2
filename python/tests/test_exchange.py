"""Files go between Patina and the real PACFISH, PATATO and SIMPA. The traces are those of a Gaussian ball, in closed form."""
import subprocess

import h5py
import numpy as np
import pacfish
import patato
import pytest
import simpa
from patato.io.hdf.hdf5_interface import HDF5Writer
from simpa import Tags
from simpa.core.simulation_modules.acoustic_module import AcousticAdapterBase

RATE, SPEED, WIDTH = 40e6, 1500.0, 1.5e-4
ANGLES = np.radians(np.linspace(-135, 135, 96))
ARC = 5e-3 * np.stack([np.cos(ANGLES), np.sin(ANGLES), 0 * ANGLES], 1)
PROBE = np.stack([np.linspace(-3.15e-3, 3.15e-3, 64), np.zeros(64), np.zeros(64)], 1)
WAVELENGTHS = np.array([700.0, 850.0])
# Three frames at two wavelengths, so that no two axes can be mistaken for each other.
STRENGTHS = np.array([[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]])
ENERGIES = np.array([[1.0, 0.5], [2.0, 1.0], [0.8, 1.6]])


def pulse(detectors, ball, travel):
    distance = np.linalg.norm(detectors - ball, axis=1)[:, None]
    return (distance - travel) / (2 * distance) * np.exp(-(distance - travel) ** 2 / (2 * WIDTH ** 2))


def traces(detectors, ball):
    """Returns frame, wavelength, detector and time."""
    return ((STRENGTHS * ENERGIES)[:, :, None, None] * pulse(detectors, ball, SPEED * np.arange(300) / RATE)).astype("f4")


def patina(*words):
    subprocess.run(["patina", *map(str, words)], check=True)


def assert_shows(scan, ball, *flags, strengths=STRENGTHS):
    patina("reconstruct", scan, "--solver", "direct", "--pixel", 1e-4, *flags, "-o", scan.with_suffix(".out.h5"))
    with h5py.File(scan.with_suffix(".out.h5")) as result:
        images, origin, axes = result["image"][()], result["origin"][()], result["axes"][()]
    stack = images.reshape(strengths.size, -1)
    peak = stack[0].argmax()
    index = np.unravel_index(peak, images.shape[-len(axes):])
    assert origin + 1e-4 * np.dot(index, axes) == pytest.approx(ball, abs=0.8e-4)
    assert stack[:, peak] / stack[0, peak] == pytest.approx(strengths.ravel(), rel=0.01)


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


class ClosedForm(AcousticAdapterBase):
    """SIMPA's own acoustic model needs MATLAB. Like that, this one may choose a time step and note it in the settings."""

    def forward_model(self, detection_geometry):
        settings, own = self.global_settings, self.component_settings
        dt = own.get("step", 1e-6 / detection_geometry.sampling_frequency_MHz)
        if "step" in own:
            settings[Tags.K_WAVE_SPECIFIC_DT] = dt
            simpa.save_hdf5(settings, settings[Tags.SIMPA_OUTPUT_FILE_PATH], "/settings/")
        speed = simpa.load_data_field(settings[Tags.SIMPA_OUTPUT_FILE_PATH], Tags.DATA_FIELD_SPEED_OF_SOUND).mean()
        places = 1e-3 * detection_geometry.get_detector_element_positions_accounting_for_device_position_mm()
        return settings[Tags.WAVELENGTH] * pulse(places, own["ball"], speed * dt * np.arange(own["samples"]))


def within_a_device(geometry):
    device = simpa.PhotoacousticDevice(device_position_mm=geometry.device_position_mm)
    device.set_detection_geometry(geometry)
    return device


def simpa_array(kind, z, view, **sizes):
    return kind(detector_element_width_mm=0.01, device_position_mm=np.array([7.0, 3, z]), field_of_view_extent_mm=np.array(view), **sizes)


def simpa_line():
    return simpa_array(simpa.LinearArrayDetectionGeometry, 1, [-3.2, 3.2, 0, 0, 0, 5], pitch_mm=0.1, number_detector_elements=64)


def simpa_arc():
    return within_a_device(simpa_array(simpa.CurvedArrayDetectionGeometry, 7, [-3, 3, 0, 0, -2, 3], pitch_mm=0.2, radius_mm=5,
                                       number_detector_elements=96))


def simpa_plane():
    return within_a_device(simpa_array(simpa.PlanarArrayDetectionGeometry, 1, [-2, 2, -1.5, 1.5, 0, 2.5], pitch_mm=0.1,
                                       number_detector_elements_x=40, number_detector_elements_y=30))


def invision():
    return simpa.InVision256TF(np.array([45.0, 5, 45]), np.array([-4, 4, 0, 0, -4, 4]))


def simulate_in_simpa(folder, device, volume, ball, acoustics):
    """Takes the volume's size and the ball's place in mm."""
    simpa.Logger(folder / "simpa.log")
    settings = simpa.Settings({
        Tags.RANDOM_SEED: 0, Tags.VOLUME_NAME: "scan", Tags.SIMULATION_PATH: str(folder), Tags.SPACING_MM: 1, Tags.GPU: False,
        Tags.WAVELENGTHS: [700, 850, 1000], **dict(zip([Tags.DIM_VOLUME_X_MM, Tags.DIM_VOLUME_Y_MM, Tags.DIM_VOLUME_Z_MM], volume))})
    tissue = simpa.define_background_structure_settings(simpa.TISSUE_LIBRARY.muscle())
    settings.set_volume_creation_settings({Tags.STRUCTURES: {Tags.BACKGROUND: tissue}})
    settings.set_acoustic_settings({"ball": 1e-3 * np.array(ball), "samples": 400, **acoustics})
    simpa.simulate([simpa.ModelBasedAdapter(settings), ClosedForm(settings)], settings, device())
    return folder / "scan.hdf5"


@pytest.mark.parametrize("device, volume, ball, acoustics", [
    (simpa_line, [14, 6, 14], [6.05, 3, 3], {}),
    (simpa_arc, [14, 6, 14], [8, 3, 8], {"step": 2e-8}),
    (simpa_plane, [14, 6, 14], [7.65, 2.65, 2], {}),
    (invision, [90, 10, 90], [46, 5, 43], {"samples": 1400})])
def test_a_file_of_simpa(tmp_path, device, volume, ball, acoustics):
    scan = simulate_in_simpa(tmp_path, device, volume, ball, acoustics)
    assert_shows(scan, 1e-3 * np.array(ball), strengths=np.array([700, 850, 1000]) / 700)


@pytest.mark.parametrize("modelled", [False, True])
def test_the_band_of_simpa_counts_only_if_it_was_modelled(tmp_path, modelled):
    scan = simulate_in_simpa(tmp_path, simpa_line, [14, 6, 14], [6, 3, 3], {Tags.MODEL_SENSOR_FREQUENCY_RESPONSE: modelled})
    assert ("detectors' response" in subprocess.check_output(["patina", "info", scan], text=True)) == modelled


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
