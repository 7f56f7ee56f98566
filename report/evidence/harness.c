// The harness defines all that the program leaves undefined. Its definitions are weak, so the
// program's own win, and it includes no header, so no declaration can clash with a stub.
#include "report/evidence/harness.h"

#include "support/map.h"

#include <ctype.h>
#include <string.h>

enum {
  LINE_WIDTH = 96,
  BYTES_IN_LINE = 64,
};

typedef struct Source {
  const char *name;
  const char *c_type;
  Type type;
  VECTOR(Bits) values;
} Source;

typedef struct Harness {
  FILE *stream;
  const Result *result;
  const Program *program;
  const Execution *execution;
  Arena arena;
  VECTOR(Source *) sources;
  StringMap sources_by_name;
} Harness;

// Code that cannot be reached may call these too, and still has to link.
static const struct {
  const char *suffix;
  const char *c_type;
} standard_sources[] = {
    {"bool", "_Bool"},
    {"char", "char"},
    {"uchar", "unsigned char"},
    {"short", "short"},
    {"ushort", "unsigned short"},
    {"int", "int"},
    {"uint", "unsigned"},
    {"unsigned", "unsigned"},
    {"u32", "unsigned"},
    {"long", "long"},
    {"ulong", "unsigned long"},
    {"size_t", "unsigned long"},
    {"longlong", "long long"},
    {"ulonglong", "unsigned long long"},
    {"loff_t", "long long"},
    {"sector_t", "unsigned long long"},
    {"float", "float"},
    {"double", "double"},
    {"pointer", "void *"},
    {"pchar", "char *"},
};

static const char *const dialects[] = {"__VERIFIER", "__CPROVER", "__ESBMC"};

static const char *c_type_of(Type type) {
  bool is_signed = type_is_signed(type);
  switch ((TypeKind)type.kind) {
  case TYPE_VOID:
    return "void";
  case TYPE_BOOL:
    return "_Bool";
  case TYPE_POINTER:
    return "void *";
  case TYPE_FLOAT:
    return type.width == 32   ? "float"
           : type.width == 64 ? "double"
           : type.width == 80 ? "long double"
                              : "__float128";
  case TYPE_SIGNED:
  case TYPE_UNSIGNED:
    break;
  }
  // Narrow results are widened, so that a caller without a prototype reads them right too.
  if (type.width <= 32) {
    return is_signed ? "int" : "unsigned";
  }
  if (type.width <= 64) {
    return is_signed ? "long long" : "unsigned long long";
  }
  return is_signed ? "__int128" : "unsigned __int128";
}

static bool is_identifier(const char *name) {
  for (const unsigned char *next = (const unsigned char *)name; *next; next++) {
    if (!isalnum(*next) && *next != '_' && *next != '$' && *next < 0x80) {
      return false;
    }
  }
  return name[0] && strncmp(name, "__builtin_", strlen("__builtin_")) != 0;
}

// Returns NULL if the name cannot be defined in C.
static Source *add_source(Harness *harness, const char *name, Type type) {
  Source *source = string_map_get(&harness->sources_by_name, name, strlen(name));
  if (!source && is_identifier(name)) {
    source = ARENA_NEW(&harness->arena, Source);
    *source = (Source){.name = name, .c_type = c_type_of(type), .type = type};
    string_map_put(&harness->sources_by_name, name, strlen(name), source);
    VECTOR_PUSH(&harness->sources, source);
  }
  return source;
}

static void add_sources_of(Harness *harness, const Function *function) {
  if (function->is_stub) {
    add_source(harness, function->name, function->result);
  }
  if (function->is_stub || function->is_library) {
    return;
  }
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_EACH(instruction, &(*block)->instructions) {
      if (instruction->kind == INSTRUCTION_INPUT && instruction->text) {
        add_source(harness, instruction->text, instruction->target->type);
      }
    }
  }
}

static bool is_in_standard_input(const Harness *harness, const Instruction *call) {
  return harness->execution->standard_input.is_read && call->callee &&
         call->callee->role == ROLE_NEXT_BYTE;
}

static void collect_sources(Harness *harness) {
  VECTOR_EACH(input, &harness->execution->inputs) {
    if (is_in_standard_input(harness, input->call)) {
      continue;
    }
    Source *source = add_source(harness, execution_source_name(input->call), input->type);
    if (source) {
      VECTOR_PUSH(&source->values, input->value);
    }
  }
  VECTOR_EACH(function, &harness->program->functions) {
    add_sources_of(harness, *function);
  }
  for (size_t row = 0; row < ARRAY_LENGTH(standard_sources); row++) {
    const char *name =
        arena_format(&harness->arena, "__VERIFIER_nondet_%s", standard_sources[row].suffix);
    Source *source = add_source(harness, name, type_void());
    if (source->type.kind == TYPE_VOID) {
      source->c_type = standard_sources[row].c_type;
    }
  }
}

// Keeps a path from ending the comment, or from joining the next line to it.
static void write_path(FILE *stream, const char *path) {
  for (; *path; path++) {
    bool is_harmful = (unsigned char)*path < ' ' || *path == '\\' || *path == '?';
    fputc(is_harmful ? '_' : *path, stream);
  }
}

static void write_preamble(const Harness *harness) {
  FILE *stream = harness->stream;
  const Result *result = harness->result;
  const Property *property = &harness->program->properties.items[result->property];
  fprintf(stream, "// Inputs that violate the %s property on line %u of ",
          property_kind_name(property->kind), harness->execution->target.line);
  write_path(stream, property->location.file ? property->location.file : "the program");
  bool traps = property->kind == PROPERTY_ASSERTION || property->kind == PROPERTY_ERROR_CALL;
  fprintf(stream,
          ".\n// Compile this file together with the program, and run that under a debugger:\n"
          "//   gcc -g%s%s PROGRAM.c HARNESS.c -lm\n\n",
          harness->program->pointer_width == 32 ? " -m32 -msse2 -mfpmath=sse" : "",
          traps ? " -fwrapv" : " -fsanitize=address,undefined");
  fputs("#define WEAK __attribute__((weak))\n"
        "#define COUNT(array) (sizeof(array) / sizeof((array)[0]))\n\n"
        "int dprintf(int, const char *, ...);\n\n",
        stream);
}

static const char *literal_of(Arena *arena, Type type, Bits value) {
  const char *text = execution_literal(arena, type, value);
  return type.kind == TYPE_POINTER ? arena_format(arena, "(void *)%s", text) : text;
}

static void write_values(FILE *stream, const Source *source) {
  // Zeros at the end need no room: they are what is returned when the values run out.
  size_t count = source->values.count;
  while (count > 1 && source->values.items[count - 1] == 0) {
    count--;
  }
  int column = fprintf(stream, "  static %s const values[] = {", source->c_type);
  for (size_t position = 0; position < count; position++) {
    Arena arena = {0};
    const char *text = literal_of(&arena, source->type, source->values.items[position]);
    if (column + (int)strlen(text) > LINE_WIDTH) {
      column = fprintf(stream, "%s\n     ", position ? "," : "");
    } else if (position) {
      column += fprintf(stream, ", ");
    }
    column += fprintf(stream, "%s", text);
    arena_free(&arena);
  }
  fputs("};\n", stream);
}

static void write_sources(const Harness *harness) {
  FILE *stream = harness->stream;
  VECTOR_EACH(item, &harness->sources) {
    const Source *source = *item;
    fprintf(stream, "WEAK %s %s() {", source->c_type, source->name);
    if (source->values.count == 0) {
      fputs(strcmp(source->c_type, "void") == 0 ? "}\n" : " return 0; }\n", stream);
      continue;
    }
    fputc('\n', stream);
    write_values(stream, source);
    fputs("  static unsigned long next;\n"
          "  return next < COUNT(values) ? values[next++] : 0;\n}\n\n",
          stream);
  }
  fputc('\n', stream);
}

static bool is_defined(const Harness *harness, const char *name) {
  return string_map_get(&harness->sources_by_name, name, strlen(name)) != NULL;
}

// These come before the sources, so that an error function without a body aborts.
static void claim_error_functions(Harness *harness, TextList *names) {
  const CheckOptions *checks = &harness->result->task->checks;
  TextList wanted = {0};
  VECTOR_PUSH(&wanted, "reach_error");
  VECTOR_PUSH(&wanted, "__VERIFIER_error");
  for (size_t position = 0; position < checks->error_function_count; position++) {
    VECTOR_PUSH(&wanted, checks->error_functions[position]);
  }
  VECTOR_EACH(name, &wanted) {
    if (!is_defined(harness, *name) && strcmp(*name, "abort") != 0 &&
        add_source(harness, *name, type_void())) {
      harness->sources.count--;
      VECTOR_PUSH(names, *name);
    }
  }
  VECTOR_FREE(&wanted);
}

static void write_intrinsics(Harness *harness, const TextList *error_functions) {
  FILE *stream = harness->stream;
  fputs("static void fail(const char *what) {\n"
        "  dprintf(2, \"harness: %s\\n\", what);\n  __builtin_abort();\n}\n\n",
        stream);
  VECTOR_EACH(name, error_functions) {
    fprintf(stream, "WEAK void %s() { fail(\"%s was called\"); }\n", *name, *name);
  }
  for (size_t row = 0; row < ARRAY_LENGTH(dialects); row++) {
    const char *assume = arena_format(&harness->arena, "%s_assume", dialects[row]);
    const char *check = arena_format(&harness->arena, "%s_assert", dialects[row]);
    if (!is_defined(harness, assume)) {
      fprintf(stream, "WEAK void %s(int holds) { if (!holds) __builtin_exit(0); }\n", assume);
    }
    if (!is_defined(harness, check)) {
      fprintf(stream, "WEAK void %s(int holds) { if (!holds) fail(\"%s failed\"); }\n", check,
              check);
    }
  }
}

static const Choice *find_choice(const Choices *choices, uint32_t site) {
  VECTOR_EACH(choice, &choices->choices) {
    if (choice->site == site) {
      return choice;
    }
  }
  return NULL;
}

static void write_external(const Harness *harness, const Variable *variable) {
  const Choices *choices = harness->result->choices;
  const Choice *choice = find_choice(choices, variable->site);
  uint64_t size = variable->in_memory ? variable->size : type_bytes(variable->type);
  fprintf(harness->stream, "WEAK _Alignas(16) unsigned char %s[%llu] = {0", variable->name,
          (unsigned long long)(size ? size : 1));
  for (uint64_t offset = 0; choice && !variable->in_memory && offset < size; offset++) {
    fprintf(harness->stream, ", [%u] = %u", (unsigned)offset,
            (uint8_t)(choice->value >> 8 * offset));
  }
  for (uint32_t position = 0; choice && position < choice->byte_count; position++) {
    const ChosenByte *byte = &choices->bytes.items[choice->first_byte + position];
    if (byte->offset < size) {
      fprintf(harness->stream, ", [%llu] = %u", (unsigned long long)byte->offset, byte->value);
    }
  }
  fputs("};\n", harness->stream);
}

static void write_externals(const Harness *harness) {
  VECTOR_EACH(item, &harness->program->globals) {
    const Variable *variable = *item;
    bool is_stream = strcmp(variable->name, "stdin") == 0 ||
                     strcmp(variable->name, "stdout") == 0 || strcmp(variable->name, "stderr") == 0;
    if (variable->is_external && !variable->is_temporary && !is_stream &&
        is_identifier(variable->name)) {
      write_external(harness, variable);
    }
  }
}

static void write_failing_allocator(const Harness *harness) {
  FILE *stream = harness->stream;
  fputs("\n// Some of the program's own allocations fail. This needs the GNU C library.\n"
        "extern char __executable_start[], etext[];\n"
        "void *__libc_malloc(__SIZE_TYPE__);\n"
        "void *__libc_calloc(__SIZE_TYPE__, __SIZE_TYPE__);\n"
        "void *__libc_realloc(void *, __SIZE_TYPE__);\n\n"
        "static int fails(char *caller) {\n  static const unsigned long failures[] = {",
        stream);
  VECTOR_EACH(number, &harness->execution->failed_allocations) {
    fprintf(stream, "%u, ", *number);
  }
  fputs("-1UL};\n  static unsigned long calls, next;\n"
        "  return caller >= __executable_start && caller < etext && calls++ == failures[next] &&\n"
        "         ++next;\n}\n\n"
        "#define FAILS fails(__builtin_return_address(0))\n"
        "void *malloc(__SIZE_TYPE__ size) { return FAILS ? 0 : __libc_malloc(size); }\n"
        "void *calloc(__SIZE_TYPE__ count, __SIZE_TYPE__ size) {\n"
        "  return FAILS ? 0 : __libc_calloc(count, size);\n}\n"
        "void *realloc(void *block, __SIZE_TYPE__ size) {\n"
        "  return FAILS ? 0 : __libc_realloc(block, size);\n}\n",
        stream);
}

static void write_filler(const Harness *harness, const char *name) {
  FILE *stream = harness->stream;
  fprintf(
      stream,
      "\nWEAK void %s(void *start, __SIZE_TYPE__ size) {\n"
      "  static const struct { unsigned long long position; unsigned char value; } bytes[] = {\n",
      name);
  VECTOR_EACH(byte, &harness->execution->filled_bytes) {
    fprintf(stream, "    {%llu, %u},\n", (unsigned long long)byte->position, byte->value);
  }
  fputs("    {-1ULL, 0}};\n  static unsigned long long position, next;\n"
        "  for (unsigned char *byte = start; size-- > 0; byte++)\n"
        "    *byte = bytes[next].position == position++ ? bytes[next++].value : 0;\n}\n",
        stream);
}

// The priority puts this before the program's own constructors.
static void write_standard_input(Harness *harness) {
  const StandardInput *input = &harness->execution->standard_input;
  fputs("\nextern void *stdin;\nvoid *fmemopen(void *, __SIZE_TYPE__, const char *);\n\n"
        "__attribute__((constructor(101))) static void supply_input(void) {\n"
        "  static char text[] = \"\"",
        harness->stream);
  for (size_t start = 0; start < input->text.count; start += BYTES_IN_LINE) {
    fprintf(harness->stream, "\n    %s",
            standard_input_literal(&harness->arena, input, start, BYTES_IN_LINE));
  }
  fputs(";\n  stdin = fmemopen(text, sizeof text - 1, \"r\");\n}\n", harness->stream);
}

// A constructor, because the program may have a main of its own.
static void write_entry_call(Harness *harness, const char *entry) {
  FILE *stream = harness->stream;
  const char *parameters = "";
  const char *arguments = "";
  VECTOR_EACH(argument, &harness->execution->entry_arguments) {
    const char *comma = *parameters ? ", " : "";
    parameters =
        arena_format(&harness->arena, "%s%s%s", parameters, comma, c_type_of(argument->type));
    arguments = arena_format(&harness->arena, "%s%s%s", arguments, comma,
                             literal_of(&harness->arena, argument->type, argument->value));
  }
  fprintf(stream,
          "\nvoid %s(%s);\nWEAK int main() { return 0; }\n\n"
          "__attribute__((constructor)) static void call_entry(void) {\n"
          "  %s(%s);\n  __builtin_exit(0);\n}\n",
          entry, parameters, entry, arguments);
}

void harness_write(FILE *stream, const Result *result, const Execution *execution) {
  Harness harness = {
      .stream = stream, .result = result, .program = result->program, .execution = execution};
  TextList error_functions = {0};
  claim_error_functions(&harness, &error_functions);
  collect_sources(&harness);
  write_preamble(&harness);
  write_sources(&harness);
  write_intrinsics(&harness, &error_functions);
  write_externals(&harness);
  VECTOR_EACH(function, &result->program->functions) {
    if ((*function)->role == ROLE_FILL && is_identifier((*function)->name)) {
      write_filler(&harness, (*function)->name);
      break;
    }
  }
  if (execution->failed_allocations.count > 0) {
    write_failing_allocator(&harness);
  }
  if (execution->standard_input.is_read) {
    write_standard_input(&harness);
  }
  if (strcmp(result->task->specification.entry, "main") != 0) {
    write_entry_call(&harness, result->task->specification.entry);
  }
  VECTOR_EACH(source, &harness.sources) {
    VECTOR_FREE(&(*source)->values);
  }
  VECTOR_FREE(&harness.sources);
  VECTOR_FREE(&error_functions);
  string_map_free(&harness.sources_by_name);
  arena_free(&harness.arena);
}
