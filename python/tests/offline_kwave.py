"""Runs k-wave-python on its NumPy solver. Importing its package would download its C++ programs, so this imports only its modules."""
import importlib.metadata
import importlib.util
import sys
from pathlib import Path

import numpy as np

package = importlib.util.module_from_spec(importlib.util.find_spec("kwave"))
package.BINARY_PATH = package.BINARY_DIR = Path(package.__path__[0]) / "bin"
package.PLATFORM, package.__version__ = sys.platform, importlib.metadata.version("k-wave-python")
sys.modules["kwave"] = package


def module(name):
    return importlib.import_module(f"kwave.{name}")


def simulate(p0, mask, pixel, dt, samples, speed, **options):
    """Returns [point, time], with the mask's points in C order."""
    grid = module("kgrid").kWaveGrid(list(p0.shape), [pixel] * p0.ndim)
    grid.setTime(samples, dt)
    source, sensor = module("ksource").kSource(), module("ksensor").kSensor(mask)
    source.p0 = p0
    medium = module("kmedium").kWaveMedium(sound_speed=speed, density=1000.0)
    options = {"smooth_p0": False, "dtype": np.float32, "quiet": True} | options
    return module("kspaceFirstOrder").kspaceFirstOrder(grid, medium, source, sensor, **options).get("p")
