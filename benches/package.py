"""The Python package's side of the benchmark. Run by itself, it reduces so many rows in DuckDB, and prints JSON."""

import json
import subprocess
import sys
import time
from functools import cache
from pathlib import Path

import duckdb
import numpy as np
import vizmorph as vm
from numpy.typing import NDArray


@cache
def columns() -> dict[str, NDArray[np.float64]]:
    random = np.random.default_rng(0)
    return {name: random.random(10_000_000) for name in "abcdef"}


def scene() -> float:
    """Milliseconds from ten million rows of six numbers to a scene."""
    data, start = columns(), time.perf_counter()
    made = vm.morph(data, "table", "parallel")
    elapsed = time.perf_counter() - start
    del made
    return 1000 * elapsed


def copy_and_normalize() -> float:
    data, start = columns(), time.perf_counter()
    copies = [column.copy() for column in data.values()]
    for copy in copies:
        copy -= copy.min()
        copy /= copy.max()
    return 1000 * (time.perf_counter() - start)


def reduced(rows: int) -> dict[str, float]:
    """In a process of its own, so that its peak memory is its own."""
    done = subprocess.run([sys.executable, __file__, str(rows)], capture_output=True, check=True)
    return dict(json.loads(done.stdout))


def main(rows: int) -> None:
    query = """select (hash(i) % 1000003) / 1e6 as x, x * x + (hash(i + 1) % 1000003) / 2e6 as y, i % 5 as kind
        from range(?) as rows(i)"""
    relation, start = duckdb.sql(query.replace("?", str(rows))), time.perf_counter()
    made = vm.morph(relation, "scatter:x,y", "bar:kind", reduce=True)
    for at in (0, 0.5, 1):
        made.frame(at)
    seconds = time.perf_counter() - start
    if sum(made.values(1)["value"].to_pylist()) != rows:
        sys.exit("the bars do not add up to the rows")
    # getrusage would also count the peak of the process that started this one.
    peak = Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]
    print(json.dumps({"seconds": seconds, "peak_memory_mb": int(peak) / 1024}))


if __name__ == "__main__":
    main(int(sys.argv[1]))
