// Tarjan's algorithm on an explicit stack.
#include "support/components.h"

#include "support/memory.h"

typedef struct Visit {
  uint32_t node;
  uint32_t next_edge;
  uint32_t lowest;
} Visit;

typedef struct Finder {
  const Graph *graph;
  Components result;
  uint32_t *numbers; // in order of discovery, from 1
  uint32_t number_count;
  VECTOR(Visit) path;
  IndexList open;
} Finder;

void graph_add_node(Graph *graph) {
  VECTOR_PUSH(&graph->first_edge, graph->targets.count);
}

void graph_free(Graph *graph) {
  VECTOR_FREE(&graph->first_edge);
  VECTOR_FREE(&graph->targets);
}

static size_t end_of_edges(const Graph *graph, uint32_t node) {
  return node + 1 < graph->first_edge.count ? graph->first_edge.items[node + 1]
                                            : graph->targets.count;
}

static void enter(Finder *finder, uint32_t node) {
  finder->numbers[node] = ++finder->number_count;
  VECTOR_PUSH(&finder->open, node);
  VECTOR_PUSH(&finder->path,
              (Visit){node, finder->graph->first_edge.items[node], finder->number_count});
}

static void leave(Finder *finder) {
  Visit visit = VECTOR_POP(&finder->path);
  if (visit.lowest < finder->numbers[visit.node]) {
    Visit *parent = &VECTOR_LAST(&finder->path);
    parent->lowest = visit.lowest < parent->lowest ? visit.lowest : parent->lowest;
    return;
  }
  Components *result = &finder->result;
  uint32_t member;
  do {
    member = VECTOR_POP(&finder->open);
    result->of_node.items[member] = result->ends.count;
    VECTOR_PUSH(&result->nodes, member);
  } while (member != visit.node);
  VECTOR_PUSH(&result->ends, result->nodes.count);
}

static void search_from(Finder *finder, uint32_t root) {
  enter(finder, root);
  while (finder->path.count > 0) {
    Visit *visit = &VECTOR_LAST(&finder->path);
    if (visit->next_edge == end_of_edges(finder->graph, visit->node)) {
      leave(finder);
      continue;
    }
    uint32_t target = finder->graph->targets.items[visit->next_edge++];
    if (!finder->numbers[target]) {
      enter(finder, target);
    } else if (finder->result.of_node.items[target] == COMPONENT_UNREACHED &&
               finder->numbers[target] < visit->lowest) {
      visit->lowest = finder->numbers[target];
    }
  }
}

Components components_find(const Graph *graph, uint32_t root_count) {
  size_t node_count = graph->first_edge.count;
  Finder finder = {.graph = graph, .numbers = memory_allocate(node_count, sizeof(uint32_t))};
  for (size_t i = 0; i < node_count; i++) {
    VECTOR_PUSH(&finder.result.of_node, COMPONENT_UNREACHED);
  }
  for (uint32_t root = 0; root < root_count; root++) {
    if (!finder.numbers[root]) {
      search_from(&finder, root);
    }
  }
  free(finder.numbers);
  VECTOR_FREE(&finder.path);
  VECTOR_FREE(&finder.open);
  return finder.result;
}

void components_free(Components *components) {
  VECTOR_FREE(&components->nodes);
  VECTOR_FREE(&components->ends);
  VECTOR_FREE(&components->of_node);
}
