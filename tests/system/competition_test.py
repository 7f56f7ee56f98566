"""The BenchExec module and the scripts that work on a folder of tasks."""

import importlib.util
import os
import shutil
import sys
import unittest
from pathlib import Path
from xml.etree import ElementTree

from product import CTRBMC, DECLARATIONS, IS_SANITIZED, ROOT, ProductTest, specification

SCRIPTS = ROOT / "scripts"
PROPERTIES = {
    "unreach-call": ["G ! call(reach_error())"],
    "no-overflow": ["G ! overflow"],
    "valid-memsafety": ["G valid-free", "G valid-deref", "G valid-memtrack"],
    "valid-memcleanup": ["G valid-memcleanup"],
}
LOOP = "unsigned n = 0;\n while (__VERIFIER_nondet_int()) n += 2;\n if (n % 2) reach_error();"
TASKS = [
    ("unreach-call", "true", LOOP),
    ("unreach-call", "false(unreach-call)", "if (__VERIFIER_nondet_int() == 7) reach_error();"),
    ("no-overflow", "false(no-overflow)", "return __VERIFIER_nondet_int() + 1;"),
    ("valid-memsafety", "false(valid-deref)", "return *(int *)0;"),
    ("valid-memcleanup", "false(valid-memcleanup)", "static void *p; p = malloc(1);"),
]


def needs(*modules):
    return unittest.skipUnless(all(map(importlib.util.find_spec, modules)), f"needs {modules}")


class CompetitionTest(ProductTest):
    def setUp(self):
        super().setUp()
        for name, formulas in PROPERTIES.items():
            self.write(f"sv-benchmarks/c/properties/{name}.prp", specification(*formulas))
        for number, (name, result, body) in enumerate(TASKS):
            start = DECLARATIONS + "void reach_error(void) {} void *malloc(unsigned long);"
            self.write(
                f"sv-benchmarks/c/small/{number}.c", f"{start}\nint main(void) {{ {body} }}\n"
            )
            self.write(
                f"sv-benchmarks/c/small/{number}.yml",
                f"format_version: '2.0'\ninput_files: {number}.c\nproperties:\n"
                f"  - property_file: ../properties/{name}.prp\n"
                f"    expected_verdict: {result.split('(')[0]}\n"
                "options: {language: C, data_model: LP64}\n",
            )

    def python(self, *arguments):
        environment = {**os.environ, "PYTHONPATH": str(SCRIPTS)}
        result = self.run_command(sys.executable, "-B", *arguments, env=environment)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    @needs("benchexec")
    def test_benchexec_runs_the_definition(self):
        shutil.copy(SCRIPTS / "competition" / "ctrbmc.xml", self.folder)
        # Limits need control groups, which a test cannot count on.
        self.python(
            *["-m", "benchexec.benchexec", "ctrbmc.xml", "--no-container", "--no-compress-results"],
            *["--timelimit", "-1", "--memorylimit", "-1", "--limitCores", "-1"],
            *["--tool-directory", Path(CTRBMC).parent],
        )
        results = {}
        for path in self.folder.glob("results/*.xml"):
            root = ElementTree.parse(path).getroot()
            self.assertRegex(root.get("version"), r"^\d+\.\d+")
            for run in root.iter("run"):
                columns = {column.get("title"): column.get("value") for column in run}
                self.assertEqual(columns["category"], "correct")
                self.assertTrue(columns["technique"])
                results[int(Path(run.get("name")).stem)] = columns["status"]
        self.assertEqual(results, {number: task[1] for number, task in enumerate(TASKS)})

    @needs("benchexec")
    def test_a_validation_task_passes_its_witness_as_an_option(self):
        script = """
from types import SimpleNamespace as Task
from competition.ctrbmc import Tool
options = {"witness_input_file": "w.yml"}
task = Task(input_files=["t/a.c", "t/w.yml"], options=options, property_file=None)
print(*Tool().cmdline("ctrbmc", [], task, None))"""
        self.assertEqual(self.python("-c", script), "ctrbmc --validate-witness t/w.yml t/a.c\n")

    @needs("yaml")
    @unittest.skipUnless(shutil.which("time"), "needs GNU time")
    @unittest.skipIf(IS_SANITIZED, "the sanitizers need more address space than a run gets")
    def test_the_benchmark_writes_its_table_and_plot(self):
        table = self.python(
            *[SCRIPTS / "benchmark.py", "sv-benchmarks", "--ctrbmc", CTRBMC, "--output", "out"],
            *["--no-peers", "--flags=", "--flags=--k-induction", "--timeout", "60"],
        )
        self.assertIn("| **All** | 5 | 5 | 5 |\n", table)
        self.assertIn("| **Without a cut** | 5 | 5 | 5 | 0 |", table)
        plot = ElementTree.parse(self.folder / "out" / "cactus.svg")
        self.assertEqual(len(plot.findall("{*}polyline")), 2)

    @needs("yaml")
    def test_the_techniques_agree_on_mutants(self):
        script = SCRIPTS / "check_mutants.py"
        counts = self.python(script, "sv-benchmarks", "--ctrbmc", CTRBMC, "--timeout", "3")
        self.assertRegex(counts, r"[1-9] (successful|failed).* 0 finding")

    @needs("yaml", "jsonschema")
    def test_the_evidence_passes_its_checks(self):
        script = SCRIPTS / "check_evidence.py"
        counts = self.python(script, "sv-benchmarks", "--ctrbmc", CTRBMC, "--timeout", "60")
        for check, count in [("graphml", 5), ("confirmed", 3), ("harness", 1), ("altered", 1)]:
            self.assertRegex(counts, rf"{check} +{count} of {count}")
