#!/usr/bin/env python3
"""Ask Z3 or cvc5 again what ctrbmc's back end calls unsatisfiable, without its rewriting.

docs/soundness.md explains the methods. Exits with 1 if the solver finds a claim satisfiable or
cannot read it, or if ctrbmc breaks.
"""

import argparse
import os
import random
import shlex
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

import subjects
from subjects import Subject

HANG_SECONDS = 120
STARTING_SECONDS = 5
SEPARATOR = "next"
METHODS = ("folding", "merging", "range", "algebra", "bisection", "engine")
ANSWERS = {"unsat": "confirmed", "sat": "wrong", "unknown": "open", "timeout": "open"}
VERDICT_CODES = (0, 5, 10)
# The other techniques ask no solver.
TECHNIQUES = ["--disable", "hunt,exhaust,shape"]


def ask(scripts: list[str], options: argparse.Namespace) -> list[str]:
    """One process answers them all, since starting it takes longer than most answers."""
    limit = round(1000 * options.solver_timeout)
    commands = {
        "z3": ["z3", "-in", f"-t:{limit}"],
        "cvc5": ["cvc5", "--lang=smt2", "--fp-exp", "--quiet", f"--tlimit-per={limit}"],
    }
    text = "".join(f'{script}(echo "{SEPARATOR}")\n(reset)\n' for script in scripts).encode()
    try:
        # The solvers do not heed their limit at all times.
        seconds = STARTING_SECONDS + options.solver_timeout * len(scripts)
        output = subprocess.run(
            commands[options.solver], input=text, capture_output=True, timeout=seconds, check=False
        ).stdout
    except subprocess.TimeoutExpired as expired:
        output = expired.stdout or b""
    *replies, rest = output.decode().replace('"', "").split(SEPARATOR)
    replies += [rest] if "error" in rest else []
    answers = [ANSWERS.get(reply.strip(), "unreadable") for reply in replies]
    return answers + ["open"] * (len(scripts) - len(answers))


def collect(subject: Subject, options: argparse.Namespace) -> list[tuple[str, str]] | None:
    """A sample of each method's scripts, the shortest first, or None if ctrbmc breaks."""
    command = [options.build / "ctrbmc-claims", "--no-trace", "--timeout", options.timeout]
    with tempfile.TemporaryDirectory() as folder:
        run = subprocess.run(
            [*command, *TECHNIQUES, *subject.arguments],
            env={**os.environ, "CTRBMC_CLAIMS": folder},
            capture_output=True,
            errors="replace",
            timeout=HANG_SECONDS,
            check=False,
        )
        if run.returncode not in VERDICT_CODES and not subjects.is_refused(run):
            return None
        rng = random.Random(f"{subject.name} {options.seed}")
        claims = []
        for method in METHODS:
            paths = sorted(Path(folder).glob(f"{method}-*.smt2"))
            texts = [path.read_text() for path in rng.sample(paths, min(len(paths), options.each))]
            # The timeout may have cut the last one short.
            claims += [(method, text) for text in texts if text.endswith("(check-sat)\n")]
    return sorted(claims, key=lambda claim: len(claim[1]))


def check(subject: Subject, tallies: dict[str, Counter[str]], options: argparse.Namespace) -> int:
    """Returns the number of findings."""
    claims = collect(subject, options)
    if claims is None:
        print(f"ctrbmc-claims breaks on {shlex.join(subject.arguments)}")
        return 1
    findings = 0
    answers = ask([text for _, text in claims], options) if claims else []
    for (method, text), answer in zip(claims, answers, strict=True):
        tallies[method][answer] += 1
        if answer in ("wrong", "unreadable"):
            findings += 1
            path = options.work / f"{method}-{tallies[method].total()}.smt2"
            path.write_text(f"; From {shlex.join(subject.arguments)}\n{text}")
            print(f"{method}: {answer}: {options.solver} {path}", flush=True)
    return findings


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    subjects.add_arguments(parser)
    parser.add_argument("--solver", choices=["z3", "cvc5"], default="z3")
    parser.add_argument("--each", type=int, default=6, help="claims of a method in one program")
    parser.add_argument("--timeout", default="1", help="seconds for ctrbmc on each program")
    parser.add_argument("--solver-timeout", type=float, default=0.5, help="seconds for each claim")
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    options.work.mkdir(parents=True, exist_ok=True)
    tallies: dict[str, Counter[str]] = defaultdict(Counter)
    findings = programs = 0
    for subject in subjects.select(options):
        findings += check(subject, tallies, options)
        programs += 1
        if findings and options.first:
            break
    columns = ["confirmed", "open", "wrong", "unreadable"]
    rows = [[f"{programs} programs", "asked", *columns]]
    for method in METHODS:
        figures = [tallies[method].total(), *(tallies[method][column] for column in columns)]
        rows.append([method, *map(str, figures)])
    subjects.print_table(rows)
    return int(findings > 0)


if __name__ == "__main__":
    sys.exit(main())
