"""Long loops that contraction must end, traps where it must not, and its reports."""

import json
import sys
from xml.etree import ElementTree

from product import CTRBMC, ROOT, ProductTest

PRELUDE = "#include <assert.h>\nint nondet_int(void);\n"

# One loop, written in many ways. LOCALS declares a and t; the step is a += t, t++.
GO_ON = "t < 25000 && nondet_int()"
SPELLINGS = {
    "while": f"int main() {{ LOCALS while ({GO_ON}) {{ a += t; t++; }} CHECK }}",
    "for": f"int main() {{ LOCALS for (;; t++) {{ if (!({GO_ON})) break; a += t; }} CHECK }}",
    "do": f"int main() {{ LOCALS do {{ a += t++; }} while ({GO_ON}); CHECK }}",
    "goto": f"int main() {{ LOCALS top: if ({GO_ON}) {{ a += t; ++t; goto top; }} CHECK }}",
    "globals": f"LOCALS void f() {{ while ({GO_ON}) a += t++; }} int main() {{ f(); CHECK }}",
    "pointers": "void f(int *p, int *q) { while (*q < 25000 && nondet_int()) *p += (*q)++; }"
    "int main() { LOCALS f(&a, &t); CHECK }",
    "called twice": f"void f(int a) {{ int t = 0; while ({GO_ON}) a += t++; CHECK }}"
    "int main() { f(2); f(2); }",
    "fields": "struct { int a, t; } s = {2, 0};\n#define a s.a\n#define t s.t\n"
    f"int main() {{ while ({GO_ON}) a += t++; CHECK }}",
    "nested": "int main() { for (int r = 0; r < 2; r++) {"
    f" LOCALS while ({GO_ON}) a += t++; CHECK }} }}",
}
# While a later run of the loop may fail, no state of an earlier one is safe to cut.
RUN_AGAIN = {"called twice", "nested"}

# Each fails only long after a has left the boundary of a > t.
TRAP = """int a = 2, t = 0, *alias = &a; char log[40];
void reset(void) { if (t == 44) a = 0; }
int main(void) { while (t < 50 && nondet_int()) { a += t; t++; %s } %s assert(a > t); }"""
TRAPS = {
    "late drop": ("if (t > 25) a -= 2 * t;", ""),
    "write through a pointer": ("if (t == 44) *alias = 0;", ""),
    "write in a callee": ("reset();", ""),
    "wrap-around": ("a += t * 3000000;", ""),
    "late overrun": ("log[t] = 1;", ""),
    "late division by zero": ("log[0] = 1 / (t - 47);", ""),
    "change after the loop": ("", "a = a > 1000 ? 0 : a;"),
    "narrowing": ("", "a = (signed char)a;"),
    "second loop": ("", "for (int i = 0; i < 6 && a > 900; i++) a -= 1100;"),
    "second property": ("", "assert(t != 48);"),
    "conjunction": ("", "assert(t >= 0 && t <= 45);"),
    "mixed signs": ("", "assert((unsigned)(45 - t) < 100);"),
}


class ContractionTest(ProductTest):
    def run_json(self, text, *flags):
        source = self.write("input.c", PRELUDE + text)
        return json.loads(self.run_command(CTRBMC, "--json", *flags, source).stdout)

    @staticmethod
    def spell(name, check):
        text = SPELLINGS[name].replace("LOCALS", "int a = 2, t = 0;")
        return text.replace("CHECK", f"assert({check});")

    def test_all_spellings_end_early(self):
        # The first is proved without unrolling; the second needs a cut.
        for check, names in (("a > t", SPELLINGS), ("a != 1000", SPELLINGS.keys() - RUN_AGAIN)):
            for name in sorted(names):
                with self.subTest(name, check=check):
                    result = self.run_json(
                        self.spell(name, check), "--incremental", "--max-k", "64"
                    )
                    self.assertEqual(result["verdict"], "successful")

    def test_a_cut_keeps_the_last_violation(self):
        for name in SPELLINGS:
            with self.subTest(name):
                result = self.run_json(self.spell(name, "a != 992"), "--incremental")
                self.assertEqual(result["verdict"], "failed")

    def test_traps_fail(self):
        for name, parts in TRAPS.items():
            for flags in ([], ["--check-invariants"]):
                with self.subTest(name, flags=flags):
                    result = self.run_json(TRAP % parts, "--incremental", *flags)
                    self.assertEqual(result["verdict"], "failed")

    def test_cuts_are_counted(self):
        result = self.run_json(self.spell("while", "a != 1000"), "--incremental")
        self.assertEqual(result["statistics"]["counts"]["cuts"], 1)

    def test_explanation_as_json(self):
        result = self.run_json(self.spell("while", "a != 1000"), "--dump-contract")
        (check,) = result["checks"]
        (loop,) = result["loops"]
        self.assertEqual(check["variables"], ["a"])
        self.assertEqual(check["domain"][0]["low"], "2")
        self.assertEqual(loop["cut"]["status"], "proved")
        self.assertIn("a <= 1000", loop["cut"]["condition"])
        self.assertEqual([entry["direction"] for entry in loop["variables"]], ["rising"] * 2)
        self.assertEqual(loop["iterations"], "25000")

    def test_plot_shows_a_narrow_range_beside_a_wide_one(self):
        plot = self.folder / "boxes.svg"
        text = "int main() { int x = nondet_int() & 15, y = nondet_int(); assert(x >= y); }"
        self.run_json(text, "--plot-boxes", plot)
        groups = ElementTree.parse(plot).findall("{http://www.w3.org/2000/svg}g")
        areas = [sum(float(r.get("width")) * float(r.get("height")) for r in g) for g in groups]
        outside, inside, _ = areas
        self.assertGreater(min(outside, inside), sum(areas) / 4)
        self.assertIn(">2147483647<", plot.read_text())

    def test_generated_programs_get_the_true_verdict(self):
        command = [sys.executable, "-B", ROOT / "scripts" / "fuzz_loops.py", CTRBMC]
        command += ["--count", "40", "--timeout", "20", "--decided", "90"]
        for flags in ("", " --no-contract", " --check-invariants"):
            command.append(f"--flags=--incremental{flags}")
        result = self.run_command(*command)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
