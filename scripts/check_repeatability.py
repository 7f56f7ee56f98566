#!/usr/bin/env python3
"""Check that ctrbmc prints the same, byte for byte, each time that it gets the same task.

Each task that is decided within --timeout runs twice more, the last time while other processes keep
all cores busy. Needs PyYAML. Exits with 1 if any output differs.
"""

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import task_folder
from task_folder import Task

DECIDED = (0, 10)
PATIENCE = 10  # times the limit, so that a slow repeat is not taken for a different one


@contextmanager
def busy_cores() -> Iterator[None]:
    spin = [sys.executable, "-c", "while True: pass"]
    spinners = [subprocess.Popen(spin) for _ in os.sched_getaffinity(0)]
    try:
        yield
    finally:
        for spinner in spinners:
            spinner.kill()
            spinner.wait()


def run_all(arguments: argparse.Namespace, tasks: list[Task], seconds: float) -> dict[Task, bytes]:
    """The output of each task that is decided in time."""

    def run(task: Task) -> bytes | None:
        command = [arguments.ctrbmc, "--timeout", str(seconds), *task.ctrbmc_options(), *task.files]
        start = time.monotonic()
        result = subprocess.run(command, capture_output=True, check=False)
        # A limit that is reached after the verdict still cuts the trace or the assumptions short.
        is_in_time = time.monotonic() - start < seconds
        return result.stdout if result.returncode in DECIDED and is_in_time else None

    with ThreadPoolExecutor(arguments.jobs) as pool:
        outputs = zip(tasks, pool.map(run, tasks), strict=True)
        return {task: output for task, output in outputs if output is not None}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    task_folder.add_arguments(parser)
    parser.set_defaults(timeout=5)
    arguments = parser.parse_args()
    first = run_all(arguments, task_folder.select_tasks(arguments), arguments.timeout)
    second = run_all(arguments, list(first), PATIENCE * arguments.timeout)
    with busy_cores():
        third = run_all(arguments, list(first), PATIENCE * arguments.timeout)
    differing = [task for task in first if not first[task] == second.get(task) == third.get(task)]
    for task in differing:
        print(f"differs: {task.name} ({task.property})")
    print(f"{len(first) - len(differing)} of {len(first)} decided tasks repeat")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
