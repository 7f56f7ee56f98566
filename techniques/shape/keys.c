// A node's key is made of its layout, the classes of its numbers, and where its pointers and trees
// lead. It does not say which patterns its children fit, so there are finitely many.
#include "techniques/shape/keys.h"

#include "analysis/intervals/interval.h"
#include "support/map.h"
#include "techniques/shape/outline.h"

typedef struct Keyer {
  const Heap *heap;
  Precision precision;
  const Landmarks *landmarks;
  Keys *keys;
  NodeSet ranked;
  Outlines outlines;
} Keyer;

// Odd at a landmark, and even between two.
static uint64_t zone_of(const Landmarks *landmarks, SignedBits number) {
  uint64_t zone = 0;
  VECTOR_EACH(landmark, landmarks) {
    zone += (*landmark < number) + (*landmark <= number);
  }
  return zone;
}

static uint64_t number_class(const Keyer *keyer, const HeapNode *node, const HeapValue *number) {
  Precision precision = keyer->precision;
  if (node->is_on_heap && !precision.tells_data) {
    return 0;
  }
  if (number->low == number->high &&
      (key_magnitude(number->low) <= precision.exact_limit ||
       (precision.tells_landmarks && zone_of(keyer->landmarks, number->low) % 2))) {
    return hash_combine(1, (uint64_t)number->low);
  }
  if (precision.tells_zones) {
    return hash_combine(2 + zone_of(keyer->landmarks, number->low),
                        zone_of(keyer->landmarks, number->high));
  }
  return precision.tells_landmarks ? (number->low > 0) + 2 * (number->high < 0) : 0;
}

static uint64_t label_of(const Keyer *keyer, const HeapNode *node) {
  uint64_t hash = node->size;
  VECTOR_EACH(field, &node->fields) {
    if (field->kind == VALUE_NUMBER) {
      hash = hash_combine(hash, number_class(keyer, node, field));
    }
  }
  return (uint64_t)1 << (hash % 64);
}

static void rank(Keyer *keyer, NodeSet nodes) {
  Keys *keys = keyer->keys;
  NODE_SET_EACH(index, nodes & ~keyer->ranked) {
    keys->ranks[index] = keys->single_count;
    keys->singles[keys->single_count++] = index;
  }
  keyer->ranked |= nodes;
}

// Plain pointers come first, since they order their targets and a tree does not.
static void rank_singles(Keyer *keyer) {
  Keys *keys = keyer->keys;
  keys->single_count = 0;
  keys->ranks[NODE_ANCHOR] = NODE_ANCHOR;
  rank(keyer, node_set_of(NODE_VARIABLES));
  for (uint32_t plain = 0, trees = 0; trees < keys->single_count;) {
    bool is_plain = plain < keys->single_count;
    const HeapNode *node = heap_node(keyer->heap, keys->singles[is_plain ? plain++ : trees++]);
    VECTOR_EACH(field, &node->fields) {
      if (field->kind == (is_plain ? VALUE_POINTER : VALUE_CHILD)) {
        rank(keyer, outlines_of_field(&keyer->outlines, field).may);
      }
    }
  }
  rank(keyer, heap_nodes_of_kind(keyer->heap, NODE_SINGLE));
}

static uint64_t key_of_set(const Keyer *keyer, NodeSet nodes) {
  uint64_t key = 0;
  NODE_SET_EACH(index, nodes) {
    key += hash_mix(keyer->keys->ranks[index] + 1);
  }
  return key;
}

static uint64_t key_of_field(const Keyer *keyer, const HeapNode *node, const HeapValue *field) {
  uint64_t key = hash_combine((uint64_t)field->start << 32 | field->size, field->kind);
  if (field->kind == VALUE_NUMBER) {
    return hash_combine(key + field->type.kind, number_class(keyer, node, field));
  }
  key = hash_combine(key, (uint64_t)field->spread << 32 | (uint32_t)field->offset);
  Outline outline = outlines_of_field(&keyer->outlines, field);
  key = hash_combine(key + field->back_field, key_of_set(keyer, outline.may));
  return hash_combine(key + outline.labels,
                      key_of_set(keyer, outline.must) + 3 * key_of_set(keyer, outline.repeats));
}

static uint64_t key_of_node(const Keyer *keyer, const HeapNode *node) {
  uint64_t key = hash_combine(node->size, node->is_on_heap | node->is_read_only << 1 |
                                              node->is_anchor << 2 | node->may_be_larger << 3);
  key += keyer->precision.tells_sites ? node->site : 0;
  VECTOR_EACH(field, &node->fields) {
    key = hash_combine(key, key_of_field(keyer, node, field));
  }
  keyer->heap->path->work += 2 * node->fields.count;
  return key;
}

void keys_compute(const Heap *heap, Precision precision, const Landmarks *landmarks, Keys *keys) {
  Keyer keyer = {.heap = heap, .precision = precision, .landmarks = landmarks, .keys = keys};
  NodeSet patterns = heap_nodes_of_kind(heap, NODE_PATTERN);
  uint64_t labels[NODE_LIMIT];
  NODE_SET_EACH(index, patterns) {
    labels[index] = precision.tells_contents ? label_of(&keyer, heap_node(heap, index)) : 0;
  }
  outlines_compute(heap, labels, &keyer.outlines);
  rank_singles(&keyer);
  NODE_SET_EACH(index, patterns) {
    keys->of_pattern[index] = key_of_node(&keyer, heap_node(heap, index));
  }
  keys->of_heap = 0;
  for (uint32_t i = 0; i < keys->single_count; i++) {
    keys->of_heap =
        hash_combine(keys->of_heap, key_of_node(&keyer, heap_node(heap, keys->singles[i])));
  }
}
