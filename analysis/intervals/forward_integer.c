// Forward operators on integers. Each works out the exact result, and then wraps it into the type.
#include "analysis/intervals/operators.h"

// A set of mathematical integers.
typedef struct Exact {
  SignedBits low;
  SignedBits high;
  Congruence congruence;
} Exact;

// The bits that all members of an interval agree on.
typedef struct KnownBits {
  Bits zeros;
  Bits ones;
} KnownBits;

// Beyond every tracked type, and far from the limits of SignedBits.
#define UNBOUNDED ((SignedBits)1 << 120)

static Exact exact_of(Interval interval) {
  return (Exact){interval.low, interval.high, interval_congruence(interval)};
}

static Exact exact_range(SignedBits low, SignedBits high) {
  return (Exact){low, high, low == high ? (Congruence){0, low} : (Congruence){1, 0}};
}

static Exact exact_negate(Exact value) {
  return (Exact){-value.high, -value.low, {value.congruence.modulus, -value.congruence.residue}};
}

static Exact exact_add(Exact left, Exact right) {
  return (Exact){left.low + right.low,
                 left.high + right.high,
                 {key_common_divisor(left.congruence.modulus, right.congruence.modulus),
                  left.congruence.residue + right.congruence.residue}};
}

static Congruence multiply_congruences(Congruence left, Congruence right) {
  SignedBits residue;
  if (__builtin_mul_overflow(left.residue, right.residue, &residue) || residue > UNBOUNDED ||
      residue < -UNBOUNDED) {
    return (Congruence){1, 0};
  }
  SignedBits mixed = key_common_divisor(left.modulus * right.residue, right.modulus * left.residue);
  return (Congruence){key_common_divisor(left.modulus * right.modulus, mixed), residue};
}

static Exact exact_multiply(Exact left, Exact right) {
  Congruence congruence = multiply_congruences(left.congruence, right.congruence);
  Exact product = {UNBOUNDED, -UNBOUNDED, congruence};
  for (unsigned corner = 0; corner < 4; corner++) {
    SignedBits value;
    if (__builtin_mul_overflow(corner & 1 ? left.high : left.low,
                               corner & 2 ? right.high : right.low, &value) ||
        value > UNBOUNDED || value < -UNBOUNDED) {
      return (Exact){-UNBOUNDED, UNBOUNDED, congruence};
    }
    product.low = key_minimum(product.low, value);
    product.high = key_maximum(product.high, value);
  }
  return product;
}

static Interval wrap(Type type, Exact value) {
  Interval top = interval_top(type);
  SignedBits size = (SignedBits)1 << type.width;
  SignedBits shift = top.low + key_modulo(value.low - top.low, size) - value.low;
  if (value.high + shift > top.high) {
    value.congruence.modulus = key_common_divisor(value.congruence.modulus, size);
    return interval_restrict(top, value.congruence);
  }
  value.congruence.residue += shift;
  return interval_restrict(interval_slice(top, value.low + shift, value.high + shift),
                           value.congruence);
}

static Interval overflows(Type type, Exact value) {
  Interval top = interval_top(type);
  return interval_bool(value.low <= top.high && value.high >= top.low,
                       value.low < top.low || value.high > top.high);
}

// All divisors have one sign.
static Interval divide_by_nonzero(Interval left, Interval right) {
  if (interval_is_empty(right)) {
    return right;
  }
  Exact quotient = {UNBOUNDED, -UNBOUNDED, {1, 0}};
  for (unsigned corner = 0; corner < 4; corner++) {
    SignedBits value = (corner & 1 ? left.high : left.low) / (corner & 2 ? right.high : right.low);
    quotient.low = key_minimum(quotient.low, value);
    quotient.high = key_maximum(quotient.high, value);
  }
  return wrap(left.type, quotient);
}

static Interval divide(Interval left, Interval right) {
  Interval quotient = interval_join(divide_by_nonzero(left, interval_slice(right, right.low, -1)),
                                    divide_by_nonzero(left, interval_slice(right, 1, right.high)));
  if (interval_contains(right, 0) && left.high >= 0) {
    quotient = interval_join(quotient, wrap(left.type, exact_range(-1, -1)));
  }
  if (interval_contains(right, 0) && left.low < 0) {
    quotient = interval_join(quotient, wrap(left.type, exact_range(1, 1)));
  }
  return quotient;
}

static Interval remainder_of(Interval left, Interval right) {
  if (interval_is_single(right) && right.low != 0 &&
      left.low / right.low == left.high / right.low) {
    SignedBits multiple = left.low / right.low * right.low;
    return wrap(left.type, exact_add(exact_of(left), exact_range(-multiple, -multiple)));
  }
  if (-right.low < left.low && left.high < right.low) {
    return left;
  }
  Interval result = interval_range(left.type, key_minimum(left.low, 0), key_maximum(left.high, 0));
  if (!interval_contains(right, 0)) {
    SignedBits limit = key_maximum(key_magnitude(right.low), key_magnitude(right.high)) - 1;
    result = interval_slice(result, -limit, limit);
  }
  // The dividend less a multiple of the divisor.
  Congruence multiple = multiply_congruences(interval_congruence(right), (Congruence){1, 0});
  Congruence congruence = interval_congruence(left);
  congruence.modulus = key_common_divisor(congruence.modulus, multiple.modulus);
  return interval_restrict(result, congruence);
}

static KnownBits known_bits(Interval interval) {
  Bits low = key_to_bits(interval.type, interval.low);
  Bits high = key_to_bits(interval.type, interval.high);
  Bits known = bits_mask(interval.type.width) & ~bits_mask(bits_length(low ^ high));
  known |= bits_mask(bits_trailing_zeros(interval.modulus));
  return (KnownBits){known & ~low, known & low};
}

static Interval from_known_bits(Type type, KnownBits bits) {
  Bits unknown = bits_mask(type.width) & ~(bits.zeros | bits.ones);
  Bits sign = type_is_signed(type) ? unknown & bits_sign_bit(type.width) : 0;
  Interval range = interval_range(type, key_of_bits(type, bits.ones | sign),
                                  key_of_bits(type, (bits.ones | unknown) & ~sign));
  return interval_restrict(range, (Congruence){(SignedBits)(unknown & -unknown), range.low});
}

static Interval bit_and(Interval left, Interval right) {
  KnownBits first = known_bits(left);
  KnownBits second = known_bits(right);
  Interval result =
      from_known_bits(left.type, (KnownBits){first.zeros | second.zeros, first.ones & second.ones});
  if (left.low >= 0) {
    result = interval_slice(result, 0, left.high);
  }
  return right.low >= 0 ? interval_slice(result, 0, right.high) : result;
}

static Interval bit_not(Interval value) {
  return wrap(value.type, exact_add(exact_negate(exact_of(value)), exact_range(-1, -1)));
}

static Interval bit_xor(Interval left, Interval right) {
  KnownBits first = known_bits(left);
  KnownBits second = known_bits(right);
  Bits known = (first.zeros | first.ones) & (second.zeros | second.ones);
  Bits ones = (first.ones ^ second.ones) & known;
  return from_known_bits(left.type, (KnownBits){known & ~ones, ones});
}

// Read as unsigned; all distances from the width up act alike.
static Exact shift_distance(Interval distance, unsigned width) {
  Interval natural = wrap(type_unsigned(distance.type.width), exact_of(distance));
  return exact_range(key_minimum(natural.low, width), key_minimum(natural.high, width));
}

static Interval shift_left(Interval value, Exact distance) {
  Exact factor = exact_range((SignedBits)1 << distance.low, (SignedBits)1 << distance.high);
  return wrap(value.type, exact_multiply(exact_of(value), factor));
}

static Interval shift_right(Interval value, Exact distance) {
  return interval_range(value.type, value.low >> (value.low < 0 ? distance.low : distance.high),
                        value.high >> (value.high < 0 ? distance.high : distance.low));
}

static Interval forward_unary(const Expression *node, Interval operand) {
  switch (node->kind) {
  case OPERATOR_NEGATE:
    return wrap(node->type, exact_negate(exact_of(operand)));
  case OPERATOR_BIT_NOT:
    return bit_not(operand);
  case OPERATOR_CAST:
    return wrap(node->type, exact_of(operand));
  default:
    return interval_top(node->type);
  }
}

Interval operator_forward_integer(const Expression *node, const Interval *operands) {
  if (node->operand_count == 1) {
    return forward_unary(node, operands[0]);
  }
  Interval left = operands[0];
  Interval right = operands[1];
  switch (node->kind) {
  case OPERATOR_ADD:
    return wrap(left.type, exact_add(exact_of(left), exact_of(right)));
  case OPERATOR_SUBTRACT:
    return wrap(left.type, exact_add(exact_of(left), exact_negate(exact_of(right))));
  case OPERATOR_MULTIPLY:
    return wrap(left.type, exact_multiply(exact_of(left), exact_of(right)));
  case OPERATOR_ADD_OVERFLOWS:
    return overflows(left.type, exact_add(exact_of(left), exact_of(right)));
  case OPERATOR_SUBTRACT_OVERFLOWS:
    return overflows(left.type, exact_add(exact_of(left), exact_negate(exact_of(right))));
  case OPERATOR_MULTIPLY_OVERFLOWS:
    return overflows(left.type, exact_multiply(exact_of(left), exact_of(right)));
  case OPERATOR_DIVIDE:
    return divide(left, right);
  case OPERATOR_REMAINDER:
    return remainder_of(left, right);
  case OPERATOR_BIT_AND:
    return bit_and(left, right);
  case OPERATOR_BIT_OR:
    return bit_not(bit_and(bit_not(left), bit_not(right)));
  case OPERATOR_BIT_XOR:
    return bit_xor(left, right);
  case OPERATOR_SHIFT_LEFT:
    return shift_left(left, shift_distance(right, left.type.width));
  case OPERATOR_SHIFT_RIGHT:
    return shift_right(left, shift_distance(right, left.type.width));
  default:
    return interval_top(node->type);
  }
}
