"""Starts Patina's Java as the files in an installation's conf folder describe. It is apart from the package so as to import little."""
from __future__ import annotations

import os
import re
import sys
import zlib

BUNDLED = os.path.join(os.path.dirname(os.path.abspath(__file__)), "patina", "home")
"""The installation that a wheel for one system carries."""


def is_home(folder: str) -> bool:
    return os.path.isfile(os.path.join(folder, "conf", "jvm.options"))


def environment(home: str) -> dict[str, str]:
    variables = dict(os.environ)
    with open(os.path.join(home, "conf", "environment"), encoding="ascii") as lines:
        for verb, name, *value in (line.split() for line in lines if line.strip() and not line.startswith("#")):
            if verb == "unset":
                variables.pop(name, None)
            elif verb == "set" or not variables.get(name):
                variables[name] = value[0]
    return variables


def _java(home: str) -> str:
    own = os.path.join(home, "runtime")
    folder = own if os.path.isdir(own) else os.environ.get("JAVA_HOME")
    if folder:
        return os.path.join(folder, "bin", "java.exe" if os.name == "nt" else "java")
    import shutil
    return shutil.which("java") or "java"


def _archive(home: str, java: str) -> str:
    """Each Java and each build has an archive of loaded classes, which Patina makes if it is missing."""
    usual = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    lib = os.path.join(home, "lib")
    files = [java, *(os.path.join(lib, name) for name in sorted(os.listdir(lib)) if name.startswith("patina-"))]
    found = {file: os.stat(file) for file in files if os.path.exists(file)}
    stamps = [(file, status.st_ino, status.st_size, status.st_mtime) for file, status in found.items()]
    return os.path.join(os.environ.get("PATINA_CACHE") or os.path.join(usual, "patina"), f"{zlib.crc32(ascii(stamps).encode())}.jsa")


def command(home: str, words: list[str]) -> list[str]:
    """Returns the call of Java itself, so that a signal to its process reaches Patina on every system."""
    java, options = _java(home), os.environ.get("JAVA_OPTS", "")
    heap = "small" if re.search(r"-Xmx\d{2,3}[mM]", options) else "usual"
    archive = _archive(home, java)
    sharing = [f"-XX:SharedArchiveFile={archive}"] if os.path.isfile(archive) and os.path.getsize(archive) else []
    return [java, *("@" + os.path.join(home, "conf", name) for name in ("jvm.options", f"{heap}-heap.options")), *options.split(),
            *sharing, f"-Dpatina.archive={archive}", "-cp", os.path.join(home, "lib", "*"), "patina.cli.Main", *words]


def main() -> None:
    """The wheel's `patina` command."""
    words, variables = command(BUNDLED, sys.argv[1:]), environment(BUNDLED)
    try:
        if os.name != "nt":
            os.execve(words[0], words, variables)
        import signal
        import subprocess
        # Ctrl+C reaches Java too, which ends in good order.
        signal.signal(signal.SIGINT, lambda *unused: None)
        sys.exit(subprocess.call(words, env=variables))
    except OSError as failure:
        sys.exit(f"patina: Its Java cannot start: {failure}. Install the wheel for this system, in a folder from which programs may run.")
