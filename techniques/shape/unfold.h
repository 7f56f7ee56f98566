// Takes an object out of a tree, so that it can be read and written as a single object.
#pragma once

#include "techniques/shape/heap.h"

// Turns a CHILD or HOLDER `field` of the single `node` into a POINTER, and leaves others alone.
// The cases that it follows together cover all that the heap stood for.
void unfold_field(Heap *heap, uint32_t node, HeapValue *field);
