// The parts of the text form's reader.
#pragma once

#include "ir/text/syntax.h"
#include "support/diagnostics.h"
#include "support/map.h"

#include <setjmp.h>

typedef enum TextTokenKind {
  TOKEN_END,
  TOKEN_NEWLINE,
  TOKEN_NAME, // bare or between backquotes, with its `#number` if it has one
  TOKEN_NUMBER,
  TOKEN_STRING,
  TOKEN_SYMBOL,
} TextTokenKind;

typedef struct TextToken {
  TextTokenKind kind;
  const char *text;
  size_t length;
  const char *line_start;
  uint32_t line;
} TextToken;

// A block of the current function, from the first mention of its name on.
typedef struct BlockLabel {
  Block *block;
  TextToken first_use;
  bool is_defined;
} BlockLabel;

typedef struct Reader {
  Program *program;
  Diagnostics *diagnostics;
  const char *path;
  jmp_buf on_error;
  TextToken token;
  Arena scratch;
  const char *file; // of the last location read
  unsigned nesting;
  uint32_t version;
  uint32_t declared_sites;
  StringMap globals;
  StringMap functions;

  Function *function;
  Block *block; // NULL after an exit
  StringMap locals;
  StringMap labels;
  VECTOR(BlockLabel *) label_order;
  ExpressionList operands;
} Reader;

// Tokens. Whatever fails reports at a token and leaves through `on_error`.
__attribute__((format(printf, 3, 4))) _Noreturn void reader_fail(Reader *reader, TextToken token,
                                                                 const char *format, ...);
// Fails with `problem` unless it is NULL.
void reader_check(Reader *reader, TextToken token, const char *problem);
Location reader_position(const Reader *reader, TextToken token);
void reader_rewind(Reader *reader, const char *text);
// Returns the current token and moves on.
TextToken reader_advance(Reader *reader);
TextToken reader_peek(Reader *reader);
bool token_is(TextToken token, const char *text);
bool reader_accept(Reader *reader, const char *text);
void reader_expect(Reader *reader, const char *text);
TextToken reader_take(Reader *reader, TextTokenKind kind);
// The bytes of a string or of a name without its number, terminated. `length` may be NULL.
const char *reader_decode(Reader *reader, TextToken token, size_t *length);
// Sets `used` to the number of characters before any suffix.
Bits reader_digits(Reader *reader, TextToken token, size_t *used);
uint64_t reader_number(Reader *reader, uint64_t maximum);

// Expressions. A bare number gets the `expected` type if that is an integer type, else i32.
Type reader_type(Reader *reader);
Variable *reader_variable(Reader *reader);
Function *reader_function(Reader *reader);
const Expression *reader_expression(Reader *reader, Type expected);

// Attributes: `{name value, ...}` at the end of a line.
typedef enum AttributeKind {
  ATTRIBUTE_FLAG,     // bool
  ATTRIBUTE_NUMBER,   // uint32_t, below UINT32_MAX
  ATTRIBUTE_STRING,   // const char *
  ATTRIBUTE_BYTES,    // Variable
  ATTRIBUTE_LOCATION, // Location
  ATTRIBUTE_LOOP,     // LoopMark *
  ATTRIBUTE_NODES,    // no destination: locates the nodes of Reader.operands
} AttributeKind;

typedef struct Attribute {
  const char *name;
  AttributeKind kind;
  void *destination;
} Attribute;

// Reads the attributes, if there are any, and the end of the line.
void reader_end_line(Reader *reader, const Attribute *attributes, size_t count);
// The site that an attribute gave, or a new one if that is UINT32_MAX.
uint32_t reader_site(Reader *reader, TextToken token, uint32_t given);

// One label, instruction or exit of the current function.
void reader_statement(Reader *reader);
// Ends the body of the current function.
void reader_finish_body(Reader *reader);
