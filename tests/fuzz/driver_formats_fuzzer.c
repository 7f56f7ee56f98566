// Feeds one text to the driver's own parsers: property files, and the constraints of waypoints.
#include "driver/input/property_file.h"
#include "driver/validation/constraint.h"
#include "ir/text/text.h"
#include "ir/validate.h"
#include "support/unicode.h"

#include <assert.h>
#include <string.h>

static void read_property_file(Arena *arena, const char *text) {
  Specification specification;
  Diagnostics diagnostics = {0};
  if (property_file_parse("fuzz.prp", text, arena, &specification, &diagnostics)) {
    assert(specification.entry && (specification.formulas || specification.unsupported));
  } else {
    assert(diagnostics.error_count == 1);
  }
}

static Variable *add_global(Program *program, const char *name, Type type) {
  Variable *variable = program_add_variable(program, NULL, name, type);
  variable->location = (Location){"fuzz.c", 1, 1};
  return variable;
}

// Whatever is accepted must be valid IR.
static void read_constraint(const char *text) {
  Diagnostics diagnostics = {.stream = stderr};
  Program *program =
      text_read_program("fuzz.goto", "ctrbmc-goto 1\nfunction main()\n  halt\nend\n", &diagnostics);
  add_global(program, "f", type_float(32));
  add_global(program, "p", program_pointer_type(program));
  Variable *array = add_global(program, "a", type_signed(16));
  array->in_memory = true;
  array->size = 8;
  array->alignment = 2;
  Variable *result = add_global(program, "b", type_bool());
  Scopes scopes;
  scopes_build(&scopes, program);
  ConstraintContext context = {program, &scopes, program->entry, {"fuzz.c", 2, 1}, result};
  const Expression *condition = constraint_read(&context, text);
  if (condition) {
    VECTOR_PUSH(&program->entry->blocks.items[0]->instructions,
                instruction_assume(program, (Location){0}, condition));
    bool is_valid = validate_program(program, &diagnostics);
    assert(is_valid);
  }
  scopes_free(&scopes);
  program_free(program);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Arena arena = {0};
  // Not in the arena, where the sanitizer would miss a read past the end.
  char *text = strndup((const char *)data, size);
  read_property_file(&arena, text);
  read_constraint(text);
  const char *repaired = unicode_repair(&arena, text);
  assert(unicode_repair(&arena, repaired) == repaired);
  free(text);
  arena_free(&arena);
  return 0;
}
