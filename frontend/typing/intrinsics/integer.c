// Intrinsics on integers: absolute values, bit counts, byte order, and checked arithmetic.
#include "frontend/typing/intrinsics/intrinsic.h"

#include <string.h>

typedef enum BitCount {
  COUNT_ONES,
  COUNT_PARITY,
  COUNT_LEADING_ZEROS,
  COUNT_TRAILING_ZEROS,
  COUNT_FIRST_SET,
  COUNT_SIGN_BITS,
} BitCount;

static Node *number(Invocation *call, const CType *type, Bits value) {
  return node_constant(call->checker, type, value, call->location);
}

static Node *expand_abs(Invocation *call) {
  Node *value = intrinsic_reusable(call, 0);
  Node *least = number(call, value->type, bits_sign_bit(value->type->width));
  if (value->kind != NODE_CONSTANT || value->value == least->value) { // a constant stays one
    Node *check = intrinsic_node(call, NODE_ASSERT, basic_type(call->checker, BASIC_VOID),
                                 intrinsic_binary(call, value, WORD_NOT_EQUAL, least));
    check->operation = PROPERTY_PRECONDITION;
    check->text = "the absolute value of the most negative number is asked for";
    call->prefix = node_comma(call->checker, call->prefix, check);
  }
  return node_conditional(call->checker, call->location,
                          intrinsic_binary(call, value, WORD_LESS, number(call, value->type, 0)),
                          operator_unary(call->checker, WORD_MINUS, value, call->location), value);
}

static Node *expand_swap(Invocation *call) {
  const CType *type =
      call->result->width < INT_WIDTH ? basic_type(call->checker, BASIC_UNSIGNED) : call->result;
  Node *value = node_convert(call->checker, intrinsic_reusable(call, 0), type);
  Node *result = NULL;
  for (unsigned shift = 0; shift < call->result->width; shift += 8) {
    Node *byte = intrinsic_binary(call, value, WORD_SHIFT_RIGHT, number(call, type, shift));
    byte = intrinsic_binary(call, byte, WORD_AMPERSAND, number(call, type, UINT8_MAX));
    byte = intrinsic_binary(call, byte, WORD_SHIFT_LEFT,
                            number(call, type, call->result->width - 8 - shift));
    result = result ? intrinsic_binary(call, result, WORD_BAR, byte) : byte;
  }
  return result;
}

// Adds neighbouring fields of doubling width. `value` is unsigned.
static Node *count_ones(Invocation *call, Node *value) {
  const CType *type = value->type;
  for (unsigned width = 1; width < type->width; width *= 2) {
    Node *mask = number(call, type, bits_mask(type->width) / (((Bits)1 << width) + 1));
    value = node_save(call->checker, &call->prefix, value);
    Node *high = intrinsic_binary(call, value, WORD_SHIFT_RIGHT, number(call, type, width));
    value = intrinsic_binary(call, intrinsic_binary(call, value, WORD_AMPERSAND, mask), WORD_PLUS,
                             intrinsic_binary(call, high, WORD_AMPERSAND, mask));
  }
  return value;
}

static Node *count_leading_zeros(Invocation *call, Node *value) {
  for (unsigned shift = 1; shift < value->type->width; shift *= 2) {
    value = node_save(call->checker, &call->prefix, value);
    value = intrinsic_binary(
        call, value, WORD_BAR,
        intrinsic_binary(call, value, WORD_SHIFT_RIGHT, number(call, value->type, shift)));
  }
  return count_ones(call, operator_unary(call->checker, WORD_TILDE, value, call->location));
}

// gcc defines no count of the zeros of 0.
static Node *unless_zero(Invocation *call, Node *value, Node *count) {
  return node_conditional(call->checker, call->location, value, count,
                          intrinsic_node(call, NODE_ANY, count->type, NULL));
}

static Node *expand_count(Invocation *call) {
  Checker *checker = call->checker;
  Node *value = node_save(checker, &call->prefix, call->arguments[0]);
  Node *one = number(call, value->type, 1);
  Node *below = intrinsic_binary(call, value, WORD_MINUS, one);
  Node *inverse = operator_unary(checker, WORD_TILDE, value, call->location);
  Node *zero = number(call, value->type, 0);
  switch ((BitCount)call->detail) {
  case COUNT_ONES:
    return count_ones(call, value);
  case COUNT_PARITY:
    return intrinsic_binary(call, count_ones(call, value), WORD_AMPERSAND, one);
  case COUNT_LEADING_ZEROS:
    return unless_zero(call, value, count_leading_zeros(call, value));
  case COUNT_TRAILING_ZEROS:
    return unless_zero(call, value,
                       count_ones(call, intrinsic_binary(call, inverse, WORD_AMPERSAND, below)));
  case COUNT_FIRST_SET:
    return node_conditional(checker, call->location, value,
                            count_ones(call, intrinsic_binary(call, value, WORD_CARET, below)),
                            zero);
  case COUNT_SIGN_BITS:
    break;
  }
  Node *is_negative = intrinsic_binary(call, value, WORD_GREATER, inverse);
  Node *magnitude = node_conditional(checker, call->location, is_negative, inverse, value);
  return intrinsic_binary(call, count_leading_zeros(call, magnitude), WORD_MINUS, one);
}

static bool same_range(const CType *left, const CType *right) {
  return type_equal(ctype_value_type(left), ctype_value_type(right));
}

// Sets `*wrapped` to the result in `type`, and returns whether the exact result differs from it.
static Node *checked_arithmetic(Invocation *call, const CType *type, Node **wrapped) {
  Checker *checker = call->checker;
  Node *left = node_save(checker, &call->prefix, call->arguments[0]);
  Node *right = node_save(checker, &call->prefix, call->arguments[1]);
  const CType *wide = type;
  if (!same_range(left->type, type) || !same_range(right->type, type) || type->width < INT_WIDTH) {
    unsigned width =
        left->type->width > right->type->width ? left->type->width : right->type->width;
    width = type->width > width ? type->width : width;
    if (width > 64) {
      *wrapped = number(call, type, 0);
      return node_unsupported(checker, basic_type(checker, BASIC_BOOL), call->location,
                              "checked arithmetic on mixed 128-bit types");
    }
    wide = basic_type(checker, width <= INT_WIDTH ? BASIC_LONG_LONG : BASIC_INT128);
  }
  const CType *modular = ctype_unsigned(&checker->types, wide);
  Node *result = intrinsic_binary(call, node_convert(checker, left, modular), (Word)call->detail,
                                  node_convert(checker, right, modular));
  result = node_save(checker, &call->prefix, node_convert(checker, result, wide));
  *wrapped = node_convert(checker, result, type);
  Node *overflows = node_operator(
      checker, OPERATOR_ADD_OVERFLOWS + (call->detail - WORD_PLUS), basic_type(checker, BASIC_BOOL),
      call->location, node_convert(checker, left, wide), node_convert(checker, right, wide));
  return wide == type ? overflows
                      : intrinsic_binary(call, overflows, WORD_OR,
                                         intrinsic_binary(call, result, WORD_NOT_EQUAL, *wrapped));
}

static Node *expand_overflow(Invocation *call) {
  Checker *checker = call->checker;
  Node *place = node_dereference(checker, call->arguments[2]);
  if (place->type->kind != CTYPE_INTEGER) {
    CHECK_ERROR(checker, place->location, "the result must go to an integer");
  }
  Node *wrapped = NULL;
  Node *overflows = checked_arithmetic(call, place->type->unqualified, &wrapped);
  return node_comma(checker, node_assign(checker, place, wrapped), overflows);
}

// __builtin_saddl_overflow and its kin name the type of all three operands.
static Node *expand_typed_overflow(Invocation *call) {
  Checker *checker = call->checker;
  const char *name = call->name->text + strlen("__builtin_");
  const CType *type =
      basic_type(checker, BASIC_INT + 2 * strspn(name + strlen("sadd"), "l") + (name[0] == 'u'));
  call->arguments[0] = node_convert(checker, call->arguments[0], type);
  call->arguments[1] = node_convert(checker, call->arguments[1], type);
  call->arguments[2] =
      node_convert(checker, call->arguments[2], ctype_pointer(&checker->types, type));
  return expand_overflow(call);
}

static Node *expand_overflow_p(Invocation *call) {
  Node *wrapped = NULL;
  intrinsic_ignore(call, 2);
  return checked_arithmetic(call, call->arguments[2]->type->unqualified, &wrapped);
}

const Intrinsic INTRINSICS_INTEGER[] = {
    {"abs", "ii", expand_abs, 0},
    {"labs", "ll", expand_abs, 0},
    {"llabs", "qq", expand_abs, 0},
    {"imaxabs", "qq", expand_abs, 0},
    {"htons", "ss", expand_swap, 0},
    {"ntohs", "ss", expand_swap, 0},
    {"htonl", "uu", expand_swap, 0},
    {"ntohl", "uu", expand_swap, 0},
    {"__builtin_bswap16", "ss", expand_swap, 0},
    {"__builtin_bswap32", "uu", expand_swap, 0},
    {"__builtin_bswap64", "QQ", expand_swap, 0},
    {"__builtin_popcount", "iu", expand_count, COUNT_ONES},
    {"__builtin_popcountl", "iL", expand_count, COUNT_ONES},
    {"__builtin_popcountll", "iQ", expand_count, COUNT_ONES},
    {"__builtin_parity", "iu", expand_count, COUNT_PARITY},
    {"__builtin_parityl", "iL", expand_count, COUNT_PARITY},
    {"__builtin_parityll", "iQ", expand_count, COUNT_PARITY},
    {"__builtin_clz", "iu", expand_count, COUNT_LEADING_ZEROS},
    {"__builtin_clzl", "iL", expand_count, COUNT_LEADING_ZEROS},
    {"__builtin_clzll", "iQ", expand_count, COUNT_LEADING_ZEROS},
    {"__builtin_ctz", "iu", expand_count, COUNT_TRAILING_ZEROS},
    {"__builtin_ctzl", "iL", expand_count, COUNT_TRAILING_ZEROS},
    {"__builtin_ctzll", "iQ", expand_count, COUNT_TRAILING_ZEROS},
    {"__builtin_clrsb", "iu", expand_count, COUNT_SIGN_BITS},
    {"__builtin_clrsbl", "iL", expand_count, COUNT_SIGN_BITS},
    {"__builtin_clrsbll", "iQ", expand_count, COUNT_SIGN_BITS},
    {"ffs", "iu", expand_count, COUNT_FIRST_SET},
    {"ffsl", "iL", expand_count, COUNT_FIRST_SET},
    {"ffsll", "iQ", expand_count, COUNT_FIRST_SET},
    {"__builtin_add_overflow", "bnn*", expand_overflow, WORD_PLUS},
    {"__builtin_sub_overflow", "bnn*", expand_overflow, WORD_MINUS},
    {"__builtin_mul_overflow", "bnn*", expand_overflow, WORD_STAR},
    {"__builtin_add_overflow_p", "bnnn", expand_overflow_p, WORD_PLUS},
    {"__builtin_sub_overflow_p", "bnnn", expand_overflow_p, WORD_MINUS},
    {"__builtin_mul_overflow_p", "bnnn", expand_overflow_p, WORD_STAR},
    {"__builtin_sadd_overflow", "bnnp", expand_typed_overflow, WORD_PLUS},
    {"__builtin_saddl_overflow", "bnnp", expand_typed_overflow, WORD_PLUS},
    {"__builtin_saddll_overflow", "bnnp", expand_typed_overflow, WORD_PLUS},
    {"__builtin_ssub_overflow", "bnnp", expand_typed_overflow, WORD_MINUS},
    {"__builtin_ssubl_overflow", "bnnp", expand_typed_overflow, WORD_MINUS},
    {"__builtin_ssubll_overflow", "bnnp", expand_typed_overflow, WORD_MINUS},
    {"__builtin_smul_overflow", "bnnp", expand_typed_overflow, WORD_STAR},
    {"__builtin_smull_overflow", "bnnp", expand_typed_overflow, WORD_STAR},
    {"__builtin_smulll_overflow", "bnnp", expand_typed_overflow, WORD_STAR},
    {"__builtin_uadd_overflow", "bnnp", expand_typed_overflow, WORD_PLUS},
    {"__builtin_uaddl_overflow", "bnnp", expand_typed_overflow, WORD_PLUS},
    {"__builtin_uaddll_overflow", "bnnp", expand_typed_overflow, WORD_PLUS},
    {"__builtin_usub_overflow", "bnnp", expand_typed_overflow, WORD_MINUS},
    {"__builtin_usubl_overflow", "bnnp", expand_typed_overflow, WORD_MINUS},
    {"__builtin_usubll_overflow", "bnnp", expand_typed_overflow, WORD_MINUS},
    {"__builtin_umul_overflow", "bnnp", expand_typed_overflow, WORD_STAR},
    {"__builtin_umull_overflow", "bnnp", expand_typed_overflow, WORD_STAR},
    {"__builtin_umulll_overflow", "bnnp", expand_typed_overflow, WORD_STAR},
    {0},
};
