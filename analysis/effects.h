// The may-write analysis that all passes share. A write that is not understood counts as a write to
// everything that it could reach.
#pragma once

#include "ir/program.h"

typedef struct Effects Effects;

// What a piece of code may write, its callees included.
typedef struct WriteSet {
  // Globals, and the function's own locals: registers that may be assigned, and memory variables
  // that may be stored to, declared or killed. Sorted by id.
  VariableList variables;
  bool writes_memory; // stores to, frees or allocates any object at all
} WriteSet;

// `program` is checked or working. The result is not changed by queries, so threads may share it.
Effects *effects_compute(const Program *program);
void effects_free(Effects *effects);

const WriteSet *effects_of_loop(const Effects *effects, const Function *function, uint32_t loop);
// As a caller sees it, so without the function's own locals.
const WriteSet *effects_of_call(const Effects *effects, const Function *function);
