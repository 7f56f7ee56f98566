// The front end's steps, in order.
#include "frontend/frontend.h"

#include "frontend/lower/lower.h"
#include "frontend/parse/parser.h"
#include "frontend/typing/typing.h"

static void read_program(Context *context) {
  const FrontendOptions *options = context->options;
  const Syntax **units = ARENA_ARRAY(&context->arena, const Syntax *, options->file_count);
  for (size_t i = 0; i < options->file_count; i++) {
    units[i] = parser_read_file(context, options->files[i]);
  }
  TypedProgram typed = typing_run(context, units, options->file_count);
  lower_program(context, &typed);
}

static bool try_to_read(Context *context) {
  if (setjmp(context->failure)) {
    return false;
  }
  read_program(context);
  return true;
}

Program *frontend_read(const FrontendOptions *options, Diagnostics *diagnostics) {
  Context context = {.options = options,
                     .diagnostics = diagnostics,
                     .program = program_create(options->pointer_width)};
  name_table_start(&context.names, &context.arena);
  bool succeeded = try_to_read(&context);
  name_table_free(&context.names);
  map_free(&context.initialised_records);
  arena_free(&context.arena);
  if (!succeeded) {
    program_free(context.program);
    return NULL;
  }
  return context.program;
}
