// Reads the expressions of the text form, by precedence climbing, and checks each node's types.
#include "ir/text/reader.h"
#include "ir/validate.h"

#include <string.h>

enum {
  // A level of an expression costs at most three levels here: operator, parentheses and operand.
  MAXIMUM_NESTING = 4 * EXPRESSION_MAXIMUM_DEPTH,
  MAXIMUM_FLOAT_LENGTH = 128,
};

// An expression, or a bare number that waits for its context to give it a type.
typedef struct Operand {
  const Expression *expression;
  TextToken token;
  Bits magnitude;
  bool is_negative;
} Operand;

static Operand read_conditional(Reader *reader);

static Operand operand_of(const Expression *expression) {
  return (Operand){.expression = expression};
}

static Type type_so_far(const Operand *operand) {
  return operand->expression ? operand->expression->type : type_void();
}

static const Expression *number_as(Reader *reader, const Operand *number, Type type) {
  if (number->magnitude > bits_mask(type.width) ||
      (number->is_negative && number->magnitude > bits_sign_bit(type.width)) ||
      (!number->is_negative && number->magnitude > type_maximum(type))) {
    char name[SYNTAX_TYPE_NAME_SIZE];
    reader_fail(reader, number->token, "number does not fit in %s", syntax_type_name(name, type));
  }
  return expression_constant(&reader->program->arena, type,
                             number->is_negative ? -number->magnitude : number->magnitude);
}

static const Expression *settle(Reader *reader, const Operand *operand, Type expected) {
  if (operand->expression) {
    return operand->expression;
  }
  return number_as(reader, operand, type_is_integer(expected) ? expected : type_signed(32));
}

static Type result_type(const Reader *reader, Operator kind, const Expression *const *operands) {
  const OperatorInfo *info = operator_info(kind);
  if (info->gives_bool) {
    return type_bool();
  }
  Type first = operands[0]->type;
  switch (kind) {
  case OPERATOR_SHIFT_LEFT:
  case OPERATOR_SHIFT_RIGHT:
  case OPERATOR_POINTER_ADD:
    return first;
  case OPERATOR_REINTERPRET:
    return first.kind == TYPE_FLOAT ? type_unsigned(first.width) : type_float(first.width);
  case OPERATOR_POINTER_DIFFERENCE:
  case OPERATOR_POINTER_OFFSET:
  case OPERATOR_OBJECT_SIZE:
    return program_size_type(reader->program);
  default:
    return operands[info->operand_count - 1]->type;
  }
}

// `type` is void where the operands decide it.
static Expression *build(Reader *reader, TextToken token, Operator kind, Type type,
                         const Operand *operands) {
  unsigned count = operator_info(kind)->operand_count;
  bool is_shift = kind == OPERATOR_SHIFT_LEFT || kind == OPERATOR_SHIFT_RIGHT;
  Type worked_on = type_void();
  if (count >= 2 && kind != OPERATOR_FLOAT_CONVERT && !is_shift) {
    const Operand *before = &operands[count - 2];
    worked_on = type_so_far(before->expression ? before : before + 1);
  }
  // The node is checked before it is made, as constructors take only valid operands.
  union {
    Expression node;
    char room[sizeof(Expression) + EXPRESSION_MAXIMUM_OPERANDS * sizeof(Expression *)];
  } draft = {.node = {.kind = kind, .operand_count = count, .depth = 1}};
  for (unsigned i = 0; i < count; i++) {
    Type expected = syntax_operand_type(kind, i, worked_on, reader->program->pointer_width);
    const Expression *operand = settle(reader, &operands[i], expected);
    draft.node.operands[i] = operand;
    draft.node.depth = operand->depth >= draft.node.depth ? operand->depth + 1 : draft.node.depth;
  }
  draft.node.type = type.kind == TYPE_VOID ? result_type(reader, kind, draft.node.operands) : type;
  reader_check(reader, token, validate_node(reader->program, &draft.node));
  return expression_new(&reader->program->arena, kind, draft.node.type, draft.node.operands);
}

Type reader_type(Reader *reader) {
  TextToken token = reader_advance(reader);
  Type type;
  if (!syntax_parse_type(token.text, token.length, reader->program->pointer_width, &type)) {
    reader_fail(reader, token, "expected a type");
  }
  reader_check(reader, token, validate_type(reader->program, type));
  return type;
}

Variable *reader_variable(Reader *reader) {
  TextToken name = reader_take(reader, TOKEN_NAME);
  Variable *variable = string_map_get(&reader->locals, name.text, name.length);
  variable = variable ? variable : string_map_get(&reader->globals, name.text, name.length);
  if (!variable) {
    reader_fail(reader, name, "no variable is named %.*s", (int)name.length, name.text);
  }
  return variable;
}

Function *reader_function(Reader *reader) {
  TextToken name = reader_take(reader, TOKEN_NAME);
  Function *function = string_map_get(&reader->functions, name.text, name.length);
  if (!function) {
    reader_fail(reader, name, "no function is named %.*s", (int)name.length, name.text);
  }
  return function;
}

// Digits, then perhaps a fraction, then perhaps an exponent of at most five digits.
static bool is_decimal(const char *text, size_t length) {
  const char *digits = "0123456789";
  const char *next = text + strspn(text, digits);
  if (*next == '.') {
    next += 1 + strspn(next + 1, digits);
  }
  if (*next == 'e') {
    next += next[1] == '+' || next[1] == '-' ? 2 : 1;
    size_t count = strspn(next, digits);
    if (count == 0 || count > 5) {
      return false;
    }
    next += count;
  }
  return next == text + length && length <= MAXIMUM_FLOAT_LENGTH;
}

static Type read_suffix(Reader *reader, TextToken token, size_t start) {
  Type type;
  if (!syntax_parse_type(token.text + start, token.length - start, reader->program->pointer_width,
                         &type) ||
      validate_type(reader->program, type) || type.kind == TYPE_VOID || type.kind == TYPE_BOOL) {
    reader_fail(reader, token, "malformed number");
  }
  return type;
}

static Operand read_number(Reader *reader, bool is_negative) {
  TextToken token = reader_advance(reader);
  const char *suffix = token.text[1] == 'x' ? NULL : memchr(token.text, 'f', token.length);
  if (suffix) {
    size_t length = (size_t)(suffix - token.text);
    Type type = read_suffix(reader, token, length);
    reader_check(reader, token, is_decimal(token.text, length) ? NULL : "malformed number");
    Bits value = floating_parse(arena_substring(&reader->scratch, token.text, length), type.width);
    value |= is_negative ? bits_sign_bit(type.width) : 0;
    return operand_of(expression_constant(&reader->program->arena, type, value));
  }
  size_t used;
  Operand number = {NULL, token, reader_digits(reader, token, &used), is_negative};
  if (used == token.length) {
    return number;
  }
  return operand_of(number_as(reader, &number, read_suffix(reader, token, used)));
}

static const Expression *read_float_bits(Reader *reader) {
  reader_expect(reader, "(");
  TextToken token = reader->token;
  Type type = reader_type(reader);
  reader_check(reader, token, type.kind == TYPE_FLOAT ? NULL : "expected a float type");
  reader_expect(reader, ",");
  token = reader_take(reader, TOKEN_NUMBER);
  size_t used;
  Operand number = {NULL, token, reader_digits(reader, token, &used), false};
  reader_check(reader, token, used == token.length ? NULL : "malformed number");
  reader_expect(reader, ")");
  return number_as(reader, &number, type);
}

static const Expression *read_arguments(Reader *reader, TextToken token, Operator kind, Type type) {
  Operand operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  reader_expect(reader, "(");
  for (unsigned i = 0; i < operator_info(kind)->operand_count; i++) {
    if (i > 0) {
      reader_expect(reader, ",");
    }
    operands[i] = read_conditional(reader);
  }
  reader_expect(reader, ")");
  return build(reader, token, kind, type, operands);
}

static Type read_value_type(Reader *reader) {
  TextToken token = reader->token;
  Type type = reader_type(reader);
  reader_check(reader, token, type.kind == TYPE_VOID ? "no value has this type" : NULL);
  return type;
}

static const Expression *read_call_form(Reader *reader) {
  TextToken token = reader->token;
  if (reader_accept(reader, "float_bits")) {
    return read_float_bits(reader);
  }
  for (unsigned kind = 0; kind < OPERATOR_COUNT; kind++) {
    const char *name = syntax_call_name((Operator)kind);
    if (name && reader_accept(reader, name)) {
      return read_arguments(reader, token, (Operator)kind, type_void());
    }
  }
  Type type = read_value_type(reader);
  return read_arguments(reader, token,
                        type.kind == TYPE_FLOAT ? OPERATOR_FLOAT_CONVERT : OPERATOR_CAST, type);
}

static const Expression *read_load(Reader *reader) {
  TextToken token = reader->token;
  Type type = read_value_type(reader);
  reader_expect(reader, "[");
  Operand pointer = read_conditional(reader);
  Expression *load = build(reader, token, OPERATOR_LOAD, type, &pointer);
  if (reader_accept(reader, ",")) {
    load->spelling = reader_decode(reader, reader_take(reader, TOKEN_STRING), NULL);
  }
  reader_expect(reader, "]");
  return load;
}

static const Expression *read_address(Reader *reader) {
  Arena *arena = &reader->program->arena;
  Type pointer = program_pointer_type(reader->program);
  TextToken token = reader->token;
  if (token_is(reader_peek(reader), "(")) {
    Function *function = reader_function(reader);
    reader_expect(reader, "(");
    reader_expect(reader, ")");
    return expression_function_address(arena, pointer, function);
  }
  Variable *variable = reader_variable(reader);
  reader_check(reader, token, variable->in_memory ? NULL : "a register has no address");
  return expression_address(arena, pointer, variable);
}

static const Expression *read_named(Reader *reader) {
  Arena *arena = &reader->program->arena;
  TextToken token = reader->token;
  if (reader_accept(reader, "true") || reader_accept(reader, "false")) {
    return expression_bool(arena, token.text[0] == 't');
  }
  if (reader_accept(reader, "null")) {
    return expression_constant(arena, program_pointer_type(reader->program), 0);
  }
  TextToken next = reader_peek(reader);
  if (token_is(next, "(") || token_is(next, "[")) {
    return next.text[0] == '(' ? read_call_form(reader) : read_load(reader);
  }
  Variable *variable = reader_variable(reader);
  reader_check(reader, token, variable->in_memory ? "an object is read by a load" : NULL);
  return expression_variable(arena, variable);
}

static void enter(Reader *reader) {
  if (++reader->nesting > MAXIMUM_NESTING) {
    reader_fail(reader, reader->token, "expression is nested too deeply");
  }
}

static Operand read_unary(Reader *reader) {
  TextToken token = reader->token;
  if (token.kind == TOKEN_NUMBER) {
    return read_number(reader, false);
  }
  if (token.kind == TOKEN_NAME) {
    return operand_of(read_named(reader));
  }
  if (reader_accept(reader, "&")) {
    return operand_of(read_address(reader));
  }
  if (reader_accept(reader, "(")) {
    Operand inner = read_conditional(reader);
    reader_expect(reader, ")");
    return inner;
  }
  if (!reader_accept(reader, "-") && !reader_accept(reader, "~") && !reader_accept(reader, "!")) {
    reader_fail(reader, token, "expected an expression");
  }
  char symbol = token.text[0];
  if (symbol == '-' && reader->token.kind == TOKEN_NUMBER) {
    return read_number(reader, true);
  }
  enter(reader);
  Operand operand = read_unary(reader);
  reader->nesting--;
  Operator kind = symbol == '-' ? OPERATOR_NEGATE : symbol == '~' ? OPERATOR_BIT_NOT : OPERATOR_NOT;
  return operand_of(build(reader, token, kind, type_void(), &operand));
}

static Operand read_infix(Reader *reader, Precedence lowest) {
  Operand left = read_unary(reader);
  while (true) {
    const Infix *infix = syntax_infix_of_symbol(reader->token.text, reader->token.length);
    if (!infix || infix->precedence < lowest) {
      return left;
    }
    TextToken token = reader_advance(reader);
    enter(reader);
    Operand right = read_infix(reader, (Precedence)(infix->precedence + 1));
    reader->nesting--;
    bool moves_pointer = infix->kind == OPERATOR_ADD && type_so_far(&left).kind == TYPE_POINTER;
    Operand operands[] = {infix->is_swapped ? right : left, infix->is_swapped ? left : right};
    left = operand_of(build(reader, token, moves_pointer ? OPERATOR_POINTER_ADD : infix->kind,
                            type_void(), operands));
  }
}

static Operand read_conditional(Reader *reader) {
  enter(reader);
  Operand operands[3] = {read_infix(reader, PRECEDENCE_OR)};
  TextToken token = reader->token;
  if (reader_accept(reader, "?")) {
    operands[1] = read_conditional(reader);
    reader_expect(reader, ":");
    operands[2] = read_conditional(reader);
    operands[0] = operand_of(build(reader, token, OPERATOR_CONDITIONAL, type_void(), operands));
  }
  reader->nesting--;
  return operands[0];
}

const Expression *reader_expression(Reader *reader, Type expected) {
  Operand operand = read_conditional(reader);
  return settle(reader, &operand, expected);
}
