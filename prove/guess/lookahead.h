// Puts the conditions and assertions that follow a place in terms of the state at that place.
#pragma once

#include "ir/program.h"

typedef struct Lookahead {
  Arena *arena;
  ExpressionVisitor *on_condition; // of a branch, an assumption or an assertion
  ExpressionVisitor *on_goal;      // an assertion, alone and as implied by the way to it
  void *context;
} Lookahead;

// Follows a limited number of paths from the instruction at `position`, none of them round a loop.
void lookahead_from(const Lookahead *lookahead, const Block *block, size_t position);
