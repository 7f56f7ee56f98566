// Expressions on an abstract heap. Each outcome of a comparison is a case of its own.
#pragma once

#include "ir/program.h"
#include "techniques/shape/heap.h"

typedef struct HeapEvaluator {
  const Program *program;
  Heap *heap;
} HeapEvaluator;

// A VALUE_NUMBER exactly if number_tracks() its type. Never a value that needs a tree.
HeapValue evaluator_value(const HeapEvaluator *evaluator, const Expression *expression);
bool evaluator_holds(const HeapEvaluator *evaluator, const Expression *condition);
