// The ways round a loop that only compute with registers, each in terms of the values at the head.
#pragma once

#include "ir/program.h"
#include "support/map.h"

typedef struct Update {
  Variable *variable;
  const Expression *value; // after the iteration; NULL if the path only reads the variable
  bool is_read;            // before it is written
} Update;

typedef struct LoopPath {
  VECTOR(Update) updates;
  ExpressionList conditions; // it is taken if all these hold
  ExpressionList checks;     // what it asserts
  bool has_inner_checks;     // it skips iterations of an inner loop that assert something
} LoopPath;

typedef VECTOR(LoopPath) PathList;

// What the closed forms of inner loops have added, by variable id.
typedef enum ProbePart {
  PROBE_NONE,
  PROBE_CHOICE, // the input that picks a skipped iteration
  PROBE_FLAG,   // whether one was picked
} ProbePart;

// Some of the paths, or all if there are few. They pick no skipped iterations of inner loops.
PathList paths_find(Arena *arena, const Function *function, const Loop *loop, const Map *probes);
void paths_free(PathList *paths);

Update *path_update(const LoopPath *path, const Variable *variable);
