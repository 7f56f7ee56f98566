// Expressions on an abstract heap. Each outcome of a comparison is a case of its own.
#pragma once

#include "analysis/shape/heap.h"
#include "ir/program.h"

typedef struct Evaluator {
  const Program *program;
  Heap *heap;
} Evaluator;

// A VALUE_NUMBER exactly if number_tracks() its type. Never a value that needs a tree.
Value evaluator_value(const Evaluator *evaluator, const Expression *expression);
bool evaluator_holds(const Evaluator *evaluator, const Expression *condition);
