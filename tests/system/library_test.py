"""Each library model must agree with glibc on a few generated calls."""

import sys

from product import CTRBMC, ROOT, ProductTest


class LibraryTest(ProductTest):
    def check(self, ctrbmc, *flags):
        script = ROOT / "scripts" / "check_library.py"
        return self.run_command(sys.executable, "-B", script, "--ctrbmc", ctrbmc, *flags)

    def test_the_models_agree_with_glibc(self):
        result = self.check(CTRBMC, "--count", "1", "--timeout", "60")
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.assertRegex(result.stdout, r"^\d{3} models, \d{3} valid calls, .* 0 undecided\n$")

    def test_a_wrong_model_is_found(self):
        """A definition in another file takes the place of the model."""
        self.write("wrong.c", "unsigned long strnlen(char *a, unsigned long n) { return n; }\n")
        wrong = self.folder / "wrong.c"
        self.write("ctrbmc", f'#!/bin/sh\nexec "{CTRBMC}" "{wrong}" "$@"\n')
        (self.folder / "ctrbmc").chmod(0o755)
        result = self.check(self.folder / "ctrbmc", "--only", "^strnlen$", "--count", "6")
        self.assertEqual(result.returncode, 1, result.stderr)
        self.assertIn("strnlen: the model cannot do what glibc did", result.stdout)
