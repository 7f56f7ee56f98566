// The loops of a graph in which each has one entry, found at all depths in one search.
#pragma once

#include "ir/program.h"
#include "support/components.h"

typedef struct NestedNode {
  uint32_t node;
  uint32_t loop_size; // of the loop that it heads, which is itself and the next nodes; or 0
} NestedNode;

typedef VECTOR(NestedNode) NestedNodeList;

// Lists what node 0 reaches in reverse postorder, but with the nodes of each loop together. No edge
// may lead to node 0. The list is empty if some loop has a second entry.
NestedNodeList nesting_find(const Graph *graph);

// Whether loops are nested so deeply, some 600 levels, that an optional step should be left out if
// it does something for each loop and each block or variable within it.
bool nesting_is_excessive(const Program *program);
