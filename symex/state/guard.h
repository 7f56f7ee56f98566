// Path conditions, kept as a tree so that two paths can be told apart by what follows their fork.
#pragma once

#include "backend/term.h"
#include "support/arena.h"

// NULL is the condition that always holds.
typedef struct Guard {
  const struct Guard *parent;
  uint32_t length;
  Term last;
  Term whole;
} Guard;

typedef struct GuardJoin {
  const Guard *guard; // either path
  Term is_left;       // under `guard`, holds exactly on the left path
} GuardJoin;

static inline Term guard_term(const Guard *guard) {
  return guard ? guard->whole : TERM_TRUE;
}

const Guard *guard_extend(TermStore *terms, Arena *arena, const Guard *guard, Term condition);
uint32_t guard_shared_length(const Guard *left, const Guard *right);
// The two paths must exclude each other.
GuardJoin guard_join(TermStore *terms, Arena *arena, const Guard *left, const Guard *right);
