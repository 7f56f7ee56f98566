// The object that a field points into fits one of several patterns, and each is one case.
//
// With P = {next: CHILD of P or Q} and Q = {next: null}, unfolding a CHILD of P or Q gives a
// pointer to a new single object: a copy of P where the list goes on, and one of Q where it ends.
#include "techniques/shape/unfold.h"

#include "techniques/shape/numbers.h"
#include "techniques/shape/outline.h"

static uint32_t choose_node(Heap *heap, NodeSet nodes) {
  for (uint32_t skipped = path_choose(heap->path, node_set_count(nodes)); skipped > 0; skipped--) {
    nodes &= nodes - 1;
  }
  return node_set_first(nodes);
}

// A new single object that fits `pattern`. Its PARENT field is left to the caller.
static uint32_t instantiate(Heap *heap, uint32_t pattern) {
  uint32_t index = heap_add_node(heap, heap_node(heap, pattern));
  HeapNode *node = heap_node(heap, index);
  node->kind = NODE_SINGLE;
  number_instantiate(heap, node);
  VECTOR_EACH(field, &node->fields) {
    if (field->kind == VALUE_SELF) {
      value_redirect(field, VALUE_POINTER, index, 0);
    } else if (field->kind == VALUE_POINTER && field->back_field) {
      HeapValue *back = node_field(heap_node(heap, field->node), field->back_field - 1);
      if (!back || back->kind != VALUE_HOLDER) {
        path_stop(heap->path, STOP_FINISHED); // the one holder has been taken out before
      }
      value_redirect(back, VALUE_POINTER, index, 0);
      field->back_field = 0;
    }
  }
  while (node->fields.count > 0 && VECTOR_LAST(&node->fields).start >= FIRST_MARK) {
    node->fields.count--;
  }
  if (node->is_anchor) {
    node->is_anchor = false;
    Outlines outlines;
    outlines_compute(heap, NULL, &outlines);
    outlines_substitute(heap, &outlines, index, NODE_ANCHOR, index);
  }
  return index;
}

static void unfold_child(Heap *heap, uint32_t parent, HeapValue *field, uint32_t pattern) {
  uint32_t child = instantiate(heap, pattern);
  value_redirect(field, VALUE_POINTER, child, 0);
  HeapValue *up = node_field_of_kind(heap_node(heap, child), VALUE_PARENT);
  if (up) {
    value_redirect(up, VALUE_POINTER, parent, 0);
  }
}

static bool has_finite_tree(const HeapNode *node, NodeSet finite) {
  VECTOR_EACH(field, &node->fields) {
    if (field->kind == VALUE_CHILD && !(field->children & finite)) {
      return false;
    }
  }
  return true;
}

// Removes `absent`, which no object fits, and the patterns that are then left without a tree.
static void remove_patterns(Heap *heap, NodeSet absent) {
  NodeSet patterns = heap_nodes_of_kind(heap, NODE_PATTERN);
  NodeSet finite = 0;
  for (bool changed = true; changed;) {
    changed = false;
    NODE_SET_EACH(index, patterns & ~absent & ~finite) {
      if (has_finite_tree(heap_node(heap, index), finite)) {
        finite |= node_set_of(index);
        changed = true;
      }
    }
  }
  heap_remove_nodes(heap, patterns & ~finite);
  VECTOR_EACH(node, &heap->nodes) {
    if (!has_finite_tree(node, finite)) {
      path_stop(heap->path, STOP_FINISHED);
    }
    VECTOR_EACH(field, &node->fields) {
      if (field->kind == VALUE_CHILD) {
        field->children &= finite;
      }
    }
  }
}

// Wherever `original` may stand, `variant` may.
static void add_variant(Heap *heap, uint32_t original, uint32_t variant) {
  VECTOR_EACH(node, &heap->nodes) {
    VECTOR_EACH(field, &node->fields) {
      if (field->kind == VALUE_CHILD && node_set_has(field->children, original)) {
        field->children |= node_set_of(variant);
      }
    }
  }
}

// The object that fits `pattern` is the child of another in a tree. Each pattern that this parent
// may fit gets a variant that points to the object instead of owning it.
static void unfold_inner(Heap *heap, uint32_t pattern, NodeSet holders) {
  NodeSet parents = heap_nodes_of_kind(heap, NODE_PATTERN) & ~holders;
  uint32_t child = instantiate(heap, pattern);
  HeapValue *up = node_field_of_kind(heap_node(heap, child), VALUE_PARENT);
  if (up) {
    up->kind = VALUE_HOLDER;
  }
  NODE_SET_EACH(parent, parents) {
    VECTOR_EACH(field, &heap_node(heap, parent)->fields) {
      if (field->kind == VALUE_CHILD && node_set_has(field->children, pattern)) {
        uint32_t variant = heap_add_node(heap, heap_node(heap, parent));
        HeapValue *link = node_field(heap_node(heap, variant), field->start);
        value_redirect(link, VALUE_POINTER, child, 0);
        link->back_field = up ? up->start + 1 : 0;
        add_variant(heap, parent, variant);
      }
    }
  }
}

// Follows each field of a single object that may own the holder. False for the remaining case.
static bool unfold_outermost(Heap *heap, uint32_t pattern) {
  NODE_SET_EACH(index, heap_nodes_of_kind(heap, NODE_SINGLE)) {
    VECTOR_EACH(field, &heap_node(heap, index)->fields) {
      if (field->kind == VALUE_CHILD && node_set_has(field->children, pattern) &&
          path_choose(heap->path, 2)) {
        unfold_child(heap, index, field, pattern);
        return true;
      }
    }
  }
  return false;
}

// Exactly one object is the holder, so once it is out no other fits a holder's pattern.
static void unfold_holder(Heap *heap, uint32_t node, const HeapValue *field) {
  NodeSet holders = heap_holders(heap, node, field);
  uint32_t pattern = choose_node(heap, holders);
  Outlines outlines;
  outlines_compute(heap, NULL, &outlines);
  if (node_set_has(outlines.of_pattern[pattern].may, NODE_ANCHOR)) {
    path_stop(heap->path, STOP_TOO_COSTLY); // its anchor would have to come out too
  }
  if (!unfold_outermost(heap, pattern)) {
    unfold_inner(heap, pattern, holders);
  }
  remove_patterns(heap, heap_holders(heap, node, field));
}

void unfold_field(Heap *heap, uint32_t node, HeapValue *field) {
  if (field->kind == VALUE_CHILD) {
    unfold_child(heap, node, field, choose_node(heap, field->children));
    heap_remove_unused_patterns(heap);
  } else if (field->kind == VALUE_HOLDER) {
    unfold_holder(heap, node, field);
    heap_remove_unused_patterns(heap);
  }
}
