// IR expressions: typed, immutable, free of side effects, and total.
//
// A pointer is an object and a byte offset of pointer width. Object 0 has no bytes: its offsets
// are the addresses that belong to no object, and null is its offset 0. Each other object has an
// arbitrary aligned address. It may touch another object, or take the place of one that has died.
// The address shows when a pointer is cast to an integer or its bytes are read as one.
#pragma once

#include "ir/type.h"
#include "support/arena.h"
#include "support/floating.h"
#include "support/location.h"
#include "support/vector.h"

typedef struct Variable Variable;
typedef struct Function Function;

// Unless stated, operands and result have one type, whose sign selects the signed or unsigned form.
// "Size" is the unsigned integer of pointer width. "Mode" is a u8 that holds a Rounding.
typedef enum Operator {
  OPERATOR_CONSTANT,         // `value`; a pointer constant is an offset in object 0
  OPERATOR_VARIABLE,         // a register `variable`
  OPERATOR_ADDRESS,          // the start of a memory `variable`
  OPERATOR_FUNCTION_ADDRESS, // `function`, which is an object without bytes
  OPERATOR_LOAD,             // (pointer): little-endian; any value if the access is not valid

  // Integers wrap, and follow support/bits.h. Signed operations are the ones that overflow checks
  // apply to, so arithmetic that the user did not write is unsigned.
  OPERATOR_NEGATE,
  OPERATOR_ADD,
  OPERATOR_SUBTRACT,
  OPERATOR_MULTIPLY,
  OPERATOR_DIVIDE,
  OPERATOR_REMAINDER,
  OPERATOR_BIT_NOT,
  OPERATOR_BIT_AND,
  OPERATOR_BIT_OR,
  OPERATOR_BIT_XOR,
  OPERATOR_SHIFT_LEFT,         // the distance has any integer type, and is read as unsigned
  OPERATOR_SHIFT_RIGHT,        // likewise
  OPERATOR_ADD_OVERFLOWS,      // -> bool
  OPERATOR_SUBTRACT_OVERFLOWS, // -> bool
  OPERATOR_MULTIPLY_OVERFLOWS, // -> bool

  // On any type, giving bool. Floats compare as in IEEE-754. Pointers are equal if their
  // addresses are, though see ir/addresses.h, so equal ones need not lead to the same object. They
  // are ordered by signed offset within one object other than 0, else by address.
  OPERATOR_EQUAL,
  OPERATOR_NOT_EQUAL,
  OPERATOR_LESS,
  OPERATOR_LESS_EQUAL,

  // Checks on an operand apply only when C would evaluate it.
  OPERATOR_NOT,
  OPERATOR_AND,
  OPERATOR_OR,
  OPERATOR_CONDITIONAL, // (bool, then, else)

  // Integer or bool to integer, extended by the operand's sign; float to integer; pointer to and
  // from an integer of pointer width. An address within, or just past, a live object whose address
  // has shown converts to a pointer into it.
  OPERATOR_CAST,
  OPERATOR_REINTERPRET, // between a float and an unsigned integer of its width

  OPERATOR_FLOAT_NEGATE,   // flips the sign bit
  OPERATOR_FLOAT_ABSOLUTE, // clears the sign bit
  OPERATOR_FLOAT_CONVERT,  // (mode, float or integer)
  OPERATOR_FLOAT_ADD,      // (mode, left, right); from here as in FloatingOperation
  OPERATOR_FLOAT_SUBTRACT,
  OPERATOR_FLOAT_MULTIPLY,
  OPERATOR_FLOAT_DIVIDE,
  OPERATOR_FLOAT_SQUARE_ROOT,  // (mode, value)
  OPERATOR_FLOAT_ROUND,        // (mode, value)
  OPERATOR_FLOAT_MULTIPLY_ADD, // (mode, left, right, addend)

  OPERATOR_POINTER_ADD,        // (pointer, size): moves the offset, which wraps
  OPERATOR_POINTER_DIFFERENCE, // (pointer, pointer) -> size; of addresses if the objects differ
  OPERATOR_POINTER_OFFSET,     // (pointer) -> size
  OPERATOR_OBJECT_SIZE,        // (pointer) -> size; 0 for object 0
  OPERATOR_SAME_OBJECT,        // (pointer, pointer) -> bool
  OPERATOR_READABLE,           // (pointer, size) -> bool: size is 0, or all lie in a live object
  OPERATOR_WRITABLE,           // the same, and the object is not read-only
  OPERATOR_FREEABLE,           // (pointer) -> bool: null, or the start of a live heap object
  OPERATOR_HEAP_IS_EMPTY,      // -> bool: no heap object is live
  // -> bool: pointers lead to every live heap object from the globals, live stack objects, and the
  // registers of all active calls that are not temporaries.
  OPERATOR_HEAP_IS_TRACKED,

  // (value): only in an Invariant. The value when the loop or function was last entered.
  OPERATOR_AT_ENTRY,
} Operator;

enum {
  OPERATOR_COUNT = OPERATOR_AT_ENTRY + 1,
  EXPRESSION_MAXIMUM_OPERANDS = 4,
  // Whoever builds expressions spills deeper ones to temporaries, so all stages may recurse on
  // them.
  EXPRESSION_MAXIMUM_DEPTH = 256,
};

typedef struct Expression {
  uint8_t kind; // an Operator
  uint8_t operand_count;
  Type type;
  uint16_t depth;    // 1 for a leaf
  bool reads_memory; // here or below: the value depends on more than registers
  Location location; // of the operator in the source, where known
  union {
    Bits value;
    Variable *variable;
    Function *function;
    const char *spelling; // of a LOAD: the lvalue as the user wrote it, or NULL
  };
  const struct Expression *operands[];
} Expression;

typedef VECTOR(const Expression *) ExpressionList;

typedef struct OperatorInfo {
  const char *name;   // in the text form
  const char *symbol; // in C, or NULL
  unsigned operand_count;
  bool gives_bool;
  bool reads_memory;
} OperatorInfo;

const OperatorInfo *operator_info(Operator kind);

// No constructor simplifies: see ir/fold.h. The builder may set `location` on the result.
Expression *expression_new(Arena *arena, Operator kind, Type type,
                           const Expression *const *operands);
Expression *expression_constant(Arena *arena, Type type, Bits value); // truncates
Expression *expression_bool(Arena *arena, bool value);
Expression *expression_variable(Arena *arena, Variable *variable);
Expression *expression_address(Arena *arena, Type pointer, Variable *variable);
Expression *expression_function_address(Arena *arena, Type pointer, Function *function);
Expression *expression_load(Arena *arena, Type type, const Expression *pointer,
                            const char *spelling);
// These two work out the result type.
Expression *expression_unary(Arena *arena, Operator kind, const Expression *operand);
Expression *expression_binary(Arena *arena, Operator kind, const Expression *left,
                              const Expression *right);
Expression *expression_conditional(Arena *arena, const Expression *condition,
                                   const Expression *then, const Expression *otherwise);
// The operand itself if it already has the type.
const Expression *expression_cast(Arena *arena, Type type, const Expression *operand);
// The same operator on other operands; the original if they are the same.
const Expression *expression_with_operands(Arena *arena, const Expression *original,
                                           const Expression *const *operands);

// Rebuilds bottom-up. `rewrite` gets each node with its operands done, and returns its replacement.
typedef const Expression *ExpressionRewriter(void *context, const Expression *expression);
const Expression *expression_rewrite(Arena *arena, const Expression *expression,
                                     ExpressionRewriter *rewrite, void *context);
// Calls `visit` on each node, operands first.
typedef void ExpressionVisitor(void *context, const Expression *expression);
void expression_visit(const Expression *expression, ExpressionVisitor *visit, void *context);

// Structural: locations and spellings do not count.
bool expression_equal(const Expression *left, const Expression *right);
uint64_t expression_hash(const Expression *expression);
bool expression_is_constant(const Expression *expression, Bits value);
bool expression_mentions(const Expression *expression, const Variable *variable);
// Whether it multiplies two integers of which neither is a constant.
bool expression_is_nonlinear(const Expression *expression);

// The meaning of an operator on the operand values, for all operators on numbers and bools.
// Returns false for those that need a state: variables, and all that involves a pointer.
bool expression_apply(const Expression *expression, const Bits *operands, Bits *result);
