// Splits the text form into tokens, and reads numbers, strings and attributes.
#include "ir/text/reader.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

enum {
  NOT_A_DIGIT = 16,
};

Location reader_position(const Reader *reader, TextToken token) {
  return (Location){reader->path, token.line, (uint32_t)(token.text - token.line_start) + 1};
}

void reader_fail(Reader *reader, TextToken token, const char *format, ...) {
  char message[DIAGNOSTICS_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  diagnostics_error(reader->diagnostics, reader_position(reader, token), "%s", message);
  longjmp(reader->on_error, 1);
}

void reader_check(Reader *reader, TextToken token, const char *problem) {
  if (problem) {
    reader_fail(reader, token, "%s", problem);
  }
}

static unsigned digit_value(char character) {
  char lower = (char)(character | ('a' - 'A'));
  if (character >= '0' && character <= '9') {
    return (unsigned)(character - '0');
  }
  return lower >= 'a' && lower <= 'f' ? (unsigned)(lower - 'a') + 10 : NOT_A_DIGIT;
}

static const char *skip_word(const char *next) {
  while (syntax_is_name_character(*next)) {
    next++;
  }
  return next;
}

static const char *skip_quoted(Reader *reader, TextToken token) {
  const char *next = token.text + 1;
  while (*next != token.text[0]) {
    next += *next == '\\';
    if (*next == '\0' || *next == '\n') {
      reader_fail(reader, token, "missing closing %c", token.text[0]);
    }
    next++;
  }
  return next + 1;
}

static const char *skip_number(const char *start) {
  const char *next = skip_word(start);
  bool has_exponent = next[-1] == 'e' && start[1] != 'x' && (*next == '+' || *next == '-');
  return has_exponent ? skip_word(next + 1) : next;
}

static TextToken token_after(Reader *reader, TextToken previous) {
  const char *next = previous.text + previous.length;
  TextToken token = previous;
  if (previous.kind == TOKEN_NEWLINE) {
    token.line++;
    token.line_start = next;
  }
  next += strspn(next, " \t\r\f");
  if (next[0] == '/' && next[1] == '/') {
    next += strcspn(next, "\n");
  }
  token.text = next;
  if (*next == '\0') {
    token.kind = TOKEN_END;
  } else if (*next == '\n') {
    token.kind = TOKEN_NEWLINE;
    next++;
  } else if (*next == '"') {
    token.kind = TOKEN_STRING;
    next = skip_quoted(reader, token);
  } else if (digit_value(*next) < 10) {
    token.kind = TOKEN_NUMBER;
    next = skip_number(next);
  } else if (*next == '`' || syntax_is_name_character(*next)) {
    token.kind = TOKEN_NAME;
    next = *next == '`' ? skip_quoted(reader, token) : skip_word(next);
    next = *next == '#' ? skip_word(next + 1) : next;
  } else {
    token.kind = TOKEN_SYMBOL;
    next += next[1] != '\0' && syntax_infix_of_symbol(next, 2) ? 2 : 1;
  }
  token.length = (size_t)(next - token.text);
  return token;
}

void reader_rewind(Reader *reader, const char *text) {
  reader->token = token_after(reader, (TextToken){.kind = TOKEN_NEWLINE, .text = text});
}

TextToken reader_advance(Reader *reader) {
  TextToken token = reader->token;
  reader->token = token_after(reader, token);
  return token;
}

TextToken reader_peek(Reader *reader) {
  return token_after(reader, reader->token);
}

bool token_is(TextToken token, const char *text) {
  return strlen(text) == token.length && memcmp(token.text, text, token.length) == 0;
}

bool reader_accept(Reader *reader, const char *text) {
  bool matches = token_is(reader->token, text);
  if (matches) {
    reader_advance(reader);
  }
  return matches;
}

void reader_expect(Reader *reader, const char *text) {
  if (!reader_accept(reader, text)) {
    reader_fail(reader, reader->token, "expected '%s'", text);
  }
}

TextToken reader_take(Reader *reader, TextTokenKind kind) {
  static const char *const descriptions[] = {
      [TOKEN_END] = "the end of the file",
      [TOKEN_NEWLINE] = "the end of the line",
      [TOKEN_NAME] = "a name",
      [TOKEN_NUMBER] = "a number",
      [TOKEN_STRING] = "a string",
      [TOKEN_SYMBOL] = "a symbol",
  };
  if (reader->token.kind != kind) {
    reader_fail(reader, reader->token, "expected %s", descriptions[kind]);
  }
  return reader_advance(reader);
}

// `*next` is just after a backslash, and moves past the escape.
static char decode_escape(Reader *reader, TextToken token, const char **next) {
  char letter = *(*next)++;
  if (letter == 'x' && digit_value((*next)[0]) != NOT_A_DIGIT &&
      digit_value((*next)[1]) != NOT_A_DIGIT) {
    *next += 2;
    return (char)(digit_value((*next)[-2]) * 16 + digit_value((*next)[-1]));
  }
  if (!strchr("n\\\"`", letter)) {
    reader_fail(reader, token, "unknown escape sequence");
  }
  return letter == 'n' ? '\n' : letter;
}

const char *reader_decode(Reader *reader, TextToken token, size_t *length) {
  char quote = token.text[0];
  if (quote != '"' && quote != '`') {
    return arena_substring(&reader->program->arena, token.text,
                           (size_t)(skip_word(token.text) - token.text));
  }
  char *bytes = arena_allocate(&reader->program->arena, token.length);
  size_t count = 0;
  for (const char *next = token.text + 1; *next != quote;) {
    char character = *next++;
    bytes[count++] = character == '\\' ? decode_escape(reader, token, &next) : character;
  }
  if (length) {
    *length = count;
  }
  return bytes;
}

Bits reader_digits(Reader *reader, TextToken token, size_t *used) {
  unsigned base = token.text[0] == '0' && token.text[1] == 'x' ? 16 : 10;
  size_t position = base == 16 ? 2 : 0;
  Bits value = 0;
  for (; position < token.length && digit_value(token.text[position]) < base; position++) {
    if (__builtin_mul_overflow(value, base, &value) ||
        __builtin_add_overflow(value, digit_value(token.text[position]), &value)) {
      reader_fail(reader, token, "number is too large");
    }
  }
  *used = position;
  return value;
}

uint64_t reader_number(Reader *reader, uint64_t maximum) {
  TextToken token = reader_take(reader, TOKEN_NUMBER);
  size_t used;
  Bits value = reader_digits(reader, token, &used);
  if (used != token.length || value > maximum) {
    reader_fail(reader, token, "expected a whole number up to %" PRIu64, maximum);
  }
  return (uint64_t)value;
}

static Location read_location(Reader *reader) {
  Location location = {reader->file, 0, 0};
  if (reader_accept(reader, "-")) {
    location.file = NULL;
    if (!reader_accept(reader, ":")) {
      return location;
    }
  } else if (reader->token.kind == TOKEN_STRING) {
    location.file = reader->file = reader_decode(reader, reader_advance(reader), NULL);
    reader_expect(reader, ":");
  }
  location.line = (uint32_t)reader_number(reader, UINT32_MAX);
  reader_expect(reader, ":");
  location.column = (uint32_t)reader_number(reader, UINT32_MAX);
  return location;
}

// The reader built these nodes just now and shares none of them, so it may still change them.
static void locate_node(void *context, const Expression *node) {
  Reader *reader = context;
  if (!token_is(reader->token, ",") && !token_is(reader->token, "}")) {
    ((Expression *)node)->location = read_location(reader);
  }
}

static LoopMark *read_loop_mark(Reader *reader) {
  LoopMark *mark = ARENA_NEW(&reader->program->arena, LoopMark);
  for (LoopStyle style = LOOP_STYLE_GOTO; style <= LOOP_STYLE_DO; style++) {
    if (reader_accept(reader, syntax_loop_style_name(style))) {
      mark->style = style;
      return mark;
    }
  }
  reader_fail(reader, reader->token, "expected 'while', 'do' or 'goto'");
}

static void read_bytes(Reader *reader, Variable *variable) {
  size_t length = 0;
  TextToken token = reader_take(reader, TOKEN_STRING);
  variable->bytes = (const uint8_t *)reader_decode(reader, token, &length);
  variable->byte_count = length;
}

static void read_value(Reader *reader, const Attribute *attribute) {
  void *destination = attribute->destination;
  switch (attribute->kind) {
  case ATTRIBUTE_FLAG:
    *(bool *)destination = true;
    break;
  case ATTRIBUTE_NUMBER:
    *(uint32_t *)destination = (uint32_t)reader_number(reader, UINT32_MAX - 1);
    break;
  case ATTRIBUTE_STRING:
    *(const char **)destination = reader_decode(reader, reader_take(reader, TOKEN_STRING), NULL);
    break;
  case ATTRIBUTE_BYTES:
    read_bytes(reader, destination);
    break;
  case ATTRIBUTE_LOCATION:
    *(Location *)destination = read_location(reader);
    break;
  case ATTRIBUTE_LOOP:
    *(LoopMark **)destination = read_loop_mark(reader);
    break;
  case ATTRIBUTE_NODES:
    VECTOR_EACH(operand, &reader->operands) {
      expression_visit(*operand, locate_node, reader);
    }
    break;
  }
}

void reader_end_line(Reader *reader, const Attribute *attributes, size_t count) {
  if (reader_accept(reader, "{")) {
    do {
      size_t found = 0;
      while (found < count && !reader_accept(reader, attributes[found].name)) {
        found++;
      }
      if (found == count) {
        reader_fail(reader, reader->token, "no such attribute here");
      }
      read_value(reader, &attributes[found]);
    } while (reader_accept(reader, ","));
    reader_expect(reader, "}");
  }
  if (reader->token.kind != TOKEN_END) {
    reader_take(reader, TOKEN_NEWLINE);
  }
  reader->operands.count = 0;
}

uint32_t reader_site(Reader *reader, TextToken token, uint32_t given) {
  if (given == UINT32_MAX) {
    return program_add_site(reader->program);
  }
  if (given >= reader->declared_sites) {
    reader_fail(reader, token, "site %u is not below the number in the 'sites' line", given);
  }
  return given;
}
