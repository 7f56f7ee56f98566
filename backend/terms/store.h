// The inside of the term store, for the files that build and read terms.
#pragma once

#include "backend/terms/envelope.h"
#include "backend/terms/term_map.h"
#include "support/map.h"

#include <string.h>

enum {
  NODE_OPERANDS = 3,
  NODE_MANY_LEAVES = UINT8_MAX,
  ENVELOPE_CACHE_SIZE = 256,
};

typedef struct TermNode {
  uint8_t kind;
  uint8_t width;
  uint8_t detail; // as in Shape
  // For a constant, or a tree of if-then-else over constants: its leaves, up to NODE_MANY_LEAVES.
  uint8_t leaves;
  union {
    struct {
      // A variable has its key and its bounds here. With more than three operands, the last entry
      // is a hidden node that holds the rest.
      Term operands[NODE_OPERANDS];
      union {
        uint32_t envelope; // index into TermStore.envelope, or 0 if nothing is known
        Term complement;   // of a condition, once it has been built
      };
    };
    uint32_t value[sizeof(Bits) / sizeof(uint32_t)];
  };
} TermNode;

// The low or the high 64 bits of each field of Envelope. Terms up to 64 bits need only the low
// ones.
typedef struct HalfEnvelope {
  uint64_t fields[sizeof(Envelope) / sizeof(Bits)];
} HalfEnvelope;

// Consecutive writes whose indices are one base plus constants, so that a read can skip them all.
typedef struct WriteRun {
  Term below; // the array that the first write changes
  Term last;
  Term base;
} WriteRun;

struct TermStore {
  VECTOR(TermNode) nodes;
  Term *table; // open addressing over `nodes`
  size_t table_size;

  VECTOR(HalfEnvelope) envelope;
  uint32_t
      envelope_cache[ENVELOPE_CACHE_SIZE]; // recent entries by hash, so that equal ones are shared

  // Limits on rules that call constructors in turn; see rewrite_enter().
  unsigned nesting;
  unsigned fuel;
  Map comparisons[3]; // of an if-then-else with a constant, by kind
  Map reads;          // of an if-then-else of arrays

  VECTOR(WriteRun) runs;
  TermMap run_of_write;   // index + 1
  Map latest_write;       // by a hash of run and offset
  TermMap shadowed_write; // the earlier write with the same hash

  struct Normalizer *normalizer;
};

// The pointer lasts until the next term is built.
static inline const TermNode *node_of(const TermStore *store, Term term) {
  return &store->nodes.items[term];
}

static inline Bits node_value(const TermNode *node) {
  Bits value;
  memcpy(&value, node->value, sizeof value);
  return value;
}

static inline bool node_is(const TermStore *store, Term term, TermKind kind) {
  return node_of(store, term)->kind == kind;
}

static inline Term node_left(const TermStore *store, Term term) {
  return node_of(store, term)->operands[0];
}

static inline Term node_right(const TermStore *store, Term term) {
  return node_of(store, term)->operands[1];
}

static inline bool node_is_value(const TermStore *store, Term term, Bits value) {
  return node_is(store, term, TERM_CONSTANT) && node_value(node_of(store, term)) == value;
}

static inline bool node_is_extension(const TermStore *store, Term term) {
  return node_is(store, term, TERM_ZERO_EXTEND) || node_is(store, term, TERM_SIGN_EXTEND);
}

static inline bool bits_is_power_of_two(Bits value) {
  return value != 0 && (value & (value - 1)) == 0;
}

Envelope store_envelope(const TermStore *store, Term term);
uint64_t store_variable_key(const TermStore *store, Term variable);
// The one term of this shape, or the constant that its envelope leaves. No other rule is applied.
Term store_intern(TermStore *store, const Shape *shape);
// The same without envelopes or folding. It breaks the normal forms, so such a store is only
// printed.
Term store_intern_verbatim(TermStore *store, const Shape *shape);
