"""Turns generated programs into tasks whose verdicts are known.

Every execution of each program is run natively, which gives the least and the greatest value of
each checked expression. Its bounds are then the tightest that hold, or one of them is too tight by
one. Programs that use memory run under AddressSanitizer and UndefinedBehaviorSanitizer, which say
whether they have a bug besides.
"""

import os
import random
import shlex
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import loop_programs
import mixed_programs
from program_parts import Program

BATCH = 100
NATIVE_RUNTIME = Path(__file__).with_name("generated_runtime.h")
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-fno-builtin"]
SANITIZER_OPTIONS = {"ASAN_OPTIONS": "symbolize=0:detect_leaks=0:quarantine_size_mb=4"}

VERIFIER_RUNTIME = """#include <assert.h>
extern _Bool __VERIFIER_nondet_bool(void);
extern int __VERIFIER_nondet_int(void);
extern void __VERIFIER_assume(int);
extern void reach_error(void);
void check(int holds) { if (!holds) reach_error(); }
#define CHOICE() __VERIFIER_nondet_bool()
#define INPUT(v, low, high) v = __VERIFIER_nondet_int(); __VERIFIER_assume(low <= v && v <= high)
"""


@dataclass(frozen=True)
class Family:
    generate: Callable[[int], Program]
    uses_memory: bool


FAMILIES = {
    "loops": Family(loop_programs.generate, uses_memory=False),
    "mixed": Family(mixed_programs.generate, uses_memory=True),
}


@dataclass
class Truth:
    has_bug: bool
    leaks: bool
    # Of each check's expression; None if no execution gets there.
    extremes: list[tuple[int, int] | None]


@dataclass
class GeneratedTask:
    name: str
    text: str
    flags: list[str]
    is_safe: bool

    def write(self, folder: Path) -> Path:
        path = folder / f"{self.name}.c"
        path.write_text(self.text)
        return path


def native_source(programs: list[Program]) -> str:
    lines = [f'#include "{NATIVE_RUNTIME}"']
    most_checks = max(program.check_count for program in programs)
    lines += [f"#define CHECK_{i}(e) observe({i}, e)" for i in range(most_checks)]
    calls = []
    for program in programs:
        lines += [f"#define {name} {name}_{program.seed}" for name in program.names]
        lines += [program.text, *(f"#undef {name}" for name in program.names)]
        entry = f"main_{program.seed}"
        if program.has_arguments:
            lines += [f"int start_{entry}(void) {{ return run_with_arguments({entry}); }}"]
            entry = f"start_{entry}"
        calls.append(f"judge({entry}, {program.check_count});")
    return "\n".join([*lines, "int main(void) {", *calls, "}"])


def parse_extremes(word: str) -> tuple[int, int] | None:
    if word == "-":
        return None
    least, most = word.split(",")
    return int(least), int(most)


def parse_truth(line: str) -> Truth:
    *extremes, ending = line.split()
    return Truth(ending == "bug", ending == "leak", list(map(parse_extremes, extremes)))


def run_natively(programs: list[Program], family: Family) -> list[Truth]:
    compiler = [*shlex.split(os.environ.get("CC", "cc")), "-w", "-fwrapv"]
    compiler += SANITIZERS if family.uses_memory else []
    with tempfile.TemporaryDirectory() as folder:
        source, binary = Path(folder, "native.c"), Path(folder, "native")
        source.write_text(native_source(programs))
        subprocess.run([*compiler, source, "-o", binary], check=True)
        run = subprocess.run(
            [binary], check=True, capture_output=True, text=True, env=SANITIZER_OPTIONS
        )
    return [parse_truth(line) for line in run.stdout.splitlines()]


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


def make_task(family_name: str, program: Program, truth: Truth) -> GeneratedTask:
    rng = random.Random(f"bounds {program.seed}")
    reached = [i for i, pair in enumerate(truth.extremes) if pair]
    broken = rng.choice(reached) if rng.random() < 0.5 and reached and not truth.has_bug else None
    macros = [
        f"#define CHECK_{i}(e) {check_macro(rng, pair or (1, 0), i == broken)}\n"
        for i, pair in enumerate(truth.extremes)
    ]
    flags, headers = [], ""
    is_safe = broken is None and not truth.has_bug
    if FAMILIES[family_name].uses_memory:
        flags, headers = ["--no-malloc-may-fail"], "#include <stdlib.h>\n#include <string.h>\n"
        if "alloc(" in program.text and rng.random() < 0.4:
            flags.append("--memory-leak-check")
            is_safe &= not truth.leaks
    heading = " ".join([f"// Seed {program.seed}: {'safe' if is_safe else 'unsafe'}.", *flags])
    text = f"{heading}\n{headers}{VERIFIER_RUNTIME}{''.join(macros)}{program.text}"
    return GeneratedTask(f"{family_name}{program.seed}", text, flags, is_safe)


def generate_tasks(family_name: str, seeds: range) -> Iterator[GeneratedTask]:
    family = FAMILIES[family_name]
    for first in range(0, len(seeds), BATCH):
        programs = [family.generate(seed) for seed in seeds[first : first + BATCH]]
        for program, truth in zip(programs, run_natively(programs, family), strict=True):
            yield make_task(family_name, program, truth)
