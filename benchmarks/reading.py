"""Shows that the readers' time and memory grow no faster than their input.

    .venv/bin/python benchmarks/reading.py [LARGEST]

Each case is read at two sizes, ten times apart. The larger is the limit unless given: 50,000 rows for a table, and a
tenth as many lines for typed text, which is more than the longest Slack message holds. Time is processor time, and
memory is the growth of the process, its input included. Exits 1 if a row costs twice as much at the larger size.
"""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import cycle, islice, product

from core.criteria import CRITERIA
from core.reading.figures import read_figure_table, read_figures
from core.reading.needs import read_needs
from core.reading.ratings import read_rating_table, read_ratings

SYLLABLES = ["ba", "cor", "del", "fen", "gul", "har", "kit", "lom", "mur", "nes", "pol", "rav"]
INCIDENTS = [f"{''.join(parts).title()} Fire" for parts in islice(product(SYLLABLES, repeat=3), 1_500)]
WORST_GROWTH = 2


def lines(size: int, *samples: str) -> str:
    """`{n}` is a number and `{name}` an incident, and both change from line to line."""
    chosen = zip(range(size), cycle(samples), cycle(INCIDENTS))
    return "\n".join(sample.format(n=number % 997, name=name) for number, sample, name in chosen)


def rows(size: int, header: str, *samples: str) -> list[list[str]]:
    return [line.split("|") for line in f"{header}\n{lines(size, *samples)}".split("\n")]


FIGURES = "T3 engines {n} assigned, 4 avail", "dozers {n}/2", "{n} crews", "Thanks, all"
RATINGS = "{name} A 5 4 5 B 5 3 4", "{name} projected evac 3", "x{name} A1 4", "{name} needs {n} crews"
NEEDS = "{n} S/T type 3 engines for structure protection, 2 DIVS"
FIGURE_ROWS = "Kind|Type|Assigned|Available", "Engines|3|{n}|4", "Dozers||{n}|x", "Boats||{n}|1"
RATING_ROWS = "Incident|" + "|".join(CRITERIA), "{name}|5|4|5|5|3|4|2|4|3|4|5|1"
CROWDED = "4 T3 engines, " * 140, "(" * 1_000 + "1/" * 499, "{name} A1 5, " * 80
CASES: dict[str, Callable[[int], object]] = {
    "405, typed lines": lambda size: read_figures(lines(size // 10, *FIGURES), ["CAL FIRE", "BLM"]),
    "429, typed lines": lambda size: read_ratings(lines(size // 10, *RATINGS), INCIDENTS),
    "needs, typed lines": lambda size: read_needs(lines(size // 10, NEEDS)),
    "405, table rows": lambda size: read_figure_table(rows(size, *FIGURE_ROWS)),
    "429, table rows": lambda size: read_rating_table(rows(size, *RATING_ROWS), INCIDENTS),
    "longest lines": lambda size: read_ratings(lines(3 * max(1, size // 5_000), *CROWDED), INCIDENTS),
}


def measure(case: str, size: int) -> tuple[float, float]:
    """Seconds, and megabytes. Less than one megabyte cannot be told from noise, and counts as one."""
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    started = time.process_time()
    CASES[case](size)
    grown = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
    return time.process_time() - started, max(1, grown / (2**20 if sys.platform == "darwin" else 2**10))


def in_subprocess(case: str, size: int) -> tuple[float, float]:
    """A process of its own keeps one case's peak from hiding the next."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(measure, case, size).result()


def main() -> int:
    large = int(sys.argv[1]) if len(sys.argv) > 1 else 50_000
    linear = True
    read_ratings("", INCIDENTS)
    print(f"{'':20}{'a tenth':>20}{'full size':>20}{'growth a row: time':>22}{'memory':>8}")
    for case in CASES:
        first, second = in_subprocess(case, large // 10), in_subprocess(case, large)
        growth = [later / earlier / 10 for earlier, later in zip(first, second, strict=True)]
        linear &= max(growth) < WORST_GROWTH
        sizes = "".join(f"{seconds:9.2f} s{memory:6.1f} MB" for seconds, memory in (first, second))
        print(f"{case:20}{sizes}{growth[0]:22.2f}{growth[1]:8.2f}", flush=True)
    return 0 if linear else 1


if __name__ == "__main__":
    sys.exit(main())
