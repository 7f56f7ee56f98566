// An order of the functions for analyses that pass facts along calls.
#pragma once

#include "ir/program.h"

// The indices of all functions, each after its callees unless they are on a cycle with it.
IndexList call_order_callees_first(const Program *program);
// The indices of the functions that `function` calls, once for each call.
IndexList call_order_callees(const Function *function);
