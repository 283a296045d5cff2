"""Finds an installation of Patina, and the command that runs it."""
from __future__ import annotations

import os
import shutil

import patina_launcher

from ._child import PatinaError


def find(home: str | os.PathLike[str] | None) -> str:
    """Returns the folder that is given, or else PATINA_HOME, or else the package's own, or else that of the command on the PATH.

    A command that lies in no installation, such as a clone's, is returned itself.
    """
    folder = home or os.environ.get("PATINA_HOME")
    if patina_launcher.is_home(os.fspath(folder or patina_launcher.BUNDLED)):
        return os.path.abspath(folder or patina_launcher.BUNDLED)
    script = shutil.which("patina", path=os.path.join(folder, "bin") if folder else None)
    if script is None:
        raise PatinaError(f"There is no patina in {folder or 'the PATH'}. Set PATINA_HOME to the folder of an unpacked archive.")
    above = os.path.dirname(os.path.dirname(os.path.realpath(script)))
    return above if patina_launcher.is_home(above) else os.path.abspath(script)


def command(found: str, words: list[str]) -> tuple[list[str], dict[str, str] | None]:
    """Returns the words that run a command of Patina's, and their environment. What is gone, as on another machine, is found anew."""
    found = found if os.path.exists(found) else find(None)
    if os.path.isdir(found):
        return patina_launcher.command(found, words), patina_launcher.environment(found)
    return [found, *words], None
