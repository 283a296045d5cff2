"""Finds an installation of Patina, and the command that runs it."""
from __future__ import annotations

import os
import shutil
from pathlib import Path

from ._child import PatinaError


def find(home: str | os.PathLike[str] | None) -> str:
    """Returns the folder of the script: that of a given installation, or else of PATINA_HOME, or else on the PATH."""
    folder = home or os.environ.get("PATINA_HOME")
    script = shutil.which("patina", path=str(Path(folder) / "bin") if folder else None)
    if script is None:
        raise PatinaError(f"There is no patina in {folder or 'the PATH'}. Set PATINA_HOME to the folder of an unpacked archive.")
    return os.path.dirname(os.path.abspath(script))


def command(folder: str, words: list[str]) -> tuple[list[str], dict[str, str] | None]:
    """Returns the words that run a command of Patina's, and their environment."""
    return [str(shutil.which("patina", path=folder)), *words], None
