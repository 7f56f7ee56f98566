"""Lists, trees, arrays of pointers and growing buffers."""

from program_parts import MixedDraft


def repeat(draft: MixedDraft, most: int) -> str:
    """The head of a loop that runs up to about `most` times."""
    return f"for (int i = 0; i < {most} && {draft.choice(most // 2, 'i < 2 * n')}; i++) {{"


def datum(draft: MixedDraft) -> str:
    return draft.pick("1", "i", "n", "i & 1 ? 2 : 5", "i < 3 ? 0 : -4", "i == 4", "7 - i")


def list_change(draft: MixedDraft, node: str) -> list[str]:
    second = draft.slip("head && head->next", "head")
    changes = [
        [
            f"{node} *done = 0;",
            "while (head) { p = head; head = p->next; p->next = done; done = p; }",
            "head = done;",
        ],
        [
            f"if ({second}) {{",
            "p = head->next;",
            draft.slip("head->next = p->next;", draft.pick(";", "head->next = 0;")),
            "free(p);",
            "}",
        ],
        [
            f"for ({node} **link = &head; (p = *link);) {{",
            f"if (p->value {draft.pick('==', '>', '<')} 1) {{ *link = p->next; free(p); }}",
            "else link = &p->next;",
            "}",
        ],
        [f"for (p = head; p; p = p->next) p->value {draft.pick('+= 2', '= 9', '*= -1')};"],
        [
            "for (p = head; p && p->next; p = p->next) ;",
            f"if ({draft.slip('p', 'n')}) p->value = {draft.number(-9, 20)};",
        ],
        [
            "for (p = head; p && p->next; p = p->next)",
            "if (p->value > p->next->value) p->next->value = p->value + n;",
        ],
        [f"if ({second} && head->next->next) head->next->next->value = {draft.number(10, 20)};"],
    ]
    return ["{", *draft.rng.choice(changes), "}"]


def linked_list(draft: MixedDraft) -> list[str]:
    node = f"struct {draft.name('node')}"
    draft.file_scope.append(f"{node} {{ {node} *next; int value; {node} *previous; }};")
    is_double = draft.chance(0.4)
    lines = [f"{node} *head = 0, *tail = 0, *p;", repeat(draft, draft.number(4, 8))]
    lines += [f"p = {draft.pick('malloc(', 'calloc(1, ')}sizeof *p);"]
    lines += [f"p->value = {datum(draft)};"]
    if draft.chance(0.5):
        lines += ["p->next = 0;", "p->previous = tail;" if is_double else ""]
        lines += ["if (tail) tail->next = p; else head = p;", "tail = p;", "}"]
    else:
        lines += ["p->next = head;", "p->previous = 0;" if is_double else ""]
        lines += ["if (head) head->previous = p; else tail = p;" if is_double else ""]
        lines += ["head = p;", "}"]
    if is_double:
        lines += [f"for (p = tail; p; p = p->previous) {{ {draft.bound('p->value')} }}"]
    for _ in range(draft.number(0, 2)):
        lines += list_change(draft, node)
    seen = draft.pick("p->value", "p->next ? p->next->value - p->value : 0", "p->next == 0")
    lines += [f"for (p = head; p; p = p->next) {{ {draft.bound(seen)} }}"]
    release = draft.slip("head = p->next; free(p);", "free(p); head = p->next;")
    return [*lines, f"while ({draft.slip('head', 'head && head->next')}) {{ p = head; {release} }}"]


def ring(draft: MixedDraft) -> list[str]:
    node = f"struct {draft.name('link')}"
    draft.file_scope.append(f"{node} {{ int *load; {node} *next, *previous; }};")
    return [
        f"{node} head = {{0, &head, &head}}, *p;",
        repeat(draft, draft.number(4, 6)),
        "p = malloc(sizeof *p);",
        f"p->load = {draft.pick('', 'i & 1 ? 0 : ')}malloc(sizeof(int));",
        f"if (p->load) *p->load = {datum(draft)};",
        "p->next = head.next; p->previous = &head;",
        "head.next->previous = p; head.next = p;",
        "}",
        f"while ((p = head.{draft.pick('next', 'previous')}) != &head) {{",
        f"if ({draft.slip('p->load', '1')}) {{ {draft.bound('*p->load')} }}",
        "p->next->previous = p->previous;",
        draft.slip("p->previous->next = p->next;", "head.next = p->next;"),
        draft.slip("free(p->load);", "if (p->next != &head) free(p->load);"),
        "free(p);",
        "}",
    ]


def tree(draft: MixedDraft) -> list[str]:
    node = f"struct {draft.name('tree')}"
    draft.file_scope.append(f"{node} {{ {node} *left, *right, *parent; int key; }};")
    return [
        f"{node} *root = 0, *p, *up;",
        repeat(draft, 6),
        f"{node} **link = &root;",
        f"int key = (i * {draft.number(2, 6)} + n) % 7;",
        "for (up = 0; *link; link = key < up->key ? &up->left : &up->right) up = *link;",
        "p = *link = calloc(1, sizeof *p);",
        "p->key = key; p->parent = up;",
        "}",
        "for (p = root; p;) {",
        "if (p->left) { p = p->left; continue; }",
        draft.slip("if (p->right) { p = p->right; continue; }", ""),
        draft.bound(draft.pick("p->key", "p == root", "p->parent && p->parent->right == p")),
        "up = p->parent;",
        "if (up && up->left == p) up->left = 0;",
        draft.slip("else if (up) up->right = 0;", ""),
        "free(p);",
        "p = up;",
        "}",
    ]


def pointer_array(draft: MixedDraft) -> list[str]:
    size = draft.rng.choice([3, 4, 6, 40])
    count = draft.pick(f"{size}", f"{size} - n")
    on_heap = draft.chance(0.5)
    hole = draft.number(0, 2)
    return [
        f"int **slots = malloc({size} * sizeof *slots);" if on_heap else f"int *slots[{size}];",
        f"int count = {count}, sum = 0;",
        "for (int i = 0; i < count; i++) {",
        f"slots[i] = malloc({draft.slip('sizeof(int)', 'i == 2 ? 2 : 4')});",
        f"*slots[i] = {datum(draft)};",
        "}",
        f"if (count > {hole}) {{ free(slots[{hole}]); {draft.slip(f'slots[{hole}] = 0;', '')} }}",
        "for (int i = 0; i < count; i++) if (slots[i]) sum += *slots[i];",
        draft.bound(draft.pick("sum", "count", "count > 1 && slots[1] ? *slots[1] : 0")),
        f"for (int i = {draft.slip('0', '1')}; i < count; i++) free(slots[i]);",
        "free(slots);" if on_heap else "",
    ]


def late_free(draft: MixedDraft) -> list[str]:
    """A loop that ends, or replaces, an object that was there before it."""
    late = draft.number(1, 30)
    renew = f"p = malloc(sizeof *p); *p = {datum(draft)};"
    return [
        "int *first = malloc(sizeof *first), *p = first, is_freed = 0;",
        "*p = 3;",
        f"for (int i = 0; i < {draft.number(5, 15)} * n; i++) {{",
        f"if (i == {late}) {{ free(p); is_freed = 1; {draft.pick('', '', renew)} }}",
        "}",
        f"if ({draft.slip('!is_freed', 'n > 0')}) {{ {draft.bound('*first')} }}",
        f"if ({draft.slip('!is_freed', 'n < 3')}) free(first);",
    ]


def growing_buffer(draft: MixedDraft) -> list[str]:
    kind = draft.pick("int", "char", "long")
    seen = draft.pick("*oldest", "*oldest + v.items[v.count - 1]")
    return [
        f"struct {{ {kind} *items; int count, room; }} v = {{0}};",
        f"{kind} *oldest = 0;",
        repeat(draft, draft.number(4, 9)),
        f"if (v.count {draft.slip('==', '>')} v.room || !v.items) {{",
        f"v.room = {draft.pick('v.room + 2', '2 * v.room + 1')};",
        f"v.items = realloc(v.items, v.room * {draft.slip('sizeof *v.items', '2')});",
        draft.slip("oldest = v.items;", "if (!oldest) oldest = v.items;"),
        "}",
        f"v.items[v.count++] = {datum(draft)};",
        "}",
        f"if (v.count) {{ {draft.bound(seen)} }}",
        draft.slip("free(v.items);", "if (v.count < 4) free(v.items);"),
    ]
