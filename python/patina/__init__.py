"""Photoacoustic tomography by Patina, which runs in a child process. Keywords are the command line's flags."""
from ._child import InputError, PatinaError
from ._client import Client, Plan, Problem, Scan, start

__all__ = ["Client", "InputError", "PatinaError", "Plan", "Problem", "Scan", "start"]
