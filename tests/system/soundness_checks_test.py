"""A seeded slice of each check in docs/soundness.md."""

import re
import shutil
import sys
import unittest
from pathlib import Path

from product import CTRBMC, IS_SANITIZED, ROOT, ProductTest

BUILD = Path(CTRBMC).parent
SLOWDOWN = 4 if IS_SANITIZED else 1

# Between them, every prover applies.
PROGRAMS = {
    "list.c": """#include <stdlib.h>
struct node { struct node *next; int value; } *head;
int main(void) {
  while (__VERIFIER_nondet_int()) {
    struct node *p = malloc(sizeof *p);
    if (!p) break;
    *p = (struct node){head, 7};
    head = p;
  }
  for (struct node *p = head; p; p = p->next) p->value = 8;
}
""",
    "array.c": """int a[90];
int main(void) {
  for (int i = 0; i < 90; i++) a[i] = i;
  for (int i = 0; i < 90; i++) a[i] += 2;
}
""",
    "counter.c": """int main(void) {
  unsigned x = 0, y = 0;
  for (; x < 500; x++) y += 3;
  for (; x > 20; x -= 2) y++;
  return y;
}
""",
}

# The first assertion needs algebra, and the second bisection.
CLAIMS = """int main(void) {
  unsigned a = __VERIFIER_nondet_uint(), b = __VERIFIER_nondet_uint(), c = __VERIFIER_nondet_uint();
  float x = __VERIFIER_nondet_float();
  if (ALGEBRA && a == b + 1) assert(a * c == b * c + c);
  if (!ALGEBRA && x > 2 && x < 3) assert(x + x - x > 1.5f);
}
"""


class SoundnessChecksTest(ProductTest):
    def script(self, name, *arguments):
        """The rows of the tables that it prints, by their first cells."""
        command = [sys.executable, "-B", ROOT / "scripts" / name, *map(str, arguments)]
        result = self.run_command(*command)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        rows = [re.split(r"  +", line) for line in result.stdout.splitlines()]
        return {first: rest for first, *rest in rows}

    def audit(self, *arguments):
        settings = ["--budget", 0.01 * SLOWDOWN, "--seconds", 1.5 * SLOWDOWN, "--controls", 0]
        return self.script("audit.py", "--build", BUILD, "--work", "work", *settings, *arguments)

    def test_every_prover_is_audited(self):
        for name, text in PROGRAMS.items():
            self.write(f"given/{name}", text)
        rows = self.audit("given", "--each", 10)
        provers = list(rows)[list(rows).index("prover") + 1 :]
        self.assertGreaterEqual(len(provers), 10)
        for prover in provers:
            self.assertGreater(int(rows[prover][1]), 0, prover)
        self.assertEqual(self.audit("given", "--each", 10), rows, "a second run repeats nothing")

    def test_audit_of_generated_programs(self):
        rows = self.audit("--generated", 10, "--each", 8)
        self.assertGreater(int(rows["all"][3]), 50)

    def test_generated_programs_get_the_true_verdict(self):
        family = [CTRBMC, "--family", "mixed", "--decided", 80]
        self.script("fuzz_loops.py", *family, "--count", 25, "--timeout", 5 * SLOWDOWN, "--flags=")
        alone = ["--each-technique", "--decided", 0, "--timeout", 0.15 * SLOWDOWN]
        self.script("fuzz_loops.py", *family, "--seed", 25, "--count", 6, *alone)

    @unittest.skipUnless(shutil.which("z3") and shutil.which("cvc5"), "needs z3 and cvc5")
    def test_other_solvers_confirm_the_claims(self):
        self.write("given/claims.c", CLAIMS)
        # With a fixed bound, intervals do not get there first.
        tasks = [f"claims.c\tdefault\tLP64\t--unwind 1 -DALGEBRA={value}\n" for value in (0, 1)]
        self.write("given/manifest.tsv", "file\tproperty\tdata_model\tflags\n" + "".join(tasks))
        settings = ["--build", BUILD, "--work", "work", "--timeout", 2 * SLOWDOWN]
        rows = self.script("check_claims.py", "given", *settings, "--solver-timeout", 10)
        for method in ("algebra", "bisection"):
            self.assertGreater(int(rows[method][1]), 0, method)
        rows = self.script("check_claims.py", "--generated", 4, *settings, "--solver", "cvc5")
        for method in ("folding", "merging", "range"):
            self.assertGreater(int(rows[method][1]), 0, method)

    def test_each_deliberate_fault_has_its_place(self):
        check = "import check_faults as c; print(len(c.read_faults()) >= 20, c.stale_faults())"
        result = self.run_command(
            sys.executable, "-B", "-c", check, env={"PYTHONPATH": ROOT / "scripts"}
        )
        self.assertEqual(result.stdout, "True []\n", result.stderr)
