"""Large C within the stated limits is read, and C past them is refused."""

import resource

from product import IS_SANITIZED, ProductTest

MEMORY_CAP = 2 << 30


def cap_memory():
    if not IS_SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))


def program(body):
    return f"int x, a[2];\nint main(void) {{\n{body}\n}}\n"


class CLimitsTest(ProductTest):
    def read_c(self, code, text):
        flags = ["--validate-passes", "--dump-goto"]
        return self.ctrbmc(code, *flags, self.write("large.c", text), preexec_fn=cap_memory)

    def test_long_expressions(self):
        for operator in ("+", "&&", ","):
            with self.subTest(operator):
                self.read_c(0, program(f"return {operator.join(['x'] * 100_000)};"))

    def test_long_chains(self):
        self.read_c(0, program(" else ".join(f"if (x == {i}) x++;" for i in range(5_000))))
        self.read_c(
            0, program("return " + "".join(f"x == {i} ? a[x] : " for i in range(5_000)) + "0;")
        )
        self.read_c(0, program("switch (x) {" + "".join(f"case {i}:" for i in range(20_000)) + "}"))

    def test_spilled_operands_keep_their_guards(self):
        sum_of_quotients = "+".join(["1 / x"] * 300)
        self.ctrbmc(0, self.write("guard.c", program(f"return x && {sum_of_quotients};")))

    def test_past_the_limits(self):
        count = 400_000
        texts = {
            "parentheses": program(f"return {'(' * count}x{')' * count};"),
            "blocks": program("{" * count + "}" * count),
            "terms": program(f"return {'+'.join(['x'] * count)};"),
            "pointers": f"int {'*' * 5_000}p;",
            "members": "struct {" * 5_000 + "int x;" + "} x;" * 5_000,
            "object": "char a[1LL << 50]; int main(void) { return a[0]; }",
            "initializer": "char a[] = {[1LL << 40] = 1};",
        }
        for name, text in texts.items():
            with self.subTest(name):
                self.assertRegex(self.read_c(2, text).stderr, r"large.c:\d+:\d+: error: .*limit")
