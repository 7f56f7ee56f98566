"""The programs for checks that need no labels: those in folders, and generated ones."""

import argparse
import csv
import re
import shlex
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from generated_tasks import generate_tasks

BUILD = Path(__file__).resolve().parent.parent / "build"
# One generated program in so many is of the family "loops".
LOOP_ODDS = 5

# What a property of the competition checks, as flags. Any other is taken for reachability.
REACHABILITY = "--no-malloc-may-fail --no-standard-checks"
PROPERTY_FLAGS = {
    "default": "",
    "valid-memsafety": "--no-malloc-may-fail",
    "no-overflow": f"{REACHABILITY} --signed-overflow-check",
}


@dataclass(frozen=True)
class Subject:
    group: str
    name: str
    arguments: list[str]  # for ctrbmc


def read_folder(folder: Path) -> Iterator[Subject]:
    manifest = folder / "manifest.tsv"
    if not manifest.exists():
        for path in sorted(folder.rglob("*.[ci]")):
            yield Subject(folder.name, str(path.relative_to(folder)), [str(path)])
        return
    for row in csv.DictReader(manifest.read_text().splitlines(), delimiter="\t"):
        flags = f"{PROPERTY_FLAGS.get(row['property'], REACHABILITY)} {row.get('flags') or ''}"
        model = "--32" if row["data_model"] == "ILP32" else "--64"
        # The checks choose the techniques.
        flags = re.sub(r"--only-technique \S+", "", flags)
        arguments = [model, *shlex.split(flags), str(folder / row["file"])]
        yield Subject(folder.name, f"{row['file']} {row['property']}", arguments)


def generate(first_seed: int, count: int, folder: Path) -> Iterator[Subject]:
    seeds = range(first_seed, first_seed + count)
    mixed = generate_tasks("mixed", seeds[: count - count // LOOP_ODDS])
    loops = generate_tasks("loops", seeds[: count // LOOP_ODDS])
    for number in range(1, count + 1):
        task = next(mixed if number % LOOP_ODDS else loops)
        yield Subject("generated", task.name, [*task.flags, str(task.write(folder))])


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folders", nargs="*", type=Path, help="with a manifest.tsv, or with C files at any depth"
    )
    parser.add_argument("--every", type=int, default=1, help="take every Nth program of a folder")
    parser.add_argument("--generated", type=int, default=0, help="how many programs to generate")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--build", type=Path, default=BUILD, help="the build folder")
    parser.add_argument(
        "--work", type=Path, required=True, help="a folder for generated programs and findings"
    )
    parser.add_argument("--first", action="store_true", help="stop at the first finding")


def select(options: argparse.Namespace) -> Iterator[Subject]:
    for folder in options.folders:
        if not folder.is_dir():
            raise SystemExit(f"{folder} is not a folder")
        yield from list(read_folder(folder))[:: options.every]
    programs = options.work / "programs"
    programs.mkdir(parents=True, exist_ok=True)
    yield from generate(options.seed, options.generated, programs)


def is_refused(run: subprocess.CompletedProcess[str]) -> bool:
    """Whether ctrbmc did not take the options or the program. A sanitizer exits with 1 too."""
    return run.returncode in (1, 2) and not re.search("Sanitizer|runtime error", run.stderr)


def print_table(rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *rest in rows:
        print(first.ljust(widths[0]), *map(str.rjust, rest, widths[1:]), sep="  ")
