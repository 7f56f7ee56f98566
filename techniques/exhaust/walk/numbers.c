// Arithmetic and branches on data that are not all known: exact where a symbol only moves by a
// constant or can be split, and by intervals otherwise.
#include "techniques/exhaust/walk/walker.h"

// Lies outside every type, so it stands for "any value".
static Bounds128 unbounded(void) {
  SignedBits far = (SignedBits)1 << (RAW_VALUE_NARROW_WIDTH + 1);
  return (Bounds128){-far, far};
}

static Bounds128 include(Bounds128 bounds, SignedBits value) {
  return (Bounds128){value < bounds.low ? value : bounds.low,
                     value > bounds.high ? value : bounds.high};
}

static Bounds128 multiply(Bounds128 left, Bounds128 right) {
  SignedBits corners[4] = {0};
  if (__builtin_mul_overflow(left.low, right.low, &corners[0]) ||
      __builtin_mul_overflow(left.low, right.high, &corners[1]) ||
      __builtin_mul_overflow(left.high, right.low, &corners[2]) ||
      __builtin_mul_overflow(left.high, right.high, &corners[3])) {
    return unbounded();
  }
  return include(include(include((Bounds128){corners[0], corners[0]}, corners[1]), corners[2]),
                 corners[3]);
}

static Bounds128 divide(Bounds128 left, Bounds128 right) {
  if (right.low <= 0 && right.high >= 0) {
    return unbounded();
  }
  SignedBits corner = left.low / right.low;
  return include(
      include(include((Bounds128){corner, corner}, left.low / right.high), left.high / right.low),
      left.high / right.high);
}

static Bounds128 remainder_of(Bounds128 left, Bounds128 right) {
  if (right.low <= 0) {
    return include(left, 0); // also right for a divisor of zero
  }
  if (right.low == right.high && left.low / right.low == left.high / right.low) {
    return (Bounds128){left.low % right.low, left.high % right.low};
  }
  Bounds128 result = include(left, 0);
  return (Bounds128){result.low > -right.high ? result.low : 1 - right.high,
                     result.high < right.high ? result.high : right.high - 1};
}

static Bounds128 combine_bits(Opcode opcode, Bounds128 left, Bounds128 right) {
  if (opcode == OPCODE_AND && (left.low >= 0 || right.low >= 0)) {
    bool is_left_tighter = right.low < 0 || (left.low >= 0 && left.high < right.high);
    return (Bounds128){0, is_left_tighter ? left.high : right.high};
  }
  if (left.low < 0 || right.low < 0) {
    return unbounded();
  }
  SignedBits larger = left.low > right.low ? left.low : right.low;
  return (Bounds128){opcode == OPCODE_OR ? larger : 0,
                     (SignedBits)bits_mask(bits_length((Bits)(left.high | right.high)))};
}

// Of the mathematical result.
static Bounds128 result_bounds(const Walker *walker, const Operation *operation, Datum first,
                               Datum second) {
  Bounds128 left = datum_bounds(walker, first, operation->type);
  Bounds128 right = datum_bounds(walker, second, operation->type);
  bool is_short_distance = second.tag == DATUM_KNOWN && second.raw.low < operation->type.width;
  switch (operation->opcode) {
  case OPCODE_ADD:
  case OPCODE_SIGNED_ADD:
  case OPCODE_ADD_OVERFLOWS:
    return (Bounds128){left.low + right.low, left.high + right.high};
  case OPCODE_SUBTRACT:
  case OPCODE_SIGNED_SUBTRACT:
  case OPCODE_SUBTRACT_OVERFLOWS:
    return (Bounds128){left.low - right.high, left.high - right.low};
  case OPCODE_MULTIPLY:
  case OPCODE_SIGNED_MULTIPLY:
  case OPCODE_MULTIPLY_OVERFLOWS:
    return multiply(left, right);
  case OPCODE_DIVIDE:
  case OPCODE_SIGNED_DIVIDE:
    return divide(left, right);
  case OPCODE_REMAINDER:
  case OPCODE_SIGNED_REMAINDER:
    return remainder_of(left, right);
  case OPCODE_SHIFT_RIGHT:
  case OPCODE_SIGNED_SHIFT_RIGHT:
    return is_short_distance ? (Bounds128){left.low >> second.raw.low, left.high >> second.raw.low}
                             : unbounded();
  case OPCODE_SHIFT_LEFT:
    if (!is_short_distance) {
      return unbounded();
    }
    right.low = right.high = (SignedBits)1 << second.raw.low;
    return multiply(left, right);
  default:
    return combine_bits(operation->opcode, left, right);
  }
}

static bool is_overflow_test(const Operation *operation) {
  return operation->opcode >= OPCODE_ADD_OVERFLOWS;
}

static bool never_overflows(const Walker *walker, const Operation *operation, Datum left,
                            Datum right) {
  Bounds128 bounds = result_bounds(walker, operation, left, right);
  return bounds.low >= -(SignedBits)operation->sign && bounds.high < (SignedBits)operation->sign;
}

static Datum shift(Walker *walker, Datum datum, uint64_t amount, Type type) {
  if (datum.tag != DATUM_ADDRESS) {
    return datum_shift(walker, datum, amount, type);
  }
  if (type.width != walker->code.program->pointer_width) {
    return datum_unknown(walker, type);
  }
  datum.raw.low = (uint64_t)bits_truncate(datum.raw.low + amount, type.width);
  return datum;
}

Datum walker_calculate(Walker *walker, const Operation *operation, Datum left, Datum right) {
  Opcode opcode = operation->opcode;
  bool adds = opcode == OPCODE_ADD || opcode == OPCODE_SIGNED_ADD || opcode == OPCODE_CONVERT;
  bool subtracts = opcode == OPCODE_SUBTRACT || opcode == OPCODE_SIGNED_SUBTRACT;
  left = datum_settle(walker, left);
  right = datum_settle(walker, right);
  if ((adds || subtracts) && right.tag == DATUM_KNOWN) {
    return shift(walker, left, adds ? right.raw.low : -right.raw.low, operation->type);
  }
  if (adds && left.tag == DATUM_KNOWN) {
    return shift(walker, right, left.raw.low, operation->type);
  }
  if (is_overflow_test(operation) && never_overflows(walker, operation, left, right)) {
    return datum_known(false);
  }
  left = datum_split(walker, left);
  right = datum_split(walker, right);
  if (left.tag == DATUM_KNOWN && right.tag == DATUM_KNOWN) {
    unsigned doubts = 0;
    return datum_known(arithmetic_apply(opcode, operation, left.raw.low, right.raw.low, &doubts));
  }
  if (is_overflow_test(operation)) {
    return never_overflows(walker, operation, left, right) ? datum_known(false)
                                                           : datum_unknown(walker, type_bool());
  }
  if (adds && (left.tag == DATUM_KNOWN || right.tag == DATUM_KNOWN)) {
    return walker_calculate(walker, operation, left, right);
  }
  return datum_between(walker, operation->type, result_bounds(walker, operation, left, right));
}

static bool is_inside_object(const Walker *walker, Datum address) {
  return address.raw.low <= walker->regions.items[address.raw.high].size;
}

static bool decide_on_address(Walker *walker, const Operation *branch, Datum address, Datum other) {
  if (branch->opcode == OPCODE_IF_EQUAL) {
    other = datum_settle(walker, other);
    if (other.tag == DATUM_KNOWN && other.raw.low == 0 && is_inside_object(walker, address)) {
      return false;
    }
    if (other.tag == DATUM_ADDRESS && other.raw.high == address.raw.high &&
        branch->type.width == walker->code.program->pointer_width) {
      return other.raw.low == address.raw.low;
    }
  }
  return walker_pick_outcome(walker);
}

bool walker_decide_branch(Walker *walker, const Operation *branch, Datum left, Datum right) {
  if (left.tag == DATUM_ANY || right.tag == DATUM_ANY) {
    return walker_pick_outcome(walker);
  }
  if (left.tag == DATUM_ADDRESS || right.tag == DATUM_ADDRESS) {
    return left.tag == DATUM_ADDRESS ? decide_on_address(walker, branch, left, right)
                                     : decide_on_address(walker, branch, right, left);
  }
  switch (branch->opcode) {
  case OPCODE_IF_FLOAT: {
    const Origin *origin = &walker->code.origins.items[branch - walker->code.operations.items];
    return arithmetic_compare_floats(origin->expression->kind, branch->type, left.raw.low,
                                     right.raw.low);
  }
  case OPCODE_IF_SAME_POINTER:
    return left.raw.high == right.raw.high ? datum_decide_equal(walker, left, right, branch->type)
                                           : pointer_decide_equal(walker, left, right);
  case OPCODE_IF_EQUAL:
    return datum_decide_equal(walker, left, right, branch->type);
  default:
    return datum_decide_less(walker, left, right, branch->type);
  }
}

Datum walker_operate(Walker *walker, const Expression *expression, Datum *operands) {
  if (expression->operand_count == 0 || expression->operands[0]->type.kind == TYPE_POINTER) {
    return pointer_inspect(walker, expression, operands);
  }
  if (expression->type.kind == TYPE_POINTER) {
    return pointer_from_integer(walker, operands[0]);
  }
  RawValue raws[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned index = 0; index < expression->operand_count; index++) {
    Datum operand = datum_split(walker, operands[index]);
    if (operand.tag != DATUM_KNOWN) {
      return datum_unknown(walker, expression->type);
    }
    raws[index] = operand.raw;
  }
  unsigned doubts = 0;
  return (Datum){arithmetic_evaluate(expression, raws, &doubts), DATUM_KNOWN};
}
