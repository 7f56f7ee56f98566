#!/usr/bin/env python3
"""Compare each library model with glibc, on generated arguments.

Every case runs natively, with and without AddressSanitizer. If it returns, the model must be able
to give the same results, errno and bytes, and where it has no choice, only those. If it makes a bad
access or breaks a precondition, ctrbmc must not say SUCCESSFUL. Prints each disagreement and each
model that has no case, and then exits with 1. Needs gcc with its sanitizers.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from random import Random

from library_cases import MAKERS, Case

ROOT = Path(__file__).resolve().parents[1]
HEADERS = ROOT / "scripts" / "library_cases"
BATCH_SIZE = 25
END = "the model can do what glibc did"
SANITIZER_OPTIONS = (
    "symbolize=0:detect_leaks=0:allocator_may_return_null=1:max_allocation_size_mb=99"
)

EXEMPT = {
    "they do not return": "abort exit _exit _Exit",
    "gcc expands it, and every case keeps its blocks in its memory": "alloca",
    "only their first return is modelled, which gives 0": "setjmp _setjmp sigsetjmp",
    "they are the verifier's own": "assert nondet_*",
}


@dataclass(frozen=True)
class Trial:
    """A case, and what glibc did with it."""

    name: str
    case: Case
    code: str
    seen: tuple[int, ...] = ()
    is_invalid: bool = False  # it crashed, or the sanitizer stopped it


def modelled_names() -> set[str]:
    """The definitions in the models, and the rows in the tables of intrinsics."""
    names = set()
    for path in (ROOT / "frontend" / "library" / "models").glob("*.c"):
        definition = r"^(?!static|typedef|extern)\w[\w *]*[ *](\w+) ?[(\[=;]"
        names.update(re.findall(definition, path.read_text(), re.MULTILINE))
    for path in (ROOT / "frontend" / "typing" / "intrinsics").glob("*.c"):
        names.update(
            re.findall(r'^    \{"([\w*]+)", "[^"]+", \w+, ', path.read_text(), re.MULTILINE)
        )
    return {name for name in names if not name.startswith("__")}


def make_trials(options: argparse.Namespace) -> Iterator[Trial]:
    for name in filter(re.compile(options.only).search, sorted(MAKERS)):
        generator = Random(f"{options.seed} {name}")
        cases = [make(name, generator) for make in MAKERS[name] for _ in range(options.count)]
        for case in dict.fromkeys(cases):
            observer = "allow" if case.errno_may_vary else "see"
            code = f"errno = {generator.choice([0, 77])}; {case.code} {observer}(errno);"
            yield Trial(name, case, code)


def definitions(trials: list[Trial]) -> str:
    return "".join(f"static void case_{i}(void) {{ {t.code} }}\n" for i, t in enumerate(trials))


def run_natively(trials: list[Trial], work: Path, width: int) -> list[Trial]:
    calls = ""
    for i, trial in enumerate(trials):
        text = "".join(f"\\{byte:o}" for byte in trial.case.standard_input)
        calls += f'run(case_{i}, "{text}", {len(trial.case.standard_input)});\n'
    source = f'#include "native.h"\n{definitions(trials)}int main(void) {{\n{calls}}}\n'
    (work / "native.c").write_text(source)
    gcc = ["gcc", f"-m{width}", "-msse2", "-mfpmath=sse", "-w", "-fno-builtin", f"-I{HEADERS}"]
    subprocess.run([*gcc, "-c", "native.c"], cwd=work, check=True)
    logs = []
    for flags in ([], ["-fsanitize=address"]):
        link = [*gcc, *flags, "native.o", "-lm", "-Wl,--no-warnings", "-o", "native"]
        subprocess.run(link, cwd=work, check=True)
        result = subprocess.run(
            ["prlimit", "--core=0", "./native"],
            cwd=work,
            env={**os.environ, "ASAN_OPTIONS": SANITIZER_OPTIONS},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            errors="replace",
            check=True,
        )
        logs.append(result.stderr.split("\ncase\n")[1:])
    # The sanitizer has its own versions of some functions, so the values come from the other run.
    return [
        Trial(
            trial.name,
            trial.case,
            trial.code,
            tuple(map(int, re.findall(r"^seen (\d+)$", plain, re.MULTILINE))),
            "\nreturned\n" not in plain or "\nreturned\n" not in sanitized,
        )
        for trial, plain, sanitized in zip(trials, *logs, strict=True)
    ]


class Models:
    """Asks ctrbmc about cases."""

    def __init__(self, options: argparse.Namespace, work: Path) -> None:
        self.command = [options.ctrbmc, f"--{options.width}", "--timeout", options.timeout]
        self.path = work / "modelled.i"
        self.preprocessor = ["cpp", f"-m{options.width}", "-P", "-w", f"-I{HEADERS}"]
        self.prelude = ""
        self.bodies: dict[str, str] = {}

    def prepare(self, trials: list[Trial]) -> None:
        """Runs the preprocessor once for all cases, which saves most of the time."""
        source = '#include "modelled.h"\n' + "".join(f"@ {trial.code}\n" for trial in trials)
        text = subprocess.run(
            self.preprocessor, input=source, capture_output=True, text=True, check=True
        ).stdout
        self.prelude, *bodies = text.split("@")
        self.bodies = {trial.code: body for trial, body in zip(trials, bodies, strict=True)}

    def ask(self, trials: list[Trial], mode: str, *flags: str) -> tuple[str, str]:
        """The verdict, and the violation or the reason."""
        values = "".join(f"{value}ULL, " for trial in trials for value in trial.seen)
        text = f"{self.prelude}static const unsigned long long values[] = {{{values}0}};\n"
        for i, trial in enumerate(trials):
            text += f"static void case_{i}(void) {{ {self.bodies[trial.code]} }}\n"
        calls = "".join(f"case_{i}(); " for i in range(len(trials)))
        end = f'__CPROVER_assert(0, "{END}");' if mode == "FOLLOW" else ""
        text += f"int main(void) {{ mode = {mode}; expected = values; {calls}{end} }}\n"
        self.path.write_text(text)
        command = [*self.command, "--json", "--no-trace", *flags, self.path]
        answer = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
        detail = answer.get("violation") or answer.get("reason") or answer.get("error") or {}
        verdict = "unsupported" if detail.get("kind") == "unsupported" else answer["verdict"]
        return verdict, detail.get("description") or detail.get("message", "")

    def fault_in_valid(self, trials: list[Trial]) -> str | None:
        runs_alone = trials[0].case.runs_alone
        verdict, detail = self.ask(trials, "FOLLOW")
        if verdict == "successful":
            return "the model cannot do what glibc did"
        if detail != END and not (runs_alone and verdict == "unsupported"):
            return f"{verdict}: {detail}"
        if runs_alone:
            return None
        verdict, detail = self.ask(trials, "REQUIRE")
        return None if verdict == "successful" else f"{verdict}: {detail}"

    def fault_in_invalid(self, trial: Trial) -> str | None:
        # A bad access must show even where preconditions are not checked.
        flags = [] if trial.case.is_undefined else ["--no-precondition-check"]
        verdict, detail = self.ask([trial], "IGNORE", *flags)
        if verdict in ("failed", "unsupported"):
            return None
        return f"{verdict}, but the call is not valid {detail}"

    def faults_in_batch(self, trials: list[Trial]) -> Iterator[tuple[Trial, str]]:
        fault = self.fault_in_valid(trials)
        if fault and len(trials) == 1:
            yield trials[0], fault
        elif fault:
            middle = len(trials) // 2
            found = [*self.faults_in_batch(trials[:middle]), *self.faults_in_batch(trials[middle:])]
            # Time may run out for a batch and yet suffice for its halves.
            if not found and not fault.startswith("unknown"):
                found = [(trials[0], f"together with the {len(trials) - 1} next cases, {fault}")]
            yield from found

    def faults(self, trials: list[Trial]) -> Iterator[tuple[Trial, str]]:
        self.prepare(trials)
        together = []
        for trial in trials:
            if trial.is_invalid or trial.case.is_undefined:
                if fault := self.fault_in_invalid(trial):
                    yield trial, fault
            elif trial.case.runs_alone:
                yield from self.faults_in_batch([trial])
            else:
                together.append(trial)
        for start in range(0, len(together), BATCH_SIZE):
            yield from self.faults_in_batch(together[start : start + BATCH_SIZE])


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ctrbmc", default=str(ROOT / "build" / "ctrbmc"))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=10, help="cases of each kind for a function")
    parser.add_argument("--only", default="", metavar="REGEX", help="the functions to check")
    parser.add_argument("--width", type=int, choices=[32, 64], default=64, help="of a pointer")
    parser.add_argument("--timeout", default="10", metavar="SECONDS", help="for each program")
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    missing = modelled_names() - set(MAKERS) - set(" ".join(EXEMPT.values()).split())
    for name in sorted(missing):
        print(f"{name}: it has a model but no case in {HEADERS.relative_to(ROOT)}")
    disagreements = undecided = 0
    with tempfile.TemporaryDirectory() as folder:
        trials = run_natively(list(make_trials(options)), Path(folder), options.width)
        for trial, fault in Models(options, Path(folder)).faults(trials):
            is_undecided = fault.startswith("unknown") and "out of time" in fault
            undecided += is_undecided
            disagreements += not is_undecided
            print(f"{trial.name}: {fault}\n  {trial.code}\n  glibc: {list(trial.seen)}", flush=True)
            if trial.case.standard_input:
                print(f"  input: {trial.case.standard_input!r}")
    invalid = sum(trial.is_invalid or trial.case.is_undefined for trial in trials)
    print(
        f"{len({trial.name for trial in trials})} models, {len(trials) - invalid} valid calls, "
        f"{invalid} invalid ones, {disagreements} disagreements, {undecided} undecided"
    )
    return 1 if missing or disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
