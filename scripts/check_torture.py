#!/usr/bin/env python3
"""Run ctrbmc on GCC's self-checking programs, gcc.c-torture/execute/*.c.

Each program calls abort() if it is miscompiled. So every one that passes natively under
`gcc -O0 -fwrapv` should be SUCCESSFUL, and FAILED is a bug unless the program has undefined
behaviour. Prints each other result, and the totals. Needs Debian's gcc-12-source.

The programs and their native results are kept in the work folder, so a second run is faster.
"""

import argparse
import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
NATIVE_SECONDS = 10
VERDICTS = {0: "successful", 10: "FAILED", 5: "unknown", 2: "refused"}


def unpack(work: Path) -> Path:
    folder = work / "execute"
    if not folder.is_dir():
        archives = sorted(Path("/usr/src/gcc-12").glob("gcc-12*.tar.xz"))
        if not archives:
            sys.exit("install gcc-12-source first")
        work.mkdir(parents=True, exist_ok=True)
        members = ["--wildcards", "*/gcc.c-torture/execute/*", "--strip-components=4"]
        subprocess.run(["tar", "-xf", archives[0], "-C", work, *members], check=True)
    return folder


def passes_natively(program: Path) -> bool:
    record = program.with_suffix(".native")
    if not record.exists():
        binary = program.with_suffix(".out")
        build = ["gcc", "-w", "-O0", "-fwrapv", str(program), "-o", str(binary), "-lm"]
        try:
            for command in (build, [str(binary)]):
                subprocess.run(
                    command,
                    cwd=program.parent,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=NATIVE_SECONDS,
                    check=True,
                )
            record.write_text("pass")
        except subprocess.SubprocessError:
            record.write_text("fail")
        binary.unlink(missing_ok=True)
    return record.read_text() == "pass"


def verify(program: Path, options: argparse.Namespace) -> tuple[str, str]:
    if not passes_natively(program):
        return "skipped", ""
    flags = ["--error-function", "abort", "--no-standard-checks", "--no-malloc-may-fail"]
    command = [options.ctrbmc, *flags, "--no-trace", "--timeout", options.timeout, *options.flag]
    result = subprocess.run([*command, program], capture_output=True, errors="replace", check=False)
    output = (result.stdout + result.stderr).replace(f"{program.parent}/", "")
    reasons = [line for line in output.splitlines() if line and "warning:" not in line]
    return VERDICTS.get(result.returncode, "CRASHED"), "".join(reasons[:1])


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--ctrbmc", default=str(ROOT / "build" / "ctrbmc"))
    parser.add_argument("--work", type=Path, default=ROOT / "build-torture")
    parser.add_argument("--only", default="", help="a regular expression for the file names")
    parser.add_argument("--every", type=int, default=1, help="take every N-th program")
    parser.add_argument("--timeout", default="10", help="seconds for each program")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--flag", action="append", default=[], help="one more flag for ctrbmc")
    options = parser.parse_args()

    programs = sorted(unpack(options.work.resolve()).glob("*.c"))
    programs = [path for path in programs if re.search(options.only, path.name)][:: options.every]
    counts: Counter[str] = Counter()
    with ThreadPoolExecutor(options.jobs) as pool:
        results = pool.map(lambda program: verify(program, options), programs)
        for program, (verdict, reason) in zip(programs, results, strict=True):
            counts[verdict] += 1
            if verdict not in ("successful", "skipped"):
                print(f"{program.name}: {verdict}: {reason}", flush=True)
    total = counts.total() - counts["skipped"]
    print(", ".join(f"{count} {verdict}" for verdict, count in counts.most_common()))
    print(f"{100 * counts['successful'] / max(total, 1):.1f}% of {total} are SUCCESSFUL")
    return 1 if counts["CRASHED"] else 0


if __name__ == "__main__":
    sys.exit(main())
