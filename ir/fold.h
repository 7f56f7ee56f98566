// Local simplification of expressions. The result has the same value in every state.
#pragma once

#include "ir/expression.h"

// Simplifies the top of an expression whose operands are simplified already. Signed operations may
// vanish, so a lowered program, which has no overflow checks yet, must not be folded.
const Expression *fold_node(Arena *arena, const Expression *expression);
const Expression *fold_expression(Arena *arena, const Expression *expression);

// Constructors that simplify what they build.
const Expression *fold_unary(Arena *arena, Operator kind, const Expression *operand);
const Expression *fold_binary(Arena *arena, Operator kind, const Expression *left,
                              const Expression *right);
const Expression *fold_not(Arena *arena, const Expression *condition);
const Expression *fold_and(Arena *arena, const Expression *left, const Expression *right);
const Expression *fold_or(Arena *arena, const Expression *left, const Expression *right);
const Expression *fold_cast(Arena *arena, Type type, const Expression *operand);
const Expression *fold_conditional(Arena *arena, const Expression *condition,
                                   const Expression *then, const Expression *otherwise);

// Whether it is null or a constant close to it, which equals no pointer into an object.
bool fold_is_marker(const Expression *pointer);
// A simplified pointer is a base, or a base plus one offset.
const Expression *fold_pointer_base(const Expression *pointer);
const Expression *fold_pointer_offset(Arena *arena, const Expression *pointer);
// Whether `size` bytes at `offset` lie in an object of `object_size` bytes, as READABLE has it.
const Expression *fold_within(Arena *arena, const Expression *offset, const Expression *size,
                              const Expression *object_size);
// What a load from a global reads when the program starts, or NULL if that is not simple to say.
const Expression *fold_initial_value(Arena *arena, const Variable *global, uint64_t offset,
                                     Type type);
