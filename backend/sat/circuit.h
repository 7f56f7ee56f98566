// A shared Boolean circuit. Every gate is simulated on 64 assignments at once, the lanes, which
// answers easy queries and holds the models of the SAT solver.
#pragma once

#include "support/vector.h"

#include <stdbool.h>

// Twice the gate's number, plus one if negated.
typedef uint32_t Literal;

enum {
  LITERAL_FALSE = 0,
  LITERAL_TRUE = 1,
};

typedef enum GateKind {
  GATE_INPUT,
  GATE_AND,
  GATE_XOR, // of two operands or three, none negated
  GATE_ITE,
  GATE_MAJORITY,
} GateKind;

typedef struct Gate {
  Literal operands[3]; // unused ones are LITERAL_FALSE; an input has its group here
  uint8_t kind;
  uint8_t uses; // by other gates, up to two
} Gate;

// Inputs that come with more: a query that reaches one of them takes all of this in.
typedef struct InputGroup {
  IndexList constraints; // literals that hold
  IndexList companions;  // literals whose values must be meaningful
} InputGroup;

typedef struct Circuit {
  VECTOR(Gate) gates; // operands come first; gate 0 is the constant
  VECTOR(uint64_t) lanes;
  uint32_t *table;
  size_t table_size;
  VECTOR(InputGroup) groups;
} Circuit;

void circuit_initialize(Circuit *circuit);
void circuit_free(Circuit *circuit);

// Returns the number of the group, from 1.
uint32_t circuit_add_group(Circuit *circuit);
// `group` is 0 for none.
Literal circuit_input(Circuit *circuit, uint32_t group, uint64_t lanes);

Literal circuit_and(Circuit *circuit, Literal left, Literal right);
Literal circuit_xor3(Circuit *circuit, Literal first, Literal second, Literal third);
Literal circuit_ite(Circuit *circuit, Literal condition, Literal then, Literal otherwise);
Literal circuit_majority(Circuit *circuit, Literal first, Literal second, Literal third);

// Recomputes all gates after the lanes of inputs have changed.
void circuit_simulate(Circuit *circuit);

static inline Literal literal_not(Literal literal) {
  return literal ^ 1;
}

static inline uint32_t literal_gate(Literal literal) {
  return literal / 2;
}

static inline bool literal_is_negated(Literal literal) {
  return literal & 1;
}

static inline bool literal_is_constant(Literal literal) {
  return literal <= LITERAL_TRUE;
}

static inline Literal circuit_or(Circuit *circuit, Literal left, Literal right) {
  return literal_not(circuit_and(circuit, literal_not(left), literal_not(right)));
}

static inline Literal circuit_xor(Circuit *circuit, Literal left, Literal right) {
  return circuit_xor3(circuit, left, right, LITERAL_FALSE);
}

static inline uint64_t circuit_lanes(const Circuit *circuit, Literal literal) {
  return circuit->lanes.items[literal_gate(literal)] ^ -(uint64_t)literal_is_negated(literal);
}

static inline InputGroup *circuit_group(const Circuit *circuit, uint32_t group) {
  return &circuit->groups.items[group - 1];
}
