// Which local registers may be read before they are next written.
#pragma once

#include "ir/program.h"

typedef struct Liveness Liveness;

Liveness *liveness_compute(const Function *function);
void liveness_free(Liveness *liveness);

// At the start of `block`. Globals and memory variables always count as live.
bool liveness_is_live(const Liveness *liveness, const Block *block, const Variable *variable);
// Adds the locals that are live there to a set with one bit for each slot, 64 to a word. Here a
// memory variable is live like a register.
void liveness_add_live(const Liveness *liveness, const Block *block, uint64_t *words);
// A local that some path uses before it is declared or assigned, or NULL.
const Variable *liveness_undeclared_local(const Liveness *liveness);
