// Chooses the reader by the file's name.
#include "driver/input/program.h"

#include "driver/output/file.h"
#include "frontend/frontend.h"
#include "frontend/library/start.h"
#include "ir/roles.h"
#include "ir/text/text.h"
#include "support/source.h"

static Program *read_text_form(Run *run, const char *path) {
  SourceText source;
  if (!source_read(path, &source, &run->diagnostics)) {
    return NULL;
  }
  Program *program = text_read_program(path, source.text, &run->diagnostics);
  free(source.text);
  if (program) {
    run->task.pointer_width = program->pointer_width;
  }
  return program;
}

static FILE *open_dump(const Run *run, DumpKind kind, Output *output) {
  const DumpRequest *request = &run->options->dumps[kind];
  *output = (Output){0};
  return request->is_wanted ? output_open(output, request->path) : NULL;
}

static Program *read_c(Run *run) {
  const Task *task = &run->task;
  const TextList *arguments = &run->options->preprocessor_arguments;
  Output tokens;
  Output tree;
  FrontendOptions options = {.files = task->files.items,
                             .file_count = task->files.count,
                             .preprocessor_arguments = arguments->items,
                             .preprocessor_argument_count = arguments->count,
                             .pointer_width = task->pointer_width,
                             .entry = task->specification.entry,
                             .malloc_may_fail = task->malloc_may_fail,
                             .nondet_volatile = run->options->nondet_volatile,
                             .havoc_undefined_functions = run->options->havoc_undefined_functions,
                             .error_function = task->specification.error_function,
                             .keeps_branches = task->witness != NULL,
                             .token_dump = open_dump(run, DUMP_TOKENS, &tokens),
                             .ast_dump = open_dump(run, DUMP_AST, &tree)};
  Program *program = frontend_read(&options, &run->diagnostics);
  if (!program) {
    output_discard(&tokens);
    output_discard(&tree);
    return NULL;
  }
  roles_assign(program);
  start_limit_arguments(program);
  return output_close(&tokens, run) && output_close(&tree, run) ? program : NULL;
}

Program *input_read_program(Run *run) {
  return run->task.is_stored ? read_text_form(run, run->task.files.items[0]) : read_c(run);
}
