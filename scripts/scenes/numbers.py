"""Scalar code: counting loops, state machines and arithmetic near the ends of its types."""

from program_parts import MixedDraft

TYPES = ["int", "int", "unsigned", "unsigned char", "signed char", "short", "unsigned short"]


def counters(draft: MixedDraft) -> list[str]:
    """Loops that have closed forms. `steps` ends them even if `x` wraps past its limit."""
    stride, limit = draft.number(1, 7), draft.rng.choice([20, 100, 127, 250, 255, 1000])
    rises = draft.chance(0.7)
    start = draft.pick("0", "n", "-5", "3 * n + 1") if rises else f"{limit} - n"
    relation = draft.pick("<", "<=", "!=") if rises else draft.pick(">", ">=", "!=")
    phase = draft.number(3, limit)
    end = limit if rises else draft.number(0, 9)
    updates = [
        f"y += {draft.number(-9, 9)};",
        draft.pick("y += x;", "z += x;", "z += y;", "z -= steps;"),
        draft.pick("y += n;", "z = x;", "z = y + 1;", "y -= 2 * x;"),
        f"if (x {draft.pick('<', '>=', '==')} {phase}) y++; else z += 2;",
        f"if (y {draft.pick('>', '==')} {phase}) break;",
        "for (int k = 0; k < 3 + n; k++) z += 2;",
        f"if (steps == {draft.number(2, 200)}) y = 0;",
    ]
    body = draft.rng.sample(updates, draft.number(1, 3))
    if draft.chance(0.3):
        body.append(draft.bound(draft.pick("y", "y - x", "z & 7", "x % 5")))
    body.insert(draft.number(0, len(body)), f"x {'+=' if rises else '-='} {stride};")
    return [
        f"{draft.pick(*TYPES)} x = {start};",
        f"{draft.pick(*TYPES)} y = {draft.pick('0', '1', 'n', '120', '32700')};",
        f"{draft.pick('int', 'long', 'unsigned')} z = 0;",
        "int steps = 0;",
        f"for (; steps < 1500 && x {relation} {end}; steps++) {{",
        *body,
        "}",
        draft.bound(draft.pick("x", "y", "z", "steps", "y + z")),
    ]


def ramp(draft: MixedDraft) -> list[str]:
    """A counting loop without branches, whose narrow variables may wrap."""
    updates = [f"y += {draft.number(-9, 9)};", "sum += y;", "sum += 3 * x;", "last = x + 1;"]
    stride = draft.number(1, 3)
    end = stride * draft.number(20, 200)
    return [
        f"{draft.pick(*TYPES[3:])} y = {draft.pick('0', '100', '32700')};",
        "int x = 0, sum = 0, last = 0;",
        f"for (; x {draft.pick('<', '<', '<=', '!=')} {end}; x += {stride}) {{",
        *draft.rng.sample(updates, 3),
        "}",
        draft.bound(draft.pick("sum", "last", "sum + last")),
    ]


def machine(draft: MixedDraft) -> list[str]:
    """A few states, and events that are compared with constants."""
    states = draft.number(3, 5)
    effects = ["level++;", "level = 0;", "level = event;", "flags[event & 1] = state;", "", ""]
    effects += ["level += event - 1;", "last = event + 1;", "*mark = 1 - *mark;"]
    effects += ["mark = &flags[level & 1];", "flags[2] = last;"]
    lines = ["int state = 0, level = 0, last = n, event = 0, flags[3] = {0}, *mark = flags;"]
    rounds = max(draft.choices_left // 2, 0)
    draft.choices_left -= 2 * rounds
    lines += [f"for (int i = 0; i < {rounds + draft.rng.choice([0, 3, 30])}; i++) {{"]
    lines += [f"if (i < {rounds}) {{ INPUT(event, -1, 2); }} else event = (event + i) % 3;"]
    lines += ["switch (state) {"]
    for state in range(states):
        relation = draft.pick("==", "<", ">", "!=", "<=")
        test = f"{draft.pick('event', 'event', 'last', 'level')} {relation} {draft.number(0, 2)}"
        first, second = (state + 1) % states, draft.number(0, states - 1)
        lines += [
            f"case {state}: if ({test}) {{ state = {first}; {draft.pick(*effects)} }}",
            f"else {{ state = {second}; {draft.pick(*effects)} }} break;",
        ]
    seen = draft.pick("state", "level", "last - state", "flags[0] + flags[1]", "flags[2]")
    if draft.chance(0.5):
        return [*lines, "}", draft.bound(seen), "}"]
    return [*lines, "}", "}", draft.bound(seen)]


def sieve(draft: MixedDraft) -> list[str]:
    """An input that comparisons narrow down, from its ends and in its middle."""
    low = draft.rng.choice([-3, 0, 250])
    draft.choices_left -= 3
    above = draft.pick(f"u > {low}", f"u > {low} + i", f"u >= {low} + n")
    return [
        "int u, sum = 0;",
        f"INPUT(u, {low}, {low + 7});",
        f"if (u != {low + draft.number(2, 4)} && u <= {low + draft.number(6, 7)}) {{",
        f"for (int i = 0; i < 2; i++) if ({above}) {{",
        f"{draft.pick(*TYPES)} next = u + 1;",
        f"sum += u == {low + draft.number(3, 6)};",
        draft.bound(draft.pick("sum", "next")),
        "}",
        "}",
    ]


def expression(draft: MixedDraft, names: list[str]) -> str:
    left, right = draft.pick(*names), draft.pick(*names)
    small = draft.number(1, 9)
    return draft.pick(
        f"{left} {draft.pick('+', '-', '*', '&', '|', '^')} {right}",
        f"{left} {draft.pick('+', '-', '*', '&', '|', '/', '%')} {draft.pick('', '-')}{small + 1}",
        f"{left} {draft.pick('/', '%')} (({right} & 7) + {draft.slip('1', '0')})",
        f"{left} >> {draft.pick(str(small), f'({right} & 3)')}",
        f"(unsigned){left} << {draft.pick(str(3 * small), f'({right} & 3)')}",
        f"({draft.pick(*TYPES)})({left} * {draft.pick('1', '50', '20000')})",
        f"{left} < {right} ? {left} : {draft.pick('-', '~', '!')}{right}",
        f"(int)((short){left} * {draft.pick('0.75', '-1.5f', '0.1')})",
    )


def arithmetic(draft: MixedDraft) -> list[str]:
    low = draft.rng.choice([-9, -4, -4, 0, 123, 250, 32763, 2147483635])
    span = 2 ** min(max(draft.choices_left, 0), 3) - 1
    draft.choices_left -= 3
    lines = ["int u;", f"INPUT(u, {low}, {low + span + 1});"]
    names = ["u", "u", "n"]
    for name in ["v", "w", "x"][: draft.number(1, 3)]:
        lines += [f"{draft.pick(*TYPES)} {name} = {expression(draft, names)};"]
        names += [name, name]
    relation = draft.pick("<", "<=", "==", "!=", ">")
    limit = draft.pick(*names, str(draft.number(-3, 6)))
    test = f"({expression(draft, names)}) {relation} {limit}"
    update = f"{names[-1]} = {expression(draft, names)};"
    if draft.chance(0.4):
        update = f"for (int i = 0; i < {draft.number(2, 12)}; i++) {update}"
    return [
        *lines,
        f"if ({test}) {{ {draft.bound(draft.pick(*names))} }} else {update}",
        draft.bound(names[-1]),
    ]
