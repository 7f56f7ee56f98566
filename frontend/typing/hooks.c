// The functions that run before and after main: constructors, destructors, and the entries of
// .preinit_array, .init_array and .fini_array.
#include "frontend/parse/extensions.h"
#include "frontend/typing/checker.h"

#include <string.h>

static void add_hook(Checker *checker, HookList *hooks, Symbol *function, uint64_t priority) {
  VECTOR_EACH(hook, hooks) {
    if (hook->function == function) {
      return;
    }
  }
  CONTEXT_PUSH(checker->context, hooks, (Hook){function, priority});
}

void hooks_add_function(Checker *checker, Symbol *function, const Attributes *attributes) {
  if (attributes->constructor && function->type->kind == CTYPE_FUNCTION) {
    add_hook(checker, &checker->constructors, function, attributes->constructor);
  }
  if (attributes->destructor && function->type->kind == CTYPE_FUNCTION) {
    add_hook(checker, &checker->destructors, function, attributes->destructor);
  }
}

static void move_to_end(HookList *hooks, const Symbol *function) {
  for (size_t i = 0; i + 1 < hooks->count; i++) {
    if (hooks->items[i].function == function) {
      Hook moved = hooks->items[i];
      hooks->items[i] = hooks->items[i + 1];
      hooks->items[i + 1] = moved;
    }
  }
}

void hooks_note_definition(Checker *checker, const Symbol *function) {
  move_to_end(&checker->constructors, function);
  move_to_end(&checker->destructors, function);
}

// Whether the variable holds nothing but the addresses of functions, in order.
static bool is_table_of_functions(const Checker *checker, const Symbol *table) {
  if (!table->contents) {
    return false;
  }
  uint64_t offset = 0;
  VECTOR_EACH(entry, &table->contents->values) {
    const Symbol *function = entry->constant.base;
    if (entry->offset != offset || !function || function->type->kind != CTYPE_FUNCTION ||
        entry->constant.value != 0) {
      return false;
    }
    offset += checker->types.size->size;
  }
  return offset == ctype_size(table->type);
}

void hooks_add_section(Checker *checker, Symbol *symbol) {
  const Name *section = symbol->section;
  if (!section || !extension_section_runs(section->text)) {
    return;
  }
  // A program that names the table may change it before it is read.
  symbol->unmodelled =
      link_unmodelled(checker, symbol->location,
                      arena_format(checker->arena, "this use of the section %s", section->text));
  if (!strstr(section->text, "_array") || !is_table_of_functions(checker, symbol)) {
    checker->unmodelled = symbol->unmodelled;
    return;
  }
  const char *number = strchr(section->text + 1, '.');
  uint64_t priority = name_starts_with(section, ".preinit")
                          ? 0
                          : 1 + (number ? strtoull(number + 1, NULL, 10) : DEFAULT_PRIORITY);
  HookList *hooks =
      name_starts_with(section, ".fini") ? &checker->destructors : &checker->constructors;
  VECTOR_EACH(entry, &symbol->contents->values) {
    CONTEXT_PUSH(checker->context, hooks, (Hook){entry->constant.base, priority});
  }
}

// Stable, so that hooks of one priority run in the order of the source.
static void sort_hooks(HookList *hooks) {
  for (size_t i = 1; i < hooks->count; i++) {
    for (Hook *hook = &hooks->items[i]; hook > hooks->items && hook[-1].priority > hook->priority;
         hook--) {
      Hook moved = hook[-1];
      hook[-1] = *hook;
      *hook = moved;
    }
  }
}

NodeList hooks_calls(Checker *checker, HookList *hooks) {
  sort_hooks(hooks);
  NodeList calls = {0};
  VECTOR_EACH(hook, hooks) {
    Symbol *function = hook->function;
    CONTEXT_PUSH(checker->context, &calls,
                 call_symbol(checker, function, NULL, (NodeList){0}, function->location, NULL));
  }
  return calls;
}
