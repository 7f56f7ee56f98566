#!/usr/bin/env python3
"""Run a folder of SV-COMP tasks with ctrbmc and with the peers on PATH.

Writes results.csv, table.md and cactus.svg to the output folder. The tools take turns on each
task, so all see the same machine. A stopped benchmark goes on from results.csv with --resume.
Needs PyYAML and GNU time. Exits with 1 if ctrbmc gives a wrong verdict.
"""

import argparse
import csv
import os
import re
import shlex
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import astuple, dataclass, fields
from functools import partial
from pathlib import Path

import cactus_plot
import task_folder
from task_folder import Task

CBMC_CHECKS = {
    "unreach-call": [],
    "no-overflow": ["--no-assertions", "--signed-overflow-check"],
    "valid-memsafety": ["--no-assertions", "--bounds-check", "--pointer-check"]
    + ["--memory-leak-check"],
    "valid-memcleanup": ["--no-assertions", "--memory-leak-check", "--memory-cleanup-check"],
}
# The bounds that CBMC's competition entry tries in turn.
CBMC_BOUNDS = (2, 6, 12, 17, 21, 40, 200, 400, 1025, 2049, 1 << 28)
ESBMC_UNCHECKED = ["--no-pointer-check", "--no-bounds-check"]
ESBMC_CHECKS = {
    "unreach-call": [*ESBMC_UNCHECKED, "--enable-unreachability-intrinsic"],
    "no-overflow": [*ESBMC_UNCHECKED, "--no-assertions", "--overflow-check"],
    "valid-memsafety": ["--no-assertions", "--memory-leak-check", "--no-reachable-memory-leak"]
    + ["--no-abnormal-memory-leak", "--malloc-zero-is-null"],
    "valid-memcleanup": [*ESBMC_UNCHECKED, "--no-assertions", "--memory-leak-check"],
}


@dataclass
class Result:
    tool: str
    task: str
    property: str
    category: str
    outcome: str  # right, wrong, unknown, timeout or error
    seconds: float
    megabytes: float


class Attempt:
    """The commands that one tool runs on one task, under one time limit."""

    def __init__(self, folder: Path, seconds: float) -> None:
        self.folder = folder
        self.seconds_left = seconds
        self.megabytes = 0.0

    def run(self, command: list[str]) -> tuple[int, str]:
        """The exit code and the output. Raises TimeoutError when the time is used up."""
        peak = self.folder / "peak"
        start = time.perf_counter()
        with subprocess.Popen(
            ["time", "--format=%M", f"--output={peak}", *command],
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={**os.environ, "TMPDIR": str(self.folder)},
            start_new_session=True,
        ) as process:
            try:
                output = process.communicate(timeout=self.seconds_left)[0]
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                self.seconds_left = 0
                raise TimeoutError from None
        self.seconds_left -= time.perf_counter() - start
        self.megabytes = max(self.megabytes, int(peak.read_text().split()[-1]) / 1024)
        return process.returncode, output.decode(errors="replace")

    def verdict(self, command: list[str]) -> str:
        lines = re.findall(r"^VERIFICATION (\w+)", self.run(command)[1], re.MULTILINE)
        return str(lines[-1]) if lines else "ERROR"


Tool = Callable[[Attempt, Task], str]


def run_ctrbmc(command: list[str], attempt: Attempt, task: Task) -> str:
    return attempt.verdict([*command, *task.ctrbmc_options(), *map(str, task.files)])


def run_cbmc(attempt: Attempt, task: Task) -> str:
    steps = [
        ["goto-cc", f"-m{task.bits}", "--function", "main", "-o", "task", *map(str, task.files)]
    ]
    if task.property == "unreach-call":
        body = ["--remove-function-body", "reach_error", "--generate-function-body", "reach_error"]
        body += ["--generate-function-body-options", "assert-false"]
        steps.append(["goto-instrument", *body, "task", "task"])
    if any(attempt.run(step)[0] for step in steps):
        return "ERROR"
    command = ["cbmc", "task", "--no-standard-checks", *CBMC_CHECKS[task.property]]
    command += ["--object-bits", "11", "--slice-formula", "--stop-on-fail", "--verbosity", "4"]
    for bound in map(str, CBMC_BOUNDS):
        code = attempt.run([*command, "--unwind", bound, "--no-unwinding-assertions"])[0]
        if code:
            return "FAILED" if code == 10 else "ERROR"
        if attempt.run([*command, "--unwind", bound, "--unwinding-assertions"])[0] == 0:
            return "SUCCESSFUL"
    return "UNKNOWN"


def run_esbmc(attempt: Attempt, task: Task) -> str:
    command = ["esbmc", f"--{task.bits}", "--quiet", "--k-step", "2", "--unlimited-k-steps"]
    command += ["--force-malloc-success", "--force-realloc-success", "--no-div-by-zero-check"]
    command += ["--no-align-check", "--no-vla-size-check", *ESBMC_CHECKS[task.property]]
    if task.property == "unreach-call":
        command += ["--k-induction", "--max-inductive-step", "3", "--interval-analysis"]
        command += ["--goto-unwind", "--unlimited-goto-unwind"]
    else:
        command.append("--incremental-bmc")
    return attempt.verdict([*command, *map(str, task.files)])


def choose_tools(arguments: argparse.Namespace) -> dict[str, Tool]:
    tools: dict[str, Tool] = {}
    for flags in arguments.flags or [""]:
        command = [str(arguments.ctrbmc.resolve()), *shlex.split(flags)]
        tools[f"ctrbmc {flags}".strip()] = partial(run_ctrbmc, command)
    for name, tool in (("CBMC", run_cbmc), ("ESBMC", run_esbmc)):
        if not arguments.no_peers and shutil.which(name.lower()):
            tools[name] = tool
    return tools


def measure(name: str, tool: Tool, task: Task, timeout: float) -> Result:
    right, wrong = ("SUCCESSFUL", "FAILED") if task.is_safe else ("FAILED", "SUCCESSFUL")
    outcomes = {right: "right", wrong: "wrong", "UNKNOWN": "unknown"}
    with tempfile.TemporaryDirectory() as folder:
        attempt = Attempt(Path(folder), timeout)
        try:
            outcome = outcomes.get(tool(attempt, task), "error")
        except TimeoutError:
            outcome = "timeout"
    seconds, megabytes = round(timeout - attempt.seconds_left, 4), round(attempt.megabytes, 1)
    return Result(name, task.name, task.property, task.category, outcome, seconds, megabytes)


def markdown(rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    lines.insert(1, "|---|" + "--:|" * (len(rows[0]) - 1))
    return "\n".join(lines) + "\n"


def count_table(tools: list[str], results: list[Result]) -> str:
    def row(title: str, part: list[Result]) -> list[str]:
        cells = [title, str(len(part) // len(tools))]
        for tool in tools:
            outcomes = [result.outcome for result in part if result.tool == tool]
            wrong = f" ({outcomes.count('wrong')} wrong)" if "wrong" in outcomes else ""
            cells.append(f"{outcomes.count('right')}{wrong}")
        return cells

    categories = sorted({result.category for result in results})
    rows = [row(name, [r for r in results if r.category == name]) for name in categories]
    return markdown([["Solved", "Tasks", *tools], *rows, row("**All**", results)])


def ratio_table(tools: list[str], results: list[Result]) -> str:
    def solved_by(tool: str) -> dict[tuple[str, str], Result]:
        return {(r.task, r.property): r for r in results if r.tool == tool and r.outcome == "right"}

    ours = solved_by(tools[0])
    rows = [[f"{tools[0]} against", "Both solve", "Only the other", "Time ratio", "Memory ratio"]]
    for tool in tools[1:]:
        theirs = solved_by(tool)
        pairs = [(ours[key], theirs[key]) for key in ours if key in theirs]
        times = [mine.seconds / other.seconds for mine, other in pairs]
        sizes = [mine.megabytes / other.megabytes for mine, other in pairs]
        means = [f"{statistics.geometric_mean(x):.3f}" if x else "-" for x in (times, sizes)]
        rows.append([tool, str(len(pairs)), str(len(theirs) - len(pairs)), *means])
    return markdown(rows) + "\nRatios are geometric means over the tasks that both solve.\n"


def read_results(path: Path) -> list[Result]:
    with path.open(newline="") as file:
        rows = list(csv.reader(file))[1:]
    return [Result(r[0], r[1], r[2], r[3], r[4], float(r[5]), float(r[6])) for r in rows]


def run_all(arguments: argparse.Namespace, tools: dict[str, Tool]) -> list[Result]:
    path = arguments.output / "results.csv"
    earlier = read_results(path) if arguments.resume and path.exists() else []
    known = {(result.tool, result.task, result.property): result for result in earlier}
    runs = [(name, task) for task in task_folder.select_tasks(arguments) for name in tools]
    missing = [(name, task) for name, task in runs if (name, task.name, task.property) not in known]
    with path.open("w", newline="", buffering=1) as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerows([[field.name for field in fields(Result)], *map(astuple, earlier)])
        pool = ThreadPoolExecutor(arguments.jobs)
        try:
            for result in pool.map(
                lambda run: measure(run[0], tools[run[0]], run[1], arguments.timeout), missing
            ):
                writer.writerow(astuple(result))
                known[result.tool, result.task, result.property] = result
                if result.outcome in ("wrong", "error"):
                    print(f"{result.tool}: {result.outcome}: {result.task}", file=sys.stderr)
        finally:
            pool.shutdown(cancel_futures=True)
    return [known[name, task.name, task.property] for name, task in runs]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    task_folder.add_arguments(parser)
    parser.add_argument("--output", type=Path, required=True, help="the folder for the results")
    parser.add_argument(
        "--flags",
        action="append",
        help="a column of ctrbmc with these flags: --flags=--incremental",
    )
    parser.add_argument("--no-peers", action="store_true", help="leave CBMC and ESBMC out")
    parser.add_argument("--resume", action="store_true", help="keep the results that are there")
    arguments = parser.parse_args()
    if not shutil.which("time") or not arguments.ctrbmc.is_file():
        parser.error(f"this needs GNU time on PATH, and the program {arguments.ctrbmc}")
    arguments.output.mkdir(parents=True, exist_ok=True)

    tools = choose_tools(arguments)
    results = run_all(arguments, tools)
    table = count_table(list(tools), results)
    if len(tools) > 1:
        table += "\n" + ratio_table(list(tools), results)
    (arguments.output / "table.md").write_text(table)
    solved = [result for result in results if result.outcome == "right"]
    times = {tool: [result.seconds for result in solved if result.tool == tool] for tool in tools}
    (arguments.output / "cactus.svg").write_text(cactus_plot.draw(times, arguments.timeout))
    print(table, end="")
    return int(any(r.outcome == "wrong" and r.tool.startswith("ctrbmc") for r in results))


if __name__ == "__main__":
    sys.exit(main())
