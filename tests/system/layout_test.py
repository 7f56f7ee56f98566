"""Seeded random structs and unions must have the bytes that gcc gives them, in both data models."""

import random

from product import ProductTest

RECORD_COUNT = 120
WIDTHS = {"_Bool": 1, "char": 8, "short": 16, "unsigned": 32, "long": 32, "long long": 64}
OTHERS = ["float", "double", "long double", "void *", "Aligned", "enum Small", "_Complex double"]
PRELUDE = """typedef short Aligned __attribute__((aligned(8)));
enum __attribute__((packed)) Small { SMALL = 200 };
"""


def attribute(generator):
    choices = ["packed", "aligned(2)", "aligned(4)", "aligned(16)"]
    return f"__attribute__(({generator.choice(choices)}))" if generator.random() < 0.2 else ""


def member(generator, name, records):
    """A declaration, and the path of a scalar within it or None."""
    choice = generator.random()
    if choice < 0.55:
        kind = generator.choice(list(WIDTHS))
        if choice < 0.12:
            return f"{kind} : {generator.choice([0, generator.randint(0, WIDTHS[kind])])};", None
        return f"{kind} {name} : {generator.randint(1, WIDTHS[kind])} {attribute(generator)};", name
    if choice < 0.62 and records:
        return f"{generator.choice(records[:10])} {name}[2] {attribute(generator)};", None
    return f"{generator.choice([*WIDTHS, *OTHERS])} {name} {attribute(generator)};", name


def generate(generator):
    """The types, the members of one struct that holds them all, and its fields with values."""
    text, records, fields = PRELUDE, [], []
    for index in range(RECORD_COUNT):
        keyword = "union" if generator.random() < 0.15 else "struct"
        members = [member(generator, f"m{i}", records) for i in range(generator.randint(1, 6))]
        body = " ".join(declaration for declaration, _ in members)
        pack = generator.choice([1, 2, 4, 8]) if generator.random() < 0.25 else None
        text += f"#pragma pack(push, {pack})\n" if pack else ""
        text += f"{keyword} R{index} {{ {body} }} {attribute(generator)};\n"
        text += "#pragma pack(pop)\n" if pack else ""
        records.append(f"{keyword} R{index}")
        paths = [path for _, path in members if path][: 1 if keyword == "union" else None]
        fields += [(f"r{index}.{path}", generator.getrandbits(20)) for path in paths]
        fields.append((f"size{index}", f"sizeof({records[-1]}) * 256 + _Alignof({records[-1]})"))
    holder = " ".join(f"{record} r{i}; int size{i};" for i, record in enumerate(records))
    return f"{text}struct All {{ {holder} }};\n", fields


class LayoutTest(ProductTest):
    def check(self, model, seed):
        types, fields = generate(random.Random(seed))
        values = ",\n".join(f".{path} = {value}" for path, value in fields)
        source = f"{types}struct All given = {{\n{values}}};\n"
        for command in (
            ["gcc", "-w", f"-m{model}", "-c", self.write("native.c", source)],
            ["objcopy", "-O", "binary", "-j", ".data", "native.o", "data"],
        ):
            result = self.run_command(*command)
            self.assertEqual(result.returncode, 0, result.stderr)
        data = (self.folder / "data").read_bytes()
        stores = "\n".join(f"stored.{path} = {value};" for path, value in fields)
        program = f"""{source}struct All stored;
unsigned char expected[] = {{{",".join(map(str, data))}}};
int main(void) {{
  {stores}
  assert(sizeof given == sizeof expected);
  assert(memcmp(&given, expected, sizeof given) == 0);
  assert(memcmp(&stored, expected, sizeof given) == 0);
}}
"""
        self.ctrbmc(0, f"--{model}", "--no-trace", self.write("layout.c", program))

    def test_ilp32(self):
        self.check(32, seed=1)

    def test_lp64(self):
        self.check(64, seed=2)
