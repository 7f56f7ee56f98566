"""Writes that take a detour: through pointers, callees, copies, casts and function pointers."""

import re

from program_parts import MixedDraft

SECOND_CALLS = {
    "add": "(&idle, 1)",
    "relay": "(&idle, 1)",
    "either": "(&idle, &idle, n)",
    "aim": "(&unused, &idle, n)",
    "half": "(n)",
}


class Aliases:
    """Every pointer always leads to a live int. A program uses only a few of the variables, so
    that a value often has just one way to get to a check."""

    def __init__(self, draft: MixedDraft) -> None:
        self.draft = draft
        self.names = {stem: draft.name(stem) for stem in self.definitions()}
        cells = ["a", "b", "c", "@total", "@row[1]", "row[i & 3]", "row[3]", "s.x", "t.y", "h[1]"]
        self.cells = draft.rng.sample(cells, 3)
        pointers = ["p", "p", "q", "s.p", "t.p", "*pp", "@shared", "slots[i & 1]", "box->p"]
        self.pointers = draft.rng.sample(pointers, 2)

    @staticmethod
    def definitions() -> dict[str, str]:
        """Each names only those before it."""
        return {
            "pair": "struct @pair { int x; int *p; short y; };",
            "total": "int @total;",
            "row": "int @row[3];",
            "shared": "int *@shared;",
            "fixed": "int *@fixed[] = {&@total, &@row[1]};",
            "put": "void @put(int *to, int v) { *to = v; }",
            "add": "void @add(int *to, int v) { for (int k = 0; k < 2; k++) *to += v; }",
            "count": "void @count(int *to, int v) { while (v-- > 0) @total++; }",
            "relay": "void @relay(int *to, int v) { if (v & 1) @add(to, 1); else @count(to, 2); }",
            "sink": "void @sink(int *to, int v) { if (v > 0) { @sink(to, v / 4); ++*to; } }",
            "tally": "void @tally(int *to, int v) { if (v > 0) { @tally(to, v / 4); @total++; } }",
            "nest": "void @nest(int *to, int v) { int own = 1; "
            "if (v > 0) @nest(&own, v / 4); *to += own; }",
            "actions": "void (*@actions[])(int *, int) = {@put, @add, @count};",
            "either": "int *@either(int *l, int *r, int v) { while (v > 1) v /= 2; "
            "return v ? l : r; }",
            "aim": "void @aim(int **at, int *to, int v) { do *at = to; while (v-- > 3); }",
            "half": "int @half(int v) { int r = 0; while (v > 1 && r < 9) v -= 2, r++; return r; }",
        }

    def pointer(self) -> str:
        return self.draft.rng.choice(self.pointers)

    def place(self) -> str:
        return f"(*{self.pointer()})" if self.draft.chance(0.4) else self.cell()

    def cell(self) -> str:
        return self.draft.rng.choice(self.cells)

    def address(self) -> str:
        cell = self.cell()
        return self.pointer() if cell == "t.y" or self.draft.chance(0.3) else f"&{cell}"

    def value(self) -> str:
        small = str(self.draft.number(-3, 9))
        return self.draft.pick(small, "i", "n", f"{self.place()} + {small}", "@half(i + n)")

    def test(self) -> str:
        late = self.draft.number(1, 5)
        return self.draft.pick(f"i == {late}", "i & 1", "n > 1", f"{self.place()} > {late}")

    def redirect(self, pointer: str) -> str:
        target = self.address()
        return self.draft.pick(
            f"w = {target}; memcpy(&{pointer}, &w, n < 4 ? sizeof w : 0);",
            f"{pointer} = {target};",
            f"{pointer} = {target};",
            f"{pointer} = {self.test()} ? {target} : {self.address()};",
            f"{pointer} = @either({target}, {self.address()}, n);",
            f"{pointer} = @fixed[n & 1];",
            f"@aim(&{pointer}, {target}, n + i % 3);",
            f"u = (unsigned long){target} + n; {pointer} = (int *)(u - n);",
            f"w = {target}; memcpy(&{pointer}, &w, sizeof w);",
            f"pun.p = {target}; {pointer} = (int *)pun.u;",
            f"w = {target}; for (int k = 0; k < 8; k++) ((char *)&{pointer})[k] = ((char *)&w)[k];",
        )

    def write(self) -> str:
        callee = self.draft.pick("@put", "@add", "@relay", "@sink", "@tally", "@nest")
        return self.draft.pick(
            f"{self.place()} = {self.value()};",
            f"{self.place()} += {self.value()};",
            f"*{self.pointer()} += {self.draft.number(1, 4)};",
            f"{callee}({self.address()}, (i & 7) + n);",
            f"{callee}({self.address()}, {self.draft.number(1, 6)});",
            f"@actions[(i + n) % 3]({self.address()}, i & 3);",
            f"memset({self.address()}, {self.draft.pick('0', '1', 'i')}, n + 1);",
            f"memmove({self.address()}, {self.address()}, {self.draft.pick('4', 'n + 1')});",
            self.draft.pick("t = s;", "s = t;", "*box = s;", "((char *)row)[i & 15] = n;"),
        )

    def statement(self) -> str:
        statement = self.write()
        if self.draft.chance(0.4):
            pointer = self.pointer()
            statement = self.redirect(pointer) + self.draft.pick("", f" *{pointer} += 2;")
        return f"if ({self.test()}) {{ {statement} }}" if self.draft.chance(0.3) else statement

    def statements(self, least: int, most: int) -> list[str]:
        return [self.statement() for _ in range(self.draft.number(least, most))]

    def complete(self, body: list[str]) -> list[str]:
        """Adds what the body uses, and gives file-scope names their real spelling."""
        setups = {
            "a": "int a = 1;",
            "b": "int b = n;",
            "c": "int c = 0;",
            "spare": "int spare = 0;",
            "row": "int row[4] = {1, 2};",
            "h": "int *h = calloc(2, sizeof *h);",
            "p": "int *p = &a;",
            "q": "int *q = &b;",
            "w": "int *w;",
            "u": "unsigned long u;",
            "pun": "union { int *p; unsigned long u; } pun;",
            "s": "struct @pair s = {2, &c, 3};",
            "t": "struct @pair t = {4, &spare, 5};",
            "box": "struct @pair *box = malloc(sizeof *box); box->p = &spare;",
            "pp": "int **pp = n & 1 ? &p : &q;",
            "slots": "int *slots[2] = {&a, &c};",
        }
        text = "\n".join(body)
        # A function with one call would be inlined.
        for stem, call in SECOND_CALLS.items():
            if f"@{stem}" in text and self.draft.chance(0.8):
                text = f"{{ int idle = 0, *unused; @{stem}{call}; }}\n{text}"
        for name, setup in reversed(setups.items()):
            if re.search(rf"(?<![@.>\w]){name}\b", text):
                text = f"{setup}\n{text}" + (f"\nfree({name});" if "alloc" in setup else "")
        used = ""
        for stem, definition in reversed(self.definitions().items()):
            if f"@{stem}" in text + used:
                used = f"{definition}\n{used}"
        resets = {"total": "= 0", "row[1]": "= 2", "shared": "= &@total"}
        for name, value in resets.items():
            if f"@{name}" in text + used:
                text = f"@{name} {value};\n{text}"
        if "@total" in text and "int @total;" not in used:
            text, used = f"@total = 0;\n{text}", f"int @total;\n{used}"
        self.draft.file_scope += self.spell(used)
        return self.spell(text)

    def spell(self, text: str) -> list[str]:
        return re.sub(r"@(\w+)", lambda match: self.names[match[1]], text).splitlines()


def aliases(draft: MixedDraft) -> list[str]:
    scene = Aliases(draft)
    length = draft.rng.choice([3, 6, 6, 9, 40, 150])
    limit = draft.pick(f"i < {length}", f"i < {length} + n", f"i < {length} * n")
    if length <= 6:
        limit = f"i < {length} && {draft.choice(3, 'i < 2 * n')}"
    body = scene.statements(1, 3) + ([draft.bound(scene.place())] if draft.chance(0.3) else [])
    lines = ["int i = 0;", *scene.statements(0, 2), f"for (; {limit}; i++) {{", *body, "}"]
    return scene.complete([*lines, *scene.statements(0, 1), draft.bound(scene.place())])
