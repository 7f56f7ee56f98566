"""Seeded C programs with heap, strings, argv, structs and function pointers, some with a bug."""

import random
from collections.abc import Callable

from program_parts import MixedDraft, Program, indent
from scenes import aliases, arrays, calls, heap, numbers, strings

# Each scene with its weight.
SCENES: dict[Callable[[MixedDraft], list[str]], int] = {
    aliases.aliases: 10,
    calls.chain: 3,
    calls.recursion: 2,
    heap.linked_list: 4,
    heap.ring: 1,
    heap.tree: 1,
    heap.pointer_array: 1,
    heap.late_free: 1,
    heap.growing_buffer: 1,
    strings.strings: 3,
    arrays.arrays: 4,
    arrays.matrix: 2,
    numbers.counters: 3,
    numbers.ramp: 2,
    numbers.machine: 3,
    numbers.sieve: 2,
    numbers.arithmetic: 4,
}


def generate(seed: int) -> Program:
    draft = MixedDraft(random.Random(f"mixed {seed}"))
    draft.wants_bug = draft.chance(0.4)
    main = ["int n;", "INPUT(n, 0, 3);" if draft.chance(0.85) else f"n = {draft.number(0, 3)};"]
    count = 1 + draft.chance(0.25)
    for scene in draft.rng.choices(list(SCENES), list(SCENES.values()), k=count):
        lines = [line for line in scene(draft) if line]
        if draft.has_arguments or draft.chance(0.7):
            main += ["{", *lines, "}"]
            continue
        name = draft.name("scene")
        draft.file_scope += [f"void {name}(int n) {{", *lines, "}"]
        main += [f"{name}(n);"]
        if draft.choices_left == MixedDraft.choices_left and draft.chance(0.4):
            main += [f"{name}(3 - n);"]
    parameters = "int argc, char **argv" if draft.has_arguments else "void"
    text = indent([*draft.file_scope, f"int main({parameters}) {{", *main, "return 0;", "}"])
    return Program(seed, text, draft.check_count, ["main", *draft.names], draft.has_arguments)
