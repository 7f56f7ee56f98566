// Reads the preprocessor's output, and gives each token its position in the user's files.
#pragma once

#include "frontend/context.h"
#include "frontend/lex/lexer.h"

typedef struct OriginReader {
  Context *context;
  Lexer lexer;
  StringMap files; // of OriginFile
  VECTOR(struct OriginFile *) opened;
  struct OriginFile *file;
  const char *main_path;
  const char *main_text;
  bool in_system_text;
  TokenList line; // the tokens of one source line, of which `served` are handed out
  size_t served;
  Token next; // the first token of the following line
} OriginReader;

// `main_text` is what the preprocessor read as `main_path`.
void origin_start(OriginReader *reader, Context *context, const char *output, const char *main_path,
                  const char *main_text);
// Line markers are consumed; other directives are passed on.
Token origin_next(OriginReader *reader);
void origin_free(OriginReader *reader);
