"""Loops over arrays, of the kinds that the technique `cell` proves."""

from program_parts import MixedDraft


def sweep(draft: MixedDraft) -> str:
    """The head of a loop over all indices."""
    return draft.pick(
        "for (i = 0; i < size; i++)",
        "for (i = 0; i < size; i++)",
        "for (i = size - 1; i >= 0; i--)",
        "for (i = 0; i != size; i++)",
    )


def change(draft: MixedDraft) -> str:
    value = draft.number(-5, 12)
    odd_one = draft.pick("0", "size - 1", "n", "size / 2")
    return draft.pick(
        f"{sweep(draft)} b[i] = a[size - 1 - i];",
        f"{sweep(draft)} b[i] = a[i] + {value};",
        f"{sweep(draft)} a[i] += {value};",
        f"{sweep(draft)} if (i == {odd_one}) a[i] = {value};",
        f"a[{odd_one}] = {value};",
        f"for (i = {draft.number(0, 1)}; i < size; i += {draft.number(2, 3)}) a[i] = {value};",
        f"for (i = {draft.slip('1', '0')}; i < size; i++) a[i] = a[i - 1] + 1;",
        f"for (i = 0; i < size - {draft.slip('1', '0')}; i++) a[i] = a[i + 1];",
        f"for (int *p = a; p {draft.slip('<', '<=')} a + size; p++) *p = {value};",
        f"for (int *p = a + 1, *q = b; p < a + size; p += 2) *q++ = *p + {value};",
        f"{sweep(draft)} sum += a[i];",
    )


def arrays(draft: MixedDraft) -> list[str]:
    length = draft.rng.choice([5, 5, 8, 70, 300])
    size = draft.pick(f"{length}", f"{length}", f"{length} + n", f"{length} * (n + 1)")
    on_heap = draft.chance(0.3)
    room = "size" if "n" in size else length
    lines = [f"int size = {size}, i, sum = 0;"]
    if on_heap:
        lines += ["int *a = malloc(size * sizeof *a), *b = malloc(size * sizeof *b);"]
    else:
        lines += [f"int a[{room}], b[{room}];"]
    start = draft.pick("3", "3", "i", "n", "2 * i + 1", "i & 1")
    lines += [f"{sweep(draft)} {{ a[i] = {start}; b[i] = {draft.pick('0', 'a[i]')}; }}"]
    if size == "5" and draft.choice(5, ""):
        lines += [f"{sweep(draft)} {{ int given; INPUT(given, 0, 1); a[i] = given; }}"]
    lines += [change(draft) for _ in range(draft.number(0, 2))]
    seen = draft.pick("a[i]", f"a[i] - ({start})", "b[i] - a[i]", "b[size - 1 - i] - a[i]", "b[i]")
    check = draft.bound(seen)
    ending = draft.pick(
        f"{sweep(draft)} {{ {check} }}",
        f"{sweep(draft)} {{ {check} }}",
        f"for (i = 1; i < size; i += 2) {{ {check} }}",
        f"for (i = 0; i < size; i++) {{ {check} if (i + 1 < size) a[i + 1] += i == 3; }}",
        f"i = {draft.pick('n', 'size - 1 - n')}; {check}",
    )
    lines += [ending, draft.bound("sum") if "sum +=" in "".join(lines) else ""]
    return [*lines, "free(a); free(b);" if on_heap else ""]


def matrix(draft: MixedDraft) -> list[str]:
    rows, columns = draft.rng.choice([3, 20]), draft.rng.choice([3, 5, 12])
    loops = f"for (i = 0; i < {rows}; i++) for (j = 0; j < {columns}; j++)"
    start = draft.pick("1", "i", "j", "i + j", "n")
    row, column = draft.number(0, rows - 1), draft.slip(f"{columns - 1}", f"{columns}")
    touch = draft.pick(
        "",
        f"m[{row}][{draft.pick('0', 'n % 3')}] = -2;",
        f"for (i = 0, j = {column}; i < {rows}; i++) m[i][j]++;",
        f"((int *)m)[{columns} + n] = 7;",
    )
    return [
        f"int m[{rows}][{columns}], i, j;",
        f"{loops} m[i][j] = {start};",
        touch,
        f"{loops} {{ {draft.bound(f'm[i][j] - ({start})')} }}",
    ]
