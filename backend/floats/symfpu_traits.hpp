// The bit-vector types that SymFPU computes with, over an engine's words.
#pragma once

#include <cassert>

// SymFPU's checks of its own invariants would build circuits that nothing uses.
#define PRECONDITION(condition) static_cast<void>(sizeof(condition))
#define POSTCONDITION(condition) static_cast<void>(sizeof(condition))
#define INVARIANT(condition) static_cast<void>(sizeof(condition))

#include <symfpu/core/ite.h>

#include <cstdlib>

extern "C" {
#include "backend/solving/words.h"
}

namespace floats {

// SymFPU makes constants out of nothing, so the builder cannot be passed along.
inline WordBuilder *&current_builder() {
  thread_local WordBuilder *builder;
  return builder;
}

inline EngineWord apply(TermKind kind, unsigned width, EngineWord first, EngineWord second = 0,
                        EngineWord third = 0) {
  WordShape shape = {kind, width, 0, {first, second, third}};
  return current_builder()->apply(current_builder(), &shape);
}

inline EngineWord constant(unsigned width, Bits value) {
  return current_builder()->constant(current_builder(), width, value);
}

struct Condition {
  EngineWord word;

  Condition(bool value) : word(constant(1, value)) {
  }
  static Condition of(EngineWord word) {
    return {word, nullptr};
  }
  Condition operator!() const {
    return of(apply(TERM_NOT, 1, word));
  }
  Condition operator&&(const Condition &other) const {
    return of(apply(TERM_AND, 1, word, other.word));
  }
  Condition operator||(const Condition &other) const {
    return of(apply(TERM_OR, 1, word, other.word));
  }
  Condition operator^(const Condition &other) const {
    return of(apply(TERM_XOR, 1, word, other.word));
  }
  Condition operator==(const Condition &other) const {
    return !(*this ^ other);
  }

private:
  Condition(EngineWord word, std::nullptr_t) : word(word) {
  }
};

template <bool IS_SIGNED> struct Vector {
  unsigned width;
  EngineWord word;

  Vector(unsigned width, unsigned value) : width(width), word(constant(width, value)) {
  }
  Vector(const Condition &condition) : width(1), word(condition.word) {
  }
  static Vector of(unsigned width, EngineWord word) {
    Vector result(Condition::of(word));
    result.width = width;
    return result;
  }

  static Vector zero(unsigned width) {
    return {width, 0};
  }
  static Vector one(unsigned width) {
    return {width, 1};
  }
  static Vector allOnes(unsigned width) {
    return ~zero(width);
  }
  static Vector minValue(unsigned width) {
    return IS_SIGNED ? one(width) << Vector(width, width - 1) : zero(width);
  }
  static Vector maxValue(unsigned width) {
    return ~minValue(width);
  }

  unsigned getWidth() const {
    return width;
  }
  Condition isAllOnes() const {
    return *this == allOnes(width);
  }
  Condition isAllZeros() const {
    return *this == zero(width);
  }

  Vector combine(TermKind kind, const Vector &other) const {
    assert(width == other.width);
    return of(width, apply(kind, width, word, other.word));
  }
  Vector operator~() const {
    return of(width, apply(TERM_NOT, width, word));
  }
  Vector operator-() const {
    return zero(width) - *this;
  }
  Vector operator&(const Vector &other) const {
    return combine(TERM_AND, other);
  }
  Vector operator|(const Vector &other) const {
    return combine(TERM_OR, other);
  }
  Vector operator+(const Vector &other) const {
    return combine(TERM_ADD, other);
  }
  Vector operator-(const Vector &other) const {
    return combine(TERM_SUBTRACT, other);
  }
  Vector operator*(const Vector &other) const {
    return combine(TERM_MULTIPLY, other);
  }
  Vector operator/(const Vector &other) const {
    return combine(IS_SIGNED ? TERM_SIGNED_DIVIDE : TERM_UNSIGNED_DIVIDE, other);
  }
  Vector operator%(const Vector &other) const {
    return combine(IS_SIGNED ? TERM_SIGNED_REMAINDER : TERM_UNSIGNED_REMAINDER, other);
  }
  Vector operator<<(const Vector &other) const {
    return combine(TERM_SHIFT_LEFT, other);
  }
  Vector operator>>(const Vector &other) const {
    return combine(IS_SIGNED ? TERM_SIGNED_SHIFT_RIGHT : TERM_UNSIGNED_SHIFT_RIGHT, other);
  }
  Vector signExtendRightShift(const Vector &other) const {
    return combine(TERM_SIGNED_SHIFT_RIGHT, other);
  }
  Vector increment() const {
    return *this + one(width);
  }
  Vector decrement() const {
    return *this - one(width);
  }

  Vector modularLeftShift(const Vector &other) const {
    return *this << other;
  }
  Vector modularRightShift(const Vector &other) const {
    return *this >> other;
  }
  Vector modularIncrement() const {
    return increment();
  }
  Vector modularDecrement() const {
    return decrement();
  }
  Vector modularAdd(const Vector &other) const {
    return *this + other;
  }
  Vector modularNegate() const {
    return -*this;
  }

  Condition operator==(const Vector &other) const {
    assert(width == other.width);
    return Condition::of(apply(TERM_EQUAL, 1, word, other.word));
  }
  Condition operator<(const Vector &other) const {
    assert(width == other.width);
    return Condition::of(
        apply(IS_SIGNED ? TERM_SIGNED_LESS : TERM_UNSIGNED_LESS, 1, word, other.word));
  }
  Condition operator>(const Vector &other) const {
    return other < *this;
  }
  Condition operator<=(const Vector &other) const {
    return !(other < *this);
  }
  Condition operator>=(const Vector &other) const {
    return !(*this < other);
  }

  Vector<true> toSigned() const {
    return Vector<true>::of(width, word);
  }
  Vector<false> toUnsigned() const {
    return Vector<false>::of(width, word);
  }
  Vector extract(unsigned high, unsigned low) const {
    assert(low <= high && high < width);
    WordShape shape = {TERM_EXTRACT, high - low + 1, low, {word}};
    return of(shape.width, current_builder()->apply(current_builder(), &shape));
  }
  Vector append(const Vector &low) const {
    return of(width + low.width, apply(TERM_CONCATENATE, width + low.width, word, low.word));
  }
  Vector extend(unsigned added) const {
    return of(width + added,
              apply(IS_SIGNED ? TERM_SIGN_EXTEND : TERM_ZERO_EXTEND, width + added, word));
  }
  Vector contract(unsigned removed) const {
    return extract(width - 1 - removed, 0);
  }
  Vector resize(unsigned to_width) const {
    return to_width > width ? extend(to_width - width) : contract(width - to_width);
  }
  Vector matchWidth(const Vector &other) const {
    assert(width <= other.width);
    return extend(other.width - width);
  }
};

// One flag for each Rounding, exactly one of them set.
struct Mode {
  Vector<false> flags;

  explicit Mode(Rounding rounding) : flags(ROUNDING_AWAY + 1, 1U << rounding) {
  }
  Condition valid() const {
    return true;
  }
  Condition operator==(const Mode &other) const {
    return !(flags & other.flags).isAllZeros();
  }
};

struct Format {
  unsigned exponent;
  unsigned significand;

  Format(unsigned exponent, unsigned significand) : exponent(exponent), significand(significand) {
  }
  unsigned exponentWidth() const {
    return exponent;
  }
  unsigned significandWidth() const {
    return significand;
  }
  unsigned packedWidth() const {
    return exponent + significand;
  }
  unsigned packedExponentWidth() const {
    return exponent;
  }
  unsigned packedSignificandWidth() const {
    return significand - 1;
  }
};

struct Traits {
  using bwt = unsigned;
  using rm = Mode;
  using fpt = Format;
  using prop = Condition;
  using sbv = Vector<true>;
  using ubv = Vector<false>;

  static Mode RNE() {
    return Mode(ROUNDING_NEAREST);
  }
  static Mode RNA() {
    return Mode(ROUNDING_AWAY);
  }
  static Mode RTP() {
    return Mode(ROUNDING_UP);
  }
  static Mode RTN() {
    return Mode(ROUNDING_DOWN);
  }
  static Mode RTZ() {
    return Mode(ROUNDING_TO_ZERO);
  }
};

} // namespace floats

namespace symfpu {

template <class Data> struct ite<bool, Data> {
  static Data iteOp(bool condition, const Data &then, const Data &otherwise) {
    return condition ? then : otherwise;
  }
};

template <> struct ite<floats::Condition, floats::Condition> {
  using Data = floats::Condition;
  static Data iteOp(const floats::Condition &condition, const Data &then, const Data &otherwise) {
    return Data::of(floats::apply(TERM_ITE, 1, condition.word, then.word, otherwise.word));
  }
};

template <bool IS_SIGNED> struct ite<floats::Condition, floats::Vector<IS_SIGNED>> {
  using Data = floats::Vector<IS_SIGNED>;
  static Data iteOp(const floats::Condition &condition, const Data &then, const Data &otherwise) {
    assert(then.width == otherwise.width);
    return Data::of(then.width,
                    floats::apply(TERM_ITE, then.width, condition.word, then.word, otherwise.word));
  }
};

} // namespace symfpu
