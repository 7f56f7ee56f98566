"""Shape analysis must prove no mutant of a safe program in which a search finds a violation.

$SHAPE_MUTANTS sets how many mutants of each program are tried, and $SHAPE_SEED which.
"""

import os
import random
import re

from product import CTRBMC, ROOT, ProductTest, specification

PROGRAMS = ROOT / "tests/programs/shapes"
MUTANTS = int(os.environ.get("SHAPE_MUTANTS", "8"))
SEED = os.environ.get("SHAPE_SEED", "1")
VARIABLES = ["x", "y", "z"]
FIELDS = ["next", "prev", "inner"]
COMPARISONS = ["==", "!=", "<=", ">"]
KINDRED = [[*VARIABLES, "NULL"], FIELDS, ["0", "1", "2"], COMPARISONS, ["if", "while"]]
CHECKS = [["--memory-leak-check"], ["--property", "safety.prp"], [], ["--no-standard-checks"]]
SEARCH = ["--only-technique", "hunt,bounded", "--max-k", "6", "--timeout", "0.3"]
SUCCESSFUL, UNKNOWN, BAD_INPUT = 0, 5, 2


def access_path(generator, guards, longest):
    """Adds to `guards` what makes the path valid."""
    path = generator.choice(VARIABLES)
    for _ in range(generator.randint(0, longest)):
        guards.append(path)
        path += "->" + generator.choices(FIELDS, [3, 2, 1])[0]
    return path


def guarded(guards, statement):
    return f"if ({' && '.join(guards or ['1'])}) {{ {statement} }}"


def number(generator, guards):
    if generator.random() < 0.5:
        return str(generator.randint(0, 2))
    return data(generator, guards, 2)


def data(generator, guards, longest):
    path = access_path(generator, guards, longest)
    guards.append(path)
    return f"{path}->data"


def probe(generator):
    """Fails in some particular heaps, which the analysis must not overlook."""
    guards = []
    for _ in range(generator.randint(1, 2)):
        if generator.random() < 0.35:
            left, right = data(generator, guards, 3), number(generator, guards)
            guards.append(f"{left} {generator.choice(COMPARISONS)} {right}")
        else:
            left = access_path(generator, guards, 4)
            right = access_path(generator, guards, 2) if generator.random() < 0.6 else "NULL"
            guards.append(f"{left} {generator.choice(['==', '!='])} {right}")
    return guarded(guards, "reach_error();")


def change(generator):
    guards = ["maybe()"]
    if generator.random() < 0.3:
        target = data(generator, guards, 2)
        source = generator.choice([number(generator, guards), "maybe()", f"{target} + 1"])
    else:
        target = access_path(generator, guards, 2)
        source = generator.choice([access_path(generator, guards, 2), "NULL", "make(2)"])
    return guarded(guards, f"{target} = {source};")


def mutate_once(generator, lines, has_variables):
    statements = [i for i, line in enumerate(lines) if line.endswith(";") and "return" not in line]
    index = generator.choice(statements)
    choice = generator.random() * (1 if has_variables else 0.45)
    if choice < 0.1:
        lines[index] = ";"
    elif choice < 0.15:
        lines[index] = guarded(["maybe()"], lines[index])
    elif choice < 0.2:
        lines.insert(generator.choice(statements), lines[index])
    elif choice < 0.45:
        index = generator.randrange(len(lines))
        words = re.split(r"(\w+|[=!<]=)", lines[index])
        options = [(i, kind) for i, word in enumerate(words) for kind in KINDRED if word in kind]
        if options:
            position, kind = generator.choice(options)
            words[position] = generator.choice(kind)
            lines[index] = "".join(words)
    else:
        lines.insert(index + 1, change(generator) if choice < 0.6 else probe(generator))


def mutate(generator, text):
    start, body = text.split("int main(void) {\n")
    declaration = re.match(r" *Node \*x.*\n|", body).group()
    lines = body[len(declaration) :].splitlines()
    for _ in range(generator.choice([1, 1, 2, 3])):
        mutate_once(generator, lines, bool(declaration))
    return f"{start}int main(void) {{\n{declaration}" + "\n".join(lines) + "\n"


class ShapeTest(ProductTest):
    def verdict(self, *arguments):
        common = ["--no-malloc-may-fail", "-I", PROGRAMS, "mutant.c"]
        return self.run_command(CTRBMC, *common, *arguments).returncode

    def test_mutants(self):
        self.write("safety.prp", specification("G valid-free", "G valid-deref", "G valid-memtrack"))
        verdicts = []
        for path in sorted(PROGRAMS.glob("*.c")):
            generator = random.Random(f"{SEED} {path.name}")
            for _ in range(MUTANTS):
                text = mutate(generator, path.read_text())
                checks = generator.choice(CHECKS)
                self.write("mutant.c", text)
                verdicts.append(self.verdict(*checks, "--only-technique", "shape"))
                with self.subTest(program=path.name, checks=checks):
                    self.assertIn(verdicts[-1], (SUCCESSFUL, UNKNOWN, BAD_INPUT), text)
                    if verdicts[-1] == SUCCESSFUL:
                        found = self.verdict(*checks, *SEARCH)
                        self.assertIn(found, (SUCCESSFUL, UNKNOWN), text)
        print(f"{verdicts.count(SUCCESSFUL)} of {len(verdicts)} mutants proved")
        self.assertGreater(verdicts.count(SUCCESSFUL), len(verdicts) / 8)
        self.assertGreater(verdicts.count(UNKNOWN), len(verdicts) / 8)
