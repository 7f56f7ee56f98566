// The IR's operators on intervals, forwards and backwards. Only the operator and the types of
// `node` are used; `operands` holds one interval for each of its operands.
#pragma once

#include "analysis/intervals/interval.h"
#include "ir/expression.h"

// Contains every result.
Interval operator_forward(const Expression *node, const Interval *operands);
// Shrinks the operands, and keeps every choice of them whose result lies in `wanted`. Returns
// how often it ran the forward operator.
unsigned operator_backward(const Expression *node, Interval wanted, Interval *operands);

// The parts of operator_forward(), for tracked operands that are not empty.
Interval operator_forward_integer(const Expression *node, const Interval *operands);
Interval operator_forward_float(const Expression *node, const Interval *operands);
