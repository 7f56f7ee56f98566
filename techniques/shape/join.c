// Each node of the heap is mapped to one of the joined heap, which is weakened until it allows all
// that the node does. So every tree of the one is a tree of the other, whatever the keys say.
//
// This is where lengths are forgotten. If P1 and P2 have one key, the list P1 -> P2 -> Q of exactly
// three objects becomes P = {next: CHILD of P or Q}, which is a list of any length from two on.
#include "techniques/shape/join.h"

#include "analysis/intervals/interval.h"
#include "support/map.h"
#include "techniques/shape/numbers.h"

enum {
  // The other symbols are left for the path that starts from the joined heap.
  MOST_JOINED_SYMBOLS = 36,
};

// A number of the heap, and its symbol in the joined heap.
typedef struct Pairing {
  const HeapValue *value;
  uint32_t symbol;
} Pairing;

typedef struct Join {
  Heap *joined;
  const Heap *heap;
  const Keys *keys;
  const Landmarks *landmarks;
  uint32_t images[NODE_LIMIT];           // of the patterns in the current tree
  NodeSet blank;                         // nodes of the joined heap that cover nothing yet
  Pairing pairings[MOST_JOINED_SYMBOLS]; // of all single objects, then of the current pattern
  uint32_t pairing_count;
  bool changed;
} Join;

// Fails only if two keys collide.
static void require(const Join *join, bool holds) {
  if (!holds) {
    path_stop(join->heap->path, STOP_UNPROVED);
  }
}

static uint32_t add_blank_node(Join *join, const HeapNode *model, uint64_t key) {
  Heap *joined = join->joined;
  uint32_t index = heap_add_node(joined, model);
  HeapNode *node = heap_node(joined, index);
  node->key = key;
  VECTOR_EACH(field, &node->fields) {
    field->symbol = SYMBOL_NONE;
    if (field->kind == VALUE_NUMBER && joined->orders.count < MOST_JOINED_SYMBOLS) {
      field->symbol = (uint8_t)joined->orders.count;
      VECTOR_PUSH(&joined->orders, (Order){0});
      joined->pattern_symbols |= (uint64_t)(node->kind == NODE_PATTERN) << field->symbol;
    } else if (field->kind == VALUE_POINTER) {
      field->node = join->keys->ranks[field->node];
    } else if (field->kind == VALUE_CHILD) {
      field->children = 0;
    }
  }
  join->blank |= node_set_of(index);
  join->changed = true;
  return index;
}

// The nearest number at or beyond `bound`, on the way to `limit`, that is next to a landmark.
static SignedBits widen(const Landmarks *landmarks, SignedBits bound, SignedBits limit) {
  if (!landmarks) {
    return bound;
  }
  VECTOR_EACH(landmark, landmarks) {
    for (SignedBits near = *landmark - 1; near <= *landmark + 1; near++) {
      if (key_minimum(bound, limit) <= near && near <= key_maximum(bound, limit)) {
        limit = near;
      }
    }
  }
  return limit;
}

static void join_number(Join *join, HeapValue *joined, const HeapValue *number) {
  require(join, type_equal(joined->type, number->type));
  if (number->low < joined->low) {
    joined->low = widen(join->landmarks, number->low, number_any(number->type).low);
    join->changed = true;
  }
  if (number->high > joined->high) {
    joined->high = widen(join->landmarks, number->high, number_any(number->type).high);
    join->changed = true;
  }
  if (joined->symbol != SYMBOL_NONE) {
    join->pairings[join->pairing_count++] = (Pairing){number, joined->symbol};
  }
}

static void join_field(Join *join, HeapValue *joined, const HeapValue *field) {
  require(join, joined->kind == field->kind && joined->start == field->start &&
                    joined->size == field->size);
  if (field->kind == VALUE_NUMBER) {
    join_number(join, joined, field);
    return;
  }
  require(join, joined->offset == field->offset && joined->spread == field->spread &&
                    joined->back_field == field->back_field);
  require(join, field->kind != VALUE_POINTER || joined->node == join->keys->ranks[field->node]);
}

static void join_children(Join *join, HeapValue *joined, const HeapValue *field) {
  NODE_SET_EACH(child, field->children) {
    join->changed |= !node_set_has(joined->children, join->images[child]);
    joined->children |= node_set_of(join->images[child]);
  }
}

// All but children and orders.
static void join_node(Join *join, HeapNode *joined, const HeapNode *node) {
  require(join, joined->kind == node->kind && joined->size == node->size &&
                    joined->is_on_heap == node->is_on_heap &&
                    joined->is_read_only == node->is_read_only &&
                    joined->is_anchor == node->is_anchor &&
                    joined->may_be_larger == node->may_be_larger &&
                    joined->fields.count == node->fields.count);
  for (size_t i = 0; i < node->fields.count; i++) {
    join_field(join, &joined->fields.items[i], &node->fields.items[i]);
  }
  join->heap->path->work += node->fields.count;
}

static void join_order(Join *join, Pairing left, Pairing right, bool is_blank) {
  Order *order = &join->joined->orders.items[left.symbol];
  uint64_t bit = (uint64_t)1 << right.symbol;
  if (is_blank) {
    order->at_most |= bit;
    order->below |= bit;
  }
  if ((order->below & bit) && !number_precedes(join->heap, left.value, right.value, true)) {
    order->below &= ~bit;
    join->changed = true;
  }
  if ((order->at_most & bit) && !number_precedes(join->heap, left.value, right.value, false)) {
    order->at_most &= ~bit;
    join->changed = true;
  }
}

// Orders the pairings from `first` on among all. Of a blank node, anything held so far.
static void join_orders(Join *join, uint32_t first, uint32_t image) {
  bool is_blank = node_set_has(join->blank, image);
  join->blank &= ~node_set_of(image);
  for (uint32_t i = first; i < join->pairing_count; i++) {
    for (uint32_t k = 0; k < i; k++) {
      join_order(join, join->pairings[i], join->pairings[k], is_blank);
      join_order(join, join->pairings[k], join->pairings[i], is_blank);
    }
    join->heap->path->work += i;
  }
}

static uint32_t image_of(Join *join, uint32_t pattern, uint64_t tree) {
  uint64_t key = hash_combine(tree, join->keys->of_pattern[pattern]);
  for (uint32_t index = join->keys->single_count; index < join->joined->nodes.count; index++) {
    if (heap_node(join->joined, index)->key == key) {
      return index;
    }
  }
  return add_blank_node(join, heap_node(join->heap, pattern), key);
}

// Each tree gets patterns of its own, so that two lists do not mix.
static void join_tree(Join *join, uint32_t rank, const HeapValue *root) {
  NodeSet patterns = heap_descendants(join->heap, root->children);
  NODE_SET_EACH(index, patterns) {
    join->images[index] = image_of(join, index, hash_combine(rank, root->start));
  }
  join_children(join, node_field(heap_node(join->joined, rank), root->start), root);
  uint32_t single_count = join->pairing_count;
  NODE_SET_EACH(index, patterns) {
    const HeapNode *node = heap_node(join->heap, index);
    HeapNode *image = heap_node(join->joined, join->images[index]);
    join_node(join, image, node);
    join_orders(join, single_count, join->images[index]);
    join->pairing_count = single_count;
    for (size_t i = 0; i < node->fields.count; i++) {
      if (node->fields.items[i].kind == VALUE_CHILD) {
        join_children(join, &image->fields.items[i], &node->fields.items[i]);
      }
    }
  }
}

bool join_heaps(Heap *joined, const Heap *heap, const Keys *keys, const Landmarks *landmarks) {
  Join join = {.joined = joined, .heap = heap, .keys = keys, .landmarks = landmarks};
  if (joined->nodes.count == 0) {
    joined->path = heap->path;
    VECTOR_PUSH(&joined->orders, (Order){0});
    for (uint32_t rank = 0; rank < keys->single_count; rank++) {
      add_blank_node(&join, heap_node(heap, keys->singles[rank]), 0);
    }
  }
  require(&join, heap_nodes_of_kind(joined, NODE_SINGLE) == node_set_of(keys->single_count) - 1);
  for (uint32_t rank = 0; rank < keys->single_count; rank++) {
    join_node(&join, heap_node(joined, rank), heap_node(heap, keys->singles[rank]));
  }
  join_orders(&join, 0, NODE_VARIABLES);
  for (uint32_t rank = 0; rank < keys->single_count; rank++) {
    VECTOR_EACH(field, &heap_node(heap, keys->singles[rank])->fields) {
      if (field->kind == VALUE_CHILD) {
        join_tree(&join, rank, field);
      }
    }
  }
  return join.changed;
}
