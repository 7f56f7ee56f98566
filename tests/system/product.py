"""Runs the built program in a fresh folder, as a user would."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

CTRBMC = str(Path(os.environ["CTRBMC"]).resolve())
ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
IS_SANITIZED = "CTRBMC_SANITIZED" in os.environ
HANG_SECONDS = 120

DECLARATIONS = "int __VERIFIER_nondet_int(void); void reach_error(void);\n"
# Nobody knows whether this is safe.
COLLATZ = f"""{DECLARATIONS}unsigned long __VERIFIER_nondet_ulong(void);
int main(void) {{
  unsigned __int128 start = __VERIFIER_nondet_ulong() + (unsigned __int128)5, n = start;
  while (n > 1) {{
    n = n % 2 ? 3 * n + 1 : n / 2;
    if (n == start) reach_error();
  }}
}}
"""


def specification(*formulas):
    return "".join(f"CHECK( init(main()), LTL({formula}) )\n" for formula in formulas)


class ProductTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def read(self, name):
        return (self.folder / name).read_text()

    def run_command(self, *command, **settings):
        return subprocess.run(
            command,
            cwd=self.folder,
            capture_output=True,
            errors="replace",
            timeout=HANG_SECONDS,
            check=False,
            **settings,
        )

    def ctrbmc(self, code, *arguments, **settings):
        result = self.run_command(CTRBMC, *arguments, **settings)
        self.assertEqual(result.returncode, code, result.stdout + result.stderr)
        return result

    def json(self, code, *arguments):
        return json.loads(self.ctrbmc(code, "--json", *arguments).stdout)
