// The values and types of numbers, characters and strings.
#include "frontend/typing/checker.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
  SUFFIX_SIZE = 8,
  ESCAPE_CODE = 27,
  FIRST_SUPPLEMENTARY = 0x10000,
};

static _Noreturn void report_bad_number(Checker *checker, const Syntax *syntax) {
  CHECK_ERROR(checker, syntax->location, "'%.40s' is not a number that we can read",
              syntax->name->text);
}

static unsigned digit_value(char character) {
  unsigned char byte = (unsigned char)character;
  return isdigit(byte) ? byte - (unsigned)'0' : isxdigit(byte) ? tolower(byte) - 'a' + 10U : 16;
}

// Lowers the case of the suffix and takes out the mark of an imaginary number.
static bool read_suffix(Checker *checker, const Syntax *syntax, const char *text,
                        char suffix[SUFFIX_SIZE]) {
  bool is_imaginary = false;
  if (strlen(text) >= SUFFIX_SIZE) {
    report_bad_number(checker, syntax);
  }
  for (; *text; text++) {
    if (strchr("iIjJ", *text) && !is_imaginary) {
      is_imaginary = true;
    } else {
      *suffix++ = (char)tolower((unsigned char)*text);
    }
  }
  *suffix = '\0';
  return is_imaginary;
}

static Node *read_integer(Checker *checker, const Syntax *syntax, const char *digits,
                          const char *end, unsigned base, const char *suffix) {
  static const char *const SUFFIXES[] = {"", "u", "l", "ul", "lu", "ll", "ull", "llu"};
  size_t found = 0;
  while (found < ARRAY_LENGTH(SUFFIXES) && strcmp(suffix, SUFFIXES[found]) != 0) {
    found++;
  }
  if (found == ARRAY_LENGTH(SUFFIXES) || digits == end) {
    report_bad_number(checker, syntax);
  }
  Bits value = 0;
  for (; digits < end; digits++) {
    value = value * base + digit_value(*digits);
    if (digit_value(*digits) >= base || value > UINT64_MAX) {
      report_bad_number(checker, syntax);
    }
  }
  bool is_unsigned = strchr(suffix, 'u') != NULL;
  Basic basic = BASIC_INT + 2 * (strlen(suffix) - is_unsigned);
  bool has_int128 = checker->types.size->width == 64;
  for (; basic < (has_int128 ? BASIC_INT128 : BASIC_UNSIGNED_LONG_LONG); basic++) {
    const CType *type = basic_type(checker, basic);
    bool is_allowed = type->is_signed ? !is_unsigned : is_unsigned || base != 10;
    if (is_allowed && value <= type_maximum(ctype_value_type(type))) {
      break;
    }
  }
  return node_constant(checker, basic_type(checker, basic), value, syntax->location);
}

static Node *read_float(Checker *checker, const Syntax *syntax, const char *end,
                        const char *suffix) {
  static const struct {
    const char *suffix;
    Basic basic;
  } SUFFIXES[] = {{"", BASIC_DOUBLE},       {"f", BASIC_FLOAT},      {"l", BASIC_LONG_DOUBLE},
                  {"d", BASIC_DOUBLE},      {"f32", BASIC_FLOAT},    {"f64", BASIC_DOUBLE},
                  {"f32x", BASIC_DOUBLE},   {"q", BASIC_FLOAT128},   {"f64x", BASIC_LONG_DOUBLE},
                  {"w", BASIC_LONG_DOUBLE}, {"f128", BASIC_FLOAT128}};
  const char *text = syntax->name->text;
  for (size_t i = 0; i < ARRAY_LENGTH(SUFFIXES); i++) {
    if (strcmp(suffix, SUFFIXES[i].suffix) == 0) {
      const CType *type = basic_type(checker, SUFFIXES[i].basic);
      const char *digits = arena_substring(checker->arena, text, (size_t)(end - text));
      return node_constant(checker, type, floating_parse(digits, type->width), syntax->location);
    }
  }
  report_bad_number(checker, syntax);
}

static const char *skip_digits(const char *text, unsigned base) {
  while (digit_value(*text) < base) {
    text++;
  }
  return text;
}

Node *check_number(Checker *checker, const Syntax *syntax) {
  const char *text = syntax->name->text;
  int marker = text[0] == '0' ? tolower((unsigned char)text[1]) : 0;
  unsigned base = marker == 'x' ? 16 : marker == 'b' ? 2 : 10;
  const char *digits = base == 10 ? text : text + 2;
  const char *integer_end = skip_digits(digits, base);
  const char *end = *integer_end == '.' ? skip_digits(integer_end + 1, base) : integer_end;
  if (tolower((unsigned char)*end) == (base == 16 ? 'p' : 'e')) {
    const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
    end = skip_digits(exponent, 10);
    if (end == exponent || base == 2 || digit_value(digits[*digits == '.']) >= base) {
      report_bad_number(checker, syntax);
    }
  } else if (end != integer_end && base != 10) {
    report_bad_number(checker, syntax);
  }
  char suffix[SUFFIX_SIZE];
  bool is_imaginary = read_suffix(checker, syntax, end, suffix);
  Node *number = end != integer_end ? read_float(checker, syntax, end, suffix)
                                    : read_integer(checker, syntax, digits, end,
                                                   base == 10 && text[0] == '0' ? 8 : base, suffix);
  if (!is_imaginary) {
    return number;
  }
  Node *lanes[] = {node_constant(checker, number->type, 0, syntax->location), number};
  return lanes_make(checker, ctype_lanes(&checker->types, CTYPE_COMPLEX, number->type, 2), lanes,
                    syntax->location);
}

// Code units in little-endian order.
typedef struct Encoder {
  uint8_t *bytes;
  size_t count;
  size_t unit_size;
} Encoder;

static void put_unit(Encoder *encoder, uint32_t unit) {
  for (size_t i = 0; i < encoder->unit_size; i++, unit >>= 8) {
    encoder->bytes[encoder->count++] = (uint8_t)unit;
  }
}

static void put_code_point(Encoder *encoder, uint32_t code) {
  if (encoder->unit_size == 2 && code >= FIRST_SUPPLEMENTARY) {
    put_unit(encoder, 0xd800 + ((code - FIRST_SUPPLEMENTARY) >> 10));
    put_unit(encoder, 0xdc00 + (code & 0x3ff));
  } else if (encoder->unit_size > 1 || code < 0x80) {
    put_unit(encoder, code);
  } else {
    unsigned trailing = code < 0x800 ? 1 : code < FIRST_SUPPLEMENTARY ? 2 : 3;
    put_unit(encoder, (0xff80U >> trailing) | (code >> (6 * trailing)));
    while (trailing-- > 0) {
      put_unit(encoder, 0x80 | ((code >> (6 * trailing)) & 0x3f));
    }
  }
}

// A byte that starts no UTF-8 sequence stands for itself, as in Latin-1.
static const char *read_source_character(Encoder *encoder, const char *text) {
  const unsigned char *bytes = (const unsigned char *)text;
  unsigned trailing = bytes[0] >= 0xf0 ? 3 : bytes[0] >= 0xe0 ? 2 : bytes[0] >= 0xc0;
  uint32_t code = bytes[0] & (0x3fU >> trailing);
  unsigned read = 0;
  while (read < trailing && (bytes[read + 1] & 0xc0) == 0x80) {
    code = code << 6 | (bytes[++read] & 0x3f);
  }
  if (encoder->unit_size == 1 || trailing == 0 || read < trailing) {
    put_unit(encoder, bytes[0]);
    return text + 1;
  }
  put_code_point(encoder, code);
  return text + 1 + trailing;
}

static const char *read_digits(const char *text, unsigned base, size_t limit, uint32_t *value) {
  for (*value = 0; limit > 0 && digit_value(*text) < base; limit--) {
    *value = *value * base + digit_value(*text++);
  }
  return text;
}

// `text` is just after the backslash.
static const char *read_escape(Encoder *encoder, const char *text) {
  static const char LETTERS[] = "abfnrtveE";
  static const char CODES[] = {'\a', '\b', '\f', '\n', '\r', '\t', '\v', ESCAPE_CODE, ESCAPE_CODE};
  uint32_t value = 0;
  if (*text == '\n') {
    return text + 1;
  }
  if (*text == 'u' || *text == 'U') {
    text = read_digits(text + 1, 16, *text == 'u' ? 4 : 8, &value);
    put_code_point(encoder, value);
    return text;
  }
  if (*text == 'x') {
    text = read_digits(text + 1, 16, SIZE_MAX, &value);
  } else if (digit_value(*text) < 8) {
    text = read_digits(text, 8, 3, &value);
  } else {
    const char *letter = strchr(LETTERS, *text);
    value = (unsigned char)(letter ? CODES[letter - LETTERS] : *text);
    text++;
  }
  put_unit(encoder, value);
  return text;
}

static void encode(Encoder *encoder, const Name *literal) {
  const char *end = literal->text + literal->length - 1;
  for (const char *text = strchr(literal->text, *end) + 1; text < end;) {
    text = *text == '\\' ? read_escape(encoder, text + 1) : read_source_character(encoder, text);
  }
}

static Basic element_of(const Checker *checker, const Name *literal) {
  switch (literal->text[0]) {
  case 'L':
    return checker->types.size->width == 32 ? BASIC_LONG : BASIC_INT;
  case 'U':
    return BASIC_UNSIGNED;
  case 'u':
    return literal->text[1] == '8' ? BASIC_CHAR : BASIC_UNSIGNED_SHORT;
  default:
    return BASIC_CHAR;
  }
}

Node *check_character(Checker *checker, const Syntax *syntax) {
  const CType *type = basic_type(checker, element_of(checker, syntax->name));
  Encoder encoder = {arena_allocate(checker->arena, syntax->name->length * type->size), 0,
                     type->size};
  encode(&encoder, syntax->name);
  uint32_t value = 0;
  if (type->size > 1) {
    for (size_t i = 0; i < type->size && i < encoder.count; i++) {
      value = value << 8 | encoder.bytes[encoder.count - 1 - i];
    }
    return node_constant(checker, type, value, syntax->location);
  }
  for (size_t i = 0; i < encoder.count; i++) {
    value = value << 8 | encoder.bytes[i];
  }
  return node_int(checker, encoder.count == 1 ? (int8_t)value : (int)value, syntax->location);
}

// Equal narrow strings share one object, as they do under gcc. `size` counts the terminator, so no
// identifier has the same name.
static Node *make_string(Checker *checker, const CType *element, const void *bytes, size_t size,
                         Location location) {
  Name *key = element->size == 1 ? name_intern(&checker->context->names, bytes, size) : NULL;
  Symbol *symbol = key ? key->external : NULL;
  if (!symbol) {
    symbol = symbol_temporary(checker, ctype_array(&checker->types, element, size / element->size),
                              location);
    symbol->is_static = true;
    symbol->is_read_only = true;
    symbol->contents = ARENA_NEW(checker->arena, Contents);
    symbol->contents->extent = size;
    symbol->contents->bytes = arena_duplicate(&checker->context->program->arena, bytes, size);
  }
  if (key) {
    key->external = symbol;
  }
  return node_symbol(checker, symbol, location);
}

Node *check_string(Checker *checker, const Syntax *syntax) {
  Basic basic = BASIC_CHAR;
  size_t length = 0;
  SYNTAX_EACH(piece, syntax->first) {
    basic = basic == BASIC_CHAR ? element_of(checker, piece->name) : basic;
    length += piece->name->length;
  }
  const CType *element = basic_type(checker, basic);
  Encoder encoder = {arena_allocate(checker->arena, length * element->size), 0, element->size};
  SYNTAX_EACH(piece, syntax->first) {
    encode(&encoder, piece->name);
  }
  put_unit(&encoder, 0);
  return make_string(checker, element, encoder.bytes, encoder.count, syntax->location);
}

Node *literal_string(Checker *checker, const char *text, Location location) {
  return make_string(checker, basic_type(checker, BASIC_CHAR), text, strlen(text) + 1, location);
}

const Symbol *literal_symbol(const Node *node) {
  while (node->kind == NODE_ADDRESS ||
         (node->kind == NODE_CONVERT && node->type->kind == CTYPE_POINTER)) {
    node = node->first;
  }
  return node->kind == NODE_SYMBOL && node->symbol->is_read_only ? node->symbol : NULL;
}

const char *literal_text(const Node *node) {
  const Symbol *symbol = literal_symbol(node);
  return symbol && symbol->type->target->size == 1 ? (const char *)symbol->contents->bytes : NULL;
}
