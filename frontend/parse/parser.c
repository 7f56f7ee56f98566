// Feeds tokens to the grammar. On the way it follows `#pragma pack`, drops the attributes that
// cannot change a verdict, and notices when a file needs the preprocessor after all.
#include "frontend/parse/parser.h"

#include "frontend/parse/actions.h"
#include "frontend/preprocess/origin.h"
#include "frontend/preprocess/preprocessor.h"
#include "support/memory.h"

#include <string.h>

enum {
  MAXIMUM_PACK = 16,
};

typedef enum Outcome {
  OUTCOME_RUNNING,
  OUTCOME_PARSED,
  OUTCOME_FAILED, // and reported
  OUTCOME_NEEDS_PREPROCESSOR,
} Outcome;

typedef struct SavedPack {
  uint8_t pack;
  const Name *label;
} SavedPack;

typedef struct Parser {
  ParseState state;
  void *engine;
  Lexer lexer;
  OriginReader *origin; // replaces the lexer for the preprocessor's output
  bool may_preprocess;
  Outcome outcome;
  uint8_t pack;
  VECTOR(SavedPack) saved_packs;
  Token before_previous;
  bool keeps_tokens;
  TokenList tokens;
} Parser;

static void fail(Parser *parser, Location location, const char *message) {
  if (parser->outcome == OUTCOME_RUNNING) {
    diagnostics_error(parser->state.context->diagnostics, location, "%s", message);
    parser->outcome = OUTCOME_FAILED;
  }
}

static void pop_pack(Parser *parser, const Name *label) {
  size_t count = parser->saved_packs.count;
  while (label && count > 0 && parser->saved_packs.items[count - 1].label != label) {
    count--;
  }
  parser->saved_packs.count = count ? count : parser->saved_packs.count;
  if (parser->saved_packs.count > 0) {
    parser->pack = VECTOR_POP(&parser->saved_packs).pack;
  }
}

// pack(), pack(N), pack(push[, label][, N]) and pack(pop[, label]).
static void follow_pack(Parser *parser, Lexer *lexer) {
  const Name *action = NULL;
  const Name *label = NULL;
  const Name *number = NULL;
  for (Token token = lexer_next(lexer); token.kind != TOKEN_END; token = lexer_next(lexer)) {
    if (token.kind == TOKEN_NUMBER) {
      number = token.name;
    } else if (token.kind == TOKEN_NAME) {
      *(action ? &label : &action) = token.name;
    }
  }
  unsigned long pack = number ? strtoul(number->text, NULL, 0) : 0;
  if (pack > MAXIMUM_PACK || (pack & (pack - 1))) {
    return;
  }
  if (action && name_is(action, "push")) {
    VECTOR_PUSH(&parser->saved_packs, (SavedPack){parser->pack, label});
    parser->pack = number ? (uint8_t)pack : parser->pack;
  } else if (action && name_is(action, "pop")) {
    pop_pack(parser, label);
  } else if (!action) {
    parser->pack = (uint8_t)pack;
  }
}

static void follow_directive(Parser *parser, Token directive) {
  if (lexer_is_line_marker(directive.name->text)) {
    return;
  }
  Lexer lexer = lexer_start(&parser->state.context->names, directive.name->text, NULL);
  Token first = lexer_next(&lexer);
  if (name_is(first.name, "pragma")) {
    const Name *pragma = lexer_next(&lexer).name;
    if (name_is(pragma, "pack")) {
      follow_pack(parser, &lexer);
    } else if (name_is(pragma, "scalar_storage_order") || name_is(pragma, "redefine_extname")) {
      fail(parser, directive.location, "this pragma is not supported");
    }
  } else if (first.kind != TOKEN_END && !name_is(first.name, "ident")) {
    if (parser->may_preprocess) {
      parser->outcome = OUTCOME_NEEDS_PREPROCESSOR;
    }
    fail(parser, directive.location, "a preprocessed file cannot hold this directive");
  }
}

// Gives TOKEN_END once there is an outcome.
static Token next_token(Parser *parser) {
  while (parser->outcome == OUTCOME_RUNNING) {
    Token token = parser->origin ? origin_next(parser->origin) : lexer_next(&parser->lexer);
    if (token.kind == TOKEN_DIRECTIVE) {
      follow_directive(parser, token);
    } else if (parser->may_preprocess &&
               (token.kind == TOKEN_SPLICE || token.name->may_be_predefined_macro)) {
      parser->outcome = OUTCOME_NEEDS_PREPROCESSOR;
    } else if (token.kind != TOKEN_SPLICE) {
      token.pack = parser->pack;
      if (parser->keeps_tokens && token.kind != TOKEN_END) {
        VECTOR_PUSH(&parser->tokens, token);
      }
      return token;
    }
  }
  return (Token){.kind = TOKEN_END};
}

static bool is_cpp_word(const Name *name) {
  static const char *const WORDS[] = {"class", "namespace", "template", "using", "new", "public"};
  for (size_t i = 0; name && i < ARRAY_LENGTH(WORDS); i++) {
    if (name_is(name, WORDS[i])) {
      return true;
    }
  }
  return false;
}

static const char *describe_invalid(Arena *arena, const Name *name) {
  unsigned char first = (unsigned char)name->text[0];
  if (first == '/') {
    return "this comment is never closed";
  }
  if (first == '"' || first == '\'') {
    return arena_format(arena, "this %c is never closed", first);
  }
  return arena_format(arena, first > ' ' && first <= '~' ? "stray '%c'" : "stray byte %#x", first);
}

static void reject(Parser *parser, Token token) {
  if (parser->outcome != OUTCOME_RUNNING) {
    return;
  }
  Arena *arena = &parser->state.context->arena;
  Token previous = parser->state.previous;
  if (token.kind == TOKEN_INVALID) {
    fail(parser, token.location, describe_invalid(arena, token.name));
  } else if (token.kind == TOKEN_END) {
    fail(parser, previous.location, "syntax error: the file ends too early");
  } else if (is_cpp_word(previous.name) || is_cpp_word(parser->before_previous.name) ||
             (token.kind == TOKEN_COLON && previous.kind == TOKEN_COLON) ||
             (token.kind == TOKEN_STRING && previous.name && previous.name->word == WORD_EXTERN)) {
    fail(parser, token.location, "this looks like C++, and only C is supported");
  } else if (token.kind == TOKEN_NAME && previous.kind == TOKEN_NAME &&
             !previous.name->is_typedef && previous.location.line == token.location.line) {
    fail(parser, previous.location,
         arena_format(arena, "syntax error: '%s' is not a type", previous.name->text));
  } else {
    fail(parser, token.location,
         arena_format(arena, "syntax error: unexpected '%.40s'", token.name->text));
  }
}

static void feed(Parser *parser, Token token) {
  if (parser->outcome != OUTCOME_RUNNING) {
    return;
  }
  grammar(parser->engine, token.kind, token);
  if (token.kind == TOKEN_NAME && !parser->state.has_error) {
    grammar(parser->engine, token.name->is_typedef ? TOKEN_IS_TYPE : TOKEN_IS_VALUE, token);
  }
  if (parser->state.has_error) {
    reject(parser, token);
  } else if (token.kind == TOKEN_END) {
    parser->outcome = OUTCOME_PARSED;
  } else if (grammar_depth(parser->engine) > LIMIT_PARSER_STACK) {
    fail(parser, token.location, "the nesting is deeper than the limit");
  }
  parser->before_previous = parser->state.previous;
  parser->state.previous = token;
}

static bool attribute_matters(const Parser *parser, const Name *name) {
  static const char *const NAMES[] = {"aligned",
                                      "packed",
                                      "mode",
                                      "alias",
                                      "weak",
                                      "weakref",
                                      "ifunc",
                                      "cleanup",
                                      "gnu_inline",
                                      "constructor",
                                      "destructor",
                                      "vector_size",
                                      "ms_struct",
                                      "transparent_union",
                                      "scalar_storage_order"};
  if (name_is_attribute(name, "noreturn")) {
    return parser->state.previous.kind != TOKEN_LEFT_PAREN;
  }
  for (size_t i = 0; i < ARRAY_LENGTH(NAMES); i++) {
    if (name_is_attribute(name, NAMES[i])) {
      return true;
    }
  }
  // The C library marks its functions so, which tells them from the user's in a preprocessed file.
  return name_is(name, "__leaf__") && parser->state.previous.kind != TOKEN_LEFT_PAREN;
}

static void expect(Parser *parser, Token token, uint8_t kind) {
  if (token.kind != kind) {
    reject(parser, token);
  }
}

// Reads one attribute, and returns the token after it.
static Token read_attribute(Parser *parser, Token attribute) {
  bool matters = attribute_matters(parser, attribute.name);
  Token token = next_token(parser);
  attribute.kind = token.kind == TOKEN_LEFT_PAREN ? TOKEN_ATTRIBUTE_CALL : TOKEN_ATTRIBUTE;
  if (matters) {
    feed(parser, attribute);
  }
  for (size_t depth = 0; token.kind != TOKEN_END && (depth > 0 || token.kind == TOKEN_LEFT_PAREN);
       token = next_token(parser)) {
    depth += (size_t)((token.kind == TOKEN_LEFT_PAREN) - (token.kind == TOKEN_RIGHT_PAREN));
    if (matters && token.kind != TOKEN_EXTENSION) {
      feed(parser, token);
    }
  }
  return token;
}

static void read_attribute_list(Parser *parser) {
  expect(parser, next_token(parser), TOKEN_LEFT_PAREN);
  expect(parser, next_token(parser), TOKEN_LEFT_PAREN);
  Token token = next_token(parser);
  while (token.kind != TOKEN_RIGHT_PAREN && token.kind != TOKEN_END) {
    token = token.kind == TOKEN_COMMA ? next_token(parser) : read_attribute(parser, token);
  }
  expect(parser, token, TOKEN_RIGHT_PAREN);
  expect(parser, next_token(parser), TOKEN_RIGHT_PAREN);
}

static void *allocate_engine(size_t size) {
  return memory_allocate(1, size);
}

static void dump_tokens(FILE *stream, const TokenList *tokens) {
  VECTOR_EACH(token, tokens) {
    const char *kind = token->kind == TOKEN_NAME                                     ? "identifier"
                       : token->kind == TOKEN_NUMBER                                 ? "number"
                       : token->kind == TOKEN_CHARACTER                              ? "character"
                       : token->kind == TOKEN_STRING                                 ? "string"
                       : strchr("abcdefghijklmnopqrstuvwxyz_", token->name->text[0]) ? "keyword"
                                                                                     : "punctuator";
    (void)fprintf(stream, "%s:%u:%u: %s %s\n", token->location.file, token->location.line,
                  token->location.column, kind, token->name->text);
  }
}

static void run(Parser *parser) {
  parser->engine = grammarAlloc(allocate_engine, &parser->state);
  parse_open_scope(&parser->state);
  while (parser->outcome == OUTCOME_RUNNING) {
    Token token = next_token(parser);
    if (token.kind == TOKEN_ATTRIBUTE_LIST) {
      read_attribute_list(parser);
    } else if (token.kind != TOKEN_EXTENSION) {
      feed(parser, token);
    }
  }
  while (parser->state.shadowed.count > 0) {
    parse_close_scope(&parser->state);
  }
  if (parser->keeps_tokens && parser->outcome != OUTCOME_NEEDS_PREPROCESSOR) {
    dump_tokens(parser->state.context->options->token_dump, &parser->tokens);
  }
  grammarFree(parser->engine, free);
  VECTOR_FREE(&parser->state.shadowed);
  VECTOR_FREE(&parser->saved_packs);
  VECTOR_FREE(&parser->tokens);
}

static Parser run_preprocessed(Context *context, const char *path, SourceText *source) {
  char *output = preprocessor_run(context, path, source);
  if (!output) {
    return (Parser){.outcome = OUTCOME_FAILED};
  }
  OriginReader origin;
  origin_start(&origin, context, output, path, source->text);
  Parser parser = {.state.context = context,
                   .origin = &origin,
                   .keeps_tokens = context->options->token_dump != NULL};
  run(&parser);
  parser.origin = NULL;
  origin_free(&origin);
  free(output);
  return parser;
}

static bool has_extension(const char *path, const char *extension) {
  const char *dot = strrchr(path, '.');
  return dot && strcmp(dot, extension) == 0;
}

static bool defines_macros(const FrontendOptions *options) {
  for (size_t i = 0; i < options->preprocessor_argument_count; i++) {
    if (strncmp(options->preprocessor_arguments[i], "-I", 2) != 0) {
      return true;
    }
  }
  return false;
}

const Syntax *parser_read_file(Context *context, const char *path) {
  static const char *const CPP_EXTENSIONS[] = {".cpp", ".cc", ".cxx", ".c++", ".C", ".hpp", ".ii"};
  for (size_t i = 0; i < ARRAY_LENGTH(CPP_EXTENSIONS); i++) {
    if (has_extension(path, CPP_EXTENSIONS[i])) {
      context_error(context, (Location){.file = path}, "this is C++, and only C is supported");
    }
  }
  SourceText source;
  if (!source_read(path, &source, context->diagnostics)) {
    context_fail(context);
  }
  path = arena_string(&context->program->arena, path);
  Parser parser = {.state.context = context,
                   .lexer = lexer_start(&context->names, source.text, path),
                   .may_preprocess = !has_extension(path, ".i"),
                   .keeps_tokens = context->options->token_dump != NULL};
  if (parser.may_preprocess && defines_macros(context->options)) {
    parser.outcome = OUTCOME_NEEDS_PREPROCESSOR;
  } else {
    run(&parser);
  }
  if (parser.outcome == OUTCOME_NEEDS_PREPROCESSOR) {
    parser = run_preprocessed(context, path, &source);
  }
  free(source.text);
  if (parser.outcome != OUTCOME_PARSED) {
    context_fail(context);
  }
  if (context->options->ast_dump) {
    syntax_dump(context->options->ast_dump, parser.state.unit);
  }
  return parser.state.unit;
}

const Syntax *parser_read_text(Context *context, const char *path, const char *text) {
  Parser parser = {.state.context = context, .lexer = lexer_start(&context->names, text, path)};
  run(&parser);
  if (parser.outcome != OUTCOME_PARSED) {
    context_fail(context);
  }
  return parser.state.unit;
}
