// Extending and joining path conditions.
#include "symex/state/guard.h"

static uint32_t length_of(const PathGuard *guard) {
  return guard ? guard->length : 0;
}

const PathGuard *guard_extend(TermStore *terms, Arena *arena, const PathGuard *guard,
                              Term condition) {
  if (condition == TERM_TRUE) {
    return guard;
  }
  PathGuard *longer = ARENA_NEW(arena, PathGuard);
  *longer = (PathGuard){guard, length_of(guard) + 1, condition,
                        term_and(terms, guard_term(guard), condition)};
  return longer;
}

static const PathGuard *find_fork(const PathGuard *left, const PathGuard *right) {
  while (left != right) {
    if (length_of(left) >= length_of(right)) {
      left = left->parent;
    } else {
      right = right->parent;
    }
  }
  return left;
}

uint32_t guard_shared_length(const PathGuard *left, const PathGuard *right) {
  return length_of(find_fork(left, right));
}

// What a path requires after a fork: its first condition, and all the later ones.
typedef struct Branch {
  Term first;
  Term rest;
} Branch;

static Branch branch_after(TermStore *terms, const PathGuard *fork, const PathGuard *guard) {
  Branch branch = {TERM_TRUE, TERM_TRUE};
  for (; guard != fork; guard = guard->parent) {
    branch.rest = term_and(terms, branch.first, branch.rest);
    branch.first = guard->last;
  }
  return branch;
}

GuardJoin guard_join(TermStore *terms, Arena *arena, const PathGuard *left,
                     const PathGuard *right) {
  const PathGuard *fork = find_fork(left, right);
  Branch one = branch_after(terms, fork, left);
  Branch other = branch_after(terms, fork, right);
  Term is_left;
  Term either;
  if (one.first == term_not(terms, other.first)) {
    is_left = one.first;
    either = term_ite(terms, is_left, one.rest, other.rest);
  } else {
    Term on_left = term_and(terms, one.first, one.rest);
    Term on_right = term_and(terms, other.first, other.rest);
    is_left = length_of(left) <= length_of(right) ? on_left : term_not(terms, on_right);
    either = term_or(terms, on_left, on_right);
  }
  return (GuardJoin){guard_extend(terms, arena, fork, either), is_left};
}
