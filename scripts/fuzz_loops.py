#!/usr/bin/env python3
"""Compare ctrbmc with the truth on generated programs, of which every execution is run natively.

Exits with 1 if a verdict is wrong, ctrbmc breaks, or too few programs are decided.
"""

import argparse
import json
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from generated_tasks import FAMILIES, GeneratedTask, generate_tasks

HANG_SECONDS = 120


def technique_names(ctrbmc: str) -> list[str]:
    """They are listed in the message about an unknown one."""
    command = [ctrbmc, "--only-technique", "?"]
    message = subprocess.run(command, capture_output=True, text=True, check=False).stderr
    return message.rpartition(":")[2].replace(",", " ").split()


def verify(task: GeneratedTask, path: Path, flags: str, options: argparse.Namespace) -> list[str]:
    """The outcome, followed by labels that say how it came about."""
    command = [options.ctrbmc, "--json", "--no-trace", "--timeout", options.timeout]
    command += [*task.flags, *shlex.split(flags), path]
    try:
        run = subprocess.run(
            command, capture_output=True, text=True, timeout=HANG_SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        return ["broken"]
    if run.returncode not in (0, 5, 10):
        return ["broken"]
    result = json.loads(run.stdout)
    if result["verdict"] == "unknown":
        return ["unknown"]
    if (result["verdict"] == "successful") != task.is_safe:
        return ["wrong"]
    counts = result["statistics"]["counts"]
    cuts = [f"with {name}" for name in ("cuts", "dropped_cuts") if counts.get(name)]
    return ["right", f"by {result['technique']}", *cuts]


def run_all(tallies: dict[str, Counter[str]], folder: Path, options: argparse.Namespace) -> None:
    with ThreadPoolExecutor(options.jobs) as pool:
        runs = []
        for task in generate_tasks(
            options.family, range(options.seed, options.seed + options.count)
        ):
            path = task.write(folder)
            runs += [(task, f, pool.submit(verify, task, path, f, options)) for f in tallies]
        for task, flags, run in runs:
            labels = run.result()
            tallies[flags].update(labels)
            is_finding = labels[0] in ("wrong", "broken")
            if is_finding or (labels[0] == "unknown" and "--only-technique" not in flags):
                print(f"{task.name}: {labels[0]} with '{flags}'", flush=True)
            if is_finding and options.first:
                pool.shutdown(cancel_futures=True)
                return


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ctrbmc")
    parser.add_argument(
        "--family",
        choices=FAMILIES,
        default="loops",
        help="'mixed' has heap, strings, argv, structs and function pointers (default: loops)",
    )
    parser.add_argument("--seed", type=int, default=0, help="of the first program")
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--timeout", default="3", help="seconds for each run")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="write the programs to this folder")
    parser.add_argument("--first", action="store_true", help="stop at the first finding")
    parser.add_argument(
        "--flags",
        action="append",
        default=[],
        help="as --flags='--incremental'; each use is a run of its own "
        "(default: --incremental, with and without --no-contract)",
    )
    parser.add_argument(
        "--each-technique", action="store_true", help="run the default strategy, and each alone"
    )
    parser.add_argument(
        "--decided",
        type=float,
        default=0,
        help="the least percentage that each run must decide, unless it has only one technique",
    )
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    runs = options.flags
    if options.each_technique:
        runs += ["", *(f"--only-technique {name}" for name in technique_names(options.ctrbmc))]
    runs = runs or ["--incremental", "--incremental --no-contract"]
    tallies: dict[str, Counter[str]] = {flags: Counter() for flags in runs}
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        run_all(tallies, folder, options)
    has_failed = False
    for flags, tally in tallies.items():
        print(f"'{flags}':", ", ".join(f"{n} {label}" for label, n in sorted(tally.items())))
        is_enough = 100 * tally["right"] >= options.decided * options.count
        is_enough |= "--only-technique" in flags
        has_failed |= tally["wrong"] + tally["broken"] > 0 or not is_enough
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
