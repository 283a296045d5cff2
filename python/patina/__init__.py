"""Photoacoustic tomography by Patina, which runs in a child process. Keywords are the command line's flags."""
from ._child import InputError, PatinaError
from ._client import Client, start
from ._model import Model, Whitened
from ._plan import Plan
from ._scan import Problem, Scan
from ._scoring import Comparison, Pairs

__all__ = ["Client", "Comparison", "InputError", "Model", "Pairs", "PatinaError", "Plan", "Problem", "Scan", "Whitened", "start"]
