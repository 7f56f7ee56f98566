// The competition's names for our properties.
#include "report/task.h"

static const struct {
  Formula formula;
  const char *name;
  const char *text;
} formulas[PROPERTY_KIND_COUNT] = {
    [PROPERTY_ERROR_CALL] = {FORMULA_UNREACH_CALL, "unreach-call", NULL},
    [PROPERTY_DEREFERENCE] = {FORMULA_VALID_DEREF, "valid-deref", "G valid-deref"},
    [PROPERTY_FREE] = {FORMULA_VALID_FREE, "valid-free", "G valid-free"},
    [PROPERTY_OVERFLOW] = {FORMULA_NO_OVERFLOW, "no-overflow", "G ! overflow"},
    [PROPERTY_MEMORY_TRACKED] = {FORMULA_VALID_MEMTRACK, "valid-memtrack", "G valid-memtrack"},
    [PROPERTY_MEMORY_CLEANED] = {FORMULA_VALID_MEMCLEANUP, "valid-memcleanup",
                                 "G valid-memcleanup"},
};

Formula task_formula_of(PropertyKind kind) {
  return formulas[kind].formula;
}

const char *task_violated_name(const Task *task, PropertyKind kind) {
  return task->has_property_file ? formulas[kind].name : NULL;
}

const char *task_formula_text(Formula formula) {
  for (size_t kind = 0; kind < PROPERTY_KIND_COUNT; kind++) {
    if (formulas[kind].formula == formula) {
      return formulas[kind].text;
    }
  }
  return NULL;
}

const char *task_formula_line(Arena *arena, const Specification *specification, Formula formula) {
  const char *text = task_formula_text(formula);
  if (!text) {
    text = arena_format(arena, "G ! call(%s())", specification->error_function);
  }
  return arena_format(arena, "CHECK( init(%s()), LTL(%s) )", specification->entry, text);
}
