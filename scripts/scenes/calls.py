"""Functions that stay functions: each has a loop or is recursive, and is called twice."""

from program_parts import MixedDraft


def chain(draft: MixedDraft) -> list[str]:
    """Each function calls the one before it, and few of them write each global."""
    values = [draft.name("level") for _ in range(2)]
    aim = draft.name("aim")
    draft.file_scope.append(f"int {', '.join(values)}, *{aim};")
    callee = ""
    for _ in range(draft.number(2, 3)):
        name = draft.name("step")
        value = draft.pick(*values)
        effects = [f"{value} += {draft.number(1, 3)};", f"{value} = k + n;", f"*{aim} += 1;"]
        effects += [f"*to += {value};", f"{aim} = to;", "result = to;"]
        calls = [f"result = {callee}(to, k);", f"{callee}(result, 1);"] if callee else []
        draft.file_scope += [
            f"int *{name}(int *to, int n) {{",
            f"int *result = {draft.pick('to', aim)};",
            f"for (int k = 0; k < {draft.pick('2', 'n', 'n + 1')}; k++) {{",
            *draft.rng.sample(effects, 1 if callee else 2),
            *calls,
            "}",
            "return result;",
            "}",
        ]
        callee = name
    return [
        "int a = 0, b = 5;",
        f"{values[0]} = 0; {values[1]} = n; {aim} = &b;",
        f"{draft.pick('', '++*')}{callee}(&a, n);",
        f"{draft.pick('', '++*')}{callee}(&{draft.pick('a', 'b')}, 1);",
        draft.bound(draft.pick("a", "b", *values)),
    ]


def recursion(draft: MixedDraft) -> list[str]:
    name, calls = draft.name("descend"), draft.name("calls")
    step = draft.pick(
        f"{name}(k - 1, v + 1)",
        f"{name}(k - 1, v) + {name}(k - 2, v + 1)",
        f"2 * {name}(k - 1, v) - k",
        f"{name}(k / 2, {name}(k - 3, v)) + 1",
    )
    effect = draft.pick("", f"{calls}++; ")
    draft.file_scope += [
        f"int {calls};",
        f"int {name}(int k, int v) {{ {effect}return k <= 0 ? v : {step}; }}",
    ]
    return [
        f"{calls} = 0;",
        f"int result = {name}(n + {draft.number(0, 5)}, 1) + {name}(3, n);",
        draft.bound(draft.pick("result", f"result + {calls}")),
    ]
