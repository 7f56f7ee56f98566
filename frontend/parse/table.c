// Builds the syntax of a table's elements. The lexer has checked their form and bounded their
// depth.
#include "frontend/parse/table.h"

#include "frontend/lex/lexer.h"

typedef struct TableReader {
  Lexer lexer;
  Token token;
  const Syntax *table;
  Arena *arena;
} TableReader;

static void advance(TableReader *reader) {
  reader->token = lexer_next_in_table(&reader->lexer);
}

static Syntax *read_elements(TableReader *reader);

static Syntax *read_element(TableReader *reader) {
  Token token = reader->token;
  Syntax *syntax = ARENA_NEW(reader->arena, Syntax);
  *syntax = (Syntax){.pack = reader->table->pack,
                     .is_system = reader->table->is_system,
                     .name = token.name,
                     .location = token.location};
  advance(reader);
  if (token.kind == TOKEN_LEFT_BRACE) {
    syntax->kind = SYNTAX_BRACES;
    syntax->first = read_elements(reader);
    advance(reader);
  } else if (token.kind == TOKEN_SIGN) {
    syntax->kind = SYNTAX_UNARY;
    syntax->first = read_element(reader);
  } else {
    syntax->kind = token.kind == TOKEN_NUMBER ? SYNTAX_NUMBER : SYNTAX_CHARACTER;
  }
  return syntax;
}

static Syntax *read_elements(TableReader *reader) {
  Syntax *first = NULL;
  Syntax **link = &first;
  while (reader->token.kind != TOKEN_END && reader->token.kind != TOKEN_RIGHT_BRACE) {
    *link = read_element(reader);
    link = &(*link)->next;
    if (reader->token.kind == TOKEN_COMMA) {
      advance(reader);
    }
  }
  return first;
}

const Syntax *table_elements(Context *context, const Syntax *table, Arena *arena) {
  TableReader reader = {.lexer =
                            lexer_start_table(&context->names, table->name, table->location, arena),
                        .table = table,
                        .arena = arena};
  advance(&reader);
  return read_elements(&reader);
}
