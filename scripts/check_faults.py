#!/usr/bin/env python3
"""Put each fault of faults.toml into a copy of the sources, and see which check finds it.

The audit, the generator and the second solver run in turn until one has a finding, so they must
have none on the sources as they are. To save time, the first two run only the techniques that the
fault can affect. Exits with 1 if fewer than nine faults in ten are found.
"""

import argparse
import filecmp
import shutil
import subprocess
import sys
import time
import tomllib
from dataclasses import dataclass
from pathlib import Path

import subjects

SCRIPTS = Path(__file__).resolve().parent
ROOT = SCRIPTS.parent
TARGETS = ["ctrbmc", "ctrbmc-audit", "ctrbmc-claims"]
LEAST_SHARE = 0.9
# Of the audit's programs, the slower checks get one in so many.
SLOWER = 8


@dataclass(frozen=True)
class Fault:
    name: str
    file: str
    old: str
    new: str
    techniques: str


def read_faults() -> list[Fault]:
    table = tomllib.loads((SCRIPTS / "faults.toml").read_text())
    return [Fault(name, **fields) for name, fields in table.items()]


def stale_faults() -> list[str]:
    """Those whose place is no longer clear."""
    return [f.name for f in read_faults() if (ROOT / f.file).read_text().count(f.old) != 1]


def copy_sources(copy: Path) -> None:
    """Leaves equal files alone, so that a second run builds little."""
    listing = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, capture_output=True, check=True)
    names = listing.stdout.decode().split("\0")[:-1]
    for name in names:
        target = copy / name
        if not target.exists() or not filecmp.cmp(ROOT / name, target, shallow=False):
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, target)
    for source in copy.glob("*/**/*.[ch]"):
        relative = source.relative_to(copy)
        if relative.parts[0] != "build" and not (ROOT / relative).exists():
            source.unlink()


def run_quietly(*command: str | Path) -> None:
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        raise SystemExit(run.stdout + run.stderr)


def configure(copy: Path) -> None:
    settings = ["-G", "Ninja", "-DCTRBMC_WERROR=ON"]
    if shutil.which("ccache"):
        settings += [f"-DCMAKE_{language}_COMPILER_LAUNCHER=ccache" for language in ("C", "CXX")]
    run_quietly("cmake", "-S", copy, "-B", copy / "build", *settings)


def write_programs(folder: Path, options: argparse.Namespace) -> None:
    """Generates the programs once for all faults."""
    folder.mkdir(exist_ok=True)
    rows = ["file\tproperty\tdata_model\tflags"]
    for subject in subjects.generate(options.seed, options.generated, folder):
        *flags, path = subject.arguments
        rows.append(f"{Path(path).name}\tdefault\tLP64\t{' '.join(flags)}")
    (folder / "manifest.tsv").write_text("\n".join(rows))


def find(fault: Fault, build: Path, options: argparse.Namespace) -> str | None:
    """The check that finds the fault, and its first finding."""
    results = options.work / "findings" / fault.name
    shutil.rmtree(results, ignore_errors=True)
    common = [options.work / "programs", "--build", build, "--work", results]
    generator = [build / "ctrbmc", "--family", "mixed", "--timeout", "0.3", "--keep", results]
    generator += ["--seed", options.seed, "--count", options.generated // SLOWER]
    checks = {
        "audit": ["audit.py", *common, "--controls", "0", "--techniques", fault.techniques],
        "generator": ["fuzz_loops.py", *generator, f"--flags=--only-technique {fault.techniques}"],
        "second solver": ["check_claims.py", *common, "--every", SLOWER],
    }
    for name, (script, *arguments) in checks.items():
        command = [sys.executable, "-B", SCRIPTS / script, "--first", *map(str, arguments)]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        if run.stderr:
            raise SystemExit(run.stderr)
        if run.returncode != 0:
            return f"{name}: {run.stdout.splitlines()[0]}"
    return None


def try_fault(fault: Fault, copy: Path, options: argparse.Namespace) -> bool:
    start = time.monotonic()
    original = (copy / fault.file).read_text()
    try:
        (copy / fault.file).write_text(original.replace(fault.old, fault.new))
        run_quietly("cmake", "--build", copy / "build", "-j", options.jobs, "--target", *TARGETS)
    finally:
        (copy / fault.file).write_text(original)
    finding = find(fault, copy / "build", options)
    print(f"{fault.name} ({time.monotonic() - start:.0f} s): {finding or 'MISSED'}", flush=True)
    return finding is not None


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="try only the faults whose names start so")
    parser.add_argument("--work", type=Path, required=True, help="for the copy and the findings")
    parser.add_argument("--generated", type=int, default=400, help="programs for each fault")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", default="1", help="for building")
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    faults = [f for f in read_faults() if f.name.startswith(tuple(options.names or [""]))]
    stale = [fault.name for fault in faults if fault.name in stale_faults()]
    if stale or not faults:
        raise SystemExit(f"no place for {', '.join(stale)}" if stale else "no fault matches")
    copy = options.work / "sources"
    copy_sources(copy)
    configure(copy)
    write_programs(options.work / "programs", options)
    found = sum(try_fault(fault, copy, options) for fault in faults)
    print(f"{found} of {len(faults)} found")
    return int(found < LEAST_SHARE * len(faults))


if __name__ == "__main__":
    sys.exit(main())
