"""The preprocessor reads C17, unless the user's command names a standard."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path


class StandardTest(unittest.TestCase):
    def assert_version(self, command, version):
        with tempfile.TemporaryDirectory() as folder:
            # Stands for a newer compiler, whose default any later -std replaces.
            newer = Path(folder, "newer")
            newer.write_text('#!/bin/sh\nexec cpp -std=gnu2x "$@"\n')
            newer.chmod(0o755)
            source = Path(folder, "version.c")
            source.write_text(f"int main(void) {{ assert(__STDC_VERSION__ == {version}); }}\n")
            result = subprocess.run(
                [os.environ["CTRBMC"], "--timeout", "10", source],
                env={**os.environ, "CTRBMC_CPP": f"{newer} {command}"},
                capture_output=True,
                text=True,
                check=False,
            )
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)

    def test_the_default_is_c17(self):
        self.assert_version("", 201710)

    def test_the_users_standard_wins(self):
        self.assert_version("-std=gnu11", 201112)
