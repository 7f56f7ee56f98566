// What is known of a term under all values of the variables: its ranges and its fixed bits.
#pragma once

#include "backend/terms/shape.h"

typedef struct Envelope {
  TermRange range;
  Bits zeros; // the bits that are always clear
  Bits ones;  // the bits that are always set
} Envelope;

// The values start, start + 1, ..., start + span, which may wrap around.
typedef struct Arc {
  Bits start;
  Bits span;
} Arc;

Envelope envelope_unknown(unsigned width);
Envelope envelope_of_constant(Bits value, unsigned width);
Envelope envelope_of_range(TermRange range, unsigned width);
Envelope envelope_of_arc(Arc arc, unsigned width);
Envelope envelope_join(const Envelope *left, const Envelope *right);
// Lets the two ranges and the fixed bits sharpen each other.
void envelope_tighten(Envelope *envelope, unsigned width);
bool envelope_allows(const Envelope *envelope, Bits value, unsigned width);
bool envelope_is_disjoint(const Envelope *left, const Envelope *right);

// The envelope of a result, from those of its operands. The envelope of an array is that of its
// elements.
Envelope envelope_of_shape(const TermStore *store, const Shape *shape, const Envelope *operands);
Envelope envelope_of_float_shape(const TermStore *store, const Shape *shape,
                                 const Envelope *operands);

// Whether the exact result of TERM_ADD, TERM_SUBTRACT or TERM_MULTIPLY always fits the type.
bool envelope_excludes_overflow(TermKind kind, bool is_signed, unsigned width,
                                const TermRange *left, const TermRange *right);

static inline bool envelope_is_constant(const Envelope *envelope) {
  return envelope->range.unsigned_low == envelope->range.unsigned_high;
}

// The bounds in the signed or the unsigned order, as bit patterns.
static inline Bits range_low(const TermRange *range, bool is_signed, unsigned width) {
  return is_signed ? bits_truncate((Bits)range->signed_low, width) : range->unsigned_low;
}

static inline Bits range_high(const TermRange *range, bool is_signed, unsigned width) {
  return is_signed ? bits_truncate((Bits)range->signed_high, width) : range->unsigned_high;
}
