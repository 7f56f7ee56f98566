#!/usr/bin/env python3
"""Make small changes to SV-COMP tasks, and let the techniques check each other on the results.

Nobody knows a mutant's verdict, but it has only one, and it is often a near miss: what a careless
proof gets wrong. Each technique runs alone on it. A proof beside a counterexample is a finding, and
so is an internal error. Needs PyYAML. Exits with 1 if there is a finding.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import task_folder
from task_folder import Task

TECHNIQUES = ["hunt", "bounded", "induction", "exhaust", "shape", "closed-form", "cell"]
RUNS = {name: ["--only-technique", name] for name in TECHNIQUES}
RUNS["uncut"] = ["--incremental", "--no-contract"]
BAD_INPUT = 2
OUTCOMES = {0: "successful", 10: "failed", 5: "unknown", BAD_INPUT: "refused"}

TOKEN = re.compile(
    r"""(?P<skipped> //[^\n]* | /\*.*?\*/ | ^[ \t]*\#(?:\\\n|[^\n])*
                   | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' )
        | [\w.]+ | -> | <<=? | >>=? | \+\+ | -- | && | \|\| | [-+<>=!]= | \S""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
KINDRED = [["<", "<=", ">", ">=", "==", "!="], ["+", "-"], ["++", "--"], ["+=", "-=", "="]]
KINDRED += [["&&", "||"], ["<<", ">>"], ["/", "%"], ["break", "continue"], ["if", "while"]]
# Changing these would only switch the property off, or make every run fail.
HELPER = re.compile(r"__VERIFIER_|reach_error|assume_abort")

Token = re.Match[str]


def function_bodies(text: str) -> list[list[Token]]:
    bodies: list[list[Token]] = []
    heading: list[str] = []
    body: list[Token] = []
    depth = 0
    for token in TOKEN.finditer(text):
        if token["skipped"]:
            continue
        depth += (token[0] == "{") - (token[0] == "}")
        if depth > 0:
            body.append(token)
        elif token[0] in ("}", ";"):
            if body and heading[-1:] == [")"] and not HELPER.search(" ".join(heading)):
                bodies.append(body)
            heading, body = [], []
        else:
            heading.append(token[0])
    return bodies


def replacements(body: list[Token], position: int) -> list[str]:
    word = body[position][0]
    if re.fullmatch(r"[1-9]\d*|0", word):
        return [str(int(word) + 1), f"({int(word) - 1})"]
    for kindred in KINDRED:
        if word in kindred:
            return [other for other in kindred if other != word]
    assigned = {name[0] for name, sign in zip(body, body[1:], strict=False) if sign[0] == "="}
    if word not in assigned or not word.isidentifier():
        return []
    starts_statement = body[position - 1][0] in ("{", "}", ";")
    return sorted(assigned - {word})[:4] + [f"if (0) {word}"] * 4 * starts_statement


def mutate(text: str, generator: random.Random) -> str:
    places = [(body, position) for body in function_bodies(text) for position in range(len(body))]
    generator.shuffle(places)
    for body, position in places:
        if options := replacements(body, position):
            start, end = body[position].span()
            return f"{text[:start]} {generator.choice(options)} {text[end:]}"
    return text


def run(arguments: argparse.Namespace, task: Task, path: Path, flags: list[str]) -> str:
    command = [str(arguments.ctrbmc), "--json", "--no-trace", "--validate-passes", *flags]
    command += [*task.ctrbmc_options(), "--timeout", str(arguments.timeout), str(path)]
    result = subprocess.run(command, capture_output=True, check=False)
    if result.returncode in OUTCOMES:
        return OUTCOMES[result.returncode]
    return f"error: {json.loads(result.stdout or '{}').get('error')}"


def check(arguments: argparse.Namespace, task: Task, number: int) -> str:
    """The outcome that the runs on one mutant agree on, or "finding"."""
    source = task.files[0]
    generator = random.Random(f"{arguments.seed} {task.name} {task.property} {number}")
    text = mutate(source.read_text("latin-1"), generator)
    name = f"{source.stem}.{task.property}.{arguments.seed}.{number}{source.suffix}"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / name
        path.write_text(text, "latin-1")
        outcomes = {"default": run(arguments, task, path, [])}
        if outcomes["default"] in ("unknown", "refused"):
            return outcomes["default"]
        outcomes |= {label: run(arguments, task, path, flags) for label, flags in RUNS.items()}
    verdicts = set(outcomes.values()) - {"unknown"}
    if verdicts in ({"successful"}, {"failed"}):
        return verdicts.pop()
    arguments.keep.mkdir(parents=True, exist_ok=True)
    (arguments.keep / name).write_text(text, "latin-1")
    print(f"{arguments.keep / name} --{task.bits}: {outcomes}", flush=True)
    return "finding"


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    task_folder.add_arguments(parser)
    parser.set_defaults(timeout=0.5)
    parser.add_argument("--count", type=int, default=1, help="mutants of each task")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, default=Path("mutants"), help="folder for findings")
    arguments = parser.parse_args()
    tasks = [task for task in task_folder.select_tasks(arguments) if len(task.files) == 1]
    mutants = [(task, number) for number in range(arguments.count) for task in tasks]
    with ThreadPoolExecutor(arguments.jobs) as pool:
        counts = Counter(pool.map(lambda mutant: check(arguments, *mutant), mutants))
    print(", ".join(f"{counts[outcome]} {outcome}" for outcome in [*OUTCOMES.values(), "finding"]))
    return 1 if counts["finding"] else 0


if __name__ == "__main__":
    sys.exit(main())
