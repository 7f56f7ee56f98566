"""The commands in the README and the tutorial give the verdicts that are shown."""

import re
import shlex

from product import EXAMPLES, ROOT, ProductTest

COMMAND = re.compile(
    r"^\$ build/ctrbmc ([^\n]*)\n.*?^VERIFICATION (\w+)$", re.MULTILINE | re.DOTALL
)
EXIT_CODES = {"SUCCESSFUL": 0, "FAILED": 10, "UNKNOWN": 5}


class DocsTest(ProductTest):
    def test_shown_verdicts_are_true(self):
        (self.folder / "examples").symlink_to(EXAMPLES)
        for page in ["README.md", "docs/tutorial.md"]:
            commands = COMMAND.findall((ROOT / page).read_text())
            self.assertTrue(commands)
            for arguments, verdict in commands:
                with self.subTest(arguments):
                    self.ctrbmc(EXIT_CODES[verdict], *shlex.split(arguments))

    def test_the_mended_average_is_proved(self):
        source = (EXAMPLES / "average.c").read_text().replace("(a + b) / 2", "a + (b - a) / 2")
        self.ctrbmc(0, self.write("a.c", source))
