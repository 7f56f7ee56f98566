// The loops of a graph in which each has one entry, found at all depths in one search.
#pragma once

#include "support/components.h"

typedef struct NestedNode {
  uint32_t node;
  uint32_t loop_size; // of the loop that it heads, which is itself and the next nodes; or 0
} NestedNode;

typedef VECTOR(NestedNode) NestedNodeList;

// Lists what node 0 reaches in reverse postorder, but with the nodes of each loop together. No edge
// may lead to node 0. The list is empty if some loop has a second entry.
NestedNodeList nesting_find(const Graph *graph);
