// Opens up the results that C leaves undefined. IR operators are total, so each gives one result
// there, but a compiler or a machine may give another.
#pragma once

#include "ir/program.h"

// Says whether an operator's result is to be opened. It gets the nodes as the program has them.
typedef bool UndefinedFilter(const void *context, const Function *function, const Expression *node);

// Lets each chosen operator give any value where its result is undefined: a shift by the width or
// more, a cast of a float that does not fit, and float arithmetic that makes a NaN, where the sign
// and the payload are open. That only adds executions, and one that stays defined makes no choice.
void undefined_open_results(Program *program, UndefinedFilter *is_chosen, const void *context);

// Whether the shift's distance is below its width.
const Expression *undefined_shift_is_short(Arena *arena, const Expression *shift);
