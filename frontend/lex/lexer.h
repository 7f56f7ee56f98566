// Splits text into tokens with physical positions.
//
// Far into a long initializer, a run of plain elements such as `0x1f, -2.5, {'a', 3}` is one token,
// a TABLE. Its text takes a small part of the memory that a tree of its elements would.
#pragma once

#include "frontend/lex/name.h"
#include "support/location.h"
#include "support/vector.h"

#include "grammar.h" // TOKEN_*, generated from parse/grammar.y

enum {
  TOKEN_END = 0,
};

typedef struct Token {
  uint8_t kind;
  uint8_t pack;   // the `#pragma pack` in force, or 0
  bool is_system; // from a system header
  Name *name;     // the spelling; of a DIRECTIVE, what follows the '#'
  Location location;
} Token;

typedef VECTOR(Token) TokenList;

// How far the tokens so far lead into `= { ... }`.
typedef struct InitializerPosition {
  uint32_t braces;   // 0 outside
  uint32_t brackets; // round or square
  size_t commas;
  uint8_t previous; // the kind of the last token
} InitializerPosition;

typedef struct Lexer {
  NameTable *names;
  const unsigned char *cursor;
  const unsigned char *line_start;
  const char *file;
  uint32_t line;
  bool line_has_token;
  InitializerPosition initializer;
  // Only within a table.
  Location table_start;
  Arena *constants;
} Lexer;

// `text` ends at its first NUL.
Lexer lexer_start(NameTable *names, const char *text, const char *file);
// Never fails: what is not C comes back as TOKEN_INVALID.
Token lexer_next(Lexer *lexer);

// For the tokens within a TABLE. The names of its constants go to `arena`, and are not interned.
Lexer lexer_start_table(NameTable *names, const Name *table, Location start, Arena *arena);
Token lexer_next_in_table(Lexer *lexer);

// Whether the text after a '#' is `line 12` or `12 "file"`.
bool lexer_is_line_marker(const char *directive);
