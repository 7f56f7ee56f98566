#!/usr/bin/env python3
"""Assert that what a concrete run has seen does not occur, and see that no prover proves it.

docs/soundness.md explains the method and the table. The results are kept in the work folder, and a
second run with the same folder and seed goes on where the first stopped. Exits with 1 if there is
a finding, or if a prover proves too few of its controls.
"""

import argparse
import itertools
import json
import re
import shlex
import subprocess
import sys
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field

import subjects
from subjects import Subject

HANG_SECONDS = 300
BATCH_PER_JOB = 20
SIMPLIFIER = "simplifier"


@dataclass
class Record:
    """The audit of one program."""

    key: str
    group: str
    # By "PROVER ROLE OUTCOME".
    counts: dict[str, int] = field(default_factory=dict)
    findings: list[str] = field(default_factory=list)
    is_read: bool = True
    seconds: float = 0

    def total(self, pattern: str) -> int:
        return sum(count for key, count in self.counts.items() if re.fullmatch(pattern, key))

    def denials(self) -> int:
        """Those that some other prover than the simplifier saw."""
        provers = {key.split()[0] for key in self.counts} - {SIMPLIFIER}
        return max((self.total(f"{prover} denial .*") for prover in provers), default=0)


def key_of(subject: Subject, options: argparse.Namespace) -> str:
    return f"{subject.group} {subject.name} {options.seed}"


def audit(subject: Subject, options: argparse.Namespace) -> Record:
    record = Record(key_of(subject, options), subject.group)
    prefix = options.work / (re.sub(r"\W+", "-", record.key) + "-")
    settings = [zlib.crc32(record.key.encode()), options.each, options.budget, options.seconds]
    command = [str(word) for word in [options.build / "ctrbmc-audit", *settings, prefix]]
    command += ["--only-technique", options.techniques] if options.techniques else []
    command += subject.arguments
    try:
        run = subprocess.run(
            command, capture_output=True, errors="replace", timeout=HANG_SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        record.findings.append(f"the audit hangs: {shlex.join(command)}")
        return record
    record.is_read = not subjects.is_refused(run)
    if run.returncode != 0:
        record.findings += [f"the audit breaks: {shlex.join(command)}"] if record.is_read else []
        return record
    *lines, seconds = run.stdout.splitlines()
    record.seconds = float(seconds)
    counts: Counter[str] = Counter()
    for line in lines:
        prover, role, outcome, _, *saved = line.split("\t")
        counts[f"{prover} {role} {outcome}"] += 1
        if saved:
            again = [options.build / "ctrbmc", "--no-standard-checks", "--only-technique"]
            again += [saved[1], saved[0]]
            record.findings.append(f"{prover}: {role} {outcome}: {shlex.join(map(str, again))}")
    record.counts = dict(counts)
    return record


def audit_all(options: argparse.Namespace) -> Iterator[Record]:
    path = options.work / "results.jsonl"
    lines = path.read_text().splitlines() if path.exists() else []
    known = {record.key: record for record in (Record(**json.loads(line)) for line in lines)}
    remaining = subjects.select(options)
    # In small batches, since the caller may stop at any record.
    size = 1 + BATCH_PER_JOB * (options.jobs - 1)
    with path.open("a") as log, ThreadPoolExecutor(options.jobs) as pool:
        while batch := list(itertools.islice(remaining, size)):
            for record in pool.map(
                lambda subject: known.get(key_of(subject, options)) or audit(subject, options),
                batch,
            ):
                if record.key not in known:
                    print(json.dumps(asdict(record)), file=log, flush=True)
                yield record


def print_groups(records: list[Record]) -> None:
    groups = defaultdict(list)
    for record in records:
        groups[record.group].append(record)
    rows = [["programs from", "given", "unreadable", "audited", "assertions", "seconds"]]
    for name, group in [*groups.items(), ("all", records)]:
        figures = [
            len(group),
            sum(not record.is_read for record in group),
            sum(record.denials() > 0 for record in group),
            sum(record.denials() for record in group),
            round(sum(record.seconds for record in group)),
        ]
        rows.append([name, *map(str, figures)])
    subjects.print_table(rows)


def print_provers(records: list[Record], least_percentage: float) -> list[str]:
    """Returns the provers that prove too few controls."""
    everything = Record("", "", dict(sum((Counter(r.counts) for r in records), Counter())))
    columns = {
        "assertions": "denial .*",
        "proved": "denial proved.*",
        "refuted": "denial refuted",
        "gave up": "denial gave-up",
        "out of budget": "denial out-of-budget",
        "controls": "control .*",
        "proved ": "control proved",
    }
    rows = [["prover", "programs", *columns, "%"]]
    weak = []
    for prover in dict.fromkeys(key.split()[0] for key in everything.counts):
        figures = [sum(record.total(f"{prover} denial .*") > 0 for record in records)]
        figures += [everything.total(f"{prover} {pattern}") for pattern in columns.values()]
        percentage = 100 * figures[-1] // max(figures[-2], 1)
        rows.append([prover, *map(str, figures), str(percentage)])
        # A control is made so that the simplifier seldom proves it.
        if percentage < least_percentage and prover != SIMPLIFIER:
            weak.append(prover)
    subjects.print_table(rows)
    return weak


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    subjects.add_arguments(parser)
    parser.add_argument("--assertions", type=int, help="stop after so many")
    parser.add_argument("--jobs", type=int, default=1, help="programs at a time")
    parser.add_argument("--techniques", help="audit only these, as for --only-technique")
    parser.add_argument("--each", type=int, default=25, help="assertions in a program, at most")
    parser.add_argument(
        "--budget",
        type=float,
        default=0.01,
        help="seconds of processor time for a prover; up to four times that if its probe needs it",
    )
    parser.add_argument(
        "--seconds", type=float, default=1.5, help="of processor time for a program, roughly"
    )
    parser.add_argument(
        "--controls", type=float, default=50, help="the percentage that each prover must prove"
    )
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    options.work.mkdir(parents=True, exist_ok=True)
    records, denials = [], 0
    for record in audit_all(options):
        records.append(record)
        denials += record.denials()
        for finding in record.findings:
            print(finding, flush=True)
        if (options.first and record.findings) or denials >= (options.assertions or sys.maxsize):
            break
    print_groups(records)
    print()
    weak = print_provers(records, options.controls)
    if weak:
        print(f"too few controls proved by {', '.join(weak)}")
    return int(bool(weak) or any(record.findings for record in records))


if __name__ == "__main__":
    sys.exit(main())
