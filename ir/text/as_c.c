// Says an IR expression in C, exactly: where the IR wraps or is total, C must not be undefined.
//
// An integer is rendered with its exact value, in the C type that its IR type promotes to.
// Arithmetic that provably fits is written as it is; the rest is done on unsigned numbers.
#include "ir/text/syntax.h"
#include "ir/text/text.h"

#include <string.h>

enum {
  INT_WIDTH = 32,
  LONG_LONG_WIDTH = 64,
  // Guards repeat operands, so nesting them would grow the text exponentially.
  LONGEST_TEXT = 1 << 14,
};

typedef struct Renderer {
  Arena *arena;
  unsigned pointer_width;
  bool failed;
} Renderer;

typedef struct Text {
  const char *text;
  Precedence precedence;
} Text;

static Text render(Renderer *renderer, const Expression *expression);

static Text fail(Renderer *renderer) {
  renderer->failed = true;
  return (Text){"", PRECEDENCE_UNARY};
}

static Text make(Renderer *renderer, Precedence precedence, const char *text) {
  return renderer->failed || strlen(text) > LONGEST_TEXT ? fail(renderer)
                                                         : (Text){text, precedence};
}

static const char *within(Renderer *renderer, Text text, Precedence context) {
  return text.precedence < context ? arena_format(renderer->arena, "(%s)", text.text) : text.text;
}

static Text prefixed(Renderer *renderer, const char *prefix, Text operand) {
  bool would_fuse = operand.text[0] == '-' && prefix[0] == '-';
  return make(renderer, PRECEDENCE_UNARY,
              arena_format(renderer->arena, would_fuse ? "%s(%s)" : "%s%s", prefix,
                           within(renderer, operand, PRECEDENCE_UNARY)));
}

static Text combine(Renderer *renderer, Text left, Operator kind, Text right) {
  const Infix *infix = syntax_infix_of_operator(kind);
  return make(renderer, infix->precedence,
              arena_format(renderer->arena, "%s %s %s", within(renderer, left, infix->precedence),
                           infix->symbol,
                           within(renderer, right, (Precedence)(infix->precedence + 1))));
}

static Text choose(Renderer *renderer, Text condition, Text then, Text otherwise) {
  return make(renderer, PRECEDENCE_CONDITIONAL,
              arena_format(renderer->arena, "%s ? %s : %s",
                           within(renderer, condition, PRECEDENCE_OR), then.text, otherwise.text));
}

// NULL if C has no such type.
static const char *type_name(const Renderer *renderer, Type type) {
  bool is_signed = type_is_signed(type);
  if (type.kind == TYPE_POINTER) {
    return "void *";
  }
  if (type.kind == TYPE_FLOAT) {
    return type.width == 32   ? "float"
           : type.width == 64 ? "double"
           : type.width == 80 ? "long double"
                              : NULL;
  }
  switch (type.width) {
  case 8:
    return is_signed ? "signed char" : "unsigned char";
  case 16:
    return is_signed ? "short" : "unsigned short";
  case INT_WIDTH:
    return is_signed ? "int" : "unsigned int";
  case LONG_LONG_WIDTH:
    return is_signed ? "long long" : "unsigned long long";
  case BITS_MAXIMUM_WIDTH:
    return renderer->pointer_width < 64 ? NULL : is_signed ? "__int128" : "unsigned __int128";
  default:
    return NULL;
  }
}

static Text cast(Renderer *renderer, Type type, Text operand) {
  const char *name = type_name(renderer, type);
  return name ? prefixed(renderer, arena_format(renderer->arena, "(%s)", name), operand)
              : fail(renderer);
}

static Type promoted(Type type) {
  if (type.width < INT_WIDTH) {
    return type_signed(INT_WIDTH);
  }
  type.width = type.width == INT_WIDTH         ? INT_WIDTH
               : type.width <= LONG_LONG_WIDTH ? LONG_LONG_WIDTH
                                               : BITS_MAXIMUM_WIDTH;
  return type;
}

static Text render_integer(Renderer *renderer, Bits value, Type type) {
  char digits[BITS_TEXT_SIZE];
  Type held = promoted(type);
  bool is_signed = type_is_signed(held);
  if (type_is_signed(type)) {
    value = bits_truncate((Bits)bits_signed(value, type.width), held.width);
  }
  if (held.width > LONG_LONG_WIDTH) {
    Type narrow = {held.kind, LONG_LONG_WIDTH};
    Bits low = bits_truncate(value, LONG_LONG_WIDTH);
    bool fits = value == (is_signed ? (Bits)bits_signed(low, LONG_LONG_WIDTH) : low);
    return fits ? cast(renderer, held, render_integer(renderer, low, narrow)) : fail(renderer);
  }
  // C has no literal for the least value of a type.
  bool is_least = is_signed && value == type_minimum(held);
  return (Text){arena_format(renderer->arena, "%s%s%s%s",
                             bits_format(digits, value + is_least, held.width, is_signed),
                             is_signed ? "" : "U", held.width > INT_WIDTH ? "LL" : "",
                             is_least ? " - 1" : ""),
                is_least ? PRECEDENCE_SUM : PRECEDENCE_UNARY};
}

static Text render_constant(Renderer *renderer, const Expression *constant) {
  Type type = constant->type;
  if (type.kind == TYPE_POINTER) {
    return constant->value == 0 ? (Text){"(void *)0", PRECEDENCE_UNARY} : fail(renderer);
  }
  if (type.kind != TYPE_FLOAT) {
    return render_integer(renderer, constant->value, type);
  }
  char digits[FLOATING_TEXT_SIZE];
  floating_format(digits, constant->value, type.width);
  if (strchr(digits, 'n') || !type_name(renderer, type)) {
    return fail(renderer);
  }
  const char *suffix = type.width == 32 ? "f" : type.width == 64 ? "" : "L";
  return (Text){
      arena_format(renderer->arena, "%s%s%s", digits, strpbrk(digits, ".e") ? "" : ".0", suffix),
      PRECEDENCE_UNARY};
}

static unsigned larger(unsigned left, unsigned right) {
  return left > right ? left : right;
}

static unsigned signed_bits(const Expression *expression);

// The width of a signed number that holds the result of the operator without wrapping.
static unsigned unwrapped_bits(const Expression *node) {
  unsigned first = signed_bits(node->operands[0]);
  if (node->kind == OPERATOR_NEGATE) {
    return first + 1;
  }
  unsigned second = signed_bits(node->operands[1]);
  return node->kind == OPERATOR_MULTIPLY ? first + second : larger(first, second) + 1;
}

static bool is_ring_operation(const Expression *node) {
  return node->kind >= OPERATOR_NEGATE && node->kind <= OPERATOR_MULTIPLY;
}

// The width of a signed number that holds every value of the expression.
static unsigned signed_bits(const Expression *expression) {
  Type type = expression->type;
  unsigned bits = type.width + !type_is_signed(type);
  unsigned known = bits;
  if (expression->kind == OPERATOR_CONSTANT) {
    bool is_negative = type_is_signed(type) && bits_signed(expression->value, type.width) < 0;
    known = 1 + bits_length(is_negative ? bits_truncate(~expression->value, type.width)
                                        : expression->value);
  } else if (type_is_signed(type) && is_ring_operation(expression)) {
    known = unwrapped_bits(expression);
  } else if (type_is_signed(type) && expression->kind == OPERATOR_CAST &&
             expression->operands[0]->type.kind != TYPE_FLOAT) {
    known = signed_bits(expression->operands[0]);
  }
  return known < bits ? known : bits;
}

static bool may_overflow(const Expression *node) {
  return type_is_signed(promoted(node->type)) && unwrapped_bits(node) > node->type.width;
}

static Type unsigned_holder(Type type) {
  return type_unsigned(promoted(type).width);
}

static Text apply(Renderer *renderer, const Expression *node,
                  Text (*render_operand)(Renderer *, const Expression *)) {
  Text first = render_operand(renderer, node->operands[0]);
  if (node->kind == OPERATOR_NEGATE) {
    return prefixed(renderer, "-", first);
  }
  return combine(renderer, first, (Operator)node->kind,
                 render_operand(renderer, node->operands[1]));
}

// An unsigned number whose low bits are those of the expression.
static Text render_low_bits(Renderer *renderer, const Expression *expression) {
  Type holder = unsigned_holder(expression->type);
  if (is_ring_operation(expression)) {
    return apply(renderer, expression, render_low_bits);
  }
  if (expression->kind == OPERATOR_CONSTANT) {
    return render_integer(renderer, expression->value, holder);
  }
  Text text = render(renderer, expression);
  return type_equal(promoted(expression->type), holder) ? text : cast(renderer, holder, text);
}

// The value of `type` that has the low bits of `bits`, which is of the type's unsigned holder.
static Text from_low_bits(Renderer *renderer, Type type, Text bits) {
  return type_equal(type, unsigned_holder(type)) ? bits : cast(renderer, type, bits);
}

static Text render_ring_operation(Renderer *renderer, const Expression *node) {
  if (type_is_signed(node->type) && !may_overflow(node)) {
    return apply(renderer, node, render);
  }
  return from_low_bits(renderer, node->type, render_low_bits(renderer, node));
}

static Text render_division(Renderer *renderer, const Expression *node) {
  Type type = node->type;
  const Expression *divisor = node->operands[1];
  bool is_quotient = node->kind == OPERATOR_DIVIDE;
  bool is_known = divisor->kind == OPERATOR_CONSTANT;
  Text left = render(renderer, node->operands[0]);
  Text right = render(renderer, divisor);
  Text zero = render_integer(renderer, 0, type);
  Text ones = render_integer(renderer, bits_mask(type.width), type);
  Text result = combine(renderer, left, (Operator)node->kind, right);
  if (type_is_signed(type) && (!is_known || divisor->value == bits_mask(type.width))) {
    Text negated = prefixed(renderer, "-", cast(renderer, unsigned_holder(type), left));
    result = choose(renderer, combine(renderer, right, OPERATOR_EQUAL, ones),
                    is_quotient ? from_low_bits(renderer, type, negated) : zero, result);
  }
  if (!is_known || divisor->value == 0) {
    Text quotient = type_is_signed(type)
                        ? choose(renderer, combine(renderer, left, OPERATOR_LESS, zero),
                                 render_integer(renderer, 1, type), ones)
                        : ones;
    result = choose(renderer, combine(renderer, right, OPERATOR_EQUAL, zero),
                    is_quotient ? quotient : left, result);
  }
  return result;
}

static Text render_shift(Renderer *renderer, const Expression *node) {
  Type type = node->type;
  const Expression *distance = node->operands[1];
  Text amount = render(renderer, distance);
  Text result;
  Text shifted_out = render_integer(renderer, 0, type);
  if (node->kind == OPERATOR_SHIFT_LEFT) {
    Text bits = render_low_bits(renderer, node->operands[0]);
    result = from_low_bits(renderer, type, combine(renderer, bits, OPERATOR_SHIFT_LEFT, amount));
  } else {
    Text value = render(renderer, node->operands[0]);
    Text top = render_integer(renderer, type.width - 1U, type_signed(INT_WIDTH));
    result = combine(renderer, value, OPERATOR_SHIFT_RIGHT, amount);
    shifted_out =
        type_is_signed(type) ? combine(renderer, value, OPERATOR_SHIFT_RIGHT, top) : shifted_out;
  }
  if (distance->kind == OPERATOR_CONSTANT) {
    return distance->value < type.width ? result : shifted_out;
  }
  Text as_unsigned = cast(renderer, type_unsigned(distance->type.width), amount);
  Text width = render_integer(renderer, type.width, type_unsigned(INT_WIDTH));
  return choose(renderer, combine(renderer, as_unsigned, OPERATOR_LESS, width), result,
                shifted_out);
}

static Text render_cast(Renderer *renderer, const Expression *node) {
  Type from = node->operands[0]->type;
  Type to = node->type;
  if (from.kind == TYPE_FLOAT || from.kind == TYPE_POINTER || to.kind == TYPE_POINTER) {
    return fail(renderer);
  }
  Text text = render(renderer, node->operands[0]);
  bool keeps_value = from.width < to.width && (type_is_signed(to) || !type_is_signed(from));
  if (!keeps_value) {
    return cast(renderer, to, text);
  }
  return type_equal(promoted(from), promoted(to)) ? text : cast(renderer, promoted(to), text);
}

static Text render_name(Renderer *renderer, const Variable *variable) {
  return variable->is_temporary ? fail(renderer) : (Text){variable->name, PRECEDENCE_UNARY};
}

static Text render_bytes_pointer(Renderer *renderer, const Expression *pointer) {
  return prefixed(renderer, "(char *)", render(renderer, pointer));
}

static Text render_load(Renderer *renderer, const Expression *load) {
  if (load->spelling) {
    return (Text){arena_format(renderer->arena, "(%s)", load->spelling), PRECEDENCE_UNARY};
  }
  const char *name = type_name(renderer, load->type);
  return name ? prefixed(renderer, arena_format(renderer->arena, "*(%s *)", name),
                         render(renderer, load->operands[0]))
              : fail(renderer);
}

// C orders pointers only within one object, and compares them only at one type.
static Text render_comparison(Renderer *renderer, const Expression *node) {
  if (node->operands[0]->type.kind != TYPE_POINTER) {
    return apply(renderer, node, render);
  }
  bool is_equality = node->kind == OPERATOR_EQUAL || node->kind == OPERATOR_NOT_EQUAL;
  if (!is_equality) {
    return fail(renderer);
  }
  bool has_null = node->operands[1]->kind == OPERATOR_CONSTANT;
  return apply(renderer, node, has_null ? render : render_bytes_pointer);
}

static Text render(Renderer *renderer, const Expression *expression) {
  const Expression *const *operands = expression->operands;
  switch (expression->kind) {
  case OPERATOR_CONSTANT:
    return render_constant(renderer, expression);
  case OPERATOR_VARIABLE:
    return render_name(renderer, expression->variable);
  case OPERATOR_ADDRESS:
    return prefixed(renderer, "&", render_name(renderer, expression->variable));
  case OPERATOR_FUNCTION_ADDRESS:
    return prefixed(renderer, "&", (Text){expression->function->name, PRECEDENCE_UNARY});
  case OPERATOR_LOAD:
    return render_load(renderer, expression);
  case OPERATOR_NEGATE:
  case OPERATOR_ADD:
  case OPERATOR_SUBTRACT:
  case OPERATOR_MULTIPLY:
    return render_ring_operation(renderer, expression);
  case OPERATOR_DIVIDE:
  case OPERATOR_REMAINDER:
    return render_division(renderer, expression);
  case OPERATOR_BIT_NOT:
    return combine(renderer, render(renderer, operands[0]), OPERATOR_BIT_XOR,
                   render_integer(renderer, bits_mask(expression->type.width), expression->type));
  case OPERATOR_BIT_AND:
  case OPERATOR_BIT_OR:
  case OPERATOR_BIT_XOR:
  case OPERATOR_AND:
  case OPERATOR_OR:
    return apply(renderer, expression, render);
  case OPERATOR_SHIFT_LEFT:
  case OPERATOR_SHIFT_RIGHT:
    return render_shift(renderer, expression);
  case OPERATOR_EQUAL:
  case OPERATOR_NOT_EQUAL:
  case OPERATOR_LESS:
  case OPERATOR_LESS_EQUAL:
    return render_comparison(renderer, expression);
  case OPERATOR_NOT:
    return prefixed(renderer, "!", render(renderer, operands[0]));
  case OPERATOR_CONDITIONAL:
    return choose(renderer, render(renderer, operands[0]), render(renderer, operands[1]),
                  render(renderer, operands[2]));
  case OPERATOR_CAST:
    return render_cast(renderer, expression);
  case OPERATOR_FLOAT_NEGATE:
    return prefixed(renderer, "-", render(renderer, operands[0]));
  case OPERATOR_POINTER_ADD:
    return combine(
        renderer, render_bytes_pointer(renderer, operands[0]), OPERATOR_ADD,
        cast(renderer, type_signed(expression->type.width), render(renderer, operands[1])));
  default:
    // C's rounding depends on the environment, and it has no words for the rest.
    return fail(renderer);
  }
}

char *text_expression_as_c(Arena *arena, const Expression *expression, unsigned pointer_width) {
  Arena scratch = {0};
  Renderer renderer = {.arena = &scratch, .pointer_width = pointer_width};
  Text text = render(&renderer, expression);
  char *result = renderer.failed ? NULL : arena_string(arena, text.text);
  arena_free(&scratch);
  return result;
}
