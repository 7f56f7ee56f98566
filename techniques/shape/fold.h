// Puts single objects back into trees, so that few are left however large the heap grows.
#pragma once

#include "techniques/shape/heap.h"

typedef struct FoldOptions {
  bool tracks_leaks; // give up where an object may be lost, instead of dropping it
  // Of two fields that link objects both ways, the later one owns. Otherwise the earlier does.
  bool later_field_owns;
} FoldOptions;

// The result covers all that the heap stood for. It may share symbols between patterns and single
// objects, so it is fit only to be joined.
void fold_heap(Heap *heap, FoldOptions options);
