// Reads a program in the text form. A first pass makes the globals and functions, so that the
// second can meet their names in any order.
#include "ir/roles.h"
#include "ir/text/reader.h"
#include "ir/text/text.h"
#include "ir/validate.h"

#include <string.h>

enum {
  DEFAULT_POINTER_WIDTH = 64,
  MAXIMUM_SITES = 1 << 24,
};

static void skip_blank_lines(Reader *reader) {
  while (reader->token.kind == TOKEN_NEWLINE) {
    reader_advance(reader);
  }
}

static void skip_line(Reader *reader) {
  while (reader->token.kind != TOKEN_NEWLINE && reader->token.kind != TOKEN_END) {
    reader_advance(reader);
  }
}

static void skip_code(Reader *reader) {
  while (reader->token.kind != TOKEN_NEWLINE && reader->token.kind != TOKEN_END &&
         !token_is(reader->token, "{")) {
    reader_advance(reader);
  }
}

// A keyword is an ordinary name where it is assigned to or labels a block.
static bool accept_keyword(Reader *reader, const char *keyword) {
  if (!token_is(reader->token, keyword)) {
    return false;
  }
  TextToken next = reader_peek(reader);
  return !token_is(next, "=") && !token_is(next, ":") && reader_accept(reader, keyword);
}

static void read_header(Reader *reader) {
  skip_blank_lines(reader);
  TextToken start = reader->token;
  if (strncmp(start.text, SYNTAX_MAGIC " ", strlen(SYNTAX_MAGIC " ")) != 0) {
    reader_fail(reader, start, "expected '" SYNTAX_MAGIC " %d'", SYNTAX_VERSION);
  }
  reader->token.length = strlen(SYNTAX_MAGIC);
  reader_advance(reader);
  uint64_t version = reader_number(reader, UINT32_MAX);
  if (version < 1 || version > SYNTAX_VERSION) {
    reader_fail(reader, start, "this release reads the text form up to version %d, not %u",
                SYNTAX_VERSION, (unsigned)version);
  }
  reader->version = (uint32_t)version;
  reader_end_line(reader, NULL, 0);
  skip_blank_lines(reader);
  if (reader_accept(reader, "pointer_width")) {
    TextToken number = reader->token;
    uint64_t width = reader_number(reader, UINT32_MAX);
    reader_check(reader, number, width == 32 || width == 64 ? NULL : "expected 32 or 64");
    reader->program->pointer_width = (unsigned)width;
    reader_end_line(reader, NULL, 0);
    skip_blank_lines(reader);
  }
  if (reader_accept(reader, "sites")) {
    reader->declared_sites = (uint32_t)reader_number(reader, MAXIMUM_SITES);
    reader_end_line(reader, NULL, 0);
  }
}

static void define(Reader *reader, StringMap *names, TextToken name, const void *meaning) {
  if (string_map_get(names, name.text, name.length)) {
    reader_fail(reader, name, "%.*s is defined twice", (int)name.length, name.text);
  }
  string_map_put(names, name.text, name.length, meaning);
}

static Variable *read_declarator(Reader *reader, Function *owner) {
  TextToken name = reader_take(reader, TOKEN_NAME);
  reader_expect(reader, ":");
  bool in_memory = reader_accept(reader, "memory");
  uint64_t size = in_memory ? reader_number(reader, UINT64_MAX) : 0;
  Type type = !in_memory || reader_accept(reader, "of") ? reader_type(reader) : type_void();
  Variable *variable =
      program_add_variable(reader->program, owner, reader_decode(reader, name, NULL), type);
  variable->in_memory = in_memory;
  variable->size = size;
  variable->alignment = in_memory ? 1 : 0;
  define(reader, owner ? &reader->locals : &reader->globals, name, variable);
  reader_check(reader, name, validate_variable(reader->program, variable));
  return variable;
}

static void read_signature(Reader *reader) {
  TextToken name = reader_take(reader, TOKEN_NAME);
  Function *function =
      program_add_function(reader->program, reader_decode(reader, name, NULL), type_void());
  define(reader, &reader->functions, name, function);
  reader_expect(reader, "(");
  while (!reader_accept(reader, ")")) {
    if (function->parameter_count > 0) {
      reader_expect(reader, ",");
    }
    TextToken start = reader->token;
    bool in_memory = read_declarator(reader, function)->in_memory;
    reader_check(reader, start, in_memory ? "a parameter must be a register" : NULL);
    function->parameter_count++;
  }
  if (reader_accept(reader, ":")) {
    function->result = reader_type(reader);
  }
  string_map_free(&reader->locals);
}

static void declare_names(Reader *reader) {
  for (skip_blank_lines(reader); reader->token.kind != TOKEN_END; skip_blank_lines(reader)) {
    bool is_global = accept_keyword(reader, "global");
    if (is_global || accept_keyword(reader, "function")) {
      if (is_global) {
        read_declarator(reader, NULL);
      } else {
        read_signature(reader);
      }
      if (!token_is(reader->token, "{")) {
        reader_end_line(reader, NULL, 0);
        continue;
      }
    }
    skip_line(reader);
  }
}

static void read_variable_attributes(Reader *reader, TextToken start, Variable *variable) {
  uint32_t site = UINT32_MAX;
  const Attribute attributes[] = {
      {"align", ATTRIBUTE_NUMBER, &variable->alignment},
      {"temporary", ATTRIBUTE_FLAG, &variable->is_temporary},
      {"read_only", ATTRIBUTE_FLAG, &variable->is_read_only},
      {"external", ATTRIBUTE_FLAG, &variable->is_external},
      {"site", ATTRIBUTE_NUMBER, &site},
      {"bytes", ATTRIBUTE_BYTES, variable},
      {"at", ATTRIBUTE_LOCATION, &variable->location},
      {"scope_end", ATTRIBUTE_LOCATION, &variable->scope_end},
  };
  reader_end_line(reader, attributes, ARRAY_LENGTH(attributes));
  if (!variable->owner) {
    variable->site = reader_site(reader, start, site);
  }
  reader_check(reader, start, validate_variable(reader->program, variable));
}

static void read_global(Reader *reader) {
  TextToken start = reader->token;
  Variable *global = reader_variable(reader);
  skip_code(reader);
  read_variable_attributes(reader, start, global);
  for (skip_blank_lines(reader); reader_accept(reader, "initially"); skip_blank_lines(reader)) {
    Initializer initializer = {0};
    if (token_is(reader_peek(reader), ":")) {
      initializer.offset = reader_number(reader, UINT64_MAX);
      reader_expect(reader, ":");
    }
    initializer.value = reader_expression(reader, global->type);
    VECTOR_PUSH(&reader->operands, initializer.value);
    reader_end_line(reader, &(Attribute){"nodes", ATTRIBUTE_NODES, NULL}, 1);
    VECTOR_PUSH(&global->initializers, initializer);
  }
  reader_check(reader, start, validate_variable(reader->program, global));
}

// The first pass has checked the signature, so a name before a colon is the next parameter's.
static void name_parameters(Reader *reader) {
  for (uint32_t i = 0; i < reader->function->parameter_count;) {
    TextToken token = reader_advance(reader);
    if (token_is(reader->token, ":")) {
      define(reader, &reader->locals, token, reader->function->locals.items[i++]);
    }
  }
  skip_code(reader);
}

static void read_premise(Reader *reader) {
  TextToken start = reader_take(reader, TOKEN_STRING);
  const char *name = reader_decode(reader, start, NULL);
  Premise premise = {.subject = ""};
  while (strcmp(name, premise_info(premise.kind)->name) != 0) {
    if (premise.kind + 1 == PREMISE_KIND_COUNT) {
      reader_fail(reader, start, "no such kind of premise");
    }
    premise.kind++;
  }
  const Attribute attributes[] = {
      {"text", ATTRIBUTE_STRING, &premise.subject},
      {"at", ATTRIBUTE_LOCATION, &premise.location},
  };
  reader_end_line(reader, attributes, ARRAY_LENGTH(attributes));
  VECTOR_PUSH(&reader->function->premises, premise);
}

static FunctionRole role_named(Reader *reader, TextToken place, const char *name) {
  for (FunctionRole role = ROLE_NONE + 1; role < (FunctionRole)ROLE_COUNT; role++) {
    if (strcmp(name, roles_name(role)) == 0 && roles_fit(role, reader->function)) {
      return role;
    }
  }
  reader_fail(reader, place, "this function cannot have the role '%s'", name);
}

static void read_function(Reader *reader) {
  TextToken name = reader->token;
  const char *role = NULL;
  Function *function = reader->function = reader_function(reader);
  name_parameters(reader);
  const Attribute attributes[] = {
      {"library", ATTRIBUTE_FLAG, &function->is_library},
      {"stub", ATTRIBUTE_FLAG, &function->is_stub},
      {"role", ATTRIBUTE_STRING, &role},
      {"at", ATTRIBUTE_LOCATION, &function->location},
  };
  reader_end_line(reader, attributes, ARRAY_LENGTH(attributes));
  function->role = role ? role_named(reader, name, role) : ROLE_NONE;
  if (reader->version == 1 && function->is_stub) {
    // Version 1 has no premises, and this is the one that its files show.
    VECTOR_PUSH(&function->premises,
                (Premise){PREMISE_UNDEFINED_FUNCTION, function->location, function->name});
  }
  for (skip_blank_lines(reader); !accept_keyword(reader, "end"); skip_blank_lines(reader)) {
    TextToken start = reader->token;
    if (accept_keyword(reader, "local")) {
      read_variable_attributes(reader, start, read_declarator(reader, function));
    } else if (accept_keyword(reader, "parameter")) {
      Variable *parameter = reader_variable(reader);
      reader_check(reader, start, parameter->owner ? NULL : "this is no parameter");
      read_variable_attributes(reader, start, parameter);
    } else if (token_is(start, "premise") && reader_peek(reader).kind == TOKEN_STRING) {
      reader_advance(reader);
      read_premise(reader);
    } else {
      reader_statement(reader);
    }
  }
  reader_finish_body(reader);
  reader_end_line(reader, NULL, 0);
  string_map_free(&reader->locals);
}

static void read_property(Reader *reader) {
  TextToken start = reader->token;
  if (reader_number(reader, UINT32_MAX) != reader->program->properties.count) {
    reader_fail(reader, start, "expected property %zu", reader->program->properties.count);
  }
  reader_expect(reader, ":");
  start = reader_take(reader, TOKEN_STRING);
  const char *name = reader_decode(reader, start, NULL);
  Property property = {.description = name, .function = ""};
  while (strcmp(name, property_kind_name(property.kind)) != 0) {
    if (property.kind + 1 == PROPERTY_KIND_COUNT) {
      reader_fail(reader, start, "no such kind of property");
    }
    property.kind++;
  }
  const Attribute attributes[] = {
      {"text", ATTRIBUTE_STRING, &property.description},
      {"function", ATTRIBUTE_STRING, &property.function},
      {"at", ATTRIBUTE_LOCATION, &property.location},
      {"statement", ATTRIBUTE_LOCATION, &property.statement},
  };
  reader_end_line(reader, attributes, ARRAY_LENGTH(attributes));
  program_add_property(reader->program, property);
}

static void read_definitions(Reader *reader) {
  Program *program = reader->program;
  for (skip_blank_lines(reader); reader->token.kind != TOKEN_END; skip_blank_lines(reader)) {
    if (accept_keyword(reader, "global")) {
      read_global(reader);
    } else if (accept_keyword(reader, "function")) {
      read_function(reader);
    } else if (reader_accept(reader, "property")) {
      read_property(reader);
    } else if (reader_accept(reader, "entry")) {
      program->entry = reader_function(reader);
      reader_end_line(reader, NULL, 0);
    } else if (reader_accept(reader, "tracks_leaks")) {
      program->tracks_leaks = true;
      reader_end_line(reader, NULL, 0);
    } else if (reader_accept(reader, "lacks_premises")) {
      program->lacks_premises = true;
      reader_end_line(reader, NULL, 0);
    } else {
      reader_fail(reader, reader->token, "expected 'function', 'global', 'property' or 'entry'");
    }
  }
}

static bool read_all(Reader *reader, const char *text) {
  if (setjmp(reader->on_error)) {
    return false;
  }
  Program *program = reader->program;
  reader_rewind(reader, text);
  read_header(reader);
  TextToken body = reader->token;
  declare_names(reader);
  program->site_count = reader->declared_sites;
  reader->token = body;
  read_definitions(reader);
  if (!program->entry) {
    program->entry = string_map_get(&reader->functions, "main", strlen("main"));
  }
  if (!program->entry || program->entry->parameter_count > 0 ||
      program->entry->result.kind != TYPE_VOID) {
    reader_fail(reader, body,
                "the entry, or else main, must be a function without parameters or result");
  }
  if (reader->version == 1) {
    roles_assign(program);
    program->lacks_premises = true;
  }
  program_normalise(program);
  return validate_program(program, reader->diagnostics);
}

Program *text_read_program(const char *path, const char *text, Diagnostics *diagnostics) {
  Program *program = program_create(DEFAULT_POINTER_WIDTH);
  Reader reader = {.program = program, .diagnostics = diagnostics};
  reader.path = reader.file = arena_string(&program->arena, path);
  bool succeeded = read_all(&reader, text);
  arena_free(&reader.scratch);
  string_map_free(&reader.globals);
  string_map_free(&reader.functions);
  string_map_free(&reader.locals);
  string_map_free(&reader.labels);
  VECTOR_FREE(&reader.label_order);
  VECTOR_FREE(&reader.operands);
  if (!succeeded) {
    program_free(program);
    return NULL;
  }
  return program;
}
