// Reads test programs in the IR's text form.
#include "symex/programs.h"

#include "ir/text/text.h"
#include "unit.h"

Program *programs_read(const char *body) {
  Arena arena = {0};
  Diagnostics diagnostics = {.stream = stderr};
  Program *program =
      text_read_program("test.goto", arena_format(&arena, "ctrbmc-goto 1\n%s", body), &diagnostics);
  arena_free(&arena);
  if (!program) {
    fail_msg("%s\n%s", diagnostics.first_error, body);
  }
  return program;
}
