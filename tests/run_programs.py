"""Run verifier inputs that state their own expected results in comments.

    // run: FLAGS         starts a case; a file may have several
    // expect: RESULT     SUCCESSFUL, FAILED, UNKNOWN, or an exit code
    // output: REGEX      must match stdout or stderr
    // never: REGEX       must match neither
    // alone: never proved    no technique, run alone for a moment, says SUCCESSFUL

Usage: run_programs.py CTRBMC FOLDER_OR_FILE...
"""

import re
import shlex
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

EXIT_CODES = {"SUCCESSFUL": 0, "FAILED": 10, "UNKNOWN": 5}
DIRECTIVE = re.compile(r"^// (run|expect|output|never|alone):[ \t]*(.*?)\s*$", re.MULTILINE)
HANG_SECONDS = 120
SECONDS_ALONE = "0.3"


@dataclass
class Case:
    path: Path
    flags: str
    directives: list[tuple[str, str]] = field(default_factory=list)


def read_cases(path):
    cases = []
    for key, value in DIRECTIVE.findall(path.read_text(errors="replace")):
        if key == "run":
            cases.append(Case(path, value))
        else:
            cases[-1].directives.append((key, value))
    return cases


def run(binary, case, *flags):
    return subprocess.run(
        [binary, *shlex.split(case.flags), *flags, case.path.name],
        cwd=case.path.parent,
        capture_output=True,
        errors="replace",
        timeout=HANG_SECONDS,
        check=False,
    )


def no_technique_proves(binary, case):
    """The error for an unknown technique lists the known ones."""
    listing = run(binary, case, "--only-technique", "?").stderr.strip().rpartition("are: ")[2]
    for technique in listing.split(", "):
        result = run(binary, case, "--only-technique", technique, "--timeout", SECONDS_ALONE)
        if result.returncode not in (EXIT_CODES["FAILED"], EXIT_CODES["UNKNOWN"]):
            print(f"{technique} alone: exit {result.returncode}")
            return False
    return True


def is_met(binary, case, key, value, result):
    if key == "alone":
        return no_technique_proves(binary, case)
    if key == "expect" and value in EXIT_CODES:
        last_line = result.stdout.splitlines()[-1:]
        return result.returncode == EXIT_CODES[value] and last_line == [f"VERIFICATION {value}"]
    if key == "expect":
        return result.returncode == int(value)
    found = re.search(value, result.stdout + result.stderr, re.MULTILINE) is not None
    return found == (key == "output")


def passes(binary, case):
    title = f"{case.path} {case.flags}"
    if not any(key == "expect" for key, _ in case.directives):
        print(f"FAIL {title}: no expect line")
        return False
    try:
        result = run(binary, case)
    except subprocess.TimeoutExpired:
        print(f"FAIL {title}: did not end")
        return False
    unmet = [
        f"{key}: {value}"
        for key, value in case.directives
        if not is_met(binary, case, key, value, result)
    ]
    if unmet:
        print(f"FAIL {title}: {'; '.join(unmet)} (exit {result.returncode})")
        print(result.stdout[-2000:] + result.stderr[-2000:])
    return not unmet


def main():
    binary = Path(sys.argv[1]).resolve()
    cases = []
    for place in map(Path, sys.argv[2:]):
        for path in sorted(place.iterdir()) if place.is_dir() else [place]:
            if path.is_file():
                cases += read_cases(path)
    passed = sum(passes(binary, case) for case in cases)
    print(f"{passed} passed, {len(cases) - passed} failed")
    return 0 if cases and passed == len(cases) else 1


if __name__ == "__main__":
    sys.exit(main())
