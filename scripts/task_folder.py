"""Finds the verification tasks in a folder that is laid out like SV-COMP's benchmarks."""

import argparse
import re
from dataclasses import dataclass
from pathlib import Path

import yaml

PROPERTIES = ("unreach-call", "no-overflow", "valid-memsafety", "valid-memcleanup")


@dataclass(frozen=True)
class Task:
    """One program with one property."""

    name: str
    category: str
    files: tuple[Path, ...]
    property_file: Path
    bits: int
    is_safe: bool

    @property
    def property(self) -> str:
        return self.property_file.stem

    def ctrbmc_options(self) -> list[str]:
        return [f"--{self.bits}", "--property", str(self.property_file)]


def read_categories(folder: Path) -> dict[Path, list[str]]:
    """The names of the .set files that list each task definition."""
    categories: dict[Path, list[str]] = {}
    for listing in sorted(folder.glob("*.set")):
        for line in map(str.strip, listing.read_text().splitlines()):
            for path in folder.glob(line) if line and not line.startswith("#") else []:
                categories.setdefault(path, []).append(listing.stem)
    return categories


def read_definition(folder: Path, path: Path, sets: list[str]) -> list[Task]:
    definition = yaml.safe_load(path.read_bytes())
    if not isinstance(definition, dict) or "input_files" not in definition:
        return []
    patterns = definition["input_files"]
    patterns = [patterns] if isinstance(patterns, str) else patterns
    files = tuple(file for pattern in patterns for file in sorted(path.parent.glob(pattern)))
    bits = 32 if definition.get("options", {}).get("data_model") == "ILP32" else 64
    tasks = []
    for entry in definition.get("properties", []):
        property_file = (path.parent / entry["property_file"]).resolve()
        if property_file.stem not in PROPERTIES or "expected_verdict" not in entry:
            continue
        # As in the competition, only reachability is split by the kind of program.
        reach_sets = [name for name in sets if not re.search("overflow|mem", name, re.IGNORECASE)]
        category = property_file.stem
        if category == "unreach-call":
            category = reach_sets[0] if reach_sets else path.parent.name
        name = str(path.relative_to(folder))
        tasks.append(Task(name, category, files, property_file, bits, entry["expected_verdict"]))
    return tasks


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="holds task definitions (.yml), at any depth")
    parser.add_argument("--only", default="", help="a regular expression over 'category name'")
    parser.add_argument("--expected", choices=["true", "false"], help="take only this verdict")
    parser.add_argument("--every", type=int, default=1, help="take every Nth task")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each run")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    default = Path(__file__).resolve().parent.parent / "build" / "ctrbmc"
    parser.add_argument("--ctrbmc", type=Path, default=default, help="the program to run")


def select_tasks(arguments: argparse.Namespace) -> list[Task]:
    folder = arguments.folder.resolve()
    categories = read_categories(folder)
    tasks = [
        task
        for path in sorted(folder.rglob("*.yml"))
        for task in read_definition(folder, path, categories.get(path, []))
        if re.search(arguments.only, f"{task.category} {task.name}")
        and arguments.expected in (None, str(task.is_safe).lower())
    ]
    if not tasks:
        raise SystemExit(f"no task in {arguments.folder} matches")
    return tasks[:: arguments.every]
