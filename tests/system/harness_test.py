"""A harness makes the compiled program fail in the same way."""

import signal

from product import DECLARATIONS, EXAMPLES, ProductTest


class HarnessTest(ProductTest):
    def reproduce(self, source, *options):
        name = self.write("a.c", source)
        self.ctrbmc(10, "--harness", "harness.c", *options, name)
        build = self.run_command("gcc", "-Wall", "-Werror", "-c", "harness.c")
        self.assertEqual(build.returncode, 0, build.stderr)
        build = self.run_command("gcc", "-w", name, "harness.o")
        self.assertEqual(build.returncode, 0, build.stderr)
        return self.run_command("./a.out")

    def assert_reaches_error(self, source, *options):
        self.assertIn(
            "reach_error was called", self.reproduce(DECLARATIONS + source, *options).stderr
        )

    def test_an_assertion_fails(self):
        self.assertIn("Assertion", self.reproduce((EXAMPLES / "average.c").read_text()).stderr)

    def test_inputs_that_do_not_matter_keep_their_places(self):
        self.assert_reaches_error("""int main(void) {
          for (int i = 1; i < 4; i++) {
            __VERIFIER_nondet_int();
            if (__VERIFIER_nondet_int() != 1000 * i) return 0;
          }
          reach_error();
        }""")

    def test_filled_memory_gets_its_bytes(self):
        source = """void __VERIFIER_nondet_memory(void *, unsigned long);
          int main(void) {
            struct { char tag; int value; } first, second;
            __VERIFIER_nondet_memory(&first, sizeof first);
            __VERIFIER_nondet_memory(&second, sizeof second);
            if (first.tag == 7 && second.value == -2 && first.value == 0) reach_error();
          }"""
        self.assert_reaches_error(source)
        self.assertIn("bytes at &first = 07 ", self.ctrbmc(10, "a.c").stdout)

    def test_values_of_all_types_are_exact(self):
        self.assert_reaches_error("""
          signed char nondet_char(void); unsigned long long nondet_wide(void);
          _Bool nondet_bool(void);
          long nondet_long(void); __int128 nondet_huge(void); float nondet_float(void);
          double nondet_double(void); long double nondet_extended(void);
          int main(void) {
            double nan = nondet_double();
            if (nondet_char() == -128 && nondet_wide() == -1ULL && nondet_bool() &&
                nondet_long() == -9223372036854775807L - 1 &&
                nondet_huge() == -((__int128)3 << 90) && nondet_float() == 0.1f &&
                nan != nan && nondet_double() < -1.7976931348623157e308 &&
                nondet_extended() == 0.1L) reach_error();
          }""")

    def test_what_is_undefined_is_supplied(self):
        self.assert_reaches_error("""
          int read_sensor(int); void log_event(void); int rand(void); extern int mode;
          char __VERIFIER_nondet_char(void);
          int never_called(void) { return __VERIFIER_nondet_char(); }
          int main(void) {
            log_event();
            read_sensor(0);
            if (read_sensor(1) == 77 && rand() == 12 && mode == 513) reach_error();
          }""")

    def test_the_right_allocation_fails(self):
        source = """#include <stdlib.h>
          int main(void) { char *a = malloc(1); if (!a) return 0; char *b = malloc(1); *b = 0; }"""
        self.assertEqual(self.reproduce(source).returncode, -signal.SIGSEGV)

    def test_another_entry_gets_its_arguments(self):
        source = "void f(int a, double b) { if (a == -3 && b == 2.5) reach_error(); }"
        self.assert_reaches_error(source, "--function", "f")

    def test_it_says_what_it_cannot_do(self):
        name = self.write(
            "a.c", DECLARATIONS + "int main(void) { int n; if (n == 9) reach_error(); }"
        )
        self.assertIn("uninitialised", self.ctrbmc(10, "--harness", "h.c", name).stderr)
        result = self.ctrbmc(0, "--harness", "none.c", EXAMPLES / "triangle.c")
        self.assertIn("not written", result.stderr)
        self.assertFalse((self.folder / "none.c").exists())
