// C's conversions and operators, on the scalar types of the IR. Each function returns NULL if an
// operand is NULL or has a type that C, or this reader, does not allow there.
#pragma once

#include "ir/expression.h"

const Expression *arithmetic_convert(Arena *arena, Type type, const Expression *value);
// `symbol` is one of + - ! ~.
const Expression *arithmetic_unary(Arena *arena, char symbol, const Expression *operand);
const Expression *arithmetic_binary(Arena *arena, Operator kind, const Expression *left,
                                    const Expression *right);
const Expression *arithmetic_conditional(Arena *arena, const Expression *condition,
                                         const Expression *then, const Expression *otherwise);
