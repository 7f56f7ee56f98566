"""Long initializers are read as runs of text and packed into bytes. That must change nothing."""

import random
import re

from product import ProductTest

CONSTANTS = ["0", "255", "0x1f", "-7", "+ 3", "'a'", "'\\n'", "L'x'", "2.5", "-1.5e+1f", "7ull"]
SEPARATORS = [", ", ",", ",\n  ", ", /* 1, */ ", ", // }\n"]
DECLARATORS = [
    "unsigned char table[]",
    "const double table[]",
    "_Bool table[300]",
    "short table[][5]",
    "struct { int a : 3; long long b : 40; char c; float f; } table[]",
    "union { char bytes[3]; long whole; } table[]",
    "double _Complex table[]",
]


def elements(generator, count, depth):
    """Each constant stands between < and >."""
    text = ""
    for _ in range(count):
        choice = generator.random()
        if choice < 0.01:
            text += generator.choice(["SEVEN", "sizeof(int)", "2 * 3"])
        elif choice < 0.02 and depth == 2:
            text += generator.choice([f"[{generator.randrange(200)}] = 9", "[3 ... 8] = 4"])
        elif choice < 0.2 and depth > 0:
            text += "{" + elements(generator, generator.randrange(9), depth - 1) + "}"
        else:
            text += f"<{generator.choice(CONSTANTS)}>"
        text += generator.choice(SEPARATORS)
    return text


class LongTableTest(ProductTest):
    def program(self, text):
        self.write("a.c", text)
        dump = self.ctrbmc(0, "--timeout", "60", "--dump-goto", "a.c").stdout
        return re.sub(r"(\d+):\d+", r"\1", dump)

    def test_parentheses_around_each_constant_give_the_same_program(self):
        for seed, declarator in enumerate(DECLARATORS * 3):
            table = f"{declarator} = {{{elements(random.Random(seed), 700, 2)}}};"
            if "_Complex" in declarator:
                table = table.replace("3 ... 8", "3")  # a static range of them is refused
            body = "return *(char *)table; }"
            text = [
                f"enum {{ SEVEN = 7 }};\n{table}\nint main(void) {{ {body}",
                f"#define SEVEN 7\n{table}\nint main(void) {{ {body}",
                f"enum {{ SEVEN = 7 }};\nint main(void) {{ {table}\n{body}",
            ][seed % 3]
            with self.subTest(seed=seed):
                self.assertEqual(
                    self.program(text.replace("<", "").replace(">", "")),
                    self.program(text.replace("<", "(").replace(">", ")")),
                )

    def test_commas_that_are_operators_stay_operators(self):
        many = "1, " * 300
        self.write(
            "a.c",
            "void assert(int);\nint main(void) {\n"
            f"int a[] = {{{many} ({many} 2), 1 ? {many} 3 : 4}};\n"
            "assert(sizeof a == 302 * sizeof *a && a[300] == 2 && a[301] == 3); }",
        )
        self.ctrbmc(0, "--timeout", "60", "a.c")

    def test_a_mistake_far_into_a_table_has_its_place(self):
        for mistake in ["09", "1 2", ","]:
            self.write("a.c", "int a[] = {" + "1, 2,\n" * 500 + f"3, {mistake}, 4}};")
            column = 6 if mistake == "1 2" else 4
            self.assertIn(f"a.c:501:{column}: error", self.ctrbmc(2, "a.c").stderr)
