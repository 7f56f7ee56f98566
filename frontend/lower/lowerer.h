// The state of lowering, and what its files offer each other.
#pragma once

#include "frontend/typing/tree.h"

// While a side of `&&`, `||` or `?:` is lowered to a plain expression, its condition guards
// whatever must be emitted meanwhile.
typedef struct Guard {
  struct Guard *outer;
  const Expression *condition;
  bool is_negated;
  const Expression *whole; // with the outer ones, once it was needed
} Guard;

// Whether a place is read or written, and so whether its subscripts are checked.
typedef enum Access {
  ACCESS_NONE,
  ACCESS_PART, // only a part's address is taken, but the place must exist to have parts
  ACCESS_NOW,
  ACCESS_AFTER_CALL, // which may never return, so the checks wait
} Access;

typedef struct BoundsCheck {
  const Node *node;
  const Expression *condition;
} BoundsCheck;

typedef struct Lowerer {
  Context *context;
  const TypedProgram *typed;
  Program *program;
  Arena *arena; // the program's
  Type pointer;
  Type size;
  SymbolList pending; // functions without a body yet, and globals without their contents

  Symbol *symbol;
  Function *function;
  Block *block;       // NULL after a jump
  Location statement; // the start of the statement or full expression
  Guard *guard;
  const Expression *old_value;
  VECTOR(BoundsCheck) waiting;
  VariableList temporaries; // hidden objects of the full expressions that are being lowered
  size_t first_temporary;   // of the innermost of those expressions
  unsigned open_orders;     // operands that are being lowered twice
  bool knows_footprints;
  const Syntax *unmodelled; // of the program, or of a variable that it uses
} Lowerer;

// Where a value is stored: in a register, or else at an address.
typedef struct Place {
  const Node *node; // or NULL
  const CType *type;
  Variable *variable;
  const Expression *address;
  const Member *bit_field;
} Place;

// ---- emit.c

Block *emit_new_block(Lowerer *lowerer);
// The result is valid until the next instruction is emitted.
Instruction *emit(Lowerer *lowerer, InstructionKind kind, Variable *target, uint32_t count,
                  const Expression *const *operands);
void emit_assign(Lowerer *lowerer, Variable *target, const Expression *value);
void emit_declare(Lowerer *lowerer, Variable *target, const Expression *size);
void emit_copy(Lowerer *lowerer, const Expression *destination, const Expression *source,
               uint64_t size, const char *spelling);
void emit_assert(Lowerer *lowerer, PropertyKind kind, const Expression *condition,
                 Location location, const char *description);
void emit_unsupported(Lowerer *lowerer, const char *what);
// Records what the function leans on, once for each subject.
void emit_premise(Lowerer *lowerer, PremiseKind kind, Location location, const char *subject);
void emit_exit(Lowerer *lowerer, BlockExit exit);
void emit_goto(Lowerer *lowerer, Block *target);
// Goes on in `block`, into which the current block falls.
void emit_start(Lowerer *lowerer, Block *block);
Variable *emit_temporary(Lowerer *lowerer, Type type);
// The address of a new object, which lives to the end of the full expression.
const Expression *emit_object(Lowerer *lowerer, uint64_t size, const CType *type);
const Expression *emit_any(Lowerer *lowerer, Type type);
// The value now, whatever is assigned later.
const Expression *emit_save(Lowerer *lowerer, const Expression *value);
// The same, but only as far as `effects` can change it.
const Expression *emit_protect(Lowerer *lowerer, const Expression *value, unsigned effects);
// Keeps an unused value, so that its operations are still checked.
void emit_discard(Lowerer *lowerer, const Expression *value);
const Expression *emit_limit_depth(Lowerer *lowerer, const Expression *value);

// ---- scalar.c

const Expression *scalar_constant(Lowerer *lowerer, Type type, Bits value);
const Expression *scalar_binary(Lowerer *lowerer, Operator operation, const Expression *left,
                                const Expression *right);
const Expression *scalar_truth(Lowerer *lowerer, const Expression *value);
const Expression *scalar_not(Lowerer *lowerer, const Expression *condition);
const Expression *scalar_convert(Lowerer *lowerer, const Expression *value, Type type);
const Expression *scalar_offset(Lowerer *lowerer, const Expression *pointer, Bits offset);
const Expression *scalar_rounding_mode(Lowerer *lowerer);

// ---- place.c

Place lower_place(Lowerer *lowerer, const Node *node, Access access);
Place place_of_symbol(Lowerer *lowerer, Symbol *symbol);
const char *place_spelling(Lowerer *lowerer, Place place);
const Expression *place_read(Lowerer *lowerer, Place place);
void place_write(Lowerer *lowerer, Place place, const Expression *value);

// ---- bounds.c

// For a subscript of the array at `start`.
void bounds_check(Lowerer *lowerer, const Node *subscript, const Expression *start,
                  const Expression *index, Access access);
// Emits the waiting checks from position `first` on.
void bounds_check_waiting(Lowerer *lowerer, size_t first);
// Makes them one check of `result`, which can be emitted after the present branch has ended.
void bounds_join_waiting(Lowerer *lowerer, size_t first, Variable *result);

// ---- order.c, footprint.c

// Evaluates the first two operands of an operator.
void order_operands(Lowerer *lowerer, const Node *node, const Expression *values[2]);
// For `+=` and its kin.
void order_note_modified(Lowerer *lowerer, const Node *modification);
// Evaluates both sides of an assignment, if their order matters and gcc's is not plain. Otherwise
// it emits nothing and returns false.
bool order_explore_assignment(Lowerer *lowerer, const Node *assignment, Place *target,
                              const Expression **value);
// Whether one may write what the other reads or writes.
bool footprint_conflict(Lowerer *lowerer, const Node *left, const Node *right);
// The same, for only what it takes to find the place.
bool footprint_address_conflict(Lowerer *lowerer, const Node *place, const Node *value);
// Whether it is known to assign to a static variable that no pointer leads to.
bool footprint_writes_global(Lowerer *lowerer, const Definition *function);
// Whether it has at most one call or read that a call can affect.
bool footprint_is_one_step(Lowerer *lowerer, const Node *value);

// ---- volatile.c

// What the program gets by reading the place: a scalar's value, or an aggregate's address.
const Expression *volatile_read(Lowerer *lowerer, Place place);
// A pointer that loses the qualifier, as for memcpy, leads to ordinary reads.
void volatile_note_conversion(Lowerer *lowerer, const Node *conversion);

// ---- expression.c, assignment.c, call.c

// A scalar's value, an aggregate's address, or NULL for void.
const Expression *lower_value(Lowerer *lowerer, const Node *node);
const Expression *lower_condition(Lowerer *lowerer, const Node *node);
void lower_effects(Lowerer *lowerer, const Node *node);
void lower_branch(Lowerer *lowerer, const Node *node, Block *then, Block *otherwise,
                  Location keyword);
// Computes a scalar straight into a register of its type.
void lower_into(Lowerer *lowerer, const Node *node, Variable *target);

const Expression *lower_assignment(Lowerer *lowerer, const Node *node, bool is_used);
// Gives a declared local its initial contents.
void lower_initializer(Lowerer *lowerer, Symbol *symbol);

// For calls and the nodes that become one instruction. A result goes to `target` if that is given.
// Without one, there is a result only if it `is_used`.
const Expression *lower_action(Lowerer *lowerer, const Node *node, Variable *target, bool is_used);

// ---- statement.c, lifetime.c

void lower_statements(Lowerer *lowerer, const Statement *list);
void lower_return(Lowerer *lowerer, const Node *value, Position position);

void lifetime_declare(Lowerer *lowerer, const Statement *declaration);
void lifetime_enter(Lowerer *lowerer, Scope *scope);
void lifetime_leave(Lowerer *lowerer, const Scope *scope);
void lifetime_jump(Lowerer *lowerer, Position from, Position to);
void lifetime_clean_up(Lowerer *lowerer, Position position);
// Declares an object that dies with the full expression.
void lifetime_start_temporary(Lowerer *lowerer, Variable *object);
// Ends one of them early.
void lifetime_end_temporary(Lowerer *lowerer, Variable *object);
// Emits the ends of those from position `first` on.
void lifetime_leave_temporaries(Lowerer *lowerer, size_t first);
void lifetime_end_expression(Lowerer *lowerer);

// ---- symbol.c

Variable *lower_variable(Lowerer *lowerer, Symbol *symbol);
// With its parameters; the body is lowered later.
Function *lower_function(Lowerer *lowerer, Symbol *symbol);
const Expression *lower_symbol_address(Lowerer *lowerer, Symbol *symbol);
// An aggregate is passed as its address.
Type lower_passed_type(const Lowerer *lowerer, const CType *type);
void lower_global_contents(Lowerer *lowerer, Symbol *symbol);
