// The lexer, for re2c. Keywords and punctuators get their kinds from the table of names.
#include "frontend/lex/lexer.h"

#include <ctype.h>
#include <string.h>

enum {
  TABLE_AFTER_COMMAS = 256,
  TABLE_SHORTEST = 16,     // bytes
  TABLE_LONGEST = 1 << 14, // likewise
  TABLE_DEPTH = 8,
};

/*!re2c
  re2c:define:YYCTYPE = "unsigned char";
  re2c:define:YYCURSOR = cursor;
  re2c:define:YYMARKER = marker;
  re2c:yyfill:enable = 0;

  splice = "\\" [ \t]* "\n";
  universal = "\\u" [0-9a-fA-F]{4} | "\\U" [0-9a-fA-F]{8};
  letter = [a-zA-Z_$\x80-\xff] | universal;
  identifier = letter (letter | [0-9])*;
  number = "."? [0-9] ([0-9a-zA-Z_.] | [eEpP] [+-])*;
  encoding = "u8" | [uUL];
  character = encoding? "'" ([^'\\\n\x00] | "\\" [^\x00])+ "'";
  string = encoding? ["] ([^"\\\n\x00] | "\\" [^\x00])* ["];
  comment = "/*" ([^*\x00] | "*"+ [^*/\x00])* "*"+ "/";
  line_comment = "//" ([^\n\x00] | splice)*;
  punctuator = [()[\]{};:?.,=+\-*/%&|^<>!~] | [+\-*/%&|^<>=!] "=" | ("<<" | ">>") "="?
             | "++" | "--" | "&&" | "||" | "->" | "..." | "<:" | ":>" | "<%" | "%>";
*/

Lexer lexer_start(NameTable *names, const char *text, const char *file) {
  const unsigned char *start = (const unsigned char *)text;
  return (Lexer){.names = names, .cursor = start, .line_start = start, .file = file, .line = 1};
}

bool lexer_is_line_marker(const char *directive) {
  directive += strspn(directive, " \t");
  if (strncmp(directive, "line", strlen("line")) == 0) {
    directive += strlen("line");
    directive += strspn(directive, " \t");
  }
  return isdigit((unsigned char)*directive);
}

static void count_lines(Lexer *lexer, const unsigned char *start, const unsigned char *end) {
  while ((start = memchr(start, '\n', (size_t)(end - start)))) {
    lexer->line++;
    lexer->line_start = ++start;
  }
}

// The newline that ends the directive, which may lie past comments and spliced lines.
static const unsigned char *directive_end(const unsigned char *cursor) {
  const unsigned char *marker = cursor;
  for (;;) {
    /*!re2c
      [\n\x00] { return cursor - 1; }
      splice | comment | line_comment | string | character { continue; }
      "/*" { return cursor - 2; }
      * { continue; }
    */
  }
}

static Token make_token(Lexer *lexer, uint8_t kind, const unsigned char *start,
                        const unsigned char *end) {
  Token token = {.kind = kind};
  token.location = (Location){lexer->file, lexer->line, (uint32_t)(start - lexer->line_start) + 1};
  if (kind == TOKEN_DIRECTIVE) {
    start += *start == '#' ? 1 : 2;
  }
  size_t length = (size_t)(end - start);
  token.name = lexer->constants && kind != TOKEN_NAME && kind != TOKEN_END
                   ? name_make(lexer->constants, (const char *)start, length)
                   : name_intern(lexer->names, (const char *)start, length);
  if (kind != TOKEN_NAME) {
    count_lines(lexer, start, end);
  } else if (token.name->token) {
    token.kind = token.name->token;
  }
  lexer->cursor = end;
  lexer->line_has_token = true;
  return token;
}

// The end of the last plain element from `start` on that a comma or a brace follows. Imaginary
// numbers are not plain.
static const unsigned char *table_end(const unsigned char *start) {
  const unsigned char *cursor = start;
  const unsigned char *marker = cursor;
  const unsigned char *end = start;
  const unsigned char *element_end = NULL; // NULL where an element may begin
  unsigned depth = 0;
  while (cursor - start < TABLE_LONGEST) {
    /*!re2c
      real = "."? [0-9] ([0-9a-hk-zA-HK-Z_.] | [eEpP] [+-])*;

      [ \t\f\v\r\n]+ | comment | line_comment { continue; }
      ([+-] " "*)? real | character {
        if (element_end) {
          return end;
        }
        element_end = cursor;
        continue;
      }
      "{" {
        if (element_end || ++depth > TABLE_DEPTH) {
          return end;
        }
        continue;
      }
      "}" {
        if (depth == 0) {
          return element_end ? element_end : end;
        }
        depth--;
        element_end = cursor;
        continue;
      }
      "," {
        if (!element_end) {
          return end;
        }
        end = depth == 0 ? element_end : end;
        element_end = NULL;
        continue;
      }
      * { return end; }
    */
  }
  return end;
}

static bool may_start_table(const InitializerPosition *position, uint8_t kind) {
  return position->commas >= TABLE_AFTER_COMMAS && position->braces > 0 &&
         position->brackets == 0 &&
         (position->previous == TOKEN_COMMA || position->previous == TOKEN_LEFT_BRACE) &&
         (kind == TOKEN_NUMBER || kind == TOKEN_CHARACTER || kind == TOKEN_SIGN ||
          kind == TOKEN_LEFT_BRACE);
}

static void follow_initializer(InitializerPosition *position, uint8_t kind) {
  if (position->braces == 0) {
    if (kind == TOKEN_LEFT_BRACE && position->previous == TOKEN_ASSIGN) {
      *position = (InitializerPosition){.braces = 1};
    }
  } else if (kind == TOKEN_QUESTION || kind == TOKEN_SEMICOLON) {
    position->braces = 0; // the next comma may be an operator
  } else {
    position->braces += (kind == TOKEN_LEFT_BRACE) - (kind == TOKEN_RIGHT_BRACE);
    position->brackets += (kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET) -
                          (kind == TOKEN_RIGHT_PAREN || kind == TOKEN_RIGHT_BRACKET);
    position->commas += kind == TOKEN_COMMA;
  }
  position->previous = kind == TOKEN_DIRECTIVE ? position->previous : kind;
}

static Token scan(Lexer *lexer) {
  const unsigned char *cursor = lexer->cursor;
  const unsigned char *marker = cursor;
  for (;;) {
    const unsigned char *start = cursor;
    /*!re2c
      [ \t\f\v\r]+ { continue; }
      "\n" {
        lexer->line++;
        lexer->line_start = cursor;
        lexer->line_has_token = false;
        continue;
      }
      comment | line_comment {
        count_lines(lexer, start, cursor);
        continue;
      }
      "#" | "%:" {
        if (lexer->line_has_token) {
          return make_token(lexer, TOKEN_INVALID, start, cursor);
        }
        return make_token(lexer, TOKEN_DIRECTIVE, start, directive_end(cursor));
      }
      identifier | punctuator { return make_token(lexer, TOKEN_NAME, start, cursor); }
      number { return make_token(lexer, TOKEN_NUMBER, start, cursor); }
      character { return make_token(lexer, TOKEN_CHARACTER, start, cursor); }
      string { return make_token(lexer, TOKEN_STRING, start, cursor); }
      splice { return make_token(lexer, TOKEN_SPLICE, start, cursor); }
      "/*" {
        Token token = make_token(lexer, TOKEN_INVALID, start, cursor);
        lexer->cursor += strlen((const char *)cursor);
        return token;
      }
      "\x00" { return make_token(lexer, TOKEN_END, start, start); }
      * { return make_token(lexer, TOKEN_INVALID, start, cursor); }
    */
  }
}

Token lexer_next(Lexer *lexer) {
  Token token = scan(lexer);
  if (may_start_table(&lexer->initializer, token.kind) && token.location.line == lexer->line) {
    const unsigned char *start = lexer->cursor - token.name->length;
    const unsigned char *end = table_end(start);
    if (end - start >= TABLE_SHORTEST) {
      token = make_token(lexer, TOKEN_TABLE, start, end);
    }
  }
  follow_initializer(&lexer->initializer, token.kind);
  return token;
}

Lexer lexer_start_table(NameTable *names, const Name *table, Location start, Arena *arena) {
  Lexer lexer = lexer_start(names, table->text, start.file);
  lexer.line = start.line;
  lexer.table_start = start;
  lexer.constants = arena;
  return lexer;
}

Token lexer_next_in_table(Lexer *lexer) {
  Token token = scan(lexer);
  if (token.location.line == lexer->table_start.line) {
    token.location.column += lexer->table_start.column - 1;
  }
  return token;
}
