// Feeds the reader of the IR's text form. What it accepts must print, read back and print the same,
// and must stay valid through the checks and the simplifier. Seeds: tests/unit/ir/data.
#include "ir/checks.h"
#include "ir/simplify/simplify.h"
#include "ir/text/text.h"
#include "ir/validate.h"

#include <assert.h>
#include <string.h>

static char *print(const Program *program) {
  char *text;
  size_t length;
  FILE *stream = open_memstream(&text, &length);
  text_write_program(stream, program);
  fclose(stream);
  return text;
}

static void check_round_trip(const Program *program) {
  char *first = print(program);
  Program *again = text_read_program("again.goto", first, &(Diagnostics){.stream = stderr});
  assert(again);
  char *second = print(again);
  assert(strcmp(first, second) == 0);
  program_free(again);
  free(first);
  free(second);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  char *text = strndup((const char *)data, size);
  Diagnostics diagnostics = {0};
  Program *program = text_read_program("fuzz.goto", text, &diagnostics);
  free(text);
  assert((program == NULL) == (diagnostics.error_count == 1));
  if (program) {
    check_round_trip(program);
    CheckOptions options = {0};
    for (unsigned kind = 0; kind < PROPERTY_KIND_COUNT; kind++) {
      options.enabled[kind] = kind < PROPERTY_MEMORY_TRACKED || size % 2 == 0;
    }
    checks_instrument(program, &options);
    bool is_valid = validate_program(program, &(Diagnostics){.stream = stderr});
    assert(is_valid);
    simplify_program(program, true);
    program_free(program);
  }
  return 0;
}
