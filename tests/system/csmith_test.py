"""A few of Csmith's random programs must give their native checksums."""

import shutil
import sys
import unittest

from product import CTRBMC, ROOT, ProductTest


@unittest.skipUnless(shutil.which("csmith"), "needs csmith and libcsmith-dev")
class CsmithTest(ProductTest):
    def test_checksums(self):
        script = ROOT / "scripts" / "check_csmith.py"
        flags = ["--ctrbmc", CTRBMC, "--work", ".", "--count", "3", "--timeout", "100"]
        result = self.run_command(sys.executable, script, *flags)
        self.assertEqual(result.stdout, "3 right\n", result.stderr)
