// Tarjan's test for reducible graphs. An edge back to an ancestor in the search tree makes that one
// a head, and its loop is what reaches the edge without passing it. Inner loops are found first and
// then stand for all their nodes, so each edge is followed once, however deep the nest.
#include "ir/nesting.h"

#include "support/memory.h"

enum {
  MOST_NESTED_BLOCKS = 1 << 19,
};

typedef struct Vertex {
  uint32_t number;      // in order of discovery, from 1; 0 if not reached
  uint32_t last_number; // of its descendants
  uint32_t next_edge;
  uint32_t first_source; // in Nest.sources, + 1
  uint32_t head;         // of the next loop around it, or 0
  uint32_t outer;        // a short cut to a head further out, or 0
  uint32_t inner_count;  // of the other nodes in its loop
  uint32_t next_place;   // in the result, for those nodes
  bool is_head;
} Vertex;

typedef struct EdgeSource {
  uint32_t node;
  uint32_t next; // of the same target, + 1
} EdgeSource;

typedef struct Nest {
  Vertex *vertices;
  VECTOR(EdgeSource) sources;
  IndexList preorder;
  IndexList postorder;
  IndexList pending;
} Nest;

static void discover(Nest *nest, const Graph *graph, uint32_t node) {
  VECTOR_PUSH(&nest->preorder, node);
  VECTOR_PUSH(&nest->pending, node);
  nest->vertices[node].number = nest->preorder.count;
  nest->vertices[node].next_edge = graph->first_edge.items[node];
}

static void search(Nest *nest, const Graph *graph) {
  discover(nest, graph, 0);
  while (nest->pending.count > 0) {
    uint32_t node = VECTOR_LAST(&nest->pending);
    Vertex *vertex = &nest->vertices[node];
    size_t end = node + 1 < graph->first_edge.count ? graph->first_edge.items[node + 1]
                                                    : graph->targets.count;
    if (vertex->next_edge == end) {
      vertex->last_number = nest->preorder.count;
      VECTOR_PUSH(&nest->postorder, node);
      nest->pending.count--;
      continue;
    }
    uint32_t target = graph->targets.items[vertex->next_edge++];
    VECTOR_PUSH(&nest->sources, (EdgeSource){node, nest->vertices[target].first_source});
    nest->vertices[target].first_source = nest->sources.count;
    if (!nest->vertices[target].number) {
      discover(nest, graph, target);
    }
  }
}

static bool descends_from(const Vertex *vertex, const Vertex *ancestor) {
  return ancestor->number <= vertex->number && vertex->number <= ancestor->last_number;
}

// The head of the largest loop found so far that holds `node`, or else the node itself.
static uint32_t outermost(Nest *nest, uint32_t node) {
  while (nest->vertices[node].outer) {
    Vertex *vertex = &nest->vertices[node];
    if (nest->vertices[vertex->outer].outer) {
      vertex->outer = nest->vertices[vertex->outer].outer;
    }
    node = vertex->outer;
  }
  return node;
}

static void push_sources(Nest *nest, const Vertex *target, bool only_back_edges) {
  for (uint32_t link = target->first_source; link; link = nest->sources.items[link - 1].next) {
    uint32_t source = nest->sources.items[link - 1].node;
    if (!only_back_edges || descends_from(&nest->vertices[source], target)) {
      VECTOR_PUSH(&nest->pending, source);
    }
  }
}

// Returns false if the loop of `node` can be entered without passing it.
static bool collect_loop(Nest *nest, uint32_t node) {
  Vertex *head = &nest->vertices[node];
  push_sources(nest, head, true);
  head->is_head = nest->pending.count > 0;
  while (nest->pending.count > 0) {
    Vertex *member = &nest->vertices[outermost(nest, VECTOR_POP(&nest->pending))];
    if (!descends_from(member, head)) {
      return false;
    }
    if (member != head) {
      member->head = member->outer = node;
      head->inner_count += 1 + member->inner_count;
      push_sources(nest, member, false);
    }
  }
  return true;
}

static NestedNodeList lay_out(Nest *nest) {
  NestedNodeList order = {0};
  VECTOR_RESIZE(&order, nest->postorder.count);
  for (size_t i = nest->postorder.count; i-- > 0;) {
    uint32_t node = nest->postorder.items[i];
    Vertex *vertex = &nest->vertices[node];
    uint32_t place = nest->vertices[vertex->head].next_place;
    uint32_t size = 1 + vertex->inner_count;
    nest->vertices[vertex->head].next_place += size;
    vertex->next_place = place + 1;
    order.items[place] = (NestedNode){node, vertex->is_head ? size : 0};
  }
  return order;
}

NestedNodeList nesting_find(const Graph *graph) {
  Nest nest = {.vertices = memory_allocate(graph->first_edge.count, sizeof(Vertex))};
  search(&nest, graph);
  bool is_reducible = true;
  for (size_t i = nest.preorder.count; is_reducible && i-- > 0;) {
    is_reducible = collect_loop(&nest, nest.preorder.items[i]);
  }
  NestedNodeList order = is_reducible ? lay_out(&nest) : (NestedNodeList){0};
  free(nest.vertices);
  VECTOR_FREE(&nest.sources);
  VECTOR_FREE(&nest.preorder);
  VECTOR_FREE(&nest.postorder);
  VECTOR_FREE(&nest.pending);
  return order;
}

bool nesting_is_excessive(const Program *program) {
  uint64_t blocks = 0;
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(loop, &(*function)->loops) {
      blocks += loop->parent != LOOP_NONE ? loop->end - loop->head : 0;
    }
  }
  return blocks > MOST_NESTED_BLOCKS;
}
