"""The models of standard input and of scanf, against the C library."""

import os
import random

from product import ProductTest

SEED = int(os.environ.get("INPUT_SEED", "1"))
SCALE = int(os.environ.get("INPUT_SCALE", "1"))
SUCCESSFUL, FAILED = 0, 10

PIECES = [*"0178afxZ+-,]%", " ", " ", " ", "\n", "12", "-5", "0x1F", "300", "4294967297", "9" * 22]
NUMBERS = ["%d", "%d", "%u", "%ld", "%llu", "%hhd", "%hu", "%i", "%x", "%o", "%2d", "%3i", "%1x"]
TEXTS = ["%c", "%2c", "%3s", "%3[0-7a]", "%3[^,\\n]", "%2[]x-]"]
OTHERS = [" ", ",", "1", "%%", "%*d", "%*c"]
READS = [
    "getchar()",
    "feof(stdin) != 0",
    "ungetc(getc(stdin), stdin)",
    "fgets(a.text, 4, stdin) != 0",
    "fread(a.text, 2, 2, stdin)",
]
START = """#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
void reach_error(void);
static union { unsigned long long bits; char text[8]; } a, b;
#ifdef SHOW
#define SAW(call, ...) { a.bits = b.bits = 0; int result = call; \\
  printf("%d, %lluULL, %lluULL\\n", result, a.bits, b.bits); }
#else
#define SAW(call, result, first, second) a.bits = b.bits = 0; \\
  if ((call) != result || a.bits != first || b.bits != second) DIFFERS;
#endif
"""


def text_of(generator):
    return "".join(generator.choices(PIECES, k=generator.randint(0, 7)))


def format_of(generator, conversions):
    parts = generator.choices(conversions, k=generator.randint(1, 2))
    targets = ["&a", "&b"][: len(parts)]
    parts += generator.choices(OTHERS, k=generator.randint(0, 2))
    generator.shuffle(parts)
    return f'"{"".join(parts)}", {", ".join(targets)}'


class InputTest(ProductTest):
    def write_calls(self, calls, outcomes, end=""):
        lines = [f"  SAW({call}, {seen})\n" for call, seen in zip(calls, outcomes, strict=True)]
        self.write("a.c", f"{START}int main(void) {{\n{''.join(lines)}  {end}\n}}\n")

    def run_natively(self, *arguments, text=""):
        built = self.run_command("gcc", "-w", "a.c", *arguments)
        self.assertEqual(built.returncode, 0, built.stderr)
        return self.run_command("./a.out", input=text)

    def observe(self, calls, text=""):
        self.write_calls(calls, [0] * len(calls))
        return self.run_natively("-DSHOW", text=text).stdout.splitlines()

    def test_sscanf_gives_the_same_results(self):
        generator = random.Random(SEED)
        calls = []
        for _ in range(200 * SCALE):
            text = text_of(generator).replace("\n", "\\n")
            calls.append(f'sscanf("{text}", {format_of(generator, [*NUMBERS, *TEXTS, "%n"])})')
        self.write_calls(calls, self.observe(calls))
        self.ctrbmc(SUCCESSFUL, "-DDIFFERS=reach_error()", "a.c")

    def test_each_real_outcome_is_found_and_its_input_is_real(self):
        generator = random.Random(SEED)
        for _ in range(6 * SCALE):
            calls = [f"scanf({format_of(generator, NUMBERS + TEXTS)})" for _ in range(2)]
            calls += generator.choices(READS, k=2)
            generator.shuffle(calls)
            self.write_calls(calls, self.observe(calls, text_of(generator)), "reach_error();")
            with self.subTest(program=self.read("a.c").removeprefix(START)):
                self.ctrbmc(FAILED, "-DDIFFERS=exit(0)", "--harness", "harness.c", "a.c")
                native = self.run_natively("-DDIFFERS=exit(0)", "harness.c")
                self.assertIn("reach_error was called", native.stderr, self.read("harness.c"))

    def test_a_number_can_be_out_of_range(self):
        body = """unsigned long long x;
          if (scanf("%llu", &x) == 1 && errno == ERANGE && x + 1 == CHANGE) reach_error();"""
        self.write("a.c", f"{START}int main(void) {{ {body} }}")
        self.ctrbmc(SUCCESSFUL, "-DCHANGE=1", "a.c")
        self.ctrbmc(FAILED, "-DCHANGE=0", "--harness", "harness.c", "a.c")
        native = self.run_natively("-DCHANGE=0", "harness.c")
        self.assertIn("reach_error was called", native.stderr)

    def test_floats_reach_the_program_exactly(self):
        body = """float x; double y;
          if (scanf("%f %lf", &x, &y) == 2 && x == 0.1f && y == -1e-300) reach_error();"""
        self.write("a.c", f"{START}int main(void) {{ {body} }}")
        self.ctrbmc(FAILED, "--harness", "harness.c", "a.c")
        self.assertIn("reach_error was called", self.run_natively("harness.c").stderr)

    def test_the_trace_and_the_witness_of_a_run_that_reads(self):
        body = """int x; if (scanf("%d,", &x) == 1 && x == -47 && getchar() == 'q')
          reach_error();"""
        self.write("a.c", f"{START}int main(void) {{ {body} }}")
        read = self.json(FAILED, "--witness", "w.yml", "a.c")["trace"]["inputs"][-1]
        self.assertEqual((read["name"], read["source"]), ("stdin", "scanf"))
        self.assertRegex(read["value"], r'\A"-47,?q"\Z')
        self.assertIn("confirmed", self.ctrbmc(FAILED, "--validate-witness", "w.yml", "a.c").stdout)
