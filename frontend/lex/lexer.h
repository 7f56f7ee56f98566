// Splits text into tokens with physical positions.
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

typedef struct Lexer {
  NameTable *names;
  const unsigned char *cursor;
  const unsigned char *line_start;
  const char *file;
  uint32_t line;
  bool line_has_token;
} Lexer;

// `text` ends at its first NUL.
Lexer lexer_start(NameTable *names, const char *text, const char *file);
// Never fails: what is not C comes back as TOKEN_INVALID.
Token lexer_next(Lexer *lexer);

// Whether the text after a '#' is `line 12` or `12 "file"`.
bool lexer_is_line_marker(const char *directive);
