// An object that no variable points to becomes a pattern if exactly one pointer can own it, and all
// others can be said in terms of the tree. Nothing is forgotten here: joining does that.
//
// In a list a <-> b <-> c that is linked both ways, with variables that point to a and c, b folds:
//
//   a.next = CHILD of B     B = {prev: PARENT, next: POINTER to c}     c.prev = HOLDER
//
// a.next is b's owner. b.next and c.prev are a pair: c.prev does not own, and leads to whichever
// object in a tree points to c. A shortcut is a second pointer from the owner's node, such as the
// `last` of a list's header. It becomes a HOLDER too, and its target gets a mark.
#include "techniques/shape/fold.h"

#include "techniques/shape/outline.h"

enum {
  MOST_PAIRS = 8,
  MOST_SHARED_OBJECTS = 10,
};

// A field of a single object.
typedef struct Link {
  uint32_t node;
  HeapValue *field;
} Link;

// A pointer to the candidate that answers the candidate's own pointer `forward`.
typedef struct Pair {
  Link back;
  HeapValue *forward;
} Pair;

typedef struct Candidate {
  Heap *heap;
  FoldOptions options;
  const Outlines *outlines;
  uint32_t index;
  HeapNode *node;
  Link owner; // a POINTER to the candidate, or a CHILD whose tree has exactly one
  Pair pairs[MOST_PAIRS];
  uint32_t pair_count;
  HeapValue *shortcuts[MOST_PAIRS]; // further POINTERs to the candidate in the owner's node
  uint32_t shortcut_count;
} Candidate;

// Two objects point at each other. Fields are measured from where the pointers lead, so that a list
// head and the links in the elements agree. Any answer is sound, but it must not vary along a list.
static bool owns(FoldOptions options, const HeapValue *field, const HeapValue *answer) {
  int64_t position = (int64_t)field->start - answer->offset;
  int64_t answer_position = (int64_t)answer->start - field->offset;
  return options.later_field_owns ? position > answer_position : position < answer_position;
}

static bool is_paired(const Candidate *candidate, const HeapValue *field) {
  for (uint32_t i = 0; i < candidate->pair_count; i++) {
    if (candidate->pairs[i].forward == field) {
      return true;
    }
  }
  return false;
}

static bool add_pair(Candidate *candidate, Link back) {
  VECTOR_EACH(field, &candidate->node->fields) {
    if (value_points_to(field, back.node) && owns(candidate->options, field, back.field) &&
        !is_paired(candidate, field) && candidate->pair_count < MOST_PAIRS) {
      candidate->pairs[candidate->pair_count++] = (Pair){back, field};
      return true;
    }
  }
  return false;
}

// Of several fields of one object that lead to the candidate, the one with a tree must be the
// owner.
static bool add_owner(Candidate *candidate, Link link) {
  Link *owner = &candidate->owner;
  if (!owner->field) {
    *owner = link;
    return true;
  }
  if (link.node != owner->node || candidate->shortcut_count == MOST_PAIRS) {
    return false;
  }
  HeapValue *shortcut = link.field;
  if (owner->field->kind == VALUE_POINTER &&
      (link.field->kind == VALUE_CHILD || candidate->options.later_field_owns)) {
    shortcut = owner->field;
    *owner = link;
  }
  candidate->shortcuts[candidate->shortcut_count++] = shortcut;
  return shortcut->kind == VALUE_POINTER;
}

// Sorts the pointers from all other single objects, and their trees, into pairs, shortcuts and one
// owner.
static bool find_owner(Candidate *candidate) {
  Heap *heap = candidate->heap;
  NODE_SET_EACH(other, heap_nodes_of_kind(heap, NODE_SINGLE) & ~node_set_of(candidate->index)) {
    VECTOR_EACH(field, &heap_node(heap, other)->fields) {
      heap->path->work++;
      Outline outline = outlines_of_field(candidate->outlines, field);
      if (!node_set_has(outline.may, candidate->index) ||
          (field->kind == VALUE_POINTER && add_pair(candidate, (Link){other, field}))) {
        continue;
      }
      if (!node_set_has(outline.must & ~outline.repeats, candidate->index) ||
          !add_owner(candidate, (Link){other, field})) {
        return false;
      }
    }
  }
  // Objects of different sizes are no list, so either may own the other.
  if (!candidate->owner.field && candidate->pair_count == 1 &&
      heap_node(heap, candidate->pairs[0].back.node)->size != candidate->node->size) {
    candidate->owner = candidate->pairs[--candidate->pair_count].back;
  }
  return candidate->owner.field != NULL;
}

// The patterns in the owner's tree must agree on which field of the candidate points back.
static bool find_back_field(const Candidate *candidate, uint32_t *back_field) {
  const HeapValue *owner = candidate->owner.field;
  bool is_found = false;
  NODE_SET_EACH(index, heap_descendants(candidate->heap, owner->children)) {
    VECTOR_EACH(field, &heap_node(candidate->heap, index)->fields) {
      if (value_points_to(field, candidate->index)) {
        if (is_found && field->back_field != *back_field) {
          return false;
        }
        is_found = true;
        *back_field = field->back_field;
      }
    }
  }
  const HeapValue *back = *back_field ? node_field(candidate->node, *back_field - 1) : NULL;
  return !*back_field || (back && back->kind == VALUE_HOLDER);
}

// The patterns below the candidate that may lead back to it.
static NodeSet returning_patterns(const Candidate *candidate) {
  NodeSet self = node_set_of(candidate->index);
  NodeSet returning = 0;
  NODE_SET_EACH(index, heap_descendants(candidate->heap, self) & ~self) {
    returning |= candidate->outlines->of_pattern[index].may & self ? node_set_of(index) : 0;
  }
  return returning;
}

// Lets the candidate's trees call it their anchor, unless another anchor is in the way.
static bool make_anchor(Candidate *candidate) {
  NodeSet returning = returning_patterns(candidate);
  NODE_SET_EACH(index, returning) {
    const HeapNode *node = heap_node(candidate->heap, index);
    VECTOR_EACH(field, &node->fields) {
      if (node->is_anchor && field->kind == VALUE_CHILD && (field->children & returning)) {
        return false;
      }
    }
  }
  if (returning) {
    outlines_substitute(candidate->heap, candidate->outlines, candidate->index, candidate->index,
                        NODE_ANCHOR);
    candidate->node->is_anchor = true;
  }
  return true;
}

static void attach_to_single(Candidate *candidate) {
  Link owner = candidate->owner;
  VECTOR_EACH(field, &candidate->node->fields) {
    if (value_points_to(field, owner.node) && !is_paired(candidate, field) &&
        owns(candidate->options, owner.field, field)) {
      value_redirect(field, VALUE_PARENT, 0, 0);
      break;
    }
  }
  value_redirect(owner.field, VALUE_CHILD, 0, node_set_of(candidate->index));
}

static void attach_to_tree(Candidate *candidate, uint32_t back_field) {
  if (back_field) {
    node_field(candidate->node, back_field - 1)->kind = VALUE_PARENT;
  }
  NODE_SET_EACH(index, heap_descendants(candidate->heap, candidate->owner.field->children)) {
    VECTOR_EACH(field, &heap_node(candidate->heap, index)->fields) {
      if (value_points_to(field, candidate->index)) {
        value_redirect(field, VALUE_CHILD, 0, node_set_of(candidate->index));
      }
    }
  }
}

static void add_mark(Candidate *candidate, HeapValue *shortcut) {
  HeapValue mark = value_pointer(candidate->owner.node);
  mark.start = FIRST_MARK + shortcut->start;
  mark.back_field = shortcut->start + 1;
  VECTOR_PUSH(&candidate->node->fields, mark);
  value_redirect(shortcut, VALUE_HOLDER, 0, 0);
}

static bool fold_node(Candidate *candidate) {
  if (!find_owner(candidate)) {
    return false;
  }
  bool is_in_tree = candidate->owner.field->kind == VALUE_CHILD;
  uint32_t back_field = 0;
  if ((is_in_tree && !find_back_field(candidate, &back_field)) || !make_anchor(candidate)) {
    return false;
  }
  VECTOR_EACH(field, &candidate->node->fields) {
    if (value_points_to(field, candidate->index)) {
      value_redirect(field, VALUE_SELF, 0, 0);
    }
  }
  if (is_in_tree) {
    attach_to_tree(candidate, back_field);
  } else {
    attach_to_single(candidate);
  }
  for (uint32_t i = 0; i < candidate->pair_count; i++) {
    const Pair *pair = &candidate->pairs[i];
    pair->forward->back_field = pair->back.field->start + 1;
    value_redirect(pair->back.field, VALUE_HOLDER, 0, 0);
  }
  for (uint32_t i = 0; i < candidate->shortcut_count; i++) {
    add_mark(candidate, candidate->shortcuts[i]);
  }
  candidate->node->kind = NODE_PATTERN;
  heap_remove_unused_patterns(candidate->heap);
  return true;
}

// An object that no pointer leads to is never used again, since no number is turned into a pointer.
static void collect_garbage(Heap *heap, const Outlines *outlines, bool tracks_leaks) {
  NodeSet reached = outlines_reach(heap, outlines, node_set_of(NODE_VARIABLES), tracks_leaks);
  NodeSet garbage = heap_nodes_of_kind(heap, NODE_SINGLE) & ~reached;
  if (garbage && tracks_leaks) {
    path_stop(heap->path, STOP_MAY_LEAK);
  }
  heap_remove_nodes(heap, garbage);
  heap_remove_unused_patterns(heap);
}

static NodeSet unnamed_objects(const Heap *heap) {
  NodeSet unnamed = 0;
  NODE_SET_EACH(index, heap_nodes_of_kind(heap, NODE_SINGLE)) {
    unnamed |= heap_node(heap, index)->is_on_heap ? node_set_of(index) : 0;
  }
  VECTOR_EACH(field, &heap_node(heap, NODE_VARIABLES)->fields) {
    unnamed &= field->kind == VALUE_POINTER ? ~node_set_of(field->node) : unnamed;
  }
  return unnamed;
}

typedef struct Walk {
  NodeSet unvisited;
  uint32_t nodes[NODE_LIMIT];
  uint32_t count;
} Walk;

// Lists objects after those that they lead to, so that shortcuts are found before their node folds.
static void walk_from(const Heap *heap, const Outlines *outlines, uint32_t index, Walk *walk) {
  if (!node_set_has(walk->unvisited, index)) {
    return;
  }
  walk->unvisited &= ~node_set_of(index);
  VECTOR_EACH(field, &heap_node(heap, index)->fields) {
    NODE_SET_EACH(target, outlines_of_field(outlines, field).may) {
      walk_from(heap, outlines, target, walk);
    }
  }
  walk->nodes[walk->count++] = index;
}

void fold_heap(Heap *heap, FoldOptions options) {
  Outlines outlines;
  outlines_compute(heap, NULL, &outlines);
  collect_garbage(heap, &outlines, options.tracks_leaks);
  NodeSet unnamed = unnamed_objects(heap);
  Walk walk = {.unvisited = heap_nodes_of_kind(heap, NODE_SINGLE)};
  NODE_SET_EACH(index, unnamed ? walk.unvisited : 0) {
    walk_from(heap, &outlines, index, &walk);
  }
  for (uint32_t next = 0; next < walk.count;) {
    uint32_t index = walk.nodes[next++];
    if (node_set_has(unnamed, index) && fold_node(&(Candidate){.heap = heap,
                                                               .options = options,
                                                               .outlines = &outlines,
                                                               .index = index,
                                                               .node = heap_node(heap, index)})) {
      unnamed &= ~node_set_of(index);
      outlines_compute(heap, NULL, &outlines);
      next = 0;
    }
  }
  if (node_set_count(unnamed) > MOST_SHARED_OBJECTS) {
    path_stop(heap->path, STOP_TOO_COSTLY);
  }
}
