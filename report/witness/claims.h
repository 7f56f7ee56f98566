// The invariants of a proof, as far as they can be said of the source.
#pragma once

#include "ir/invariant.h"

typedef struct WitnessClaim {
  Location keyword;     // of the loop
  Location location;    // where the claim holds
  bool is_at_condition; // before the loop's condition, rather than before a statement
  const char *function;
  const char *text;
} WitnessClaim;

typedef VECTOR(WitnessClaim) WitnessClaimList;

// `invariants` speak of `proved`, which was made from `checked`. At most one claim for each loop.
WitnessClaimList claims_collect(Arena *arena, const Program *checked, const Program *proved,
                                const InvariantList *invariants);
