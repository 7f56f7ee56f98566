// Runs the front end on C text, through a temporary file.
#include "snippet.h"

#include "ir/validate.h"
#include "unit.h"

#include <string.h>
#include <unistd.h>

Program *snippet_read(const char *text, Diagnostics *diagnostics) {
  char path[] = "/tmp/ctrbmc-snippet-XXXXXX.c";
  int file = mkstemps(path, sizeof(".c") - 1);
  assert_int_equal(write(file, text, strlen(text)), strlen(text));
  close(file);
  const char *files[] = {path};
  FrontendOptions options = {.files = files, .file_count = 1, .pointer_width = 64, .entry = "main"};
  Program *program = frontend_read(&options, diagnostics);
  unlink(path);
  assert_true(!program || validate_program(program, &(Diagnostics){.stream = stderr}));
  return program;
}
