#!/usr/bin/env python3
"""Run ctrbmc on random programs from Csmith, each with an assertion of its native checksum.

A program must be SUCCESSFUL with its checksum, and FAILED with another. Seeds whose program does
not end natively within a CPU second are passed over. Prints each other result, and the totals;
exits with 1 on a wrong verdict or a crash. Needs Debian's csmith and libcsmith-dev.
"""

import argparse
import itertools
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HEADERS = "-I/usr/include/csmith"
NATIVE_SECONDS = 1
SUCCESSFUL, FAILED, UNKNOWN = 0, 10, 5


def generate(seed: int, work: Path) -> Path | None:
    """Writes a program that asserts its checksum, xored with the macro CHANGE."""
    program = work / f"{seed}.c"
    endless = work / f"{seed}.endless"
    if program.exists() or endless.exists():
        return program if program.exists() else None
    command = ["csmith", "--seed", str(seed), "--no-argc"]
    text = subprocess.run(command, cwd=work, capture_output=True, text=True, check=True).stdout
    binary = work / f"{seed}.out"
    build = ["gcc", "-w", "-O0", HEADERS, "-xc", "-", "-o", str(binary)]
    subprocess.run(build, input=text, capture_output=True, text=True, check=True)
    try:
        limited = ["prlimit", f"--cpu={NATIVE_SECONDS}", "--core=0", str(binary)]
        run = subprocess.run(limited, capture_output=True, text=True, check=True)
    except subprocess.SubprocessError:
        endless.touch()
        return None
    finally:
        binary.unlink()
    assertion = rf"assert((\1) == (0x{run.stdout.split()[-1]}U ^ CHANGE));"
    text, count = re.subn(r"platform_main_end\((.*), \w+\);", assertion, text)
    assert count == 1
    program.write_text(f"#include <assert.h>\n{text}")
    return program


def programs(options: argparse.Namespace) -> Iterator[Path]:
    generated = (generate(seed, options.work) for seed in itertools.count(options.first_seed))
    return itertools.islice(filter(None, generated), options.count)


def verify(program: Path, options: argparse.Namespace) -> tuple[str, str]:
    for change, expected in ((0, SUCCESSFUL), (1, FAILED)):
        flags = [HEADERS, f"-DCHANGE={change}", "--no-trace", "--timeout", options.timeout]
        result = subprocess.run(
            [options.ctrbmc, *flags, *options.flag, program],
            capture_output=True,
            errors="replace",
            check=False,
        )
        if result.returncode != expected:
            outcomes = {UNKNOWN: "unknown", SUCCESSFUL: "WRONG", FAILED: "WRONG"}
            reason = "".join((result.stdout + result.stderr).strip().splitlines()[:1])
            return outcomes.get(result.returncode, "CRASHED"), f"{program} {flags[1]}: {reason}"
    return "right", ""


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--ctrbmc", default=str(ROOT / "build" / "ctrbmc"))
    parser.add_argument("--work", type=Path, default=ROOT / "build-csmith", help="keeps programs")
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--timeout", default="10", help="seconds for each run")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--flag", action="append", default=[], help="one more flag for ctrbmc")
    options = parser.parse_args()
    options.work = options.work.resolve()
    options.work.mkdir(parents=True, exist_ok=True)

    counts: Counter[str] = Counter()
    with ThreadPoolExecutor(options.jobs) as pool:
        for outcome, detail in pool.map(lambda path: verify(path, options), programs(options)):
            counts[outcome] += 1
            if detail:
                print(f"{outcome}: {detail}", flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in counts.most_common()))
    return 1 if counts["WRONG"] or counts["CRASHED"] else 0


if __name__ == "__main__":
    sys.exit(main())
