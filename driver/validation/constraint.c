// A recursive-descent reader of side-effect-free C expressions. The IR has no struct or pointer
// types, so an lvalue such as p->next is found among those that the function spells the same way.
#include "driver/validation/constraint.h"

#include "driver/validation/arithmetic.h"
#include "ir/fold.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

enum {
  // Leaves room for the conversions of one operator, and for what the instrumentation adds.
  MAXIMUM_DEPTH = EXPRESSION_MAXIMUM_DEPTH - 16,
};

typedef struct Parser {
  const ConstraintContext *context;
  Arena *arena;
  const char *next;
  unsigned nesting;
} Parser;

typedef struct BinaryOperator {
  const char *symbol;
  unsigned precedence;
  Operator kind;
  bool is_swapped;
} BinaryOperator;

// A symbol comes before those that are a prefix of it.
static const BinaryOperator binary_operators[] = {
    {"||", 1, OPERATOR_OR, false},          {"&&", 2, OPERATOR_AND, false},
    {"|", 3, OPERATOR_BIT_OR, false},       {"^", 4, OPERATOR_BIT_XOR, false},
    {"&", 5, OPERATOR_BIT_AND, false},      {"==", 6, OPERATOR_EQUAL, false},
    {"!=", 6, OPERATOR_NOT_EQUAL, false},   {"<<", 8, OPERATOR_SHIFT_LEFT, false},
    {">>", 8, OPERATOR_SHIFT_RIGHT, false}, {"<=", 7, OPERATOR_LESS_EQUAL, false},
    {">=", 7, OPERATOR_LESS_EQUAL, true},   {"<", 7, OPERATOR_LESS, false},
    {">", 7, OPERATOR_LESS, true},          {"+", 9, OPERATOR_ADD, false},
    {"-", 9, OPERATOR_SUBTRACT, false},     {"*", 10, OPERATOR_MULTIPLY, false},
    {"/", 10, OPERATOR_DIVIDE, false},      {"%", 10, OPERATOR_REMAINDER, false},
};

static const Expression *read_expression(Parser *parser);
static const Expression *read_unary(Parser *parser);

static char peek(Parser *parser) {
  while (isspace((unsigned char)*parser->next)) {
    parser->next++;
  }
  return *parser->next;
}

static bool accept(Parser *parser, const char *symbol) {
  peek(parser);
  bool is_next = strncmp(parser->next, symbol, strlen(symbol)) == 0;
  parser->next += is_next ? strlen(symbol) : 0;
  return is_next;
}

static bool is_name_character(char character) {
  return isalnum((unsigned char)character) || character == '_' || character == '$' ||
         (unsigned char)character >= 0x80;
}

static bool accept_word(Parser *parser, const char *word) {
  Parser trial = *parser;
  if (!accept(&trial, word) || is_name_character(*trial.next)) {
    return false;
  }
  *parser = trial;
  return true;
}

static const char *read_name(Parser *parser) {
  peek(parser);
  const char *start = parser->next;
  while (is_name_character(*parser->next)) {
    parser->next++;
  }
  return arena_substring(parser->arena, start, (size_t)(parser->next - start));
}

static const Expression *shallow(const Expression *expression) {
  return expression && expression->depth <= MAXIMUM_DEPTH ? expression : NULL;
}

static const Expression *read_float(Parser *parser, const char *end) {
  const char *digits = arena_substring(parser->arena, parser->next, (size_t)(end - parser->next));
  parser->next = end;
  char suffix = (char)tolower((unsigned char)*end);
  unsigned width = suffix == 'f' ? 32 : suffix == 'l' ? 80 : suffix == 'q' ? 128 : 64;
  parser->next += width != 64;
  return expression_constant(parser->arena, type_float(width), floating_parse(digits, width));
}

static const Expression *read_number(Parser *parser) {
  char *float_end = NULL;
  char *end = NULL;
  (void)strtod(parser->next, &float_end);
  errno = 0;
  uint64_t value = strtoull(parser->next, &end, 0);
  if (float_end > end) {
    return read_float(parser, float_end);
  }
  bool is_decimal = *parser->next != '0';
  bool is_unsigned = false;
  unsigned longs = 0;
  for (parser->next = end; *parser->next && strchr("uUlL", *parser->next); parser->next++) {
    is_unsigned |= tolower(*parser->next) == 'u';
    longs += tolower(*parser->next) == 'l';
  }
  unsigned width = longs == 0 ? 32 : longs == 1 ? parser->context->program->pointer_width : 64;
  if (value > bits_mask(width - (is_decimal && !is_unsigned))) {
    width = 64;
  }
  is_unsigned |= value > bits_mask(width - 1);
  return errno ? NULL
               : expression_constant(
                     parser->arena, is_unsigned ? type_unsigned(width) : type_signed(width), value);
}

// After the opening quote.
static const Expression *read_character(Parser *parser) {
  static const char names[] = "abfnrtv\\'\"?";
  static const char meanings[] = "\a\b\f\n\r\t\v\\'\"?";
  const char *text = parser->next;
  if (!text[0] || !text[1]) {
    return NULL;
  }
  long value = (unsigned char)text[0];
  const char *name = strchr(names, text[1]);
  parser->next++;
  if (text[0] == '\\' && name) {
    value = (unsigned char)meanings[name - names];
    parser->next++;
  } else if (text[0] == '\\') {
    char *end = NULL;
    value = text[1] == 'x' ? strtol(text + 2, &end, 16) : strtol(text + 1, &end, 8);
    parser->next = end;
  }
  return accept(parser, "'") ? expression_constant(parser->arena, type_signed(32),
                                                   (Bits)bits_signed((Bits)value, 8))
                             : NULL;
}

// Returns void if no type name comes next.
static Type read_type(Parser *parser) {
  static const struct {
    const char *word;
    unsigned width; // 0 if the word leaves it as it is
    bool is_float;
  } words[] = {{"int", 0, false},   {"signed", 0, false},     {"const", 0, false},
               {"void", 0, false},  {"char", 8, false},       {"short", 16, false},
               {"_Bool", 1, false}, {"__int128", 128, false}, {"float", 32, true},
               {"double", 64, true}};
  unsigned pointer_width = parser->context->program->pointer_width;
  const char *start = parser->next;
  Type type = type_signed(32);
  unsigned longs = 0;
  for (const char *before = NULL; before != parser->next;) {
    before = parser->next;
    longs += accept_word(parser, "long");
    type.kind = accept_word(parser, "unsigned") ? TYPE_UNSIGNED : type.kind;
    for (size_t row = 0; row < ARRAY_LENGTH(words); row++) {
      if (accept_word(parser, words[row].word) && words[row].width) {
        type = (Type){words[row].is_float ? TYPE_FLOAT : type.kind, (uint8_t)words[row].width};
      }
    }
  }
  if (parser->next == start) {
    return type_void();
  }
  if (longs) {
    type.width = type.kind == TYPE_FLOAT ? 80 : longs == 1 ? pointer_width : 64;
  }
  while (accept(parser, "*")) {
    type = type_pointer(pointer_width);
  }
  return type.width == 1 ? type_bool() : type;
}

static bool equal_but_for_layout(const char *left, const char *right, const char *right_end) {
  for (;; left++, right++) {
    left += strspn(left, " ");
    right += strspn(right, " ");
    if (!*left || right >= right_end || *left != *right) {
      return !*left && right >= right_end;
    }
  }
}

typedef struct SpellingSearch {
  const ConstraintContext *context;
  const char *start;
  const char *end;
  const Expression *found;
  bool is_visible;
} SpellingSearch;

static void check_visible(void *context, const Expression *expression) {
  SpellingSearch *search = context;
  if (expression->kind == OPERATOR_VARIABLE || expression->kind == OPERATOR_ADDRESS) {
    search->is_visible &=
        scopes_show(search->context->scopes, expression->variable, search->context->place);
  }
}

static void consider_load(SpellingSearch *search, const char *spelling, const Expression *load) {
  if (!search->found && spelling && equal_but_for_layout(spelling, search->start, search->end)) {
    search->is_visible = true;
    expression_visit(load, check_visible, search);
    search->found = search->is_visible ? load : NULL;
  }
}

static void visit_load(void *context, const Expression *expression) {
  if (expression->kind == OPERATOR_LOAD) {
    consider_load(context, expression->spelling, expression);
  }
}

// The load of the lvalue that the text from `start` to here spells.
static const Expression *find_spelled(Parser *parser, const char *start) {
  SpellingSearch search = {.context = parser->context, .start = start, .end = parser->next};
  VECTOR_EACH(block, &parser->context->function->blocks) {
    VECTOR_EACH(instruction, &(*block)->instructions) {
      for (size_t operand = 0; operand < instruction->operand_count; operand++) {
        expression_visit(instruction->operands[operand], visit_load, &search);
      }
    }
    if ((*block)->exit.value) {
      expression_visit((*block)->exit.value, visit_load, &search);
    }
  }
  return search.found;
}

static const Expression *address_of(Parser *parser, Variable *variable) {
  Type pointer = program_pointer_type(parser->context->program);
  return variable && variable->in_memory ? expression_address(parser->arena, pointer, variable)
                                         : NULL;
}

static const Expression *load_cell(Parser *parser, Variable *array, const Expression *index) {
  Arena *arena = parser->arena;
  Type size = program_size_type(parser->context->program);
  const Expression *offset =
      arithmetic_binary(arena, OPERATOR_MULTIPLY, arithmetic_convert(arena, size, index),
                        expression_constant(arena, size, type_bytes(array->type)));
  const Expression *address = address_of(parser, array);
  if (!offset || !address || array->type.kind == TYPE_VOID || array->type.width == 80) {
    return NULL;
  }
  return expression_load(arena, array->type,
                         expression_binary(arena, OPERATOR_POINTER_ADD, address, offset), NULL);
}

static const Expression *read_lvalue(Parser *parser) {
  const ConstraintContext *context = parser->context;
  const char *start = parser->next;
  bool is_plain = !accept(parser, "*");
  Variable *variable = scopes_find(context->scopes, read_name(parser), context->place);
  const Expression *index = NULL;
  for (;;) {
    if (accept(parser, "[")) {
      is_plain &= !index;
      index = read_expression(parser);
      if (!index || !accept(parser, "]")) {
        return NULL;
      }
    } else if (accept(parser, ".") || accept(parser, "->")) {
      is_plain = false;
      read_name(parser);
    } else {
      break;
    }
  }
  if (!variable || (variable->owner && variable->owner != context->function)) {
    return NULL;
  }
  if (is_plain && !index && !variable->in_memory) {
    return expression_variable(parser->arena, variable);
  }
  bool is_scalar = variable->size == type_bytes(variable->type);
  if (is_plain && variable->in_memory && (index != NULL) != is_scalar) {
    return load_cell(parser, variable, index ? index : expression_bool(parser->arena, false));
  }
  return find_spelled(parser, start);
}

static const Expression *read_parenthesised(Parser *parser) {
  Type type = read_type(parser);
  if (type.kind != TYPE_VOID) {
    return accept(parser, ")") ? arithmetic_convert(parser->arena, type, read_unary(parser)) : NULL;
  }
  const Expression *inner = read_expression(parser);
  return accept(parser, ")") ? inner : NULL;
}

static const Expression *read_operand(Parser *parser) {
  const ConstraintContext *context = parser->context;
  char first = peek(parser);
  if (first && strchr("+-!~", first)) {
    parser->next++;
    return arithmetic_unary(parser->arena, first, read_unary(parser));
  }
  if (isdigit((unsigned char)first) || (first == '.' && isdigit((unsigned char)parser->next[1]))) {
    return read_number(parser);
  }
  if (accept(parser, "(")) {
    return read_parenthesised(parser);
  }
  if (accept(parser, "'")) {
    return read_character(parser);
  }
  if (accept(parser, "&")) {
    return address_of(parser, scopes_find(context->scopes, read_name(parser), context->place));
  }
  if (accept_word(parser, "\\result")) {
    return context->result ? expression_variable(parser->arena, context->result) : NULL;
  }
  if (accept_word(parser, "INFINITY")) {
    return expression_constant(parser->arena, type_float(32), floating_infinity(32));
  }
  return read_lvalue(parser);
}

static const Expression *read_unary(Parser *parser) {
  const Expression *operand = ++parser->nesting <= MAXIMUM_DEPTH ? read_operand(parser) : NULL;
  parser->nesting--;
  return shallow(operand);
}

static const BinaryOperator *accept_operator(Parser *parser, unsigned lowest_precedence) {
  for (size_t row = 0; row < ARRAY_LENGTH(binary_operators); row++) {
    const BinaryOperator *candidate = &binary_operators[row];
    Parser trial = *parser;
    if (accept(&trial, candidate->symbol)) {
      bool binds = candidate->precedence >= lowest_precedence;
      parser->next = binds ? trial.next : parser->next;
      return binds ? candidate : NULL;
    }
  }
  return NULL;
}

static const Expression *read_binary(Parser *parser, unsigned lowest_precedence) {
  const Expression *left = read_unary(parser);
  while (left) {
    const BinaryOperator *binary = accept_operator(parser, lowest_precedence);
    if (!binary) {
      break;
    }
    const Expression *right = read_binary(parser, binary->precedence + 1);
    left = shallow(arithmetic_binary(parser->arena, binary->kind, binary->is_swapped ? right : left,
                                     binary->is_swapped ? left : right));
  }
  return left;
}

static const Expression *read_expression(Parser *parser) {
  const Expression *condition = read_binary(parser, 0);
  if (!condition || !accept(parser, "?")) {
    return condition;
  }
  parser->nesting++;
  const Expression *then = read_expression(parser);
  const Expression *otherwise = then && accept(parser, ":") ? read_expression(parser) : NULL;
  parser->nesting--;
  return shallow(arithmetic_conditional(parser->arena, condition, then, otherwise));
}

static const Expression *fold_constants(void *arena, const Expression *expression) {
  for (size_t operand = 0; operand < expression->operand_count; operand++) {
    if (expression->operands[operand]->kind != OPERATOR_CONSTANT) {
      return expression;
    }
  }
  return fold_node(arena, expression);
}

const Expression *constraint_read(const ConstraintContext *context, const char *text) {
  Arena *arena = &context->program->arena;
  Parser parser = {.context = context, .arena = arena, .next = text};
  const Expression *condition = read_expression(&parser);
  // Older tools end each condition with a semicolon.
  while (condition && accept(&parser, ";") && peek(&parser)) {
    condition =
        shallow(arithmetic_binary(arena, OPERATOR_AND, condition, read_expression(&parser)));
  }
  if (!condition || peek(&parser)) {
    return NULL;
  }
  return expression_rewrite(arena, arithmetic_convert(arena, type_bool(), condition),
                            fold_constants, arena);
}
