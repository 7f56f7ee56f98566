// Calls SymFPU. A result is remembered in its unpacked form, so a chain of operations never packs
// and unpacks in between.
#include "backend/floats/symfpu_traits.hpp"

#include <symfpu/core/add.h>
#include <symfpu/core/compare.h>
#include <symfpu/core/convert.h>
#include <symfpu/core/divide.h>
#include <symfpu/core/fma.h>
#include <symfpu/core/multiply.h>
#include <symfpu/core/packing.h>
#include <symfpu/core/sign.h>
#include <symfpu/core/sqrt.h>

#include <map>

extern "C" {
#include "backend/floats/expander.h"
#include "backend/terms/shape.h"
}

using floats::Condition;
using floats::Format;
using floats::Mode;
using floats::Traits;
using Unsigned = floats::Vector<false>;
using Unpacked = symfpu::unpackedFloat<Traits>;

struct FloatExpander {
  const TermStore *store;
  WordBuilder *builder;
  const TermMap *words;
  std::map<Term, Unpacked> unpacked;
};

namespace {

constexpr unsigned X87_WIDTH = 80;
constexpr unsigned X87_INTEGER_BIT = 63;
// How many choices and negations are looked through for a result that is unpacked already.
constexpr unsigned LOOKAHEAD = 6;

Format format_of(unsigned width) {
  return {floating_exponent_width(width), floating_precision(width)};
}

Unsigned bits_of(const FloatExpander &expander, Term term) {
  return Unsigned::of(term_width(expander.store, term), term_map_get(expander.words, term));
}

// SymFPU's formats have no explicit integer bit.
Unsigned implicit_pattern(const FloatExpander &expander, Term term) {
  Unsigned bits = bits_of(expander, term);
  if (bits.width != X87_WIDTH) {
    return bits;
  }
  return bits.extract(X87_WIDTH - 1, X87_INTEGER_BIT + 1)
      .append(bits.extract(X87_INTEGER_BIT - 1, 0));
}

Unsigned pack(unsigned width, const Unpacked &value) {
  Unsigned bits = symfpu::pack<Traits>(format_of(width), value);
  if (width != X87_WIDTH) {
    return bits;
  }
  Condition is_normal = !bits.extract(bits.width - 2, X87_INTEGER_BIT).isAllZeros();
  return bits.extract(bits.width - 1, X87_INTEGER_BIT)
      .append(is_normal)
      .append(bits.extract(X87_INTEGER_BIT - 1, 0));
}

const Unpacked &remember(FloatExpander &expander, Term term, Unpacked value) {
  // The leading bit is always set. Saying so simplifies every multiplier and divider after it.
  value.significand = value.significand | Unpacked::leadingOne(value.significand.width);
  for (EngineWord *word : {&value.nan.word, &value.inf.word, &value.zero.word, &value.sign.word,
                           &value.exponent.word, &value.significand.word}) {
    *word = expander.builder->keep(expander.builder, *word);
  }
  return expander.unpacked.emplace(term, value).first->second;
}

bool is_negation(const TermStore *store, const Shape &shape) {
  return shape.kind == TERM_XOR && term_is_constant(store, shape.operands[1]) &&
         term_value(store, shape.operands[1]) == bits_sign_bit(shape.width);
}

// The float whose sign the term clears, or TERM_NONE.
Term magnitude_source(const TermStore *store, const Shape &shape) {
  if (shape.kind != TERM_ZERO_EXTEND) {
    return TERM_NONE;
  }
  Shape inner = shape_of(store, shape.operands[0]);
  bool matches = inner.kind == TERM_EXTRACT && inner.detail == 0 &&
                 inner.width == shape.width - 1 &&
                 term_width(store, inner.operands[0]) == shape.width;
  return matches ? inner.operands[0] : Term{TERM_NONE};
}

// Whether the term is the result of an operation, perhaps behind some choices and changes of sign.
bool is_computed(const FloatExpander &expander, Term term, unsigned lookahead) {
  const TermStore *store = expander.store;
  Shape shape = shape_of(store, term);
  if (shape.kind == TERM_CONSTANT || shape.kind == TERM_VARIABLE || lookahead == 0) {
    return false;
  }
  if (expander.unpacked.count(term)) {
    return true;
  }
  if (shape.kind == TERM_ITE) {
    return is_computed(expander, shape.operands[1], lookahead - 1) ||
           is_computed(expander, shape.operands[2], lookahead - 1);
  }
  Term source = is_negation(store, shape) ? shape.operands[0] : magnitude_source(store, shape);
  return source && is_computed(expander, source, lookahead - 1);
}

Unpacked unpack(FloatExpander &expander, Term term, unsigned lookahead = LOOKAHEAD) {
  auto known = expander.unpacked.find(term);
  if (known != expander.unpacked.end()) {
    return known->second;
  }
  Shape shape = shape_of(expander.store, term);
  Format format = format_of(shape.width);
  if (!is_computed(expander, term, lookahead)) {
    return remember(expander, term,
                    symfpu::unpack<Traits>(format, implicit_pattern(expander, term)));
  }
  if (shape.kind == TERM_ITE) {
    Condition condition = Condition::of(bits_of(expander, shape.operands[0]).word);
    Unpacked then = unpack(expander, shape.operands[1], lookahead - 1);
    Unpacked otherwise = unpack(expander, shape.operands[2], lookahead - 1);
    return remember(expander, term, symfpu::ITE(condition, then, otherwise));
  }
  if (shape.kind == TERM_XOR) {
    Unpacked source = unpack(expander, shape.operands[0], lookahead - 1);
    return remember(expander, term, symfpu::negate<Traits>(format, source));
  }
  Unpacked source = unpack(expander, magnitude_source(expander.store, shape), lookahead - 1);
  return remember(expander, term, symfpu::absolute<Traits>(format, source));
}

Mode mode_of(const FloatExpander &expander, const Shape &shape) {
  Unsigned rounding = bits_of(expander, shape.operands[0]);
  bool is_round = shape.kind == TERM_FLOAT_ARITHMETIC && shape.detail == FLOATING_ROUND;
  unsigned last = is_round ? ROUNDING_AWAY : ROUNDING_TO_ZERO;
  Mode mode(ROUNDING_NEAREST);
  for (unsigned value = ROUNDING_DOWN; value <= last; value++) {
    mode.flags = symfpu::ITE(rounding == Unsigned(rounding.width, value),
                             Mode(static_cast<Rounding>(value)).flags, mode.flags);
  }
  return mode;
}

Unpacked calculate(FloatExpander &expander, const Shape &shape) {
  Format format = format_of(shape.width);
  Mode mode = mode_of(expander, shape);
  Unpacked first = unpack(expander, shape.operands[1]);
  Unpacked second = shape.operands[2] ? unpack(expander, shape.operands[2]) : first;
  switch (static_cast<FloatingOperation>(shape.detail)) {
  case FLOATING_ADD:
  case FLOATING_SUBTRACT:
    return symfpu::add<Traits>(format, mode, first, second, shape.detail == FLOATING_ADD);
  case FLOATING_MULTIPLY:
    return symfpu::multiply<Traits>(format, mode, first, second);
  case FLOATING_DIVIDE:
    return symfpu::divide<Traits>(format, mode, first, second);
  case FLOATING_SQUARE_ROOT:
    return symfpu::sqrt<Traits>(format, mode, first);
  case FLOATING_ROUND:
    return symfpu::roundToIntegral<Traits>(format, mode, first);
  case FLOATING_MULTIPLY_ADD:
    break;
  }
  return symfpu::fma<Traits>(format, mode, first, second, unpack(expander, shape.operands[3]));
}

Unpacked convert(FloatExpander &expander, const Shape &shape) {
  Format format = format_of(shape.width);
  Mode mode = mode_of(expander, shape);
  Unsigned source = bits_of(expander, shape.operands[1]);
  if (shape.kind == TERM_FLOAT_CONVERT) {
    return symfpu::convertFloatToFloat<Traits>(format_of(source.width), format, mode,
                                               unpack(expander, shape.operands[1]));
  }
  // SymFPU derives a format from the integer's width. That must not be tiny, and if it has to be
  // rounded, it must have both a guard and a sticky bit.
  const unsigned least_width = 8;
  unsigned added = source.width < least_width ? least_width - source.width : 0;
  added += source.width + shape.detail == format.significandWidth() + 1;
  return shape.detail
             ? symfpu::convertSBVToFloat<Traits>(format, mode, source.toSigned().extend(added))
             : symfpu::convertUBVToFloat<Traits>(format, mode, source.extend(added));
}

EngineWord truncate(FloatExpander &expander, const Shape &shape) {
  Format format = format_of(term_width(expander.store, shape.operands[0]));
  Unpacked value = unpack(expander, shape.operands[0]);
  auto invalid = floats::Vector<true>::minValue(shape.width);
  if (shape.detail && shape.width == 1) {
    // Too narrow for SymFPU. Both -1 and the invalid result are the one bit set.
    auto wider =
        symfpu::convertFloatToSBV<Traits>(format, Traits::RTZ(), value, 2, invalid.extend(1));
    return (!wider.isAllZeros()).word;
  }
  if (shape.detail) {
    return symfpu::convertFloatToSBV<Traits>(format, Traits::RTZ(), value, shape.width, invalid)
        .word;
  }
  return symfpu::convertFloatToUBV<Traits>(format, Traits::RTZ(), value, shape.width,
                                           invalid.toUnsigned())
      .word;
}

// Patterns are ordered like their magnitudes, so inputs and constants need no unpacking.
Condition compare_patterns(const FloatExpander &expander, const Shape &shape) {
  Format format = format_of(term_width(expander.store, shape.operands[0]));
  unsigned top = format.packedWidth() - 1;
  Unsigned left = implicit_pattern(expander, shape.operands[0]);
  Unsigned right = implicit_pattern(expander, shape.operands[1]);
  Unsigned left_size = left.extract(top - 1, 0);
  Unsigned right_size = right.extract(top - 1, 0);
  Unsigned infinity = Unsigned::allOnes(format.packedExponentWidth())
                          .append(Unsigned::zero(format.packedSignificandWidth()));
  Condition are_numbers = left_size <= infinity && right_size <= infinity;
  Condition are_zeros = left_size.isAllZeros() && right_size.isAllZeros();
  if (shape.kind == TERM_FLOAT_EQUAL) {
    return are_numbers && (left == right || are_zeros);
  }
  Condition left_sign = left.extract(top, top).isAllOnes();
  Condition right_sign = right.extract(top, top).isAllOnes();
  return are_numbers && !are_zeros &&
         symfpu::ITE(left_sign, !right_sign || right_size < left_size,
                     !right_sign && left_size < right_size);
}

Condition compare(FloatExpander &expander, const Shape &shape) {
  if (!is_computed(expander, shape.operands[0], LOOKAHEAD) &&
      !is_computed(expander, shape.operands[1], LOOKAHEAD)) {
    return compare_patterns(expander, shape);
  }
  Format format = format_of(term_width(expander.store, shape.operands[0]));
  Unpacked left = unpack(expander, shape.operands[0]);
  Unpacked right = unpack(expander, shape.operands[1]);
  return shape.kind == TERM_FLOAT_EQUAL ? symfpu::ieee754Equal<Traits>(format, left, right)
                                        : symfpu::lessThan<Traits>(format, left, right);
}

} // namespace

FloatExpander *float_expander_create(const TermStore *store, WordBuilder *builder,
                                     const TermMap *words) {
  return new FloatExpander{store, builder, words, {}};
}

void float_expander_free(FloatExpander *expander) {
  delete expander;
}

EngineWord float_expander_expand(FloatExpander *expander, Term term) {
  floats::current_builder() = expander->builder;
  Shape shape = shape_of(expander->store, term);
  if (shape.kind == TERM_FLOAT_EQUAL || shape.kind == TERM_FLOAT_LESS) {
    return compare(*expander, shape).word;
  }
  if (shape.kind == TERM_FLOAT_TO_INTEGER) {
    return truncate(*expander, shape);
  }
  Unpacked result =
      shape.kind == TERM_FLOAT_ARITHMETIC ? calculate(*expander, shape) : convert(*expander, shape);
  return pack(shape.width, remember(*expander, term, result)).word;
}
