// Encodes terms bottom-up. A bit that the term's envelope fixes becomes a constant or a copy of the
// sign. That changes no value under any assignment to the variables, and spares the gates behind
// it.
#include "backend/sat/blaster.h"

#include "backend/terms/rewrite.h"

#include <assert.h>

enum {
  POLL_GATES = 1 << 14,
  SMALL_BITS = 3,
  MEDIUM_BITS = 8,
  WORK_PER_GATE = 200,
};

static const EngineWord WORD_IS_SCRATCH = (EngineWord)1 << 31;

// What the lanes try first. Lane 0 is all zero.
static const uint64_t SMALL_LANES = 0xfffffffffe;
static const uint64_t MEDIUM_LANES = 0xffffff0000;
static const uint64_t LARGE_LANES = 0xff00000000;
static const uint64_t SIGNED_LANES = 0x00f000f000;

static Bus bus_of(const Blaster *blaster, EngineWord word) {
  const IndexList *pool = word & WORD_IS_SCRATCH ? &blaster->scratch : &blaster->kept;
  const uint32_t *start = &pool->items[word & ~WORD_IS_SCRATCH];
  return (Bus){start + 1, *start};
}

static EngineWord append_word(IndexList *pool, const Literal *bits, unsigned width) {
  assert(pool->count < WORD_IS_SCRATCH);
  EngineWord word = pool->count;
  VECTOR_RESERVE(pool, pool->count + width + 1);
  pool->items[word] = width;
  memcpy(&pool->items[word + 1], bits, width * sizeof(Literal));
  pool->count += width + 1;
  return word;
}

static EngineWord build_constant(WordBuilder *builder, unsigned width, Bits value) {
  assert(width <= WORD_MAXIMUM_WIDTH);
  Literal bits[WORD_MAXIMUM_WIDTH];
  bus_constant(value, width, bits);
  return append_word(&((Blaster *)builder)->scratch, bits, width) | WORD_IS_SCRATCH;
}

static void apply(Blaster *blaster, const WordShape *shape, Literal *result) {
  assert(shape->width <= WORD_MAXIMUM_WIDTH);
  Bus operands[ARRAY_LENGTH(shape->operands)];
  for (size_t i = 0; i < ARRAY_LENGTH(operands); i++) {
    operands[i] = bus_of(blaster, shape->operands[i]);
  }
  bus_apply(&blaster->circuit, shape, operands, result);
}

static EngineWord build_application(WordBuilder *builder, const WordShape *shape) {
  Blaster *blaster = (Blaster *)builder;
  Literal bits[WORD_MAXIMUM_WIDTH];
  apply(blaster, shape, bits);
  return append_word(&blaster->scratch, bits, shape->width) | WORD_IS_SCRATCH;
}

static EngineWord keep_word(WordBuilder *builder, EngineWord word) {
  Blaster *blaster = (Blaster *)builder;
  Bus bus = bus_of(blaster, word);
  return word & WORD_IS_SCRATCH ? append_word(&blaster->kept, bus.bits, bus.width) : word;
}

void blaster_initialize(Blaster *blaster, TermStore *store) {
  *blaster = (Blaster){.builder = {build_constant, build_application, keep_word}, .store = store};
  circuit_initialize(&blaster->circuit);
  VECTOR_PUSH(&blaster->kept, 0);
}

void blaster_free(Blaster *blaster) {
  circuit_free(&blaster->circuit);
  float_expander_free(blaster->floats);
  VECTOR_FREE(&blaster->kept);
  VECTOR_FREE(&blaster->scratch);
  term_map_free(&blaster->words);
  VECTOR_FREE(&blaster->variables);
  VECTOR_FREE(&blaster->pending);
  term_map_free(&blaster->unfoldings);
  VECTOR_FREE(&blaster->open_reads);
  map_free(&blaster->related_reads);
}

Bus blaster_bus(const Blaster *blaster, Term term) {
  return bus_of(blaster, term_map_get(&blaster->words, term));
}

bool blaster_value(const Blaster *blaster, Term term, unsigned lane, Bits *value) {
  Bus bus = blaster_bus(blaster, term);
  *value = 0;
  for (unsigned i = bus.width; i-- > 0;) {
    *value = *value << 1 | (circuit_lanes(&blaster->circuit, bus.bits[i]) >> lane & 1);
  }
  return bus.width > 0;
}

// The bits above this many are fixed, or copy the highest of them.
static unsigned significant_width(const Envelope *envelope, unsigned width) {
  unsigned unfixed = bits_length(bits_truncate(~(envelope->zeros | envelope->ones), width));
  const TermRange *range = &envelope->range;
  if (range->signed_low >= 0 || range->signed_high < 0) {
    return unfixed;
  }
  return bits_length((Bits)(range->signed_high | ~range->signed_low)) + 1;
}

static void apply_envelope(const Envelope *envelope, unsigned width, Literal *bits) {
  unsigned significant = significant_width(envelope, width);
  if (significant == width && !(envelope->zeros | envelope->ones)) {
    return;
  }
  for (unsigned i = 0; i < width; i++) {
    if ((envelope->zeros | envelope->ones) >> i & 1) {
      bits[i] = envelope->ones >> i & 1 ? LITERAL_TRUE : LITERAL_FALSE;
    } else if (i >= significant) {
      bits[i] = bits[significant - 1];
    }
  }
}

// Guesses for a variable: mostly small numbers, some negative, a few of any size.
static void guess_lanes(Blaster *blaster, const Envelope *envelope, unsigned width,
                        uint64_t *lanes) {
  uint64_t negative = random_next(&blaster->random) & SIGNED_LANES;
  for (unsigned i = 0; i < width; i++) {
    uint64_t varied = i < SMALL_BITS ? SMALL_LANES : i < MEDIUM_BITS ? MEDIUM_LANES : LARGE_LANES;
    lanes[i] = (random_next(&blaster->random) & varied) ^ negative;
  }
  Envelope unknown = envelope_unknown(width);
  if (memcmp(envelope, &unknown, sizeof unknown) == 0) {
    return;
  }
  for (unsigned lane = 0; lane < LANE_COUNT; lane++) {
    Bits value = 0;
    for (unsigned i = 0; i < width; i++) {
      value |= (Bits)(lanes[i] >> lane & 1) << i;
    }
    Bits choices[] = {value, envelope->range.unsigned_low + value, envelope->range.unsigned_high};
    size_t chosen = 0;
    while (chosen < 2 && !envelope_allows(envelope, bits_truncate(choices[chosen], width), width)) {
      chosen++;
    }
    for (unsigned i = 0; i < width; i++) {
      lanes[i] ^= (uint64_t)((choices[chosen] ^ value) >> i & 1) << lane;
    }
  }
}

static void constrain_to_range(Blaster *blaster, uint32_t group, const TermRange *range, Bus bus) {
  Circuit *circuit = &blaster->circuit;
  Literal bound[BITS_MAXIMUM_WIDTH];
  for (unsigned is_signed = 0; is_signed < 2; is_signed++) {
    bus_constant(range_low(range, is_signed, bus.width), bus.width, bound);
    Literal below = bus_less(circuit, is_signed, bus, (Bus){bound, bus.width});
    bus_constant(range_high(range, is_signed, bus.width), bus.width, bound);
    Literal above = bus_less(circuit, is_signed, (Bus){bound, bus.width}, bus);
    Literal inside = literal_not(circuit_or(circuit, below, above));
    if (inside != LITERAL_TRUE) {
      VECTOR_PUSH(&circuit_group(circuit, group)->constraints, inside);
    }
  }
}

// Fresh inputs for a variable or an open read.
static void add_inputs(Blaster *blaster, Term term, const Envelope *envelope, Literal *bits) {
  Shape shape = shape_of(blaster->store, term);
  bool is_read = shape.kind == TERM_ARRAY_READ;
  bool is_bounded = shape.width > 1 && node_of(blaster->store, term)->envelope != 0;
  uint32_t group = is_read || is_bounded ? circuit_add_group(&blaster->circuit) : 0;
  uint64_t lanes[BITS_MAXIMUM_WIDTH];
  guess_lanes(blaster, envelope, shape.width, lanes);
  for (unsigned i = 0; i < significant_width(envelope, shape.width); i++) {
    bits[i] = circuit_input(&blaster->circuit, group, lanes[i]);
  }
  apply_envelope(envelope, shape.width, bits);
  if (is_bounded) {
    constrain_to_range(blaster, group, &envelope->range, (Bus){bits, shape.width});
  }
  if (!is_read) {
    VECTOR_PUSH(&blaster->variables, term);
    return;
  }
  VECTOR_PUSH(&blaster->open_reads, (OpenRead){.term = term, .group = group});
  if (node_is(blaster->store, shape.operands[0], TERM_ARRAY_VARIABLE)) {
    Bus index = blaster_bus(blaster, shape.operands[1]);
    for (unsigned i = 0; i < index.width; i++) {
      if (!literal_is_constant(index.bits[i])) {
        VECTOR_PUSH(&circuit_group(&blaster->circuit, group)->companions, index.bits[i]);
      }
    }
  }
}

static void encode_operator(Blaster *blaster, Term term, const Envelope *envelope, Literal *bits) {
  Shape shape = shape_of(blaster->store, term);
  if (float_expander_handles(shape.kind)) {
    if (!blaster->floats) {
      blaster->floats = float_expander_create(blaster->store, &blaster->builder, &blaster->words);
    }
    Bus bus = bus_of(blaster, float_expander_expand(blaster->floats, term));
    memcpy(bits, bus.bits, bus.width * sizeof(Literal));
    blaster->scratch.count = 0;
    return;
  }
  WordShape words = {shape.kind, shape.width, shape.detail, {0}};
  for (size_t i = 0; i < ARRAY_LENGTH(words.operands); i++) {
    words.operands[i] = term_map_get(&blaster->words, shape.operands[i]);
  }
  if (shape.kind >= TERM_ADD && shape.kind <= TERM_MULTIPLY) {
    words.width = significant_width(envelope, shape.width);
  }
  apply(blaster, &words, bits);
}

// Its dependencies are encoded.
static EngineWord encode_term(Blaster *blaster, Term term) {
  const TermStore *store = blaster->store;
  Term unfolding = term_map_get(&blaster->unfoldings, term);
  unsigned width = term_width(store, term);
  Envelope envelope = store_envelope(store, term);
  Literal bits[BITS_MAXIMUM_WIDTH];
  if (unfolding) {
    return term_map_get(&blaster->words, unfolding);
  }
  if (node_is(store, term, TERM_VARIABLE) || node_is(store, term, TERM_ARRAY_READ)) {
    add_inputs(blaster, term, &envelope, bits);
  } else if (!node_is(store, term, TERM_CONSTANT)) {
    encode_operator(blaster, term, &envelope, bits);
  }
  apply_envelope(&envelope, width, bits);
  return append_word(&blaster->kept, bits, width);
}

static void require(Blaster *blaster, Term term) {
  if (term && !term_map_get(&blaster->words, term)) {
    VECTOR_PUSH(&blaster->pending, term);
  }
}

static void require_dependencies(Blaster *blaster, Term term) {
  Shape shape = shape_of(blaster->store, term);
  if (shape.kind != TERM_ARRAY_READ) {
    for (unsigned i = SHAPE_MAXIMUM_OPERANDS; i-- > 0;) {
      require(blaster, shape.operands[i]);
    }
  } else if (node_is(blaster->store, shape.operands[0], TERM_ARRAY_VARIABLE)) {
    require(blaster, shape.operands[1]);
  } else {
    if (blaster->unfold_credit > 0 && !term_map_get(&blaster->unfoldings, term)) {
      blaster->unfold_credit--;
      term_map_put(&blaster->unfoldings, term, arrays_unfold_read(blaster->store, term));
    }
    require(blaster, term_map_get(&blaster->unfoldings, term));
  }
}

bool blaster_encode(Blaster *blaster, Term term, Deadline deadline) {
  TermList *pending = &blaster->pending;
  pending->count = 0;
  require(blaster, term);
  size_t next_poll = blaster->circuit.gates.count + POLL_GATES;
  while (pending->count > 0) {
    if (blaster->circuit.gates.count >= next_poll) {
      next_poll = blaster->circuit.gates.count + POLL_GATES;
      if (deadline_passed(deadline)) {
        return false;
      }
    }
    size_t count = pending->count;
    Term current = VECTOR_LAST(pending);
    if (!term_map_get(&blaster->words, current)) {
      require_dependencies(blaster, current);
      if (pending->count > count) {
        continue;
      }
      size_t gates = blaster->circuit.gates.count;
      term_map_put(&blaster->words, current, encode_term(blaster, current));
      deadline_charge(deadline, WORK_PER_GATE * (1 + blaster->circuit.gates.count - gates));
    }
    pending->count--;
  }
  return true;
}
