// The meaning of the bytecode's operations on integers of up to 64 bits. Callers pass a constant
// opcode where they can, so that each use compiles to a few instructions.
#pragma once

#include "interpreter/code/code.h"

// What a run has done that C leaves undefined, although the IR gives it a meaning.
typedef enum Doubt {
  DOUBT_WRAPPED = 1,   // signed overflow
  DOUBT_UNDEFINED = 2, // it has chosen an undefined result
  DOUBT_OVERSIZED = 4, // more live bytes than the address space has room for
} Doubt;

#define ALWAYS_INLINE static inline __attribute__((always_inline))

// Computes ADD, SUBTRACT or MULTIPLY on signed operands, and tells whether that overflows.
ALWAYS_INLINE bool arithmetic_overflows(Opcode opcode, const Operation *operation, int64_t left,
                                        int64_t right, uint64_t *result) {
  int64_t exact = 0;
  bool is_lost = opcode == OPCODE_ADD        ? __builtin_add_overflow(left, right, &exact)
                 : opcode == OPCODE_SUBTRACT ? __builtin_sub_overflow(left, right, &exact)
                                             : __builtin_mul_overflow(left, right, &exact);
  *result = operation_wrap(operation, (uint64_t)exact);
  return is_lost || *result != (uint64_t)exact;
}

ALWAYS_INLINE uint64_t arithmetic_signed(Opcode opcode, const Operation *operation, uint64_t left,
                                         uint64_t right, unsigned *doubts) {
  uint64_t result = 0;
  if (__builtin_expect(
          arithmetic_overflows(opcode, operation, (int64_t)left, (int64_t)right, &result), 0)) {
    *doubts |= DOUBT_WRAPPED;
  }
  return result;
}

ALWAYS_INLINE uint64_t arithmetic_signed_divide(const Operation *operation, int64_t left,
                                                int64_t right, unsigned *doubts) {
  if (right == 0) {
    return operation_wrap(operation, left < 0 ? 1 : UINT64_MAX);
  }
  if (right == -1) {
    return arithmetic_signed(OPCODE_SUBTRACT, operation, 0, (uint64_t)left, doubts);
  }
  // Short division is several times as fast on many processors.
  return (uint64_t)(operation->type.width <= 32 ? (int32_t)left / (int32_t)right : left / right);
}

ALWAYS_INLINE uint64_t arithmetic_signed_remainder(const Operation *operation, int64_t left,
                                                   int64_t right) {
  if (right == 0 || right == -1) {
    return right == 0 ? (uint64_t)left : 0;
  }
  return (uint64_t)(operation->type.width <= 32 ? (int32_t)left % (int32_t)right : left % right);
}

// For the opcodes from CONVERT to MULTIPLY_OVERFLOWS.
ALWAYS_INLINE uint64_t arithmetic_apply(Opcode opcode, const Operation *operation, uint64_t left,
                                        uint64_t right, unsigned *doubts) {
  uint64_t unused = 0;
  switch (opcode) {
  case OPCODE_ADD:
    return (left + right) & operation->mask;
  case OPCODE_SUBTRACT:
    return (left - right) & operation->mask;
  case OPCODE_MULTIPLY:
    return (left * right) & operation->mask;
  case OPCODE_DIVIDE:
    if (right == 0) {
      return operation->mask;
    }
    return operation->type.width <= 32 ? (uint32_t)left / (uint32_t)right : left / right;
  case OPCODE_REMAINDER:
    if (right == 0) {
      return left;
    }
    return operation->type.width <= 32 ? (uint32_t)left % (uint32_t)right : left % right;
  case OPCODE_SHIFT_RIGHT:
    return right >= operation->type.width ? 0 : left >> right;
  case OPCODE_SIGNED_ADD:
    return arithmetic_signed(OPCODE_ADD, operation, left, right, doubts);
  case OPCODE_SIGNED_SUBTRACT:
    return arithmetic_signed(OPCODE_SUBTRACT, operation, left, right, doubts);
  case OPCODE_SIGNED_MULTIPLY:
    return arithmetic_signed(OPCODE_MULTIPLY, operation, left, right, doubts);
  case OPCODE_SIGNED_DIVIDE:
    return arithmetic_signed_divide(operation, (int64_t)left, (int64_t)right, doubts);
  case OPCODE_SIGNED_REMAINDER:
    return arithmetic_signed_remainder(operation, (int64_t)left, (int64_t)right);
  case OPCODE_SIGNED_SHIFT_RIGHT:
    return (uint64_t)((int64_t)left >> (right >= operation->type.width ? 63 : right));
  case OPCODE_SHIFT_LEFT:
    return right >= operation->type.width ? 0 : operation_wrap(operation, left << right);
  case OPCODE_AND:
    return left & right;
  case OPCODE_OR:
    return left | right;
  case OPCODE_XOR:
    return left ^ right;
  case OPCODE_ADD_OVERFLOWS:
    return arithmetic_overflows(OPCODE_ADD, operation, (int64_t)left, (int64_t)right, &unused);
  case OPCODE_SUBTRACT_OVERFLOWS:
    return arithmetic_overflows(OPCODE_SUBTRACT, operation, (int64_t)left, (int64_t)right, &unused);
  case OPCODE_MULTIPLY_OVERFLOWS:
    return arithmetic_overflows(OPCODE_MULTIPLY, operation, (int64_t)left, (int64_t)right, &unused);
  default:
    return operation_wrap(operation, left);
  }
}

// expression_apply() on raw values, with the host's arithmetic for floats where that is the same.
RawValue arithmetic_evaluate(const Expression *expression, const RawValue *operands,
                             unsigned *doubts);

// For floats of 32 and 64 bits. Rounds to nearest.
double arithmetic_to_double(Type type, uint64_t bits);
uint64_t arithmetic_from_double(Type type, double value);
bool arithmetic_compare_floats(Operator kind, Type type, uint64_t left, uint64_t right);
