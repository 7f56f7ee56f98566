"""Cases for allocation, sorting and searching."""

from random import Random

from .case import Case, block, covers, letters, maybe_ended, near

OVERSIZED = ["SIZE_MAX", "SIZE_MAX / 2 + 1", "SIZE_MAX - 15"]


def arguments_for(name: str, size: str) -> str:
    forms = {"calloc": "1, {}", "aligned_alloc": "16, {}", "reallocarray": "old, {}, 1"}
    return forms.get(name, "old, {}" if name == "realloc" else "{}").format(size)


@covers("malloc calloc aligned_alloc realloc reallocarray free")
def allocation(name: str, generator: Random) -> Case:
    name = "malloc" if name == "free" else name
    size = 16 * generator.randint(1, 2)
    content = "!new[1]" if name == "calloc" else "1"
    return Case(
        f"char *old = 0, *new = {name}({arguments_for(name, str(size))}); allow(!new); "
        f"see(!new || {content}); if (new) memset(new, 1, {near(generator, size)}); free(new);",
        errno_may_vary=True,
    )


@covers("malloc calloc aligned_alloc realloc reallocarray")
def oversized(name: str, generator: Random) -> Case:
    arguments = arguments_for(name, generator.choice(OVERSIZED))
    if name in ("calloc", "reallocarray") and generator.random() < 0.5:
        arguments = ("old, " if name != "calloc" else "") + "SIZE_MAX / 4 + 2, 4"
    return Case(
        "char *old = malloc(1); allow(!old); if (old) *old = 7; errno = 0; "
        f"see(!{name}({arguments})); see(!old || *old == 7); free(old);"
    )


@covers("realloc reallocarray")
def resizing(name: str, generator: Random) -> Case:
    before, after = generator.randint(1, 5), generator.randint(0, 5)
    kept = min(before, after)
    return Case(
        f'char *old = malloc({before}); allow(!old); if (old) memcpy(old, "abcde", {before}); '
        f"char *new = old ? {name}({arguments_for(name, str(after))}) : 0; allow(!new); "
        f'see(!new || !memcmp(new, "abcde", {kept})); free(new);',
        errno_may_vary=True,
    )


@covers("free realloc")
def bad_release(name: str, generator: Random) -> Case:
    pointer = generator.choice(["old + 1", "(free(old), old)"])
    size = ", 4" if name == "realloc" else ""
    return Case(f"char *old = malloc(2); if (old) {name}({pointer}{size});", is_undefined=True)


@covers("strdup strndup")
def duplicate(name: str, generator: Random) -> Case:
    items = maybe_ended(generator, letters(generator))
    limit = near(generator, len(items)) if name == "strndup" else len(items)
    length = len(items[:limit].rstrip(b"\0"))
    call = f"strndup(a, {limit})" if name == "strndup" else "strdup(a)"
    return Case(
        f"{block('a', items)}char *new = {call}; allow(!new); "
        f"see(!new || (!memcmp(new, a, {length}) && !new[{length}])); free(new);",
        errno_may_vary=True,
    )


@covers("qsort bsearch")
def ordering(name: str, generator: Random) -> Case:
    """Items that compare equal differ, so the order among them shows."""
    items = [generator.randrange(40) for _ in range(generator.randint(1, 5))]
    count = near(generator, len(items))
    if name == "qsort":
        code = f"{block('a', items)}qsort(a, {count}, 1, compare_tens); see_bytes(a, {len(items)});"
    else:
        code = (
            f"{block('a', sorted(items))}char key = {generator.randrange(40)}; "
            f"see(OFFSET(bsearch(&key, a, {count}, 1, compare_tens), a));"
        )
    return Case(code, is_undefined=count > len(items))
