"""Cases for stdio.h."""

from random import Random

from .case import Case, block, covers, letters, maybe_ended, near, room_for, string
from .numbers import numeral

INTEGERS = ["0", "1", "-1", "42", "-300", "INT_MIN", "INT_MAX"]
MODIFIERS = {"": "int", "hh": "int", "h": "int", "l": "long", "ll": "long long", "z": "size_t"}
MISFITS = ['"%d"', '"%s", 1', '"%f", 1', '"%d", 1.5', '"%lld", 1', '"%d %s", 1', '"%Lf", 1.5']
TARGETS = {"%d": "int", "%hhi": "char", "%hu": "short", "%lx": "long", "%llo": "long long"}


def with_list(name: str) -> str:
    return f"with_{name}" if name.startswith("v") else name


def stream(generator: Random, usual: str) -> str:
    return generator.choice([usual] * 7 + ["(FILE *)0"])


def conversion(generator: Random) -> tuple[str, list[str]]:
    """A conversion of printf, and its arguments; a string is `b`."""
    letter = generator.choice("diuoxXcss%")
    if letter == "%":
        return "%%", []
    flags = "".join(generator.sample("-" if letter in "cs" else "-+ #0", generator.randint(0, 1)))
    width = generator.choice(["", "", "3", "*"])
    precision = "" if letter == "c" else generator.choice(["", "", ".0", ".2", ".*"])
    stars = [str(generator.randint(-4, 4)) for part in (width, precision) if "*" in part]
    if letter in "cs":
        return f"%{flags}{width}{precision}{letter}", [*stars, "b" if letter == "s" else "'x'"]
    modifier = generator.choice(list(MODIFIERS))
    value = f"({MODIFIERS[modifier]}){generator.choice(INTEGERS)}"
    return f"%{flags}{width}{precision}{modifier}{letter}", [*stars, value]


def format_and_arguments(generator: Random) -> str:
    parts = [conversion(generator) for _ in range(generator.randint(1, 2))]
    text = ":".join(text for text, _ in parts)
    return ", ".join([f'"{text}"', *(argument for _, values in parts for argument in values)])


@covers("sprintf vsprintf snprintf vsnprintf swprintf")
def print_to_memory(name: str, generator: Random) -> Case:
    is_wide = name == "swprintf"
    size = generator.choice([1, 4, 8, 50])
    # Versions of glibc differ on whether swprintf writes the last item that it is allowed to.
    room = (
        generator.choice([size, size, size - 1, 0, size + 2]) if is_wide else near(generator, size)
    )
    limit = f"{room}, " if "n" in name.removesuffix("printf") or is_wide else ""
    code = block("a", [1] * size, "wchar_t" if is_wide else "char")
    code += (
        string("b", b"ab") if is_wide else block("b", maybe_ended(generator, letters(generator)))
    )
    call = f"{with_list(name)}(a, {limit}{'L' if is_wide else ''}{format_and_arguments(generator)})"
    # What swprintf does with a text that is too long depends on glibc's version.
    return Case(f"{code}see({call}); see_bytes(a, {size} * sizeof *a);", runs_alone=is_wide)


@covers("sprintf vsprintf snprintf vsnprintf")
def print_within(name: str, generator: Random) -> Case:
    """The string and the target lie in one array, and may or may not overlap."""
    items = b"ab\0cde\0f\0\0\0\0\0\0\0\0"
    target, source = generator.randrange(8), generator.randrange(8)
    size = items.index(0, source) - source + 1
    limit = generator.randint(1, 5) if "snprintf" in name else None
    end = target + min(size + 1, limit or len(items))
    call = f'{with_list(name)}(a + {target}, {f"{limit}, " if limit else ""}"%s/", a + {source})'
    return Case(
        f"{block('a', items)}see({call}); see_bytes(a, {len(items)});",
        is_undefined=target < source + size and source < end,
    )


@covers("printf vprintf fprintf vfprintf")
def print_to_stream(name: str, generator: Random) -> Case:
    target = f"{stream(generator, 'stdout')}, " if "fprintf" in name else ""
    call = f"{with_list(name)}({target}{format_and_arguments(generator)})"
    code = block("b", maybe_ended(generator, letters(generator)))
    if name.startswith("v") or generator.random() < 0.5:
        return Case(f"{code}see({call});", runs_alone=True)
    return Case(f"{code}fill_disk(); {call};", errno_may_vary=True)


@covers("printf vprintf snprintf")
def print_misfit(name: str, generator: Random) -> Case:
    target = "0, 0, " if name == "snprintf" else ""
    return Case(f"{with_list(name)}({target}{generator.choice(MISFITS)});", is_undefined=True)


@covers("putchar putc fputc puts fputs fwrite fflush perror")
def write(name: str, generator: Random) -> Case:
    items = maybe_ended(generator, letters(generator))
    target = stream(generator, generator.choice(["stdout", "stdout", "stdin"]))
    count = near(generator, len(items))
    arguments = {
        "putchar": "300",
        "putc": f"-2, {target}",
        "fputc": f"'a', {target}",
        "fputs": f"a, {target}",
        "fwrite": f"a, 1, {count}, {target}",
        "fflush": target,
    }
    call = f"{name}({arguments.get(name, 'a')})"
    is_seen = name != "perror" and generator.random() < 0.7
    return Case(
        f"{block('a', items)}{generator.choice(['', 'fill_disk(); '])}"
        + (f"allow({call});" if is_seen else f"{call};"),
        errno_may_vary=True,
        # glibc looks at no stream if there is nothing to write, and at no bytes for stdin.
        is_undefined=(name in ("fwrite", "fputs") and target == "(FILE *)0")
        or (name == "fwrite" and count > len(items)),
    )


@covers("sscanf vsscanf scanf vscanf fscanf vfscanf")
def scan(name: str, generator: Random) -> Case:
    text = numeral(generator) + generator.choice([b"", b" ", b","]) + numeral(generator)
    first, second = generator.choice(list(TARGETS)), generator.choice(["%3s", "%2c", "%3[0-9]", ""])
    is_string = "sscanf" in name
    # On standard input, other text than this would overflow a block that is too small.
    size = len(room_for(generator, 4)) if is_string else 4
    code = block("a", [1], TARGETS[first]) + block("b", [1] * size)
    source = "text, " if is_string else f"{stream(generator, 'stdin')}, " if "fs" in name else ""
    directives = first + generator.choice(["", " ", ","]) + second
    call = f'{with_list(name)}({source}"{directives}", a, b)'
    if is_string:
        code += string("text", text)
    return Case(
        f"{code}see({call}); see(*a); see_bytes(b, {size});",
        standard_input=text,
        runs_alone=not is_string,
        errno_may_vary=True,
    )


@covers("sscanf vsscanf scanf")
def scan_misfit(name: str, generator: Random) -> Case:
    arguments = generator.choice(['"%d"', '"%d", 5', '"%d", &wide', '"%hd", &real', '"%s", &wide'])
    source = "" if name == "scanf" else '"1", '
    return Case(
        f"long long wide; float real; {with_list(name)}({source}{arguments});",
        standard_input=b"1",
        is_undefined=True,
    )


@covers("getchar getc fgetc ungetc feof fgets fread")
def read(name: str, generator: Random) -> Case:
    source = stream(generator, "stdin")
    count = generator.randint(0, 4)
    calls = {
        "getchar": "getchar()",
        "ungetc": f"ungetc({generator.choice([-1, 97, 300])}, {source})",
        "fgets": f"OFFSET(fgets(a, {count}, {source}), a)",
        "fread": f"fread(a, 2, {count // 2}, {source})",
    }
    text = bytes(generator.choices(b"ab\n\0\xff", k=generator.randint(0, 5)))
    call = calls.get(name, f"{name}({source})")
    return Case(
        f"{block('a', [1] * 4)}see({call}); see(getchar()); see(!feof(stdin)); see_bytes(a, 4);",
        standard_input=text,
        runs_alone=True,
        is_undefined=name != "getchar" and source != "stdin",
    )


@covers("gets")
def read_line(_: str, generator: Random) -> Case:
    """Some input overflows any block, so only that outcome can be compared."""
    size = generator.randint(1, 4)
    return Case(f"{block('a', [1] * size)}gets(a);", standard_input=b"x" * size)
