#!/usr/bin/env python3
"""Compare ctrbmc with the truth on generated loop programs.

Every execution of each program is run natively, which gives the least and the greatest value of
each checked expression. Its bounds are then the tightest that hold, or one of them is too tight by
one. Exits with 1 if a verdict is wrong, ctrbmc breaks, or too few programs are decided.
"""

import argparse
import json
import os
import random
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from loop_programs import TOP_LEVEL_NAMES, Program, generate

BATCH = 250
HANG_SECONDS = 120

# Tries all sequences of choices in turn, like an odometer whose length varies.
NATIVE_RUNTIME = r"""
#include <stdio.h>
static int taken[4096], options[4096], depth, known, seen[64];
static long long least[64], most[64];
static int choose(int count) {
  if (depth == known) { taken[known] = 0; options[known++] = count; }
  return taken[depth++];
}
static void observe(int check, long long value) {
  if (!seen[check] || value < least[check]) least[check] = value;
  if (!seen[check] || value > most[check]) most[check] = value;
  seen[check] = 1;
}
static void explore(int (*program)(void), int checks) {
  do {
    depth = 0;
    program();
    while (known > 0 && ++taken[known - 1] == options[known - 1]) known--;
  } while (known > 0);
  for (int i = 0; i < checks; seen[i++] = 0)
    if (seen[i]) printf("%lld,%lld ", least[i], most[i]); else printf("- ");
  puts("");
}
#define CHOICE() choose(2)
#define INPUT(v, low, high) v = (low) + choose((high) - (low) + 1)
"""

VERIFIER_RUNTIME = """#include <assert.h>
extern _Bool __VERIFIER_nondet_bool(void);
extern int __VERIFIER_nondet_int(void);
extern void __VERIFIER_assume(int);
extern void reach_error(void);
void check(int holds) { if (!holds) reach_error(); }
#define CHOICE() __VERIFIER_nondet_bool()
#define INPUT(v, low, high) v = __VERIFIER_nondet_int(); __VERIFIER_assume(low <= v && v <= high)
"""

# The extremes of each check's expression; None if no execution gets there.
Extremes = list[tuple[int, int] | None]


@dataclass
class Task:
    seed: int
    text: str
    is_safe: bool


def native_source(programs: list[Program]) -> str:
    lines = [NATIVE_RUNTIME]
    most_checks = max(program.check_count for program in programs)
    lines += [f"#define CHECK_{i}(e) observe({i}, e)" for i in range(most_checks)]
    for program in programs:
        lines += [f"#define {name} {name}_{program.seed}" for name in TOP_LEVEL_NAMES]
        lines += [program.text, *(f"#undef {name}" for name in TOP_LEVEL_NAMES)]
    calls = [f"explore(main_{program.seed}, {program.check_count});" for program in programs]
    return "\n".join([*lines, "int main(void) {", *calls, "}"])


def parse_extremes(word: str) -> tuple[int, int] | None:
    if word == "-":
        return None
    least, most = word.split(",")
    return int(least), int(most)


def run_natively(programs: list[Program], folder: Path) -> list[Extremes]:
    source = folder / "native.c"
    source.write_text(native_source(programs))
    compiler = shlex.split(os.environ.get("CC", "cc"))
    subprocess.run([*compiler, "-w", "-fwrapv", source, "-o", folder / "native"], check=True)
    output = subprocess.run([folder / "native"], check=True, capture_output=True, text=True).stdout
    return [[parse_extremes(word) for word in line.split()] for line in output.splitlines()]


def literal(value: int) -> str:
    """A constant that compares exactly with a value of any of the generated types."""
    if not -(2**63) < value < 2**63:
        return f"((__int128){value // 2}LL * 2 + {value % 2})"
    return str(value) if 0 <= value < 2**31 else f"{value}LL"


def check_macro(rng: random.Random, extremes: tuple[int, int], is_too_tight: bool) -> str:
    low, high = extremes[0] + is_too_tight, extremes[1] - is_too_tight
    above, below = f"(e) >= {literal(low)}", f"(e) <= {literal(high)}"
    shapes = [above, above, above, below, below, f"!((e) < {literal(low)})"]
    shapes += [f"(e) != {literal(low - 1)}", f"(e) != {literal(high + 1)}"]
    shapes += [f"(e) >= {literal(extremes[0])} && {below}"]
    shapes += [f"(e) > {literal(low)} || (e) == {literal(low)}"]
    spelling = rng.choice(["assert({})", "check({})", "if (!({})) reach_error()"])
    return spelling.format(rng.choice(shapes))


def make_task(program: Program, extremes: Extremes) -> Task:
    rng = random.Random(f"bounds {program.seed}")
    reached = [i for i, pair in enumerate(extremes) if pair]
    broken = rng.choice(reached) if rng.random() < 0.5 else None
    macros = [
        f"#define CHECK_{i}(e) {check_macro(rng, pair or (1, 0), i == broken)}\n"
        for i, pair in enumerate(extremes)
    ]
    heading = f"// Seed {program.seed}: {'safe' if broken is None else 'unsafe'}.\n"
    text = heading + VERIFIER_RUNTIME + "".join(macros) + program.text
    return Task(program.seed, text, broken is None)


def verify(task: Task, flags: str, folder: Path, options: argparse.Namespace) -> list[str]:
    """The outcome, followed by labels that say how it came about."""
    path = folder / f"loop{task.seed}.c"
    path.write_text(task.text)
    command = [options.ctrbmc, "--json", "--timeout", options.timeout, *shlex.split(flags), path]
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


def run_batch(seeds: range, tallies: dict[str, Counter[str]], options: argparse.Namespace) -> None:
    programs = [generate(seed) for seed in seeds]
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(options.jobs) as pool:
        folder = Path(name)
        tasks = list(map(make_task, programs, run_natively(programs, folder)))
        for flags, tally in tallies.items():
            runs = [pool.submit(verify, task, flags, folder, options) for task in tasks]
            for task, run in zip(tasks, runs, strict=True):
                labels = run.result()
                tally.update(labels)
                if labels[0] != "right":
                    print(f"seed {task.seed}: {labels[0]} with '{flags}'", flush=True)
                if options.keep:
                    (options.keep / f"loop{task.seed}.c").write_text(task.text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ctrbmc")
    parser.add_argument("--seed", type=int, default=0, help="of the first program")
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--timeout", default="3", help="seconds for each run")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="write the programs to this folder")
    parser.add_argument(
        "--flags",
        action="append",
        help="as --flags='--incremental'; each use is a run of its own "
        "(default: --incremental, with and without --no-contract)",
    )
    parser.add_argument(
        "--decided", type=float, default=0, help="the least percentage that each run must decide"
    )
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
    runs = options.flags or ["--incremental", "--incremental --no-contract"]
    tallies: dict[str, Counter[str]] = {flags: Counter() for flags in runs}
    end = options.seed + options.count
    for first in range(options.seed, end, BATCH):
        run_batch(range(first, min(first + BATCH, end)), tallies, options)
    has_failed = False
    for flags, tally in tallies.items():
        print(f"'{flags}':", ", ".join(f"{n} {label}" for label, n in sorted(tally.items())))
        is_enough = 100 * tally["right"] >= options.decided * options.count
        has_failed |= tally["wrong"] + tally["broken"] > 0 or not is_enough
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
