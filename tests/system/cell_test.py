"""The one-cell technique must prove no generated array program in which a search finds a bug.

Each program starts out safe and is then disturbed. $CELL_PROGRAMS sets how many are tried, and
$CELL_SEED which.
"""

import os
import random

from product import CTRBMC, ProductTest

PROGRAMS = int(os.environ.get("CELL_PROGRAMS", "24"))
SEED = os.environ.get("CELL_SEED", "1")
SUCCESSFUL, UNKNOWN, FAILED = 0, 5, 10

START = """void assert(int);
int nondet_int(void);
int main(void) {{
  int n = nondet_int(), v = nondet_int(), s = 0, t = 0;
  if (n < 1 || n > 8) return 0;
  {element} a[20], b[20], c[20], m[8][{columns}], *p = {alias}, *q = a, *r = b;
"""
# The loops' bodies. The last of each list holds the assertion.
RECIPES = [
    ["a[i] = 3;", "assert(a[i] == 3);"],
    ["a[i] = i;", "b[i] = a[i] + 1;", "assert(b[i] == i + 1);"],
    ["b[i] = a[i];", "c[i] = b[i];", "assert(c[i] == a[i]);"],
    ["b[i] = a[n - 1 - i];", "assert(a[i] == b[n - 1 - i]);"],
    ["a[2 * i] = 1; a[2 * i + 1] = 2;", "assert(a[2 * i] < a[2 * i + 1]);"],
    ["if (a[i] > s) s = a[i];", "assert(a[i] <= s);"],
    ["a[i] = 2;", "s += a[i];", "assert(s == 2 * n);"],
    ["a[i] = 1; b[i] = 2;", "s += a[i]; t += b[i];", "assert(t == 2 * s);"],
    ["a[i] = i == 0 ? 0 : a[i - 1] + 2;", "assert(a[i] == 2 * i);"],
    ["b[i] = a[i] > 0;", "assert(!b[i] || a[i] > 0);"],
    ["a[i] = 0;", "a[i]++;", "a[i]++;", "assert(a[i] == 2);"],
    ["for (int j = 0; j < 3; j++) m[i][j] = i + j;", "assert(m[i][2] == i + 2);"],
    ["*q++ = 3;", "assert(a[i] == 3);"],
    ["*r++ = *q++;", "assert(a[i] == b[i]);"],
    ["a[i] = v;", "assert(*q++ == a[0]);"],
]
LOOPS = [
    "for (int i = 0; i < n; i++)",
    "for (int i = 0; i != n; i++)",
    "for (unsigned char i = 0; i < n; i++)",
    "for (int i = n - 1; i >= 0; i--)",
]
ODD_LOOPS = [
    "for (int i = 1; i < n; i++)",
    "for (int i = 0; i < n - 1; i++)",
    "for (int i = 0; i < n; i += 2)",
    "for (int i = 0; i < n && i != 6; i++)",
    "for (int i = 0; i < n; i += 1 + (i == 4))",
    "for (int i = 0; i < n && nondet_int(); i++)",
]
FREE_INDEX = "int i = nondet_int(); if (i >= 0 && i < n)"
CONDITIONS = ["i == 5", "i == n - 1", "i > 6", "v == 77", "i == v", "n == 7", "n > 8", "i < 0"]
DISTURBANCES = [
    "break;",
    "continue;",
    "return 0;",
    "n = 8;",
    "s--;",
    "a[i + 1] = 9;",
    "a[0] = 0;",
    "b[i / 2] = v;",
    "c[i + 9] = 0;",
    "p[i] = 7;",
    "((char *)a)[i] = 5;",
    "m[0][3] = 0;",
    "q = p;",
    "r++;",
]


def generate(generator):
    loops = [[generator.choice(LOOPS), body] for body in generator.choice(RECIPES)]
    for _ in range(generator.choice([0, 1, 1, 2])):
        loop = generator.choice(loops)
        statement = f"if ({generator.choice(CONDITIONS)}) {generator.choice(DISTURBANCES)}"
        choice = generator.random()
        if choice < 0.2:
            loop[0] = generator.choice(ODD_LOOPS)
        elif choice < 0.4:
            loops.insert(generator.randrange(len(loops)), [generator.choice(LOOPS), statement])
        else:
            loop.insert(generator.choice([1, len(loop)]), statement)
    if len(loops[-1]) == 2 and generator.random() < 0.25:
        loops[-1][0] = FREE_INDEX
    start = START.format(
        element=generator.choice(["int", "int", "short", "signed char"]),
        columns=generator.choice([3, 4, 5]),
        alias=generator.choice(["a", "b + 1", "c + 9", "v ? a : c"]),
    )
    return start + "".join(f"  {head} {{ {' '.join(body)} }}\n" for head, *body in loops) + "}\n"


class CellTest(ProductTest):
    def verdict(self, techniques, *arguments):
        command = [CTRBMC, "--only-technique", techniques, "--timeout", "1", *arguments]
        return self.run_command(*command, "program.c").returncode

    def test_generated_programs(self):
        generator = random.Random(SEED)
        outcomes = []
        for _ in range(PROGRAMS):
            text = generate(generator)
            self.write("program.c", text)
            checks = generator.choice([[], ["--no-standard-checks"]])
            proof = self.verdict("cell", "--max-k", "1", *checks)
            search = self.verdict("hunt,bounded", *checks)
            outcomes += [proof, search if search == FAILED else UNKNOWN]
            with self.subTest(checks=checks):
                self.assertIn(proof, (SUCCESSFUL, UNKNOWN), text)
                self.assertIn(search, (SUCCESSFUL, UNKNOWN, FAILED), text)
                self.assertNotEqual((proof, search), (SUCCESSFUL, FAILED), text)
        print(f"{outcomes.count(SUCCESSFUL)} proved, {outcomes.count(FAILED)} refuted")
        self.assertIn(SUCCESSFUL, outcomes)
        self.assertIn(FAILED, outcomes)
