// Reads test programs, and finds their parts by name.
#include "programs.h"

#include "unit.h"

#include "ir/text/text.h"

#include <string.h>

Program *programs_read(const char *text) {
  Arena arena = {0};
  Program *program = text_read_program("test.goto", arena_format(&arena, "ctrbmc-goto 1\n%s", text),
                                       &(Diagnostics){.stream = stderr});
  arena_free(&arena);
  assert_non_null(program);
  return program;
}

Function *programs_function(const Program *program, const char *name) {
  VECTOR_EACH(function, &program->functions) {
    if (strcmp((*function)->name, name) == 0) {
      return *function;
    }
  }
  fail_msg("no function %s", name);
  return NULL;
}

Variable *programs_variable(const Program *program, const char *name) {
  VECTOR_EACH(variable, &program->variables) {
    if (strcmp((*variable)->name, name) == 0) {
      return *variable;
    }
  }
  fail_msg("no variable %s", name);
  return NULL;
}
