// What the registers hold after any number of iterations along one path, and for how many
// iterations that path is sure to be taken.
#pragma once

#include "techniques/closed-form/paths.h"

enum {
  SERIES_SUMMANDS = 3,
};

// After t iterations: summands[0] + summands[1] * t + summands[2] * t * (t - 1) / 2, wrapping. The
// summands are over the values before the first of them. For `x += y; y++;` the series of y is
// {y, 1, 0}, and that of x is {x, y, 1}.
typedef struct Series {
  const Expression *summands[SERIES_SUMMANDS];
} Series;

typedef struct Solved {
  Variable *variable;
  Series series;
} Solved;

typedef struct Summary {
  Arena *arena;
  const LoopPath *path;
  ExpressionList conditions; // the summary applies if all these hold
  // Unsigned numbers. Iterations 0 up to and including the least of them take the path. If there
  // are none, all do.
  ExpressionList limits;
  VECTOR(Solved) solved; // each variable that changes, and whose value the next iteration reads
  VariableList settled;  // written, but with the value that they have
  bool needs_probe;      // the iterations assert more than the conditions and limits ensure
} Summary;

// Returns false if the path has no closed form. Either way, the caller frees the summary.
bool summary_compute(Arena *arena, const LoopPath *path, Summary *summary);
void summary_free(Summary *summary);

bool series_is_invariant(const Summary *summary, const Expression *expression);
// May add limits, within which the result is exact.
bool series_of(Summary *summary, const Expression *expression, Series *series);
unsigned series_degree(const Series *series);
// Limits the iterations to those in which a series of degree 1 does not wrap.
void series_limit_to_range(Summary *summary, const Series *series);
// `count` is unsigned.
const Expression *series_at(Arena *arena, const Series *series, const Expression *count);
