// A property is put to the test where its condition is evaluated. For `if (c) reach_error();`, as
// for the expansion of `assert`, that is the branch before the failure: the failure itself cannot
// be reached in any correct program, which says nothing about vacuity.
#pragma once

#include "ir/program.h"

// A branch that decides whether an assertion that always fails is reached.
typedef struct GuardingBranch {
  const Function *function;
  const Block *block;
  uint32_t property;
} GuardingBranch;

typedef VECTOR(GuardingBranch) GuardingBranchList;

// For the flagged properties, or for all if `flags` is NULL. The caller frees the list.
GuardingBranchList guards_find(const Program *checked, const bool *flags);
