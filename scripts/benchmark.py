#!/usr/bin/env python3
"""Run a folder of SV-COMP tasks with ctrbmc and with the peers on PATH.

Writes results.csv, table.md and cactus.svg to the output folder. The tools take turns on each
task, so all see the same machine. A stopped benchmark goes on from results.csv with --resume.
Needs PyYAML and GNU time. Exits with 1 if ctrbmc gives a wrong verdict.
"""

import argparse
import contextlib
import csv
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import astuple, fields
from functools import partial
from pathlib import Path

import benchmark_tables
import cactus_plot
import task_folder
from benchmark_tables import Result
from task_folder import Task

ADDRESS_SPACE = 8 << 30  # for each run, so that none takes the machine down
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
CONTRACTED = re.compile(r"^ +cuts +[1-9]|proved by the technique 'contraction'", re.MULTILINE)


def stop(process: "subprocess.Popen[bytes]") -> bytes:
    """Ends the process group and gives its output. GNU time outlives SIGINT, to report the peak."""
    with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
        os.killpg(process.pid, signal.SIGINT)
        return process.communicate(timeout=1)[0]
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    return b""


class Attempt:
    """The commands that one tool runs on one task, under one time limit."""

    def __init__(self, folder: Path, seconds: float) -> None:
        self.folder = folder
        self.seconds_left = seconds
        self.megabytes = 0.0
        self.output = ""

    def run(self, command: list[str]) -> int:
        """The exit code. Raises TimeoutError when the time is used up."""
        peak = self.folder / "peak"
        peak.touch()
        start = time.perf_counter()
        with subprocess.Popen(
            [
                "prlimit",
                f"--as={ADDRESS_SPACE}",
                "time",
                "--format=%M",
                f"--output={peak}",
                *command,
            ],
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={**os.environ, "TMPDIR": str(self.folder)},
            start_new_session=True,
        ) as process:
            try:
                output = process.communicate(timeout=self.seconds_left)[0]
                self.seconds_left -= time.perf_counter() - start
            except subprocess.TimeoutExpired:
                output = stop(process)
                self.seconds_left = 0
        self.output = output.decode(errors="replace")
        for kilobytes in re.findall(r"^\d+$", peak.read_text(), re.MULTILINE):
            self.megabytes = max(self.megabytes, int(kilobytes) / 1024)
        if self.seconds_left <= 0:
            raise TimeoutError
        return process.returncode

    def verdict(self, command: list[str]) -> str:
        self.run(command)
        lines = re.findall(r"^VERIFICATION (\w+)", self.output, re.MULTILINE)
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
    if any(attempt.run(step) for step in steps):
        return "ERROR"
    command = ["cbmc", "task", "--no-standard-checks", *CBMC_CHECKS[task.property]]
    command += ["--object-bits", "11", "--slice-formula", "--stop-on-fail", "--verbosity", "4"]
    for bound in map(str, CBMC_BOUNDS):
        code = attempt.run([*command, "--unwind", bound, "--no-unwinding-assertions"])
        if code:
            return "FAILED" if code == 10 else "ERROR"
        if attempt.run([*command, "--unwind", bound, "--unwinding-assertions"]) == 0:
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
        command = [str(arguments.ctrbmc.resolve()), "--stats", *shlex.split(flags)]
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
    is_cut = bool(CONTRACTED.search(attempt.output))
    return Result(
        name, task.name, task.property, task.category, outcome, seconds, megabytes, is_cut
    )


def read_results(path: Path) -> list[Result]:
    with path.open(newline="") as file:
        rows = list(csv.reader(file))[1:]
    return [
        Result(r[0], r[1], r[2], r[3], r[4], float(r[5]), float(r[6]), r[7] == "True") for r in rows
    ]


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
    table = benchmark_tables.count_table(list(tools), results)
    if len(tools) > 1:
        table += "\n" + benchmark_tables.ratio_table(list(tools), results)
    if len(arguments.flags or []) == 2:
        table += "\n" + benchmark_tables.category_table(list(tools)[:2], results)
    (arguments.output / "table.md").write_text(table)
    solved = [result for result in results if result.outcome == "right"]
    times = {tool: [result.seconds for result in solved if result.tool == tool] for tool in tools}
    (arguments.output / "cactus.svg").write_text(cactus_plot.draw(times, arguments.timeout))
    print(table, end="")
    return int(any(r.outcome == "wrong" and r.tool.startswith("ctrbmc") for r in results))


if __name__ == "__main__":
    sys.exit(main())
