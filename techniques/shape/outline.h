// Which single objects the trees of a heap point to, and what follows for reachability.
#pragma once

#include "techniques/shape/heap.h"

// Holds for every tree that starts with some pattern.
typedef struct Outline {
  NodeSet may;     // it points to no others
  NodeSet must;    // it points to each of these, and not just by a mark
  NodeSet repeats; // it points at most once to all others
  uint64_t labels; // it has a pattern with each of these labels
} Outline;

typedef struct Outlines {
  Outline of_pattern[NODE_LIMIT];
} Outlines;

// `labels`, which may be NULL, has a set of bits for each node.
void outlines_compute(const Heap *heap, const uint64_t *labels, Outlines *outlines);
Outline outlines_of_field(const Outlines *outlines, const HeapValue *field);

// The single objects that pointers surely lead to from `roots`, or else those that they may.
NodeSet outlines_reach(const Heap *heap, const Outlines *outlines, NodeSet roots, bool surely);

// Makes the trees below the single `node` point to `to` instead of `from`, in copies of their
// patterns. What lies below an anchor is left alone. `outlines` are out of date afterwards.
void outlines_substitute(Heap *heap, const Outlines *outlines, uint32_t node, uint32_t from,
                         uint32_t to);
