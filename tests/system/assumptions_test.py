"""A proof says what it assumed, and whether it is empty."""

import json

from product import CTRBMC, EXAMPLES, ProductTest, specification

# One line, so that the body of each program starts on line 2.
PRELUDE = (
    "int nondet_int(void); void __VERIFIER_assume(int); void reach_error(void); void abort(void);"
    " void *malloc(unsigned long); char *strdup(const char *); int ready;"
    " void require(int holds) { if (!holds) abort(); }"
    " void __VERIFIER_assert(int holds) { if (!holds) { ERROR: reach_error(); } }\n"
)
LEANING = """volatile int sensor; extern int table[]; void log_it(int *);
int main(void) {
  int n = nondet_int(), *cell = malloc(sizeof(int));
  log_it(cell);
  char *name = strdup("a");
  *cell = sensor + table[1];
  assert(*name == 'a');
}
void never_called(void) { log_it(0); }
"""


def in_main(body):
    return f"int main(void) {{ int n = nondet_int(), m = nondet_int(), sum = 0;\n{body}\n}}\n"


class ProofTest(ProductTest):
    def prove(self, source, *arguments):
        return self.json(0, *arguments, self.write("a.c", PRELUDE + source))


class AssumptionTest(ProofTest):
    def listed(self, source, *arguments):
        items = self.prove(source, *arguments)["assumptions"]
        return [(item["kind"], item["subject"], item["location"]["line"]) for item in items]

    def test_each_kind_has_its_place(self):
        for mode in [[], ["--all-properties"]]:
            self.assertEqual(
                self.listed(LEANING, "--no-malloc-may-fail", *mode),
                [
                    ("undefined-function", "log_it", 5),
                    ("volatile", "sensor", 7),
                    ("allocation", "malloc", 4),
                    ("allocation", "strdup", 6),
                    ("extern-length", "table", 7),
                ],
            )

    def test_each_flag_lifts_its_assumption(self):
        source = "volatile int v; void f(int *);\n" + in_main("f(malloc(1)); assert(v | 1); n++;")
        items = self.prove(source, "--no-malloc-may-fail")["assumptions"]
        self.assertEqual(len(items), 4)
        for item in items:
            result = self.run_command(CTRBMC, "--json", "--no-malloc-may-fail", item["flag"], "a.c")
            answer = json.loads(result.stdout)
            if item["kind"] == "signed-wrap":
                self.assertEqual(answer["violation"]["location"], item["location"])
            else:
                self.assertNotIn(item["kind"], [other["kind"] for other in answer["assumptions"]])

    def test_text_and_sarif_have_the_same_list(self):
        items = self.prove(LEANING, "--no-malloc-may-fail", "--sarif", "s")["assumptions"]
        self.assertEqual(json.loads(self.read("s"))["runs"][0]["properties"]["assumptions"], items)
        lines = self.ctrbmc(0, "--no-malloc-may-fail", "a.c").stdout.splitlines()
        self.assertEqual(len(lines), len(items) + 2)
        self.assertRegex(
            lines[0], r"^a.c:5:3: assumed: 'log_it' .* \[--havoc-undefined-functions\]$"
        )

    def test_a_long_list_is_cut_only_in_text(self):
        source = "void f(int *), g(int *);\n" + in_main("f(&n);\n" * 30 + "g(&n);")
        self.assertEqual(len(self.listed(source)), 31)
        self.assertRegex(self.ctrbmc(0, "a.c").stdout, r"\A(.*'f'.*\n){4}.*'g'.*\n... and 26 more")

    def test_a_property_file_forbids_the_overflow_flag(self):
        path = self.write("p.prp", specification("G ! call(reach_error())"))
        (item,) = self.prove(in_main("return n + 1;"), "--property", path)["assumptions"]
        self.assertEqual(item["advice"], "--signed-overflow-check, without a property file")

    def test_only_a_proof_has_them(self):
        self.assertFalse({"assumptions", "vacuous"} & set(self.json(10, EXAMPLES / "average.c")))

    def test_arithmetic_that_cannot_overflow_is_not_listed(self):
        for name in ["ring_buffer.c", "triangle.c", "vacuous.c"]:
            self.assertEqual(self.json(0, EXAMPLES / name)["assumptions"], [])
        for body in [
            "if (n < 100) return n + 1;",
            "require(0 <= n && n < 1000 && 0 <= m && m < 1000); return n * m + n;",
            "require(0 <= n && n <= m); return n + (m - n) / 2;",
            "for (int i = 0; i < n; i++) if (nondet_int()) sum++; return sum;",
            "for (int i = 0; i < 100000; i++) sum += 3; return sum;",
            "int a[4] = {n & 7, m & 7}; for (int i = 0; i < 4; i++) sum += a[i]; return sum;",
            "return (unsigned)n * (unsigned)m > 3;",
            "if (m > 0) return n / m;",
        ]:
            with self.subTest(body):
                self.assertEqual(self.listed(in_main(body)), [])

    def test_arithmetic_that_can_overflow_is_listed(self):
        for body, expected in [
            ("int next = n + 1;\nassert(next - 1 == n);", [("+", 3), ("-", 4)]),
            ("sum = -n;\nfor (int i = 0; i < m; i++) ready++;", [("-", 3)]),
            ("while (nondet_int()) sum++;", [("+", 3)]),
            ("if (n == 1234567) return n * 2000;", [("*", 3)]),
            ("return 1 << (n & 31);", [("<<", 3)]),
        ]:
            with self.subTest(body):
                self.assertEqual([item[1:] for item in self.listed(in_main(body))], expected)


class VacuityTest(ProofTest):
    def test_an_empty_proof_says_why(self):
        for source, line, cause in [
            ("__VERIFIER_assume(n > 0);\n__VERIFIER_assume(n < 0);\nassert(m);", 4, "assumption"),
            (
                "if (m) return 0;\n__VERIFIER_assume(n > 5 && n < 3);\nreach_error();",
                4,
                "assumption",
            ),
            ("require(n > m);\nrequire(n < m);\n__VERIFIER_assert(0);", 4, "call of require"),
            ("while (!ready);\nassert(0);", 3, "loop"),
            ("do sum = 1; while (!ready);\nreach_error();", 3, "loop"),
            ("for (;;) { if (ready) break; }\nreach_error();", 3, "loop"),
            ("for (;;);\nassert(0);", 3, "loop"),
            ("if (n > 3)\nif (n < 2)\nassert(m);", 4, "condition"),
        ]:
            with self.subTest(source):
                self.assertIs(self.prove(in_main(source))["vacuous"], True)
                self.assertRegex(
                    self.ctrbmc(0, "a.c").stderr,
                    rf"a.c:{line}:\d+: warning: the proof is vacuous: .* this {cause} never",
                )

    def test_the_cause_is_found_in_a_callee_and_behind_the_start_up_code(self):
        source = """void await(void) {
          while (!ready) {}
        }
        int main(int count, char **arguments) { await(); return *arguments[0]; }"""
        answer = self.prove(source, "--all-properties", "--sarif", "s")
        self.assertEqual((answer["vacuous"], answer["vacuity"]["location"]["line"]), (True, 3))
        run = json.loads(self.read("s"))["runs"][0]
        (notification,) = run["invocations"][0]["toolExecutionNotifications"]
        self.assertEqual(notification["message"]["text"], answer["vacuity"]["message"])
        self.assertIs(run["properties"]["vacuous"], True)

    def test_a_leak_check_does_not_hide_a_false_assumption(self):
        source = in_main("static void *p; p = malloc(1); __VERIFIER_assume(n != n); assert(m);")
        self.assertIs(self.prove(source, "--memory-leak-check")["vacuous"], True)

    def test_a_program_without_properties_is_vacuous(self):
        self.assertIs(self.prove("int main(void) { return 0; }")["vacuous"], True)

    def test_evaluating_the_guard_of_a_failure_counts(self):
        for source in [
            in_main("if (n > 3 && n < 2) reach_error();"),
            in_main("if (ready && nondet_int()) reach_error();"),
            in_main("__VERIFIER_assert(n == n);"),
            in_main("for (;;) { if (ready) goto failure; } failure: reach_error();"),
            in_main("while (1) { sum = n; if (sum != n) reach_error(); }"),
            in_main("__VERIFIER_assume(n * 7u == 1234567 && m > n); assert(n != 0);"),
            in_main("if (n) __VERIFIER_assume(0); assert(!n);"),
            "void fail(void) { reach_error(); }\n" + in_main("if (ready) fail();"),
            "#define CHECK while (sum < 3) assert(++sum)\n" + in_main("CHECK;"),
        ]:
            with self.subTest(source):
                self.assertIs(self.prove(source)["vacuous"], False)
                self.assertNotIn("vacuous", self.ctrbmc(0, "a.c").stderr)

    def test_it_is_null_if_neither_is_known(self):
        source = in_main("unsigned i = 0; while (i < 4000000000u) i++; assert(i > 0);")
        self.assertIsNone(self.prove(source)["vacuous"])
