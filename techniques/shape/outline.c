// Outlines are a fixed point over the grammar. As trees are finite, induction on their height shows
// that any fixed point is right, so what may be starts empty and what must be starts full.
#include "techniques/shape/outline.h"

Outline outlines_of_field(const Outlines *outlines, const HeapValue *field) {
  if (field->kind == VALUE_POINTER) {
    NodeSet target = node_set_of(field->node);
    return (Outline){.may = target, .must = field->start < FIRST_MARK ? target : 0};
  }
  if (field->kind != VALUE_CHILD) {
    return (Outline){0};
  }
  Outline outline = {.must = ~(NodeSet)0, .labels = UINT64_MAX};
  NODE_SET_EACH(child, field->children) {
    const Outline *choice = &outlines->of_pattern[child];
    outline.may |= choice->may;
    outline.must &= choice->must;
    outline.repeats |= choice->repeats;
    outline.labels &= choice->labels;
  }
  return outline;
}

static Outline outline_of_node(const Outlines *outlines, const HeapNode *node, uint64_t labels) {
  Outline outline = {.labels = labels};
  VECTOR_EACH(field, &node->fields) {
    Outline part = outlines_of_field(outlines, field);
    if (node->is_anchor && field->kind == VALUE_CHILD) {
      part.may &= ~node_set_of(NODE_ANCHOR);
      part.must &= ~node_set_of(NODE_ANCHOR);
      part.repeats &= ~node_set_of(NODE_ANCHOR);
    }
    outline.repeats |= part.repeats | (outline.may & part.may);
    outline.may |= part.may;
    outline.must |= part.must;
    outline.labels |= part.labels;
  }

  return outline;
}

void outlines_compute(const Heap *heap, const uint64_t *labels, Outlines *outlines) {
  NodeSet patterns = heap_nodes_of_kind(heap, NODE_PATTERN);
  NODE_SET_EACH(index, patterns) {
    outlines->of_pattern[index] = (Outline){.must = ~(NodeSet)0, .labels = UINT64_MAX};
  }
  for (bool changed = true; changed;) {
    changed = false;
    NODE_SET_EACH(index, patterns) {
      const HeapNode *node = heap_node(heap, index);
      Outline *old = &outlines->of_pattern[index];
      Outline new = outline_of_node(outlines, node, labels ? labels[index] : 0);
      changed |= new.may != old->may || new.must != old->must || new.repeats != old->repeats ||
                 new.labels != old->labels;
      *old = new;
      heap->path->work += node->fields.count;
    }
  }
}

// The single objects that may have the holder of `field` below them. If `surely`, that is one
// object, and parent pointers lead all the way up to it.
static NodeSet above_holder(const Heap *heap, uint32_t node, const HeapValue *field, bool surely) {
  NodeSet above = heap_holders(heap, node, field);
  for (NodeSet before = 0; before != above;) {
    before = above;
    for (uint32_t index = 0; index < heap->nodes.count; index++) {
      heap->path->work++;
      VECTOR_EACH(link, &heap_node(heap, index)->fields) {
        above |= link->kind == VALUE_CHILD && (link->children & above) ? node_set_of(index) : 0;
      }
    }
  }
  NodeSet singles = above & heap_nodes_of_kind(heap, NODE_SINGLE);
  bool is_sure = node_set_count(singles) == 1;
  NODE_SET_EACH(index, above & ~singles) {
    is_sure &= node_field_of_kind(heap_node(heap, index), VALUE_PARENT) != NULL;
  }
  return is_sure || !surely ? singles : 0;
}

NodeSet outlines_reach(const Heap *heap, const Outlines *outlines, NodeSet roots, bool surely) {
  NodeSet singles = heap_nodes_of_kind(heap, NODE_SINGLE);
  NodeSet reached = roots;
  NodeSet followed_down = 0;
  NodeSet followed_up = 0;
  // The way up is dear and seldom needed, so it comes last.
  while (reached != singles && followed_up != reached) {
    bool goes_down = followed_down != reached;
    NodeSet *followed = goes_down ? &followed_down : &followed_up;
    uint32_t index = node_set_first(reached & ~*followed);
    *followed |= node_set_of(index);
    VECTOR_EACH(field, &heap_node(heap, index)->fields) {
      if (goes_down) {
        Outline outline = outlines_of_field(outlines, field);
        reached |= singles & (surely ? outline.must : outline.may);
      } else if (field->kind == VALUE_HOLDER) {
        reached |= above_holder(heap, index, field, surely);
      }
    }
  }
  return reached;
}

static void rename_children(HeapNode *node, NodeSet renamed, const uint32_t *copies) {
  VECTOR_EACH(field, &node->fields) {
    if (field->kind == VALUE_CHILD) {
      NodeSet originals = field->children & renamed;
      field->children &= ~renamed;
      NODE_SET_EACH(original, originals) {
        field->children |= node_set_of(copies[original]);
      }
    }
  }
}

void outlines_substitute(Heap *heap, const Outlines *outlines, uint32_t node, uint32_t from,
                         uint32_t to) {

  NodeSet affected = node_set_of(node);
  for (NodeSet done = 0; done != affected;) {
    uint32_t index = node_set_first(affected & ~done);
    done |= node_set_of(index);
    if (heap_node(heap, index)->is_anchor) {
      continue;
    }
    VECTOR_EACH(field, &heap_node(heap, index)->fields) {
      NODE_SET_EACH(child, field->kind == VALUE_CHILD ? field->children : 0) {
        affected |= node_set_has(outlines->of_pattern[child].may, from) ? node_set_of(child) : 0;
      }
    }
  }
  affected &= ~node_set_of(node);
  uint32_t copies[NODE_LIMIT] = {0};
  NODE_SET_EACH(index, affected) {
    copies[index] = heap_add_node(heap, heap_node(heap, index));
  }
  rename_children(heap_node(heap, node), affected, copies);
  NODE_SET_EACH(index, affected) {
    HeapNode *copy = heap_node(heap, copies[index]);
    rename_children(copy, copy->is_anchor ? 0 : affected, copies);
    VECTOR_EACH(field, &copy->fields) {
      if (value_points_to(field, from)) {
        field->node = to;
      }
    }
  }
}
