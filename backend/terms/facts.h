// What is known of a term under all values of the variables: its ranges and its fixed bits.
#pragma once

#include "backend/terms/shape.h"

typedef struct Facts {
  TermRange range;
  Bits zeros; // the bits that are always clear
  Bits ones;  // the bits that are always set
} Facts;

// The values start, start + 1, ..., start + span, which may wrap around.
typedef struct Arc {
  Bits start;
  Bits span;
} Arc;

Facts facts_unknown(unsigned width);
Facts facts_of_constant(Bits value, unsigned width);
Facts facts_of_range(TermRange range, unsigned width);
Facts facts_of_arc(Arc arc, unsigned width);
Facts facts_join(const Facts *left, const Facts *right);
// Lets the two ranges and the fixed bits sharpen each other.
void facts_tighten(Facts *facts, unsigned width);
bool facts_allow(const Facts *facts, Bits value, unsigned width);
bool facts_are_disjoint(const Facts *left, const Facts *right);

// The facts of a result, from those of its operands. The facts of an array are those of its cells.
Facts facts_of_shape(const TermStore *store, const Shape *shape, const Facts *operands);
Facts facts_of_float_shape(const TermStore *store, const Shape *shape, const Facts *operands);

// Whether the exact result of TERM_ADD, TERM_SUBTRACT or TERM_MULTIPLY always fits the type.
bool facts_exclude_overflow(TermKind kind, bool is_signed, unsigned width, const TermRange *left,
                            const TermRange *right);

static inline bool facts_are_constant(const Facts *facts) {
  return facts->range.unsigned_low == facts->range.unsigned_high;
}

// The bounds in the signed or the unsigned order, as bit patterns.
static inline Bits range_low(const TermRange *range, bool is_signed, unsigned width) {
  return is_signed ? bits_truncate((Bits)range->signed_low, width) : range->unsigned_low;
}

static inline Bits range_high(const TermRange *range, bool is_signed, unsigned width) {
  return is_signed ? bits_truncate((Bits)range->signed_high, width) : range->unsigned_high;
}
