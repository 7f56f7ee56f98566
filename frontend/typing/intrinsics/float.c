// Intrinsics on floats: the operations that IEEE-754 specifies exactly, and the rounding mode.
#include "frontend/typing/intrinsics/intrinsic.h"

#include <ctype.h>

enum {
  ROUNDING_CURRENT = -1,
  ERROR_DOMAIN = 33,
  // glibc's FP_* constants
  CLASS_NAN = 0,
  CLASS_INFINITE = 1,
  CLASS_ZERO = 2,
  CLASS_SUBNORMAL = 3,
  CLASS_NORMAL = 4,
  CLASS_COUNT = 5,
};

static Node *number(Invocation *call, const CType *type, Bits value) {
  return node_constant(call->checker, type, value, call->location);
}

static Node *integer(Invocation *call, int value) {
  return node_int(call->checker, value, call->location);
}

static Node *unary(Invocation *call, Operator operation, const CType *type, Node *value) {
  return node_operator(call->checker, operation, type, call->location, value, NULL);
}

static Node *choose(Invocation *call, Node *condition, Node *then, Node *otherwise) {
  return node_conditional(call->checker, call->location, condition, then, otherwise);
}

static Node *negation(Invocation *call, Node *value) {
  return operator_unary(call->checker, WORD_NOT, value, call->location);
}

static Node *magnitude(Invocation *call, Node *value) {
  return unary(call, OPERATOR_FLOAT_ABSOLUTE, value->type, value);
}

static Node *infinity(Invocation *call, const CType *type) {
  return number(call, type, floating_infinity(type->width));
}

static Node *smallest_normal(Invocation *call, const CType *type) {
  Bits leading = (Bits)1 << (floating_precision(type->width) - 1);
  // The x87 format stores its leading bit, below the exponent.
  return number(call, type, type->basic == BASIC_LONG_DOUBLE ? leading << 1 | leading : leading);
}

static Node *is_nan(Invocation *call, Node *value) {
  return intrinsic_binary(call, value, WORD_NOT_EQUAL, value);
}

static Node *has_sign(Invocation *call, Node *value) {
  Checker *checker = call->checker;
  CType model = *basic_type(checker, BASIC_UNSIGNED_INT128);
  model.width = value->type->width;
  Node *bits = unary(call, OPERATOR_REINTERPRET, ctype_new(&checker->types, model), value);
  return node_operator(checker, OPERATOR_LESS_EQUAL, basic_type(checker, BASIC_INT), call->location,
                       number(call, bits->type, bits_sign_bit(model.width)), bits);
}

static Node *expand_sqrt(Invocation *call) {
  Node *failure = intrinsic_set_errno(call, ERROR_DOMAIN);
  if (failure) {
    Node *is_negative =
        intrinsic_binary(call, intrinsic_reusable(call, 0), WORD_LESS, integer(call, 0));
    call->prefix = node_comma(call->checker, call->prefix,
                              intrinsic_binary(call, is_negative, WORD_AND, failure));
  }
  return intrinsic_operator(call);
}

static Node *expand_nan(Invocation *call) {
  const char *text = literal_text(call->arguments[0]);
  char *end = NULL;
  Bits payload = text ? strtoull(text, &end, 0) : 0;
  if (!text || (*text && !isdigit((unsigned char)*text)) || *end) {
    return node_unsupported(call->checker, call->result, call->location, "this payload of a NaN");
  }
  unsigned width = call->result->width;
  return number(call, call->result,
                floating_nan(width) | bits_truncate(payload, floating_precision(width) - 2));
}

static Node *expand_infinity(Invocation *call) {
  return infinity(call, call->result);
}

static Node *expand_isnan(Invocation *call) {
  return is_nan(call, intrinsic_reusable(call, 0));
}

static Node *expand_against_infinity(Invocation *call) {
  Node *value = call->arguments[0];
  return intrinsic_binary(call, magnitude(call, value), (Word)call->detail,
                          infinity(call, value->type));
}

static Node *expand_isinf_sign(Invocation *call) {
  Node *value = intrinsic_reusable(call, 0);
  Node *positive = infinity(call, value->type);
  Node *negative = unary(call, OPERATOR_FLOAT_NEGATE, value->type, positive);
  return choose(call, intrinsic_binary(call, value, WORD_EQUAL, negative), integer(call, -1),
                intrinsic_binary(call, value, WORD_EQUAL, positive));
}

static Node *expand_isnormal(Invocation *call) {
  Node *size = magnitude(call, intrinsic_reusable(call, 0));
  return intrinsic_binary(
      call, intrinsic_binary(call, size, WORD_LESS, infinity(call, size->type)), WORD_AND,
      intrinsic_binary(call, size, WORD_GREATER_EQUAL, smallest_normal(call, size->type)));
}

static Node *expand_signbit(Invocation *call) {
  return has_sign(call, call->arguments[0]);
}

// `results` are for NaN, infinite, normal, subnormal and zero.
static Node *classify(Invocation *call, Node *value, Node *const results[CLASS_COUNT]) {
  Node *size = magnitude(call, value);
  const CType *type = value->type;
  Node *result = choose(call, value, results[3], results[4]);
  result =
      choose(call, intrinsic_binary(call, size, WORD_GREATER_EQUAL, smallest_normal(call, type)),
             results[2], result);
  result = choose(call, intrinsic_binary(call, size, WORD_EQUAL, infinity(call, type)), results[1],
                  result);
  return choose(call, is_nan(call, value), results[0], result);
}

static Node *expand_builtin_fpclassify(Invocation *call) {
  return classify(call, intrinsic_reusable(call, CLASS_COUNT), call->arguments);
}

static Node *expand_fpclassify(Invocation *call) {
  Node *results[] = {integer(call, CLASS_NAN), integer(call, CLASS_INFINITE),
                     integer(call, CLASS_NORMAL), integer(call, CLASS_SUBNORMAL),
                     integer(call, CLASS_ZERO)};
  return classify(call, intrinsic_reusable(call, 0), results);
}

static Node *expand_comparison(Invocation *call) {
  return intrinsic_binary(call, call->arguments[0], (Word)call->detail, call->arguments[1]);
}

static Node *expand_islessgreater(Invocation *call) {
  Node *left = intrinsic_reusable(call, 0);
  Node *right = intrinsic_reusable(call, 1);
  return intrinsic_binary(call, intrinsic_binary(call, left, WORD_LESS, right), WORD_OR,
                          intrinsic_binary(call, left, WORD_GREATER, right));
}

static Node *expand_isunordered(Invocation *call) {
  Node *left = intrinsic_reusable(call, 0);
  return intrinsic_binary(call, is_nan(call, left), WORD_OR,
                          is_nan(call, intrinsic_reusable(call, 1)));
}

static Node *expand_copysign(Invocation *call) {
  Node *size = magnitude(call, intrinsic_reusable(call, 0));
  return choose(call, has_sign(call, intrinsic_reusable(call, 1)),
                unary(call, OPERATOR_FLOAT_NEGATE, size->type, size), size);
}

// fmin and fmax pass over a NaN.
static Node *expand_extreme(Invocation *call) {
  Node *left = intrinsic_reusable(call, 0);
  Node *right = intrinsic_reusable(call, 1);
  Node *keeps_left = intrinsic_binary(call, intrinsic_binary(call, left, (Word)call->detail, right),
                                      WORD_OR, is_nan(call, right));
  return choose(call, negation(call, keeps_left), right, left);
}

static Node *expand_round(Invocation *call) {
  Checker *checker = call->checker;
  Node *value = call->arguments[0];
  if (call->detail == ROUNDING_CURRENT) {
    return unary(call, OPERATOR_FLOAT_ROUND, value->type, value);
  }
  return node_operator(checker, OPERATOR_FLOAT_ROUND, value->type, call->location,
                       number(call, basic_type(checker, BASIC_UNSIGNED_CHAR), (Bits)call->detail),
                       value);
}

static Node *expand_get_rounding(Invocation *call) {
  return intrinsic_node(call, NODE_ROUNDING_MODE, call->result, NULL);
}

// Until this is typed, the mode is a constant.
static Node *expand_set_rounding(Invocation *call) {
  Checker *checker = call->checker;
  if (!checker->rounding_mode) {
    checker->rounding_mode =
        symbol_temporary(checker, basic_type(checker, BASIC_UNSIGNED_CHAR), call->location);
    checker->rounding_mode->name = context_name(checker->context, "__ctrbmc_rounding_mode");
    checker->rounding_mode->is_static = true;
  }
  return node_assign(checker, node_symbol(checker, checker->rounding_mode, call->location),
                     call->arguments[0]);
}

static Node *expand_complex(Invocation *call) {
  const CType *type =
      ctype_lanes(&call->checker->types, CTYPE_COMPLEX, call->arguments[0]->type, 2);
  return lanes_make(call->checker, type, call->arguments, call->location);
}

static Node *expand_complex_part(Invocation *call) {
  Checker *checker = call->checker;
  const CType *type = ctype_lanes(&checker->types, CTYPE_COMPLEX, call->result, 2);
  return operator_unary(checker, (Word)call->detail,
                        convert_as_assigned(checker, call->arguments[0], type), call->location);
}

const Intrinsic INTRINSICS_FLOAT[] = {
    {"fabs", "rr", intrinsic_operator, OPERATOR_FLOAT_ABSOLUTE},
    {"sqrt", "rr", expand_sqrt, OPERATOR_FLOAT_SQUARE_ROOT},
    {"fma", "rrrr", intrinsic_operator, OPERATOR_FLOAT_MULTIPLY_ADD},
    {"copysign", "rrr", expand_copysign, 0},
    {"fmin", "rrr", expand_extreme, WORD_LESS},
    {"fmax", "rrr", expand_extreme, WORD_GREATER},
    {"floor", "rr", expand_round, ROUNDING_DOWN},
    {"ceil", "rr", expand_round, ROUNDING_UP},
    {"trunc", "rr", expand_round, ROUNDING_TO_ZERO},
    {"round", "rr", expand_round, ROUNDING_AWAY},
    {"roundeven", "rr", expand_round, ROUNDING_NEAREST},
    {"rint", "rr", expand_round, ROUNDING_CURRENT},
    {"nearbyint", "rr", expand_round, ROUNDING_CURRENT},
    {"lround", "lr", expand_round, ROUNDING_AWAY},
    {"llround", "qr", expand_round, ROUNDING_AWAY},
    {"lrint", "lr", expand_round, ROUNDING_CURRENT},
    {"llrint", "qr", expand_round, ROUNDING_CURRENT},
    {"nan", "rp", expand_nan, 0},
    {"__builtin_inf", "r", expand_infinity, 0},
    {"__builtin_huge_val", "r", expand_infinity, 0},
    {"__builtin_isnan", "i#", expand_isnan, 0},
    {"__builtin_isinf", "i#", expand_against_infinity, WORD_EQUAL},
    {"__builtin_isinf_sign", "i#", expand_isinf_sign, 0},
    {"__builtin_signbit", "i#", expand_signbit, 0},
    {"__builtin_fpclassify", "iiiiii#", expand_builtin_fpclassify, 0},
    {"isnan", "i#", expand_isnan, 0},
    {"isnan", "ir", expand_isnan, 0},
    {"__isnan", "ir", expand_isnan, 0},
    {"isinf", "i#", expand_isinf_sign, 0},
    {"isinf", "ir", expand_isinf_sign, 0},
    {"__isinf", "ir", expand_isinf_sign, 0},
    {"isfinite", "i#", expand_against_infinity, WORD_LESS},
    {"finite", "ir", expand_against_infinity, WORD_LESS},
    {"__finite", "ir", expand_against_infinity, WORD_LESS},
    {"isnormal", "i#", expand_isnormal, 0},
    {"signbit", "ir", expand_signbit, 0},
    {"__signbit", "ir", expand_signbit, 0},
    {"__fpclassify", "ir", expand_fpclassify, 0},
    {"isless", "i##", expand_comparison, WORD_LESS},
    {"islessequal", "i##", expand_comparison, WORD_LESS_EQUAL},
    {"isgreater", "i##", expand_comparison, WORD_GREATER},
    {"isgreaterequal", "i##", expand_comparison, WORD_GREATER_EQUAL},
    {"islessgreater", "i##", expand_islessgreater, 0},
    {"isunordered", "i##", expand_isunordered, 0},
    {"creal", "r?", expand_complex_part, WORD_REAL},
    {"cimag", "r?", expand_complex_part, WORD_IMAGINARY},
    {"__builtin_complex", "?##", expand_complex, 0},
    {"__ctrbmc_get_rounding", "c", expand_get_rounding, 0},
    {"__ctrbmc_set_rounding", "vc", expand_set_rounding, 0},
    {0},
};
