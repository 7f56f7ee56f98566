"""Strings from a table or from the command line, through the library and by hand."""

from program_parts import MixedDraft

# The native run tries all arguments of up to one more letter, of '-' and one other. So a program
# may look only at lengths and at dashes.
LONGEST_ARGUMENT = 3


def source(draft: MixedDraft) -> tuple[list[str], int]:
    """Statements that set `text`, and its greatest length."""
    if not draft.has_arguments and draft.chance(0.5):
        draft.has_arguments = True
        draft.choices_left -= 4
        short = f"argc > 1 && strlen(argv[1]) <= {LONGEST_ARGUMENT}"
        return [f'const char *text = {short} ? argv[1] : "a-";'], LONGEST_ARGUMENT
    words = ["".join(draft.rng.choices("ab-", k=draft.number(0, 7))) for _ in range(4)]
    table = ", ".join(f'"{word}"' for word in words)
    return [f"const char *words[] = {{{table}}}, *text = words[n];"], max(map(len, words))


def strings(draft: MixedDraft) -> list[str]:
    lines, longest = source(draft)
    copies = [
        (0, "strcpy(copy, text);"),
        (2, 'strcpy(copy, "-a"); strcat(copy, text);'),
        (1, 'strcpy(copy, text); strcat(copy, "-");'),
        (0, "memcpy(copy, text, strlen(text) + 1);"),
        (0, f"strncpy(copy, text, {longest}); copy[{longest}] = 0;"),
        (0, "for (char *to = copy; (*to++ = *text++);) ;"),
        (0, "{ char *twin = strdup(text); strcpy(copy, twin); free(twin); }"),
    ]
    extra, copy = draft.rng.choice(copies)
    size = f"{longest + extra} + {draft.slip('1', '0' if longest else '1')}"
    on_heap = draft.chance(0.4)
    lines += [f"char *copy = malloc({size});" if on_heap else f"char copy[{size}];", copy]
    use = draft.pick(
        "result = strlen(copy);",
        "for (int i = 0; copy[i]; i++) result += copy[i] == '-';",
        'result = strcmp(copy, "--") == 0;',
        "char *dash = strchr(copy, '-'); "
        f"if ({draft.slip('dash', '*copy')}) {{ *dash = 0; result = strlen(copy) + 1; }}",
        "if (*copy) result = copy[strlen(copy) - 1] == '-';",
    )
    lines += ["int result = 0;", use, draft.bound("result")]
    return [*lines, "free(copy);" if on_heap else ""]
