// The vocabulary of the text form. Files keep their meaning for good, so words are only ever added.
#include "ir/text/syntax.h"

#include <string.h>

static const Infix infixes[] = {
    {"||", OPERATOR_OR, PRECEDENCE_OR, false},
    {"&&", OPERATOR_AND, PRECEDENCE_AND, false},
    {"|", OPERATOR_BIT_OR, PRECEDENCE_BIT_OR, false},
    {"^", OPERATOR_BIT_XOR, PRECEDENCE_BIT_XOR, false},
    {"&", OPERATOR_BIT_AND, PRECEDENCE_BIT_AND, false},
    {"==", OPERATOR_EQUAL, PRECEDENCE_EQUALITY, false},
    {"!=", OPERATOR_NOT_EQUAL, PRECEDENCE_EQUALITY, false},
    {"<", OPERATOR_LESS, PRECEDENCE_ORDER, false},
    {"<=", OPERATOR_LESS_EQUAL, PRECEDENCE_ORDER, false},
    {">", OPERATOR_LESS, PRECEDENCE_ORDER, true},
    {">=", OPERATOR_LESS_EQUAL, PRECEDENCE_ORDER, true},
    {"<<", OPERATOR_SHIFT_LEFT, PRECEDENCE_SHIFT, false},
    {">>", OPERATOR_SHIFT_RIGHT, PRECEDENCE_SHIFT, false},
    {"+", OPERATOR_ADD, PRECEDENCE_SUM, false},
    {"+", OPERATOR_POINTER_ADD, PRECEDENCE_SUM, false},
    {"-", OPERATOR_SUBTRACT, PRECEDENCE_SUM, false},
    {"*", OPERATOR_MULTIPLY, PRECEDENCE_PRODUCT, false},
    {"/", OPERATOR_DIVIDE, PRECEDENCE_PRODUCT, false},
    {"%", OPERATOR_REMAINDER, PRECEDENCE_PRODUCT, false},
};

static const char *const call_names[OPERATOR_COUNT] = {
    [OPERATOR_ADD_OVERFLOWS] = "add_overflows",
    [OPERATOR_SUBTRACT_OVERFLOWS] = "subtract_overflows",
    [OPERATOR_MULTIPLY_OVERFLOWS] = "multiply_overflows",
    [OPERATOR_REINTERPRET] = "reinterpret",
    [OPERATOR_FLOAT_NEGATE] = "float_negate",
    [OPERATOR_FLOAT_ABSOLUTE] = "float_absolute",
    [OPERATOR_FLOAT_ADD] = "float_add",
    [OPERATOR_FLOAT_SUBTRACT] = "float_subtract",
    [OPERATOR_FLOAT_MULTIPLY] = "float_multiply",
    [OPERATOR_FLOAT_DIVIDE] = "float_divide",
    [OPERATOR_FLOAT_SQUARE_ROOT] = "float_square_root",
    [OPERATOR_FLOAT_ROUND] = "float_round",
    [OPERATOR_FLOAT_MULTIPLY_ADD] = "float_multiply_add",
    [OPERATOR_POINTER_DIFFERENCE] = "pointer_difference",
    [OPERATOR_POINTER_OFFSET] = "pointer_offset",
    [OPERATOR_OBJECT_SIZE] = "object_size",
    [OPERATOR_SAME_OBJECT] = "same_object",
    [OPERATOR_READABLE] = "readable",
    [OPERATOR_WRITABLE] = "writable",
    [OPERATOR_FREEABLE] = "freeable",
    [OPERATOR_HEAP_IS_EMPTY] = "heap_is_empty",
    [OPERATOR_HEAP_IS_TRACKED] = "heap_is_tracked",
    [OPERATOR_AT_ENTRY] = "at_entry",
};

// The words that could be taken for a variable where they stand.
static const char *const reserved_words[] = {"true", "false", "null", "input", "allocate", "call"};

static bool is_text(const char *text, size_t length, const char *word) {
  return strlen(word) == length && memcmp(text, word, length) == 0;
}

static bool is_digit(char character) {
  return character >= '0' && character <= '9';
}

const Infix *syntax_infix_of_operator(Operator kind) {
  for (size_t i = 0; i < ARRAY_LENGTH(infixes); i++) {
    if (infixes[i].kind == kind) {
      return &infixes[i];
    }
  }
  return NULL;
}

const Infix *syntax_infix_of_symbol(const char *symbol, size_t length) {
  for (size_t i = 0; i < ARRAY_LENGTH(infixes); i++) {
    if (is_text(symbol, length, infixes[i].symbol)) {
      return &infixes[i];
    }
  }
  return NULL;
}

const char *syntax_call_name(Operator kind) {
  return call_names[kind];
}

const char *syntax_loop_style_name(LoopStyle style) {
  return style == LOOP_STYLE_WHILE ? "while" : style == LOOP_STYLE_DO ? "do" : "goto";
}

const char *syntax_type_name(char text[SYNTAX_TYPE_NAME_SIZE], Type type) {
  static const char *const stems[] = {
      [TYPE_VOID] = "void",  [TYPE_BOOL] = "bool", [TYPE_SIGNED] = "i",
      [TYPE_UNSIGNED] = "u", [TYPE_FLOAT] = "f",   [TYPE_POINTER] = "ptr",
  };
  if (type_is_integer(type) || type.kind == TYPE_FLOAT) {
    snprintf(text, SYNTAX_TYPE_NAME_SIZE, "%c%u", stems[type.kind][0], type.width);
  } else {
    snprintf(text, SYNTAX_TYPE_NAME_SIZE, "%s", stems[type.kind]);
  }
  return text;
}

bool syntax_parse_type(const char *text, size_t length, unsigned pointer_width, Type *type) {
  if (is_text(text, length, "void") || is_text(text, length, "bool") ||
      is_text(text, length, "ptr")) {
    *type = text[0] == 'v'   ? type_void()
            : text[0] == 'b' ? type_bool()
                             : type_pointer(pointer_width);
    return true;
  }
  if (length < 2 || !strchr("iuf", text[0])) {
    return false;
  }
  unsigned width = 0;
  for (size_t i = 1; i < length; i++) {
    width = width * 10 + (unsigned)(text[i] - '0');
    if (!is_digit(text[i]) || width > BITS_MAXIMUM_WIDTH) {
      return false;
    }
  }
  *type = text[0] == 'i'   ? type_signed(width)
          : text[0] == 'u' ? type_unsigned(width)
                           : type_float(width);
  return true;
}

Type syntax_operand_type(Operator kind, unsigned position, Type worked_on, unsigned pointer_width) {
  if (kind >= OPERATOR_FLOAT_CONVERT && kind <= OPERATOR_FLOAT_MULTIPLY_ADD && position == 0) {
    return type_unsigned(8);
  }
  if (kind == OPERATOR_POINTER_ADD || kind == OPERATOR_READABLE || kind == OPERATOR_WRITABLE) {
    return position == 1 ? type_unsigned(pointer_width) : type_pointer(pointer_width);
  }
  bool is_distance = (kind == OPERATOR_SHIFT_LEFT || kind == OPERATOR_SHIFT_RIGHT) && position == 1;
  return type_is_integer(worked_on) && !is_distance ? worked_on : type_signed(32);
}

bool syntax_is_name_character(char character) {
  return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
         is_digit(character) || character == '_' || character == '.' || character == '$';
}

void syntax_write_name(FILE *stream, const char *name) {
  bool is_bare = name[0] != '\0' && !is_digit(name[0]);
  for (const char *next = name; *next; next++) {
    is_bare &= syntax_is_name_character(*next);
  }
  for (size_t i = 0; i < ARRAY_LENGTH(reserved_words); i++) {
    is_bare &= strcmp(name, reserved_words[i]) != 0;
  }
  if (is_bare) {
    fputs(name, stream);
  } else {
    syntax_write_quoted(stream, name, strlen(name), '`');
  }
}

void syntax_write_quoted(FILE *stream, const char *bytes, size_t length, char quote) {
  fputc(quote, stream);
  for (size_t i = 0; i < length; i++) {
    unsigned char byte = (unsigned char)bytes[i];
    if (bytes[i] == quote || byte == '\\') {
      fprintf(stream, "\\%c", byte);
    } else if (byte == '\n') {
      fputs("\\n", stream);
    } else if (byte < ' ' || byte > '~') {
      fprintf(stream, "\\x%02x", byte);
    } else {
      fputc(byte, stream);
    }
  }
  fputc(quote, stream);
}
