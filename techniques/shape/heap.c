// Storage for abstract heaps, and simple queries.
#include "techniques/shape/heap.h"

#include "support/memory.h"

static HeapNode copy_node(const HeapNode *original) {
  HeapNode node = *original;
  node.fields.capacity = node.fields.count;
  node.fields.items =
      node.fields.count ? memory_duplicate(node.fields.items, node.fields.count, sizeof(HeapValue))
                        : NULL;
  return node;
}

static void clear(Heap *heap) {
  VECTOR_EACH(node, &heap->nodes) {
    VECTOR_FREE(&node->fields);
  }
  heap->nodes.count = 0;
  heap->orders.count = 0;
}

void heap_copy(Heap *heap, const Heap *original) {
  clear(heap);
  VECTOR_RESERVE(&heap->nodes, NODE_LIMIT);
  VECTOR_EACH(node, &original->nodes) {
    VECTOR_PUSH(&heap->nodes, copy_node(node));
    original->path->work += node->fields.count;
  }
  VECTOR_EACH(order, &original->orders) {
    VECTOR_PUSH(&heap->orders, *order);
  }
  heap->pattern_symbols = original->pattern_symbols;
  heap->path = original->path;
}

void heap_free(Heap *heap) {
  clear(heap);
  VECTOR_FREE(&heap->nodes);
  VECTOR_FREE(&heap->orders);
}

uint32_t heap_add_node(Heap *heap, const HeapNode *model) {
  for (uint32_t index = 0; index < heap->nodes.count; index++) {
    if (heap_node(heap, index)->kind == NODE_UNUSED) {
      *heap_node(heap, index) = copy_node(model);
      return index;
    }
  }
  if (heap->nodes.count == NODE_LIMIT) {
    path_stop(heap->path, STOP_TOO_COSTLY);
  }
  VECTOR_PUSH(&heap->nodes, copy_node(model));
  return (uint32_t)heap->nodes.count - 1;
}

void heap_remove_nodes(Heap *heap, NodeSet nodes) {
  NODE_SET_EACH(index, nodes) {
    VECTOR_FREE(&heap_node(heap, index)->fields);
    *heap_node(heap, index) = (HeapNode){.kind = NODE_UNUSED};
  }
}

NodeSet heap_nodes_of_kind(const Heap *heap, HeapNodeKind kind) {
  NodeSet nodes = 0;
  for (uint32_t index = 0; index < heap->nodes.count; index++) {
    if (heap_node(heap, index)->kind == kind) {
      nodes |= node_set_of(index);
    }
  }
  return nodes;
}

HeapValue *node_field(const HeapNode *node, uint32_t start) {
  VECTOR_EACH(field, &node->fields) {
    if (field->start == start) {
      return field;
    }
  }
  return NULL;
}

HeapValue *node_field_of_kind(const HeapNode *node, HeapValueKind kind) {
  VECTOR_EACH(field, &node->fields) {
    if (field->kind == kind) {
      return field;
    }
  }
  return NULL;
}

NodeSet heap_descendants(const Heap *heap, NodeSet nodes) {
  for (NodeSet done = 0; done != nodes;) {
    uint32_t index = node_set_first(nodes & ~done);
    done |= node_set_of(index);
    heap->path->work++;
    VECTOR_EACH(field, &heap_node(heap, index)->fields) {
      nodes |= field->kind == VALUE_CHILD ? field->children : 0;
    }
  }
  return nodes;
}

NodeSet heap_holders(const Heap *heap, uint32_t node, const HeapValue *field) {
  NodeSet holders = 0;
  NODE_SET_EACH(index, heap_nodes_of_kind(heap, NODE_PATTERN)) {
    VECTOR_EACH(pointer, &heap_node(heap, index)->fields) {
      if (value_points_to(pointer, node) && pointer->back_field == field->start + 1) {
        holders |= node_set_of(index);
      }
    }
  }
  return holders;
}

void heap_remove_unused_patterns(Heap *heap) {
  NodeSet used = heap_descendants(heap, heap_nodes_of_kind(heap, NODE_SINGLE));
  heap_remove_nodes(heap, heap_nodes_of_kind(heap, NODE_PATTERN) & ~used);
}
