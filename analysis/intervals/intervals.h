// Forward interval analysis of a whole program: the values of the registers at each block, in all
// executions. Each function is analysed for the hull of all its calls.
#pragma once

#include "analysis/effects.h"
#include "analysis/intervals/evaluate.h"
#include "support/attributes.h"
#include "support/deadline.h"

typedef struct Intervals Intervals;

// The states at the start of a block that are of interest.
typedef const IntervalState *IntervalFocus(const void *context, const Function *function,
                                           const Block *block);

// Zeroed options give the plain analysis, which is the only one that may be trusted unproved.
typedef struct IntervalOptions {
  const LinearList *relations; // one list for each function, or NULL; must outlive the result
  IntervalFocus *focus;        // if given, only the executions that stay in focus are followed
  const void *focus_context;
  uint64_t budget; // in steps, or 0 for a default that suits the program's size
  Deadline deadline;
} IntervalOptions;

// Returns NULL if the budget or the deadline does not suffice. `program` and `effects` must outlive
// the result.
MUST_USE Intervals *intervals_compute(const Program *program, const Effects *effects,
                                      const IntervalOptions *options);
void intervals_free(Intervals *intervals);

const Program *intervals_program(const Intervals *intervals);
const Effects *intervals_effects(const Intervals *intervals);
uint64_t intervals_work(const Intervals *intervals);
// For working on the function's states, with a budget that suffices for any one pass over it.
Evaluator intervals_evaluator(const Intervals *intervals, const Function *function);

const IntervalState *intervals_at_block(const Intervals *intervals, const Function *function,
                                        const Block *block);
// The globals when the function returns, and what it returns.
const IntervalState *intervals_at_return(const Intervals *intervals, const Function *function);
Interval intervals_result(const Intervals *intervals, const Function *function);
// Moves `state` over one instruction.
void intervals_step(const Intervals *intervals, Evaluator *evaluator, IntervalState *state,
                    const Instruction *instruction);

bool intervals_may_take(const Intervals *intervals, const Function *function, const Block *block,
                        unsigned successor);
// Whether an ASSERT may be violated, or an UNSUPPORTED may be reached. False for all other kinds.
bool intervals_may_fail(const Intervals *intervals, const Function *function, const Block *block,
                        size_t position);
// Whether nothing may fail.
bool intervals_are_safe(const Intervals *intervals);
