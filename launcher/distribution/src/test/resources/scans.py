"""Closed-form traces, and scanners' files of them. Traces are [frame, wavelength, detector, time] at 20 MHz."""
import os

import h5py
import numpy as np

LINE = np.outer(np.arange(32) - 15.5, [3e-4, 0, 0])
RING = 8e-3 * np.array([[np.cos(a), np.sin(a), 0] for a in np.arange(48) * np.pi / 24])


def ball(places, centre, samples=200, width=3e-4):
    r = np.linalg.norm(places - np.asarray(centre), axis=1)[:, None]
    u = r - 1500 * np.arange(samples) / 20e6
    return u * np.exp(-u * u / (2 * width**2)) / (2 * r)


def blood(so2):
    """The absorption at 700 and 850 nm."""
    return so2 * np.array([0.290, 1.058]) + (1 - so2) * np.array([1.79428, 0.69132])


def vessel(so2, energies):
    """A ball at row 15, column 20 of 31 x 31 pixels of 0.2 mm in RING, under pulses of [frame, wavelength]."""
    return (np.asarray(energies) * blood(so2))[:, :, None, None] * ball(RING, (1e-3, 0, 0))


def patato(path, traces, places=RING, **more):
    with h5py.File(path, "w") as f:
        f["raw_data"] = traces
        f["raw_data"].attrs.update(fs=20e6, speedofsound=1500.0)
        f.update({"GEOMETRY": places, "wavelengths": [700.0, 850.0][: traces.shape[1]], **more})


def ipasc(path, traces, places=RING, view=(-3.1e-3, 3.1e-3, -3.1e-3, 3.1e-3, 0, 0), each=None, **more):
    meta = {"ad_sampling_rate": 20e6, "speed_of_sound": 1500.0, "acquisition_wavelengths": [7e-7, 8.5e-7][: traces.shape[1]]}
    with h5py.File(path, "w") as f:
        f["binary_time_series_data"] = traces.transpose(2, 3, 1, 0)
        f.update({"meta_data/" + key: value for key, value in {**meta, **more}.items()})
        f["meta_data_device/general/field_of_view"] = np.array(view, float)
        for i, place in enumerate(places):
            for key, value in {"detector_position": place, **(each or {})}.items():
                f[f"meta_data_device/detectors/{i:010d}/{key}"] = value


def ithera(path, pulses, nanometres=(700, 850), places=RING, head=""):
    """Writes a folder from pulses of (traces, position in mm, energy), ten a second."""
    os.makedirs(path)
    frames = []
    with open(f"{path}/scan.bin", "wb") as out:
        for i, (traces, z, energy) in enumerate(pulses):
            np.round(30000 + traces).astype("<u2").tofile(out)
            frames.append(f'<DataModelScanFrame><Frame timestamp="{637371523560823431 + i * 10**6}"><Z-POS>{z}</Z-POS>'
                          f"<TEMPERATURE>26.3</TEMPERATURE><WAVELENGTH>{nanometres[i % len(nanometres)]}</WAVELENGTH>"
                          f"<POWER>{energy}</POWER></Frame><IDOffset>{i}</IDOffset></DataModelScanFrame>")
    detectors = "".join("<PROJECTION>" + "".join(f"<VALUE>{v}</VALUE>" for v in place) + "</PROJECTION>" for place in places)
    with open(f"{path}/scan.msot", "w") as out:
        out.write(f"{head}<DataModelMsotProject><SAMPLING-FREQUENCY>20</SAMPLING-FREQUENCY><FRAME-DESC>{detectors}</FRAME-DESC>"
                  f"<RECORDED-LENGTH>{traces.shape[1]}</RECORDED-LENGTH><WAVELENGTHS>"
                  + "".join(f"<WAVELENGTH>{nm}</WAVELENGTH>" for nm in nanometres)
                  + f"</WAVELENGTHS>{''.join(frames)}</DataModelMsotProject>")
