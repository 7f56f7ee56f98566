"""Files that a release wrote still open, and give the verdicts that they gave then."""

import shutil

from product import ROOT, ProductTest

RELEASE = ROOT / "tests" / "system" / "data" / "1da3796"
LEAKS = ["--memory-leak-check"]
# The options, and the kind and line of the violation if there is one.
PROGRAMS = {
    "ring": ([], None),
    "ring_overrun": ([], ("error-call", 30)),
    "names": (LEAKS, None),
    "names_leak": (LEAKS, ("memory-cleanup", 10)),
    "widths_32": ([], ("error-call", 9)),
    "widths_64": ([], None),
    "triangle": ([], None),
}


class ReleasedFileTest(ProductTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(RELEASE, self.folder, dirs_exist_ok=True)

    def test_programs_give_their_verdicts(self):
        paths = sorted(RELEASE.glob("*.goto"))
        self.assertEqual(len(paths), 2 * len(PROGRAMS))
        for path in paths:
            options, expected = PROGRAMS[path.name.split(".")[0]]
            with self.subTest(path.name):
                result = self.json(10 if expected else 0, "--timeout", "60", *options, path.name)
                if expected:
                    violation = result["violation"]
                    self.assertEqual((violation["kind"], violation["location"]["line"]), expected)

    def test_witnesses_are_confirmed_for_the_faulty_program_only(self):
        for witness, faulty, mended in [
            ("ring_overrun.yml", ["-DCAPACITY=5", "ring.c"], ["ring.c"]),
            ("widths_32.yml", ["--32", "widths.c"], ["--64", "widths.c"]),
        ]:
            with self.subTest(witness):
                validate = ["--timeout", "60", "--validate-witness", witness]
                self.assertIn("Witness confirmed.", self.ctrbmc(10, *validate, *faulty).stdout)
                self.assertIn("Witness rejected.", self.ctrbmc(5, *validate, *mended).stdout)
