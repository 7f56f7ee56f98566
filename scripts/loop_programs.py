"""Seeded C programs with loops, few enough executions to run them all, and open bounds."""

import random
from dataclasses import dataclass, field

from program_parts import Draft, Program, indent

VALUE_TYPES = (
    ["int"] * 5 + ["unsigned"] * 2 + ["unsigned char", "signed char", "short", "long long"]
)
VALUES = ["x", "z"]
COUNTERS = ["i", "j", "k"]
TOP_LEVEL_NAMES = ["main", "run", "poke", "mix", "climb", "s", "n", *VALUES, *COUNTERS]
# Executions times iterations, which keeps the native run within milliseconds.
MOST_WORK = 3_000_000


@dataclass
class Builder(Draft):
    """Builds one program. Only a loop changes its own counter, so every execution ends."""

    values: list[str] = field(default_factory=lambda: list(VALUES))
    helpers: dict[str, str] = field(default_factory=dict)
    label_count: int = 0
    executions: int = 1
    iterations: int = 1
    has_input: bool = False
    has_pointer: bool = False
    is_global: bool = False

    def afford(self, executions: int, repeats: int) -> bool:
        """Books a choice that runs `repeats` times, if the native run can still try them all."""
        if repeats > 16:
            return False
        total = self.executions * executions**repeats
        if total * self.iterations > MOST_WORK:
            return False
        self.executions = total
        return True

    def value(self) -> str:
        return self.values[0] if self.chance(0.7) else self.values[1]

    def operand(self, counter: str) -> str:
        names = [counter, counter, self.value(), *(["n"] if self.has_input else [])]
        return self.rng.choice(names)

    def check(self, counter: str) -> str:
        value = self.value()
        other = self.operand(counter)
        small = self.rng.randint(2, 9)
        shapes = [value] * 3 + [f"{value} - {other}"] * 5
        shapes += [counter, f"{value} + {other}", f"{small} * {other} - {value}"]
        shapes += [f"(unsigned char){value} - {other}", f"{value} / {small} - {other}"]
        shapes += [f"{value} % {small}", f"({value} >> 1) + ({other} & {small})"]
        shapes += [f"({value} > {other} ? {other} : {value})", f"({value} < {other}) + {counter}"]
        return self.bound(self.rng.choice(shapes))

    def arithmetic(self, counter: str) -> str:
        target = self.value()
        small = self.rng.randint(1, 9)
        large = self.rng.choice([100, 2000, 2_000_000, 90_000_000])
        updates = [f"+= {counter}"] * 6 + [f"+= {small}"] * 3 + [f"-= {small}", f"-= {counter}"] * 2
        updates += [f"+= {small} * {counter} + 1", f"+= {large} * {counter}", f"+= {large}"]
        updates += [f"+= {self.operand(counter)}", f"^= {counter}", f"= {target} * 2 + {small}"]
        return f"{target} {self.rng.choice(updates)};"

    def overwrite(self, counter: str) -> str:
        """A sudden change of a value: directly, through a pointer, or in a callee."""
        constant = self.rng.randint(-20, 20)
        kind = self.rng.randrange(5)
        if kind == 0 and self.has_pointer:
            return f"*p = {constant};"
        if kind == 1 and self.is_global:
            self.helpers["poke"] = f"void poke(int v) {{ {self.values[0]} = v; }}"
            return f"poke({constant});"
        if kind == 2:
            self.helpers["mix"] = "int mix(int a, int b) { while (a > b) a /= 2; return a; }"
            return f"{self.value()} = mix({counter}, {abs(constant)});"
        if kind == 3:
            self.helpers["climb"] = "int climb(int a) { return a <= 0 ? 0 : climb(a - 1) + 2; }"
            return f"{self.value()} -= climb({counter} & 3);"
        return f"{self.value()} = {constant};"

    def late_change(self, counter: str, late: int) -> str:
        far = self.rng.choice([50, 300, 1500])
        tests = [f"{counter} == {late}"] * 2 + [
            f"{self.value()} > {far}",
            f"{self.value()} < -{far}",
        ]
        return f"if ({self.rng.choice(tests)}) {self.overwrite(counter)}"

    def body(self, depth: int, late: int, repeats: int) -> list[str]:
        counter = COUNTERS[depth]
        lines = [self.arithmetic(counter)]
        if self.chance(0.25):
            tests = [f"{counter} < {late}", f"{counter} & 1", f"{self.value()} < {counter}"]
            test = "CHOICE()" if self.afford(2, repeats) else self.rng.choice(tests)
            lines = [f"if ({test}) {lines[0]} else {self.arithmetic(counter)}"]
        if self.chance(0.3):
            lines.append(self.arithmetic(counter))
        if self.chance(0.25):
            lines.append(self.late_change(counter, late))
        if depth < 2 and repeats <= 40 and self.chance(0.15):
            lines += self.loop(depth + 1, repeats)
        if self.chance(0.2):
            lines.insert(self.rng.choice([0, len(lines)]), self.check(counter))
        return lines

    def spell(self, test: str, step: str, body: list[str]) -> list[str]:
        self.label_count += 1
        label = f"label{self.label_count}"
        kind = self.rng.randrange(8)
        if kind == 0:
            return [f"for (;; {step}) {{", f"if (!({test})) break;", *body, "}"]
        if kind == 1:
            return ["do {", *body, f"{step};", f"}} while ({test});"]
        if kind == 2:
            return [f"{label}: if ({test}) {{", *body, f"{step};", f"goto {label};", "}"]
        if kind == 3:
            jump = f"if ({self.value()} & 1) goto {label};"
            return [jump, f"while ({test}) {{", *body, f"{label}: {step};", "}"]
        return [f"while ({test}) {{", *body, f"{step};", "}"]

    def loop(self, depth: int, repeats: int) -> list[str]:
        counter = COUNTERS[depth]
        lengths = [6, 8, 12, 20, 30, 45, 60] if repeats == 1 else [2, 3, 6, 7]
        if self.iterations == 1 and repeats == 1:
            lengths += [100, 200]
        length = self.rng.choice(lengths)
        self.iterations += length * repeats
        stride = self.rng.choice([1, 1, 1, 2, 3])
        end = length * stride
        if self.chance(0.75):
            limit = "n" if self.has_input and length >= 20 and self.chance(0.5) else end
            start, test, step = 0, f"{counter} < {limit}", f"{counter} += {stride}"
            late = stride * self.rng.randint(length // 2, length)
        else:
            start = self.rng.choice([0, end])
            test, step = f"{counter} > {start - end}", f"{counter} -= {stride}"
            late = start - stride * self.rng.randint(length // 2, length)
        if self.chance(0.85) and self.afford(length + 1, repeats):
            test += " && CHOICE()"
        body = self.body(depth, late, repeats * length)
        return [f"{counter} = {start};", *self.spell(test, step, body)]

    def stages(self, repeats: int) -> list[str]:
        lines = self.loop(0, repeats)
        if self.chance(0.2):
            lines += [self.check("i")] if self.chance(0.4) else []
            lines += self.loop(0, repeats)
        if self.chance(0.2):
            lines.append(self.late_change("i", self.rng.randint(3, 12)))
        return lines

    def declarations(self) -> list[str]:
        kind = self.rng.choice(VALUE_TYPES)
        lines = [f"int {', '.join(COUNTERS)}, n;"]
        if self.chance(0.15):
            self.values = [f"s.{name}" for name in VALUES]
            return [*lines, f"struct {{ {kind} {', '.join(VALUES)}; }} s;"]
        if self.chance(0.07):
            self.values = ["s[0]", "s[1]"]
            return [*lines, f"{kind} s[2];"]
        return [*lines, f"{kind} {', '.join(VALUES)};"]

    def start(self) -> list[str]:
        lines = [f"{name} = {self.rng.choice([0, 1, 1, -1, 3, 100])};" for name in self.values]
        lines += [f"{name} = 0;" for name in ["n", *COUNTERS]]
        if self.chance(0.3):
            self.has_input = True
            low = self.rng.randint(-20, 5)
            high = self.rng.randint(10, 20)
            self.executions *= high - low + 1
            lines.append(f"INPUT(n, {low}, {high});")
            lines += [f"{self.value()} = n;"] if self.chance(0.5) else []
        return lines

    def pointer(self) -> list[str]:
        if not self.chance(0.4):
            return []
        self.has_pointer = True
        first, second = self.values
        target = f"n & 1 ? &{first} : &{second}" if self.has_input else f"&{first}"
        return [f"__typeof__({first}) *p = {target};"]

    def program(self) -> str:
        self.is_global = self.chance(0.35)
        declarations = self.declarations()
        main = self.start()
        calls = self.rng.choice([0, 1, 2]) if self.is_global else 0
        work = self.pointer() + self.stages(max(calls, 1))
        functions = []
        if calls:
            work += [self.check("i")] if self.chance(0.4) else []
            functions = ["void run(void) {", *work, "}"]
            work = ["run();", *([self.late_change("i", 6), "run();"] if calls == 2 else [])]
            work = [line.replace("*p", self.values[0]) for line in work]
        main += work + [self.check("i") for _ in range(1 + self.chance(0.25))]
        outer, inner = (declarations, []) if self.is_global else ([], declarations)
        lines = [*outer, *self.helpers.values(), *functions]
        return indent([*lines, "int main(void) {", *inner, *main, "return 0;", "}"])


def generate(seed: int) -> Program:
    builder = Builder(random.Random(seed))
    text = builder.program()
    return Program(seed, text, builder.check_count, TOP_LEVEL_NAMES)
