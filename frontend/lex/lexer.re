// The lexer, for re2c. Keywords and punctuators get their kinds from the table of names.
#include "frontend/lex/lexer.h"

#include <ctype.h>
#include <string.h>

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
  token.name = name_intern(lexer->names, (const char *)start, (size_t)(end - start));
  if (kind != TOKEN_NAME) {
    count_lines(lexer, start, end);
  } else if (token.name->token) {
    token.kind = token.name->token;
  }
  lexer->cursor = end;
  lexer->line_has_token = true;
  return token;
}

Token lexer_next(Lexer *lexer) {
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
