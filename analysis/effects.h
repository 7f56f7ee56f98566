// The may-write analysis that all passes share. A write that is not understood counts as a write to
// everything that it could reach.
#pragma once

#include "analysis/points_to.h"

typedef struct Effects Effects;

// What a piece of code may write, its callees included.
typedef struct WriteSet {
  // The registers that may be assigned, among the globals and the function's own locals. Also the
  // memory variables, of any function, that may be stored to, declared or killed. Sorted by id.
  VariableList variables;
  IndexList regions;       // that are stored to or freed through a computed pointer; sorted
  bool writes_memory;      // stores to, frees or allocates any object at all
  bool writes_allocations; // may store to, or free, an object made by ALLOCATE
  bool allocates;          // runs an ALLOCATE
  bool frees;              // runs a FREE
} WriteSet;

// `program` is checked or working. Threads may share the result.
Effects *effects_compute(const Program *program);
void effects_free(Effects *effects);

const PointsTo *effects_points_to(const Effects *effects);

const WriteSet *effects_of_loop(const Effects *effects, const Function *function, uint32_t loop);
// Whether the variable is in effects_of_loop(). For a local register this does not build that set,
// which in a nest holds the variables of all inner loops.
bool effects_loop_writes(const Effects *effects, const Function *function, uint32_t loop,
                         const Variable *variable);
// As a caller sees it, so without the locals of the call itself.
const WriteSet *effects_of_call(const Effects *effects, const Function *function);
// Whether the variable is in effects_of_call(), in constant time.
bool effects_call_writes(const Effects *effects, const Function *function,
                         const Variable *variable);

bool write_set_contains(const WriteSet *set, const Variable *variable);
