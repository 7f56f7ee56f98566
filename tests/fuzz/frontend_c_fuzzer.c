// Feeds one text to the C front end as a preprocessed file. It must give one error, or valid IR.
#include "frontend/frontend.h"
#include "ir/validate.h"

#include <assert.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  char path[] = "/tmp/ctrbmc-fuzz-XXXXXX.i";
  int file = mkstemps(path, sizeof(".i") - 1);
  ssize_t written = write(file, data, size);
  assert(written == (ssize_t)size);
  close(file);
  const char *files[] = {path};
  FrontendOptions options = {.files = files,
                             .file_count = 1,
                             .pointer_width = size % 2 ? 32 : 64,
                             .entry = "main",
                             .malloc_may_fail = size % 3 == 0};
  Diagnostics diagnostics = {0};
  Program *program = frontend_read(&options, &diagnostics);
  unlink(path);
  assert(diagnostics.error_count == (program ? 0 : 1));
  if (program) {
    diagnostics.stream = stderr;
    bool is_valid = validate_program(program, &diagnostics);
    assert(is_valid);
    program_free(program);
  }
  return 0;
}
