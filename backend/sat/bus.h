// The circuits of the bit-vector operators.
#pragma once

#include "backend/sat/circuit.h"
#include "backend/solving/words.h"

// The literals of a bit-vector, lowest bit first.
typedef struct Bus {
  const Literal *bits;
  unsigned width;
} Bus;

// Writes the `width` low bits of the result. For a sum, difference or product, `width` may be less
// than the width of the operands.
void bus_apply(Circuit *circuit, const WordShape *shape, const Bus *operands, Literal *result);

void bus_constant(Bits value, unsigned width, Literal *result);
Literal bus_equal(Circuit *circuit, Bus left, Bus right);
Literal bus_less(Circuit *circuit, bool is_signed, Bus left, Bus right);

// The widths that remain without the leading zeros, and without the copies of the sign.
unsigned bus_unsigned_width(Bus bus);
unsigned bus_signed_width(Bus bus);
// Fills the bits from `from_width` to `width`.
void bus_extend(Literal *bits, bool is_signed, unsigned from_width, unsigned width);

// left + (right ^ invert) + carry. Returns the carry out. `result` may be `left`.
Literal bus_add(Circuit *circuit, const Literal *left, const Literal *right, Literal invert,
                Literal carry, unsigned width, Literal *result);
// The operands have at least `width` bits.
void bus_multiply(Circuit *circuit, const Literal *left, const Literal *right, unsigned width,
                  Literal *result);
Literal bus_multiply_overflows(Circuit *circuit, bool is_signed, Bus left, Bus right);
void bus_divide(Circuit *circuit, bool is_signed, Bus left, Bus right, Literal *quotient,
                Literal *remainder);
