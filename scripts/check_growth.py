#!/usr/bin/env python3
"""Measure how time and memory grow when a program is ten times as large.

Each family is verified at two sizes, and the ratios are printed as a Markdown table. The programs
are easy for the solver, so the figures are those of our own stages. Needs GNU time.
"""

import argparse
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

PRELUDE = "void assert(int);\nint nondet_int(void);\n"
GROWTH = 10
EXIT_FAILED = 10


def lines(count: int) -> str:
    steps = "".join(
        f"  if (nondet_int())\n    x += {i % 7};\n  y ^= x + {i};\n  assert(x >= 0);\n"
        for i in range(count // 4)
    )
    return f"int main(void) {{\n  int x = 0, y = 0;\n{steps}  assert((y | 1) != 0);\n}}\n"


def bound(count: int) -> str:
    return (
        "int main(void) {\n  int x = 1, y = 0;\n"
        f"  while (y < {count} && nondet_int()) {{\n    x += y;\n    y++;\n  }}\n"
        "  assert(x > 0);\n}\n"
    )


def functions(count: int) -> str:
    bodies = "".join(
        f"int f{i}(int v) {{\n  assert(v >= 0);\n  return v < {i % 90} ? v + 1 : v % 100;\n}}\n"
        for i in range(count)
    )
    calls = "".join(f"  v = f{i}(f{count - 1 - i}(v));\n" for i in range(count))
    return f"{bodies}int main(void) {{\n  int v = nondet_int() & 15;\n{calls}}}\n"


def cells(count: int) -> str:
    return (
        f"int a[{count}];\nint main(void) {{\n  int v = nondet_int();\n"
        f"  for (int i = 0; i < {count}; i++)\n    a[i] = v + i;\n"
        f"  for (int i = 0; i < {count}; i++)\n    assert(a[i] - v == i);\n}}\n"
    )


def untouched_cells(count: int) -> str:
    return (
        f"int main(void) {{\n  int a[{count}];\n  unsigned i = nondet_int(), j = nondet_int();\n"
        f"  if (i >= {count} || j >= {count})\n    return 0;\n"
        "  a[0] = 1;\n  a[i] = 2;\n  a[j] = 3;\n  assert(a[i] >= 2 && a[0] >= 1);\n}\n"
    )


def nest(count: int, opening: str, closing: str) -> str:
    """In `opening` and `closing`, @ stands for the number of the loop."""
    openings = "".join(opening.replace("@", str(i)) + "\n" for i in range(count))
    closings = "".join(closing.replace("@", str(i)) + "\n" for i in reversed(range(count)))
    return (
        f"int main(void) {{\nint x = 0;\n{openings}"
        f"x = nondet_int() & 1;\nassert(x <= 1);\n{closings}}}\n"
    )


def for_nest(count: int) -> str:
    return nest(count, "for (int i@ = 0; i@ < 1; i@++) {", "}")


def while_nest(count: int) -> str:
    return nest(count, "while (nondet_int()) {", "}")


def do_nest(count: int) -> str:
    return nest(count, "int i@ = 0;\ndo {", "} while (++i@ < 1);")


def table(megabytes: int, declarator: str, element: Callable[[int], str]) -> str:
    rows: list[str] = []
    size = 0
    while size < megabytes * 1_000_000:
        rows.append("  " + " ".join(f"{element(12 * len(rows) + i)}," for i in range(12)) + "\n")
        size += len(rows[-1])
    return (
        f"{declarator} = {{\n{''.join(rows)}}};\n"
        "int main(void) {\n  assert(*(const char *)table == 0);\n}\n"
    )


def byte_table(megabytes: int) -> str:
    return table(megabytes, "unsigned char table[]", lambda i: f"0x{i * i % 251:02x}")


def included_table(megabytes: int) -> str:
    return "#include <stddef.h>\n" + byte_table(megabytes)


def float_table(megabytes: int) -> str:
    return table(megabytes, "const float table[]", lambda i: f"{-i / 1000:.3f}f")


def struct_table(megabytes: int) -> str:
    declarator = "struct { int key; short low, high; } table[]"
    return table(megabytes, declarator, lambda i: f"{{{i}, {-(i % 99)}, {i % 999}}}")


def inputs(count: int) -> str:
    return (
        f"int main(void) {{\n  unsigned sum = 0;\n  for (int i = 0; i < {count}; i++)\n"
        "    sum += nondet_int();\n  assert(0);\n}\n"
    )


@dataclass
class Family:
    name: str
    write: Callable[[int], str]
    small: int
    large: int
    is_unwound: bool = False  # with the size as the bound, so that no analysis ends it early
    is_default: bool = False  # with all techniques, as a user would run it
    witness: str = ""  # the name of a violation witness to write


FAMILIES = [
    Family("Source lines", lines, 10_000, 10_000 * GROWTH),
    Family("Loop bound", bound, 1_000, 1_000 * GROWTH, is_unwound=True),
    Family("Functions", functions, 1_000, 1_000 * GROWTH),
    Family("Array cells, all used", cells, 10_000, 10_000 * GROWTH),
    Family("Array cells, three used", untouched_cells, 10, 1_000_000),
    Family("Nested `for` loops with counters", for_nest, 1_000, 1_000 * GROWTH, is_default=True),
    Family("Nested `while` loops on inputs", while_nest, 1_000, 1_000 * GROWTH, is_default=True),
    Family("Nested `do` loops with counters", do_nest, 1_000, 1_000 * GROWTH, is_default=True),
    Family("MB of initializer, bytes", byte_table, 2, 2 * GROWTH),
    Family("MB of initializer, bytes, preprocessed", included_table, 2, 2 * GROWTH),
    Family("MB of initializer, floats", float_table, 2, 2 * GROWTH),
    Family("MB of initializer, structs", struct_table, 2, 2 * GROWTH),
    Family("Inputs in a YAML witness", inputs, 40_000, 40_000 * GROWTH, witness="w.yml"),
    Family("Inputs in a GraphML witness", inputs, 40_000, 40_000 * GROWTH, witness="w.graphml"),
]


def seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(ctrbmc: str, family: Family, size: int, repeats: int) -> tuple[float, float]:
    """The least seconds of CPU and megabytes of several runs, which must all give the verdict."""
    strategy = ["--unwind", str(size + 1)] if family.is_unwound else ["--incremental"]
    command = [ctrbmc, *strategy, "--no-contract", "--solver", "cadical", "--timeout", "60"]
    if family.is_default or family.witness:
        command = [ctrbmc, "--timeout", "60"]
    if family.witness:
        command += ["--witness", family.witness]
    samples = []
    with tempfile.TemporaryDirectory() as folder:
        path, peak = Path(folder, "program.c"), Path(folder, "peak")
        path.write_text(PRELUDE + family.write(size))
        for _ in range(repeats):
            start = seconds_of_children()
            timed = ["time", "--quiet", "--format=%M", f"--output={peak}", *command, str(path)]
            code = subprocess.run(
                timed, check=False, cwd=folder, stdout=subprocess.DEVNULL
            ).returncode
            if code != (EXIT_FAILED if family.witness else 0):
                sys.exit(f"{family.name}, at size {size}: exit code {code}")
            samples.append((seconds_of_children() - start, int(peak.read_text()) / 1024))
    return min(seconds for seconds, _ in samples), min(megabytes for _, megabytes in samples)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ctrbmc", help="the program to measure")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", default="", help="only the families whose name holds this text")
    arguments = parser.parse_args()
    ctrbmc = str(Path(shutil.which(arguments.ctrbmc) or arguments.ctrbmc).resolve())

    print("| Family | Sizes | Seconds | Ratio | MB | Ratio |\n|---|--:|--:|--:|--:|--:|")
    for family in FAMILIES:
        if arguments.only in family.name:
            small = measure(ctrbmc, family, family.small, arguments.repeats)
            large = measure(ctrbmc, family, family.large, arguments.repeats)
            print(
                f"| {family.name} | {family.small:,} to {family.large:,} "
                f"| {small[0]:.3f} to {large[0]:.3f} | {large[0] / small[0]:.1f} "
                f"| {small[1]:.0f} to {large[1]:.0f} | {large[1] / small[1]:.1f} |",
                flush=True,
            )
    return 0


if __name__ == "__main__":
    sys.exit(main())
