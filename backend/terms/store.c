// Hash-consing of nodes, compact storage of their envelopes, and the accessors.
#include "backend/terms/store.h"

#include "backend/algebra/normalizer.h"
#include "support/memory.h"

#include <assert.h>

enum {
  FIRST_TABLE_SIZE = 256,
  HALF_WIDTH = 64,
  PREFETCH_DISTANCE = 16,
  KIND_TUPLE = UINT8_MAX,
};

static const uint64_t HASH_FACTOR = 0x9e3779b97f4a7c15U;

static uint64_t hash_node(const TermNode *node) {
  uint64_t first = (uint64_t)node->value[1] << 32 | node->value[0];
  uint64_t second = (uint64_t)node->value[2] << 24 | node->detail << 16 | node->width << 8;
  if (node->kind == TERM_CONSTANT) {
    second += node->value[3] * HASH_FACTOR;
  }
  return hash_mix(first + (second + node->kind) * HASH_FACTOR);
}

// The table is larger than any term's number, so the high bits of an entry are free. They hold part
// of the hash, which spares most lookups a visit to the wrong node.
static uint32_t tag_of(const TermStore *store, uint64_t hash) {
  return (uint32_t)(hash >> 32 & ~(uint64_t)(store->table_size - 1));
}

// Returns the term, or TERM_NONE and where to put it.
static Term find_node(const TermStore *store, const TermNode *wanted, uint64_t hash,
                      size_t *position) {
  size_t mask = store->table_size - 1;
  uint32_t tag = tag_of(store, hash);
  for (*position = hash & mask; store->table[*position]; *position = (*position + 1) & mask) {
    Term term = store->table[*position] ^ tag;
    if (term > mask) {
      continue;
    }
    const TermNode *node = node_of(store, term);
    if (node->kind == wanted->kind && node->width == wanted->width &&
        node->detail == wanted->detail &&
        memcmp(node->operands, wanted->operands, sizeof node->operands) == 0 &&
        (node->kind != TERM_CONSTANT || node->value[3] == wanted->value[3])) {
      return term;
    }
  }
  return TERM_NONE;
}

static void grow_table(TermStore *store) {
  free(store->table);
  store->table_size *= 2;
  store->table = memory_allocate(store->table_size, sizeof(Term));
  size_t mask = store->table_size - 1;
  for (Term term = TERM_FALSE; term < store->nodes.count; term++) {
    if (term + PREFETCH_DISTANCE < store->nodes.count) {
      __builtin_prefetch(&store->table[hash_node(node_of(store, term + PREFETCH_DISTANCE)) & mask]);
    }
    uint64_t hash = hash_node(node_of(store, term));
    size_t position = hash & mask;
    while (store->table[position]) {
      position = (position + 1) & mask;
    }
    store->table[position] = term | tag_of(store, hash);
  }
}

static Term add_node(TermStore *store, const TermNode *node, uint64_t hash, size_t position) {
  if (store->nodes.count >= INT32_MAX) {
    memory_exhausted();
  }
  Term term = store->nodes.count;
  store->table[position] = term | tag_of(store, hash);
  VECTOR_PUSH(&store->nodes, *node);
  if (4 * store->nodes.count > 3 * store->table_size) {
    grow_table(store);
  }
  return term;
}

static Term intern_node(TermStore *store, const TermNode *node) {
  uint64_t hash = hash_node(node);
  size_t position;
  Term term = find_node(store, node, hash, &position);
  return term ? term : add_node(store, node, hash, position);
}

static Term intern_tuple(TermStore *store, Term first, Term second, Term third) {
  return intern_node(store, &(TermNode){.kind = KIND_TUPLE, .operands = {first, second, third}});
}

static HalfEnvelope half_of(const Envelope *envelope, unsigned shift) {
  const TermRange *range = &envelope->range;
  return (HalfEnvelope){{range->unsigned_low >> shift, range->unsigned_high >> shift,
                         range->signed_low >> shift, range->signed_high >> shift,
                         envelope->zeros >> shift, envelope->ones >> shift}};
}

static uint32_t save_envelope(TermStore *store, const Envelope *envelope, unsigned width) {
  Envelope unknown = envelope_unknown(width);
  if (memcmp(envelope, &unknown, sizeof unknown) == 0) {
    return 0;
  }
  uint32_t index = store->envelope.count;
  HalfEnvelope low = half_of(envelope, 0);
  if (width > HALF_WIDTH) {
    VECTOR_PUSH(&store->envelope, low);
    VECTOR_PUSH(&store->envelope, half_of(envelope, HALF_WIDTH));
    return index;
  }
  uint64_t hash = 0;
  for (size_t i = 0; i < ARRAY_LENGTH(low.fields); i++) {
    hash = (hash + low.fields[i]) * HASH_FACTOR;
  }
  uint32_t *cached = &store->envelope_cache[hash_mix(hash) % ENVELOPE_CACHE_SIZE];
  if (!*cached || memcmp(&store->envelope.items[*cached], &low, sizeof low) != 0) {
    VECTOR_PUSH(&store->envelope, low);
    *cached = index;
  }
  return *cached;
}

Envelope store_envelope(const TermStore *store, Term term) {
  const TermNode *node = node_of(store, term);
  if (node->kind == TERM_CONSTANT) {
    return envelope_of_constant(node_value(node), node->width);
  }
  if (node->width == 1 || !node->envelope) {
    return envelope_unknown(node->width);
  }
  const uint64_t *low = store->envelope.items[node->envelope].fields;
  if (node->width <= HALF_WIDTH) {
    return (Envelope){{low[0], low[1], (int64_t)low[2], (int64_t)low[3]}, low[4], low[5]};
  }
  const uint64_t *high = store->envelope.items[node->envelope + 1].fields;
  Bits whole[ARRAY_LENGTH(store->envelope.items->fields)];
  for (size_t i = 0; i < ARRAY_LENGTH(whole); i++) {
    whole[i] = (Bits)high[i] << HALF_WIDTH | low[i];
  }
  return (Envelope){
      {whole[0], whole[1], (SignedBits)whole[2], (SignedBits)whole[3]}, whole[4], whole[5]};
}

static bool is_array(TermKind kind, unsigned detail) {
  return (kind >= TERM_ARRAY_VARIABLE && kind != TERM_ARRAY_READ) || (kind == TERM_ITE && detail);
}

static uint8_t count_leaves(const TermStore *store, const Shape *shape) {
  if (shape->kind != TERM_ITE) {
    return 0;
  }
  unsigned then = node_of(store, shape->operands[1])->leaves;
  unsigned otherwise = node_of(store, shape->operands[2])->leaves;
  if (!then || !otherwise) {
    return 0;
  }
  return then + otherwise < NODE_MANY_LEAVES ? then + otherwise : NODE_MANY_LEAVES;
}

static inline TermNode node_of_shape(TermStore *store, const Shape *shape) {
  const Term *operands = shape->operands;
  TermNode node = {.kind = shape->kind,
                   .width = shape->width,
                   .detail = shape->detail,
                   .operands = {operands[0], operands[1], operands[2]}};
  if (operands[NODE_OPERANDS]) {
    node.operands[2] = intern_tuple(store, operands[2], operands[3], operands[4]);
  }
  return node;
}

Term store_intern_verbatim(TermStore *store, const Shape *shape) {
  TermNode node = node_of_shape(store, shape);
  return intern_node(store, &node);
}

Term store_intern(TermStore *store, const Shape *shape) {
  const Term *operands = shape->operands;
  TermNode node = node_of_shape(store, shape);
  uint64_t hash = hash_node(&node);
  size_t position;
  Term known = find_node(store, &node, hash, &position);
  if (known) {
    return known;
  }
  bool is_connective = shape->width == 1 && shape->kind <= TERM_ITE;
  if (!is_connective) {
    Envelope given[SHAPE_MAXIMUM_OPERANDS];
    for (unsigned i = 0; i < SHAPE_MAXIMUM_OPERANDS && operands[i]; i++) {
      given[i] = store_envelope(store, operands[i]);
    }
    Envelope envelope = envelope_of_shape(store, shape, given);
    if (envelope_is_constant(&envelope) && !is_array(shape->kind, shape->detail)) {
      return term_constant(store, shape->width, envelope.range.unsigned_low);
    }
    node.envelope = shape->width > 1 ? save_envelope(store, &envelope, shape->width) : 0;
  }
  node.leaves = count_leaves(store, shape);
  return add_node(store, &node, hash, position);
}

Term term_constant(TermStore *store, unsigned width, Bits value) {
  assert(width >= 1 && width <= BITS_MAXIMUM_WIDTH);
  TermNode node = {.kind = TERM_CONSTANT, .width = width, .leaves = 1};
  value = bits_truncate(value, width);
  memcpy(node.value, &value, sizeof value);
  return intern_node(store, &node);
}

static TermNode variable_node(TermKind kind, unsigned width, uint64_t key) {
  assert(width >= 1 && width <= BITS_MAXIMUM_WIDTH);
  return (TermNode){.kind = kind, .width = width, .operands = {(uint32_t)key, key >> 32}};
}

Term term_variable(TermStore *store, unsigned width, uint64_t key) {
  TermNode node = variable_node(TERM_VARIABLE, width, key);
  return intern_node(store, &node);
}

Term term_bounded_variable(TermStore *store, unsigned width, uint64_t key, bool is_signed, Bits low,
                           Bits high) {
  low = bits_truncate(low, width);
  high = bits_truncate(high, width);
  assert(!bits_less(high, low, width, is_signed));
  Arc arc = {low, bits_truncate(high - low, width)};
  if (arc.span == 0) {
    return term_constant(store, width, low);
  }
  if (arc.span == bits_mask(width)) {
    return term_variable(store, width, key);
  }
  TermNode node = variable_node(TERM_VARIABLE, width, key);
  Term first = term_constant(store, width, low);
  node.operands[2] = intern_tuple(store, first, term_constant(store, width, high), TERM_NONE);
  Envelope envelope = envelope_of_arc(arc, width);
  node.envelope = save_envelope(store, &envelope, width);
  return intern_node(store, &node);
}

Term term_array_variable(TermStore *store, unsigned index_width, unsigned width, uint64_t key) {
  TermNode node = variable_node(TERM_ARRAY_VARIABLE, width, key);
  node.detail = index_width;
  return intern_node(store, &node);
}

uint64_t store_variable_key(const TermStore *store, Term variable) {
  return (uint64_t)node_right(store, variable) << 32 | node_left(store, variable);
}

TermStore *term_store_create(void) {
  TermStore *store = memory_allocate(1, sizeof(TermStore));
  store->table_size = FIRST_TABLE_SIZE;
  store->table = memory_allocate(store->table_size, sizeof(Term));
  VECTOR_PUSH(&store->nodes, (TermNode){.kind = KIND_TUPLE});
  VECTOR_RESIZE(&store->envelope, 1);
  term_constant(store, 1, 0);
  term_constant(store, 1, 1);
  return store;
}

void term_store_free(TermStore *store) {
  if (!store) {
    return;
  }
  VECTOR_FREE(&store->nodes);
  free(store->table);
  VECTOR_FREE(&store->envelope);
  for (size_t i = 0; i < ARRAY_LENGTH(store->comparisons); i++) {
    map_free(&store->comparisons[i]);
  }
  map_free(&store->reads);
  VECTOR_FREE(&store->runs);
  term_map_free(&store->run_of_write);
  map_free(&store->latest_write);
  term_map_free(&store->shadowed_write);
  normalizer_free(store->normalizer);
  free(store);
}

size_t term_store_size(const TermStore *store) {
  return store->nodes.count;
}

Shape shape_of(const TermStore *store, Term term) {
  const TermNode *node = node_of(store, term);
  Shape shape = {.kind = node->kind, .width = node->width, .detail = node->detail};
  if (node->kind == TERM_CONSTANT || node->kind == TERM_VARIABLE ||
      node->kind == TERM_ARRAY_VARIABLE) {
    return shape;
  }
  memcpy(shape.operands, node->operands, sizeof node->operands);
  if (node->kind == TERM_ARRAY_SPLICE ||
      (node->kind == TERM_FLOAT_ARITHMETIC && node->detail == FLOATING_MULTIPLY_ADD)) {
    memcpy(&shape.operands[2], node_of(store, node->operands[2])->operands, sizeof node->operands);
  }
  return shape;
}

TermKind term_kind(const TermStore *store, Term term) {
  return node_of(store, term)->kind;
}

unsigned term_width(const TermStore *store, Term term) {
  return node_of(store, term)->width;
}

unsigned term_index_width(const TermStore *store, Term term) {
  const TermNode *node = node_of(store, term);
  return is_array(node->kind, node->detail) ? node->detail : 0;
}

unsigned term_extract_low(const TermStore *store, Term extract) {
  assert(node_is(store, extract, TERM_EXTRACT));
  return node_of(store, extract)->detail;
}

unsigned term_operand_count(const TermStore *store, Term term) {
  Shape shape = shape_of(store, term);
  return shape_operand_count(&shape);
}

Term term_operand(const TermStore *store, Term term, unsigned position) {
  return shape_of(store, term).operands[position];
}

bool term_is_constant(const TermStore *store, Term term) {
  return node_is(store, term, TERM_CONSTANT);
}

Bits term_value(const TermStore *store, Term constant) {
  assert(node_is(store, constant, TERM_CONSTANT));
  return node_value(node_of(store, constant));
}

TermRange term_range(const TermStore *store, Term term) {
  return store_envelope(store, term).range;
}

TermRange term_range_given(const TermStore *store, Term term, const TermRange *operands) {
  Shape shape = shape_of(store, term);
  unsigned count = shape_operand_count(&shape);
  if (count == 0) {
    return term_range(store, term);
  }
  Envelope known[SHAPE_MAXIMUM_OPERANDS];
  for (unsigned i = 0; i < count; i++) {
    Term operand = shape.operands[i];
    known[i] = store_envelope(store, operand);
    if (!term_index_width(store, operand)) {
      known[i].range = operands[i];
      envelope_tighten(&known[i], term_width(store, operand));
    }
  }
  return envelope_of_shape(store, &shape, known).range;
}

unsigned term_trailing_zeros(const TermStore *store, Term term) {
  unsigned count = bits_trailing_zeros(~store_envelope(store, term).zeros);
  return count < term_width(store, term) ? count : term_width(store, term);
}

Term term_split_offset(const TermStore *store, Term term, Bits *offset) {
  const TermNode *node = node_of(store, term);
  if (node->kind == TERM_CONSTANT) {
    *offset = node_value(node);
    return TERM_NONE;
  }
  if (node->kind == TERM_ADD && node_is(store, node->operands[1], TERM_CONSTANT)) {
    *offset = term_value(store, node->operands[1]);
    return node->operands[0];
  }
  *offset = 0;
  return term;
}
