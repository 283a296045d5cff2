"""Times a baseline."""
import timeit
from collections.abc import Callable


def seconds(work: Callable[[], object], runs: int) -> list[float]:
    """Returns the time of each run, the shortest first."""
    return sorted(timeit.repeat(work, number=1, repeat=runs))
