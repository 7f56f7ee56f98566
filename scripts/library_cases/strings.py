"""Cases for string.h, strings.h, wchar.h and ctype.h."""

from random import Random

from .case import Case, block, covers, letters, maybe_ended, near, room_for, string


def kind_of(name: str) -> str:
    return "wchar_t" if name.startswith("w") else "char"


def text(variable: str, name: str, generator: Random) -> tuple[str, int]:
    """The declaration of a string, and its size."""
    items = maybe_ended(generator, letters(generator))
    return block(variable, items, kind_of(name)), len(items)


def character(generator: Random) -> int:
    values: list[int] = [*b"abB,\0\xe9", -23, 256 + ord("a")]
    return generator.choice(values)


@covers("strlen wcslen strnlen")
def length(name: str, generator: Random) -> Case:
    code, size = text("a", name, generator)
    limit = f", {near(generator, size)}" if name == "strnlen" else ""
    return Case(f"{code}see({name}(a{limit}));")


@covers("strcmp strcoll strcasecmp wcscmp strncmp strncasecmp wcsncmp memcmp bcmp")
def comparison(name: str, generator: Random) -> Case:
    shared = letters(generator, 3)
    sides = [maybe_ended(generator, shared + letters(generator, 2)) for _ in range(2)]
    code = block("a", sides[0], kind_of(name)) + block("b", sides[1], kind_of(name))
    shortest = min(map(len, sides))
    count = near(generator, shortest)
    has_count = "n" in name or name in ("memcmp", "bcmp")
    call = f"{name}(a, b, {count})" if has_count else f"{name}(a, b)"
    return Case(f"{code}see(SIGN({call}));")


@covers("strchr strrchr strchrnul index rindex wcschr memchr memrchr")
def search(name: str, generator: Random) -> Case:
    code, size = text("a", name, generator)
    count = near(generator, size)
    limit = f", {count}" if name.startswith("mem") else ""
    return Case(
        f"{code}see(OFFSET({name}(a, {character(generator)}{limit}), a));",
        is_undefined=name == "memrchr" and count > size,
    )


@covers("strspn strcspn strpbrk strstr")
def search_many(name: str, generator: Random) -> Case:
    sides = [maybe_ended(generator, letters(generator, longest)) for longest in (6, 2)]
    result = f"{name}(a, b)" if name.endswith("spn") else f"OFFSET({name}(a, b), a)"
    return Case(
        f"{block('a', sides[0])}{block('b', sides[1])}see({result});",
        is_undefined=sides[1][-1] != 0 or (name == "strstr" and sides[0][-1] != 0),
    )


@covers("strtok strtok_r strsep")
def tokens(name: str, generator: Random) -> Case:
    whole = letters(generator, 7)
    code = f"{string('a', whole)}{string('b', letters(generator, 2))}char *rest = a; "
    for first in ("a", "0", "0"):
        arguments = {"strtok": f"{first}, b", "strtok_r": f"{first}, b, &rest"}
        code += f"see(OFFSET({name}({arguments.get(name, '&rest, b')}), a)); "
    return Case(f"{code}see(OFFSET(rest, a)); see_bytes(a, {len(whole) + 1});")


@covers("strcpy stpcpy wcscpy strncpy stpncpy wcsncpy strcat wcscat strncat wcsncat")
def copy(name: str, generator: Random) -> Case:
    code, size = text("b", name, generator)
    start = list(letters(generator, 2) + b"\0") if name.endswith("cat") else []
    count = generator.randint(0, size + 2) if "n" in name else None
    written = size if count is None else count if not start else min(count + 1, size)
    target = start + room_for(generator, written - bool(start))
    call = f"{name}(a, b)" if count is None else f"{name}(a, b, {count})"
    code += block("a", target, kind_of(name))
    return Case(f"{code}see(OFFSET({call}, a)); see_bytes(a, {len(target)} * sizeof *a);")


@covers("strcpy stpcpy wcscpy strncpy stpncpy wcsncpy strcat wcscat strncat wcsncat")
def copy_within(name: str, generator: Random) -> Case:
    """The source and the target lie in one array, and may or may not overlap."""
    items = b"ab\0cde\0f\0\0\0\0\0\0\0\0"
    target, source = generator.randrange(8), generator.randrange(8)
    count = generator.randint(1, 4) if "n" in name else len(items)
    size = items.index(0, source) - source + 1
    if name.endswith("cat"):
        end = items.index(0, target) + min(size - 1, count) + 1
    else:
        end = target + (count if "n" in name else size)
    limit = f", {count}" if "n" in name else ""
    return Case(
        f"{block('a', items, kind_of(name))}{name}(a + {target}, a + {source}{limit}); "
        f"see_bytes(a, {len(items)} * sizeof *a);",
        is_undefined=target < source + min(size, count) and source < end,
    )


def block_call(name: str, target: str, source: str, count: int) -> str:
    if name == "bcopy":
        return f"bcopy({source}, {target}, {count});"
    last = "'b', " if name == "memccpy" else ""
    return f"see(OFFSET({name}({target}, {source}, {last}{count}), a));"


@covers("memcpy mempcpy memccpy wmemcpy memmove wmemmove bcopy")
def copy_block(name: str, generator: Random) -> Case:
    code, size = text("b", name, generator)
    count = near(generator, size)
    target = room_for(generator, count)
    code += block("a", target, kind_of(name)) + block_call(name, "a", "b", count)
    return Case(f"{code} see_bytes(a, {len(target)} * sizeof *a);")


@covers("memcpy mempcpy wmemcpy memmove wmemmove bcopy")
def copy_block_within(name: str, generator: Random) -> Case:
    target, source, count = (generator.randrange(5) for _ in range(3))
    call = block_call(name, f"a + {target}", f"a + {source}", count)
    return Case(
        f"{block('a', b'abcdefgh', kind_of(name))}{call} see_bytes(a, 8 * sizeof *a);",
        is_undefined=name.endswith("cpy") and abs(target - source) < count,
    )


@covers("memset wmemset bzero explicit_bzero")
def fill(name: str, generator: Random) -> Case:
    code, size = text("a", name, generator)
    count = near(generator, size)
    if name.endswith("bzero"):
        code += f"{name}(a, {count});"
    else:
        code += f"see(OFFSET({name}(a, {character(generator)}, {count}), a));"
    return Case(f"{code} see_bytes(a, {size} * sizeof *a);")


@covers(
    "isupper islower isalpha isdigit isxdigit isspace isprint isgraph isblank iscntrl isalnum"
    " ispunct isascii toascii tolower toupper"
)
def classes(name: str, generator: Random) -> Case:
    """Both the function and glibc's macro."""
    edges = [-128, -2, -1, 0, 127, 128, 255, *b"\b\t\r\x0e\x1f !/09:@AFGZ[`afgz{~"]
    values = generator.sample(edges, 12)
    return Case("".join(f"see(({name})({value})); see({name}({value})); " for value in values))
