// Shared bit-vector and array terms. Equal terms have equal numbers, and every constructor
// simplifies, so much is decided here and never reaches a solver.
//
// A condition is a bit-vector of width 1. A float is the bit-vector of its IEEE-754 pattern.
// Operators mean what support/bits.h and support/floating.h compute. Widths are at most 128.
//
// Terms have normal forms. A disjunction of conditions is a negated TERM_AND, and an extended
// condition is a TERM_ITE. The constant of a commutative operator or an integer comparison is on
// the right. x - c is a sum, x << c is a product, and x >> c is an extended extract.
#pragma once

#include "support/floating.h"
#include "support/vector.h"

typedef struct TermStore TermStore;

// Operands have lower numbers than the terms that use them.
typedef uint32_t Term;
typedef VECTOR(Term) TermList;

enum {
  TERM_NONE = 0,
  TERM_FALSE = 1,
  TERM_TRUE = 2,
};

typedef enum TermKind {
  TERM_CONSTANT,
  TERM_VARIABLE,
  TERM_NOT,
  TERM_AND,
  TERM_OR,
  TERM_XOR,
  TERM_ITE, // (condition, then, else), also of arrays
  TERM_EQUAL,
  TERM_UNSIGNED_LESS,
  TERM_SIGNED_LESS,
  TERM_ADD,
  TERM_SUBTRACT,
  TERM_MULTIPLY,
  TERM_UNSIGNED_DIVIDE,
  TERM_SIGNED_DIVIDE,
  TERM_UNSIGNED_REMAINDER,
  TERM_SIGNED_REMAINDER,
  TERM_SHIFT_LEFT,
  TERM_UNSIGNED_SHIFT_RIGHT,
  TERM_SIGNED_SHIFT_RIGHT,
  TERM_UNSIGNED_MULTIPLY_OVERFLOWS,
  TERM_SIGNED_MULTIPLY_OVERFLOWS,
  TERM_EXTRACT,
  TERM_CONCATENATE,
  TERM_ZERO_EXTEND,
  TERM_SIGN_EXTEND,
  TERM_FLOAT_ARITHMETIC,
  TERM_FLOAT_EQUAL,
  TERM_FLOAT_LESS,
  TERM_FLOAT_CONVERT,
  TERM_FLOAT_FROM_INTEGER,
  TERM_FLOAT_TO_INTEGER,
  TERM_ARRAY_VARIABLE,
  TERM_ARRAY_CONSTANT,
  TERM_ARRAY_WRITE,
  TERM_ARRAY_SPLICE,
  TERM_ARRAY_READ,
} TermKind;

// Bounds on a value, read as unsigned and as signed. Both hold at once.
typedef struct TermRange {
  Bits unsigned_low;
  Bits unsigned_high;
  SignedBits signed_low;
  SignedBits signed_high;
} TermRange;

TermStore *term_store_create(void);
void term_store_free(TermStore *store);
// One more than the highest term.
size_t term_store_size(const TermStore *store);

Term term_constant(TermStore *store, unsigned width, Bits value); // truncates
// The same key and width give the same variable, so a later run can share an earlier one's terms.
Term term_variable(TermStore *store, unsigned width, uint64_t key);
// Takes exactly the values from `low` to `high`, in every query and every model.
Term term_bounded_variable(TermStore *store, unsigned width, uint64_t key, bool is_signed, Bits low,
                           Bits high);

// Bitwise, so also the logical operators on conditions.
Term term_not(TermStore *store, Term value);
Term term_and(TermStore *store, Term left, Term right);
Term term_or(TermStore *store, Term left, Term right);
Term term_xor(TermStore *store, Term left, Term right);
Term term_ite(TermStore *store, Term condition, Term then, Term otherwise);

Term term_equal(TermStore *store, Term left, Term right); // not of arrays
Term term_less(TermStore *store, bool is_signed, Term left, Term right);
Term term_less_equal(TermStore *store, bool is_signed, Term left, Term right);

Term term_negate(TermStore *store, Term value);
Term term_add(TermStore *store, Term left, Term right);
Term term_subtract(TermStore *store, Term left, Term right);
Term term_multiply(TermStore *store, Term left, Term right);
Term term_divide(TermStore *store, bool is_signed, Term left, Term right);
Term term_remainder(TermStore *store, bool is_signed, Term left, Term right);
// The distance has any width.
Term term_shift_left(TermStore *store, Term value, Term distance);
Term term_shift_right(TermStore *store, bool is_signed, Term value, Term distance);
Term term_add_overflows(TermStore *store, bool is_signed, Term left, Term right);
Term term_subtract_overflows(TermStore *store, bool is_signed, Term left, Term right);
Term term_multiply_overflows(TermStore *store, bool is_signed, Term left, Term right);

// `width` bits from bit `low` up. Concatenating adjacent extracts gives the original back.
Term term_extract(TermStore *store, Term value, unsigned low, unsigned width);
Term term_concatenate(TermStore *store, Term high, Term low);
// Truncates or extends.
Term term_resize(TermStore *store, bool is_signed, Term value, unsigned width);

// `rounding` has width 8 and holds a Rounding.
Term term_float_apply(TermStore *store, FloatingOperation operation, Term rounding,
                      const Term *operands);
Term term_float_equal(TermStore *store, Term left, Term right);
Term term_float_less(TermStore *store, Term left, Term right);
Term term_float_convert(TermStore *store, Term rounding, Term value, unsigned width);
Term term_float_from_integer(TermStore *store, Term rounding, bool is_signed, Term value,
                             unsigned width);
Term term_float_to_integer(TermStore *store, bool is_signed, Term value, unsigned width);

Term term_array_variable(TermStore *store, unsigned index_width, unsigned width, uint64_t key);
// Every element holds `value`, which is any term.
Term term_array_constant(TermStore *store, unsigned index_width, Term value);
Term term_array_write(TermStore *store, Term array, Term index, Term value);
// Element i is source[i - start + source_start] if i - start < count, unsigned; else array[i].
Term term_array_splice(TermStore *store, Term array, Term start, Term count, Term source,
                       Term source_start);
Term term_array_read(TermStore *store, Term array, Term index);

TermKind term_kind(const TermStore *store, Term term);
// Of an array: of its elements.
unsigned term_width(const TermStore *store, Term term);
// Zero unless the term is an array.
unsigned term_index_width(const TermStore *store, Term term);
// The lowest bit that an extract takes.
unsigned term_extract_low(const TermStore *store, Term extract);
// Operands come in the order of the constructor's parameters.
unsigned term_operand_count(const TermStore *store, Term term);
Term term_operand(const TermStore *store, Term term, unsigned position);
bool term_is_constant(const TermStore *store, Term term);
Bits term_value(const TermStore *store, Term constant);

// Holds under all values of the variables. Takes constant time.
TermRange term_range(const TermStore *store, Term term);
// The range of `term` if its operands lie in `operands`; entries for arrays are ignored.
TermRange term_range_given(const TermStore *store, Term term, const TermRange *operands);
// A number of low bits that are always zero. Takes constant time.
unsigned term_trailing_zeros(const TermStore *store, Term term);
// Splits `term` into a base and the constant added to it. The base of a constant is TERM_NONE.
Term term_split_offset(const TermStore *store, Term term, Bits *offset);
