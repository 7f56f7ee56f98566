#!/usr/bin/env python3
"""Check the witnesses and harnesses that ctrbmc writes for a folder of SV-COMP tasks.

  schema      the YAML witness passes its schema (only with --schemas)
  graphml     the GraphML witness meets the linter's rules
  confirmed   --validate-witness confirms the violation witness
  altered     with other inputs, the witness is not confirmed unless the native run fails too
  invariants  asserting the invariants in the source does not give FAILED
  loops       a proof by induction has an invariant in its witness
  harness     compiled with gcc and the harness, the program calls reach_error

Prints each failure and a count for each check. Needs PyYAML and jsonschema, and qemu-i386 where
the kernel does not run 32-bit programs.
"""

import argparse
import functools
import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import graphml_rules
import jsonschema
import task_folder
import yaml
from task_folder import Task

# The name of a check, and what went wrong or "".
Finding = tuple[str, str]

NATIVE_SECONDS = 20
DECLARATION = re.compile(rb"(_Bool|char|const|double|float|int|long|short|struct|(un)?signed)\b")
# Python is slow on a million segments, and those in the middle all have the same form.
SCHEMA_SEGMENTS = 200
SEGMENT_START = "\n  - segment:"
# Tells of the call even where the task's own reach_error does nothing.
PROBE = """
void reach_error(void);
void _exit(int);
void __cyg_profile_func_exit(void *function, void *caller) {}
void __cyg_profile_func_enter(void *function, void *caller) {
  if (function == (void *)reach_error) _exit(77);
}
"""


@functools.cache
def schema_validator(path: Path) -> Any:
    schema = yaml.safe_load(path.read_bytes())
    return jsonschema.validators.validator_for(schema)(schema)


class Checker:
    def __init__(self, arguments: argparse.Namespace, task: Task, folder: Path) -> None:
        self.arguments = arguments
        self.task = task
        self.folder = folder

    def ctrbmc(self, *options: str, files: tuple[Path, ...] = ()) -> Any:
        command = [str(self.arguments.ctrbmc.resolve()), "--json", *options]
        command += ["--timeout", str(self.arguments.timeout), *map(str, files or self.task.files)]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, check=False)
        return json.loads(run.stdout)

    def check(self) -> Iterator[Finding]:
        outputs = ["--witness", "w.yml", "--witness", "w.graphml", "--harness", "harness.c"]
        flags = shlex.split(self.arguments.flags)
        result = self.ctrbmc(*self.task.ctrbmc_options(), *flags, *outputs)
        if result["verdict"] == "unknown":
            return
        if not (self.folder / "w.graphml").exists():
            yield "graphml", "not written in time"
            return
        faults = graphml_rules.find_faults(self.folder / "w.graphml", self.task.files[0])
        yield "graphml", "; ".join(faults)
        if result.get("violation", {}).get("kind", "").startswith("memory-"):
            return
        if not (self.folder / "w.yml").exists():
            yield "schema", "not written in time"
            return
        text = (self.folder / "w.yml").read_text(encoding="utf-8")
        parts = text.split(SEGMENT_START)
        witness = yaml.safe_load(SEGMENT_START.join(parts[:-1][:SCHEMA_SEGMENTS] + parts[-1:]))
        if self.arguments.schemas:
            yield "schema", self.check_schema(witness, result["verdict"])
        if result["verdict"] == "successful":
            yield from self.check_invariants(witness[0]["content"], result["technique"])
            return
        status = self.validate("w.yml")
        yield "confirmed", "" if status == "confirmed" else status
        if self.task.property == "unreach-call":
            fault = self.run_natively("harness.c")
            yield "harness", fault
            if not fault:
                yield from self.check_altered(text)

    def check_schema(self, witness: Any, verdict: str) -> str:
        kind = "violation" if verdict == "failed" else "correctness"
        path = next(self.arguments.schemas.glob(f"{kind}-witness*schema.yml"))
        try:
            schema_validator(path).validate(witness)
        except jsonschema.ValidationError as error:
            return error.message[:200]
        return ""

    def validate(self, name: str, *options: str) -> str:
        result = self.ctrbmc(*self.task.ctrbmc_options(), "--validate-witness", name, *options)
        return str(result.get("witness") or result["error"]["message"])

    def check_altered(self, text: str) -> Iterator[Finding]:
        altered, count = re.subn(
            r"'\\result .. ([^']*)'", lambda match: f"'\\result == {int(match[1] == '0')}'", text
        )
        if count == 0:
            return
        (self.folder / "altered.yml").write_text(altered, encoding="utf-8")
        status = self.validate("altered.yml", "--harness", "altered.c")
        if status == "confirmed":
            yield "altered", self.run_natively("altered.c")
        else:
            yield "altered", "" if status == "rejected" else status

    def run_natively(self, harness: str) -> str:
        (self.folder / "probe.c").write_text(PROBE)
        target = ["-m32", "-msse2", "-mfpmath=sse"] if self.task.bits == 32 else []
        for command in (
            ["-c", "probe.c"],
            ["-finstrument-functions", "-fwrapv", *map(str, self.task.files), harness, "probe.o"],
        ):
            build = subprocess.run(
                ["gcc", "-w", *target, *command, "-lm"],
                cwd=self.folder,
                capture_output=True,
                errors="replace",
                check=False,
            )
            if build.returncode:
                return f"does not build: {build.stderr.strip().splitlines()[-3:]}"
        for runner in ([], ["qemu-i386"]):
            try:
                code = subprocess.run(
                    [*runner, "./a.out"],
                    cwd=self.folder,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=NATIVE_SECONDS,
                    check=False,
                ).returncode
                return "" if code == 77 else f"ends with {code} instead"
            except subprocess.TimeoutExpired:
                return "does not end"
            except OSError:
                continue
        return "cannot be run here"

    def check_invariants(self, content: list[Any], technique: str) -> Iterator[Finding]:
        loops = self.ctrbmc(*self.task.ctrbmc_options(), "--show-loops").get("loops", [])
        if technique == "induction" and any(loop["kind"] == "loop" for loop in loops):
            yield "loops", "" if content else "no invariant"
        if not content or len(self.task.files) != 1:
            return
        source = self.task.files[0]
        copy = self.folder / f"asserted{source.suffix}"
        copy.write_bytes(assert_invariants(source.read_bytes(), [i["invariant"] for i in content]))
        options = [f"--{self.task.bits}", "--no-malloc-may-fail", "--no-standard-checks"]
        options += ["--no-assertions", "--error-function", "invariant_fails"]
        result = self.ctrbmc(*options, files=(copy,))
        claims = [item["invariant"]["value"] for item in content]
        fault = f"one is false: {claims}"[:300] if result["verdict"] == "failed" else ""
        yield "invariants", result.get("error", {}).get("message", fault)


def bytes_before(line: bytes, column: int) -> int:
    """The offset of a column that counts characters. A byte that is not UTF-8 is one character."""
    text = line.decode(errors="surrogateescape")
    return len(text[: column - 1].encode(errors="surrogateescape"))


def assert_invariants(source: bytes, invariants: list[Any]) -> bytes:
    """The program with a call of invariant_fails() wherever an invariant does not hold."""
    starts = [0]
    lines = source.splitlines(keepends=True)
    for line in lines:
        starts.append(starts[-1] + len(line))
    edits = []
    for invariant in invariants:
        row = invariant["location"]["line"] - 1
        position = starts[row] + bytes_before(lines[row], invariant["location"]["column"])
        check = f"({invariant['value']}) ? (void)0 : invariant_fails()".encode()
        head = re.compile(rb"while\s*\(|for\s*\([^;]*;(\s*;)?").match(source, position)
        if invariant["type"] == "location_invariant" and DECLARATION.match(source, position):
            edits.append((position, check + b"; "))
        elif invariant["type"] == "location_invariant":
            edits.append((position, b"if (" + check + b", 0) {} else "))
        elif head and head[1]:
            edits.append((head.end() - 1, check + b", 1"))
        elif head:
            edits.append((head.end(), check + b", "))
    for position, text in sorted(edits, reverse=True):
        source = source[:position] + text + source[position:]
    return b"void invariant_fails(void); " + source


def check_task(arguments: argparse.Namespace, task: Task) -> list[Finding]:
    with tempfile.TemporaryDirectory() as folder:
        return list(Checker(arguments, task, Path(folder)).check())


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    task_folder.add_arguments(parser)
    parser.add_argument("--schemas", type=Path, help="the folder with the 2.0 witness schemas")
    parser.add_argument("--flags", default="", help="more flags: --flags=--k-induction")
    arguments = parser.parse_args()
    tasks = task_folder.select_tasks(arguments)
    tried: Counter[str] = Counter()
    passed: Counter[str] = Counter()
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = pool.map(lambda task: check_task(arguments, task), tasks)
        for task, findings in zip(tasks, results, strict=True):
            for check, fault in findings:
                tried[check] += 1
                passed[check] += not fault
                if fault:
                    print(f"{check}: {task.name} ({task.property}): {fault}", flush=True)
    for check in sorted(tried):
        print(f"{check:12}{passed[check]:5} of {tried[check]}")
    return int(passed != tried)


if __name__ == "__main__":
    sys.exit(main())
