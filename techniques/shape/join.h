// Merges folded heaps that have the same single objects.
#pragma once

#include "techniques/shape/keys.h"

// Makes `joined`, which starts without nodes, cover `heap` too. False if it already did. A range
// that grows moves on to the next of the `landmarks`, unless they are NULL.
bool join_heaps(Heap *joined, const Heap *heap, const Keys *keys, const Landmarks *landmarks);
