// Strongly connected components of a directed graph, found without recursion.
#pragma once

#include "support/vector.h"

// The successors of node n are targets[first_edge[n]] up to targets[first_edge[n + 1]].
typedef struct Graph {
  IndexList first_edge;
  IndexList targets;
} Graph;

// Starts the next node. Its successors are those pushed to `targets` before the next call.
void graph_add_node(Graph *graph);
void graph_free(Graph *graph);

// In each list a component comes after all that it has edges to.
typedef struct Components {
  IndexList nodes;   // component by component; in each, the node that was reached first is last
  IndexList ends;    // of each component in `nodes`
  IndexList of_node; // the component of each node, or COMPONENT_UNREACHED
} Components;

#define COMPONENT_UNREACHED UINT32_MAX

// Covers what the first `root_count` nodes reach.
Components components_find(const Graph *graph, uint32_t root_count);
void components_free(Components *components);
