"""The installation and both packages work away from the build tree."""

import shutil
import unittest
from pathlib import Path

from product import CTRBMC, EXAMPLES, IS_SANITIZED, ProductTest

BUILD = Path(CTRBMC).parent


@unittest.skipIf(IS_SANITIZED, "packaging does not depend on the flags")
class InstallTest(ProductTest):
    def succeed(self, *command):
        result = self.run_command(*command)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)

    def assert_works(self, prefix):
        moved = prefix.rename(self.folder / "moved here")
        program = moved / "bin" / "ctrbmc"
        self.assertNotIn(f"{BUILD}/".encode(), program.read_bytes())
        self.succeed(program, "--incremental", EXAMPLES / "triangle.c")
        for solver in ["cadical", "boolector"]:
            arguments = ["--solver", solver, "--incremental", EXAMPLES / "average.c"]
            expected = self.run_command(CTRBMC, *arguments).returncode
            self.assertEqual(self.run_command(program, *arguments).returncode, expected)
        for name in [
            "man/man1/ctrbmc.1",
            "bash-completion/completions/ctrbmc",
            "doc/ctrbmc/LICENSE",
        ]:
            self.assertTrue((moved / "share" / name).read_bytes())

    def pack(self, generator, pattern):
        self.succeed(
            "cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", self.folder
        )
        return next(self.folder.glob(pattern))

    def test_installation(self):
        self.succeed("cmake", "--install", BUILD, "--strip", "--prefix", self.folder / "prefix")
        self.assert_works(self.folder / "prefix")

    def test_archive(self):
        archive = self.pack("TGZ", "*.tar.gz")
        self.succeed("tar", "xf", archive)
        self.assert_works(self.folder / archive.name.removesuffix(".tar.gz"))

    @unittest.skipUnless(shutil.which("dpkg-deb"), "needs dpkg")
    def test_debian_package(self):
        self.succeed("dpkg-deb", "--extract", self.pack("DEB", "*.deb"), "root")
        self.assert_works(self.folder / "root" / "usr")
