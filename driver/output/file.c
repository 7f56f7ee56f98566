// A file is built in memory, written beside its place, and renamed.
#include "driver/output/file.h"

#include "support/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
  NEW_FILE_MODE = 0666,
};

static void report_unwritable(Run *run, const char *path, int reason) {
  diagnostics_error(&run->diagnostics, (Location){.file = path}, "cannot write this file: %s",
                    strerror(reason));
}

static const char *folder_of(Arena *arena, const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? arena_substring(arena, path, (size_t)(slash + 1 - path)) : "./";
}

// Returns an errno, or 0.
static int check_writable(Arena *arena, const char *path) {
  struct stat status;
  if (stat(path, &status) == 0) {
    return S_ISDIR(status.st_mode) ? EISDIR : access(path, W_OK) == 0 ? 0 : errno;
  }
  return errno == ENOENT && access(folder_of(arena, path), W_OK | X_OK) == 0 ? 0 : errno;
}

static bool is_same_file(const char *path, const char *other) {
  struct stat left;
  struct stat right;
  return other && stat(path, &left) == 0 && S_ISREG(left.st_mode) && stat(other, &right) == 0 &&
         left.st_dev == right.st_dev && left.st_ino == right.st_ino;
}

static bool is_input(const Run *run, const char *path) {
  VECTOR_EACH(file, &run->task.files) {
    if (is_same_file(path, *file)) {
      return true;
    }
  }
  const Options *options = run->options;
  return is_same_file(path, options->files.items[0]) ||
         is_same_file(path, options->property_file) || is_same_file(path, run->task.witness) ||
         is_same_file(path, run->task.given_witness);
}

static ExitCode check_path(Run *run, const char *path) {
  if (!path) {
    return EXIT_CODE_SUCCESSFUL;
  }
  if (is_input(run, path)) {
    diagnostics_error(&run->diagnostics, (Location){.file = path},
                      "this file is an input, so it cannot also be an output");
    return EXIT_CODE_USAGE;
  }
  int reason = check_writable(&run->arena, path);
  if (reason) {
    report_unwritable(run, path, reason);
    return EXIT_CODE_BAD_INPUT;
  }
  return EXIT_CODE_SUCCESSFUL;
}

ExitCode output_check_paths(Run *run) {
  const Options *options = run->options;
  const char *paths[] = {options->yaml_witness, options->graphml_witness, options->harness,
                         options->sarif, options->box_plot};
  ExitCode code = EXIT_CODE_SUCCESSFUL;
  for (size_t row = 0; row < ARRAY_LENGTH(paths) && !code; row++) {
    code = check_path(run, paths[row]);
  }
  for (size_t kind = 0; kind < DUMP_KIND_COUNT && !code; kind++) {
    code = check_path(run, options->dumps[kind].path);
  }
  return code;
}

FILE *output_open(Output *output, const char *path) {
  *output = (Output){.path = path};
  output->stream = path ? open_memstream(&output->text, &output->length) : stdout;
  if (!output->stream) {
    memory_exhausted();
  }
  return output->stream;
}

// Closes the descriptor. Returns an errno, or 0.
static int write_all(int descriptor, const Output *output) {
  if (descriptor < 0) {
    return errno;
  }
  int reason = 0;
  for (size_t done = 0; done < output->length && !reason;) {
    ssize_t written = write(descriptor, output->text + done, output->length - done);
    reason = written < 0 ? errno : 0;
    done += (size_t)written;
  }
  return close(descriptor) != 0 && !reason ? errno : reason;
}

static int write_file(const Output *output) {
  // Devices, pipes and links such as /dev/stdout are written through, not replaced.
  struct stat status;
  if (lstat(output->path, &status) == 0 && !S_ISREG(status.st_mode)) {
    return write_all(open(output->path, O_WRONLY | O_CREAT | O_TRUNC, NEW_FILE_MODE), output);
  }
  Arena arena = {0};
  const char *temporary =
      arena_format(&arena, "%s.ctrbmc-%d", folder_of(&arena, output->path), (int)getpid());
  int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL, NEW_FILE_MODE);
  int reason = write_all(descriptor, output);
  if (!reason && rename(temporary, output->path) != 0) {
    reason = errno;
  }
  if (reason && descriptor >= 0) {
    unlink(temporary);
  }
  arena_free(&arena);
  return reason;
}

bool output_commit(Output *output, Run *run) {
  if (!output->path) {
    return true;
  }
  int reason = fflush(output->stream) != 0 || ferror(output->stream) ? ENOMEM : write_file(output);
  if (reason) {
    report_unwritable(run, output->path, reason);
    run->error = EXIT_CODE_BAD_INPUT;
  }
  output_discard(output);
  return !reason;
}

bool output_close(Output *output, Run *run) {
  bool is_written = false;
  RUN_LOCKED(run, is_written = output_commit(output, run));
  return is_written;
}

void output_discard(Output *output) {
  if (output->path) {
    fclose(output->stream);
    free(output->text);
  }
}
