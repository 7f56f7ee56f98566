// Local simplification of expressions. The result has the same value in every state.
#pragma once

#include "ir/expression.h"

// Simplifies the top of an expression whose operands are simplified already. Signed operations may
// vanish, so a lowered program, which has no overflow checks yet, must not be folded.
const Expression *fold_node(Arena *arena, const Expression *expression);
const Expression *fold_expression(Arena *arena, const Expression *expression);
