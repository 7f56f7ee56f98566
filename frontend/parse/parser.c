// Feeds tokens to the grammar. On the way it follows pragmas, sorts attributes, and notices when a
// file needs the preprocessor after all.
#include "frontend/parse/parser.h"

#include "frontend/parse/actions.h"
#include "frontend/parse/extensions.h"
#include "frontend/parse/pragma.h"
#include "frontend/preprocess/origin.h"
#include "frontend/preprocess/preprocessor.h"
#include "support/memory.h"

#include <string.h>

typedef enum Outcome {
  OUTCOME_RUNNING,
  OUTCOME_PARSED,
  OUTCOME_FAILED, // and reported
  OUTCOME_NEEDS_PREPROCESSOR,
} Outcome;

typedef struct Parser {
  ParseState state;
  void *engine;
  Lexer lexer;
  OriginReader *origin; // replaces the lexer for the preprocessor's output
  Lexer table;          // comes before both while it has `names`
  bool may_preprocess;
  Outcome outcome;
  Pragmas pragmas;
  // Remarks since the last token. The grammar ends an item only when it gets the token after it, so
  // they wait until then.
  SyntaxList remarks;
  size_t brace_depth;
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

static void follow_directive(Parser *parser, Token directive) {
  if (lexer_is_line_marker(directive.name->text)) {
    return;
  }
  Lexer lexer = lexer_start(&parser->state.context->names, directive.name->text, NULL);
  Token first = lexer_next(&lexer);
  if (name_is(first.name, "pragma")) {
    Lexer ahead = lexer;
    if (name_is(lexer_next(&ahead).name, "scalar_storage_order")) {
      fail(parser, directive.location, "this pragma is not supported");
    }
    Syntax *remark = pragma_follow(&parser->pragmas, &parser->state, &lexer, directive.location);
    parser->remarks = parse_append(parser->remarks, remark);
  } else if (first.kind != TOKEN_END && !name_is(first.name, "ident")) {
    if (parser->may_preprocess) {
      parser->outcome = OUTCOME_NEEDS_PREPROCESSOR;
    }
    fail(parser, directive.location, "a preprocessed file cannot hold this directive");
  }
}

// A dump shows each token within a table, and its own place in the tree.
static Token read_token(Parser *parser) {
  Context *context = parser->state.context;
  if (parser->table.names) {
    Token token = lexer_next_in_table(&parser->table);
    token.is_system = parser->state.previous.is_system;
    if (token.kind != TOKEN_END) {
      return token;
    }
    parser->table.names = NULL;
  }
  Token token = parser->origin ? origin_next(parser->origin) : lexer_next(&parser->lexer);
  if (token.kind == TOKEN_TABLE && (parser->keeps_tokens || context->options->ast_dump)) {
    parser->table = lexer_start_table(&context->names, token.name, token.location, &context->arena);
    return read_token(parser);
  }
  return token;
}

// Gives TOKEN_END once there is an outcome.
static Token next_token(Parser *parser) {
  while (parser->outcome == OUTCOME_RUNNING) {
    Token token = read_token(parser);
    if (token.kind == TOKEN_DIRECTIVE) {
      follow_directive(parser, token);
    } else if (parser->may_preprocess &&
               (token.kind == TOKEN_SPLICE || token.name->may_be_predefined_macro)) {
      parser->outcome = OUTCOME_NEEDS_PREPROCESSOR;
    } else if (token.kind != TOKEN_SPLICE) {
      token.pack = parser->pragmas.pack;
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
  if (token.kind == TOKEN_LEFT_BRACE && parser->brace_depth++ == 0) {
    parser->remarks =
        parse_append(parser->remarks, pragma_in_force(&parser->pragmas, &parser->state));
  }
  parser->brace_depth -= token.kind == TOKEN_RIGHT_BRACE && parser->brace_depth > 0;
  parser->state.remarks = parse_join(parser->state.remarks, parser->remarks);
  parser->remarks = (SyntaxList){0};
  parser->before_previous = parser->state.previous;
  parser->state.previous = token;
}

static bool attribute_matters(const Parser *parser, const Name *name) {
  // The C library marks its functions as leaves, which tells them from the user's.
  if (name_is_attribute(name, "noreturn") || name_is(name, "__leaf__")) {
    return parser->state.previous.kind != TOKEN_LEFT_PAREN;
  }
  // Within a function a section can only add start-up code, which read_attribute() looks out for.
  return extension_is_modelled_attribute(name) &&
         !(name_is_attribute(name, "section") && parser->brace_depth > 0);
}

static void remark_on_attribute(Parser *parser, SyntaxKind kind, Token attribute) {
  const char *what =
      arena_format(&parser->state.context->arena, "the attribute '%s'", attribute.name->text);
  parser->remarks = parse_append(parser->remarks,
                                 parse_unmodelled(&parser->state, kind, attribute.location, what));
}

static void expect(Parser *parser, Token token, uint8_t kind) {
  if (token.kind != kind) {
    reject(parser, token);
  }
}

// These may take effect although nothing that is type-checked mentions their declaration: `copy`
// can make a constructor, and a declaration inside an uncalled function still counts for the
// linker.
static bool attribute_acts_unseen(const Parser *parser, const Name *name) {
  bool is_for_linker = name_is_attribute(name, "constructor") ||
                       name_is_attribute(name, "destructor") || name_is_attribute(name, "weak");
  return name_is_attribute(name, "copy") || (is_for_linker && parser->brace_depth > 0);
}

// Reads one attribute, and returns the token after it.
static Token read_attribute(Parser *parser, Token attribute) {
  bool matters = attribute_matters(parser, attribute.name);
  if (attribute_acts_unseen(parser, attribute.name)) {
    remark_on_attribute(parser, SYNTAX_UNMODELLED_FILE, attribute);
  } else if (!extension_is_modelled_attribute(attribute.name) &&
             !extension_is_harmless_attribute(attribute.name)) {
    remark_on_attribute(parser, SYNTAX_UNMODELLED, attribute);
  }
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
    } else if (token.kind == TOKEN_STRING && name_is_attribute(attribute.name, "optimize") &&
               !extension_is_harmless_optimization(token.name->text)) {
      remark_on_attribute(parser, SYNTAX_UNMODELLED, attribute);
    } else if (token.kind == TOKEN_STRING && name_is_attribute(attribute.name, "section") &&
               extension_section_runs(token.name->text + 1)) {
      remark_on_attribute(parser, SYNTAX_UNMODELLED_FILE, attribute);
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
  // These hold for the whole file, wherever they stand.
  parser->state.unit = parse_append(parser->pragmas.linkage, parser->state.unit).first;
  while (parser->state.shadowed.count > 0) {
    parse_close_scope(&parser->state);
  }
  if (parser->keeps_tokens && parser->outcome != OUTCOME_NEEDS_PREPROCESSOR) {
    dump_tokens(parser->state.context->options->token_dump, &parser->tokens);
  }
  grammarFree(parser->engine, free);
  VECTOR_FREE(&parser->state.shadowed);
  VECTOR_FREE(&parser->pragmas.saved_packs);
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
