// Path conditions, kept as a tree so that two paths can be told apart by what follows their fork.
#pragma once

#include "backend/term.h"
#include "support/arena.h"

// NULL is the condition that always holds.
typedef struct PathGuard {
  const struct PathGuard *parent;
  uint32_t length;
  Term last;
  Term whole;
} PathGuard;

typedef struct GuardJoin {
  const PathGuard *guard; // either path
  Term is_left;           // under `guard`, holds exactly on the left path
} GuardJoin;

static inline Term guard_term(const PathGuard *guard) {
  return guard ? guard->whole : TERM_TRUE;
}

const PathGuard *guard_extend(TermStore *terms, Arena *arena, const PathGuard *guard,
                              Term condition);
uint32_t guard_shared_length(const PathGuard *left, const PathGuard *right);
// The two paths must exclude each other.
GuardJoin guard_join(TermStore *terms, Arena *arena, const PathGuard *left, const PathGuard *right);
