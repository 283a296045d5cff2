"""Plans."""
from __future__ import annotations

import json
import os
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Plan:
    """Every choice that turns a scan into images, as the text of the file that `patina plan` writes."""

    text: str = field(repr=False)

    @property
    def solver(self) -> str:
        """The solver of the first position, or auto if that is still to be chosen."""
        return str(dict(each.split("=", 1) for each in json.loads(self.text)["positions"][0]["components"]).get("solver", "auto"))

    @property
    def findings(self) -> list[str]:
        """What each calibrator said, position after position."""
        return [found["summary"] for each in json.loads(self.text)["positions"] for found in each["findings"] if found["summary"]]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file beside its place and then moves it, so that it is wholly old or wholly new after any crash."""
        part = Path(path).with_name(f".{Path(path).name}.{os.getpid()}.part")
        try:
            with open(part, "w", encoding="ascii") as out:
                out.write(self.text)
                out.flush()
                os.fsync(out.fileno())
            os.replace(part, path)
        finally:
            part.unlink(missing_ok=True)
