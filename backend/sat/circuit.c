// Gate constructors with constant propagation and structural hashing.
#include "backend/sat/circuit.h"

#include "support/map.h"
#include "support/memory.h"

#include <string.h>

enum {
  FIRST_TABLE_SIZE = 1024,
  MAXIMUM_GATES = 1 << 29,
};

void circuit_initialize(Circuit *circuit) {
  *circuit = (Circuit){.table_size = FIRST_TABLE_SIZE};
  circuit->table = memory_allocate(circuit->table_size, sizeof(uint32_t));
  circuit_input(circuit, 0, 0);
}

void circuit_free(Circuit *circuit) {
  VECTOR_EACH(group, &circuit->groups) {
    VECTOR_FREE(&group->constraints);
    VECTOR_FREE(&group->companions);
  }
  VECTOR_FREE(&circuit->groups);
  VECTOR_FREE(&circuit->gates);
  VECTOR_FREE(&circuit->lanes);
  free(circuit->table);
}

uint32_t circuit_add_group(Circuit *circuit) {
  VECTOR_PUSH(&circuit->groups, (InputGroup){0});
  return circuit->groups.count;
}

static Literal add_gate(Circuit *circuit, Gate gate, uint64_t lanes) {
  if (circuit->gates.count >= MAXIMUM_GATES) {
    memory_exhausted();
  }
  VECTOR_PUSH(&circuit->gates, gate);
  VECTOR_PUSH(&circuit->lanes, lanes);
  return 2 * (circuit->gates.count - 1);
}

Literal circuit_input(Circuit *circuit, uint32_t group, uint64_t lanes) {
  return add_gate(circuit, (Gate){.kind = GATE_INPUT, .operands = {group}}, lanes);
}

static uint64_t simulate_gate(const Circuit *circuit, const Gate *gate) {
  uint64_t first = circuit_lanes(circuit, gate->operands[0]);
  uint64_t second = circuit_lanes(circuit, gate->operands[1]);
  uint64_t third = circuit_lanes(circuit, gate->operands[2]);
  switch (gate->kind) {
  case GATE_AND:
    return first & second;
  case GATE_XOR:
    return first ^ second ^ third;
  case GATE_ITE:
    return (first & second) | (~first & third);
  default:
    return (first & second) | (third & (first | second));
  }
}

void circuit_simulate(Circuit *circuit) {
  for (size_t i = 1; i < circuit->gates.count; i++) {
    if (circuit->gates.items[i].kind != GATE_INPUT) {
      circuit->lanes.items[i] = simulate_gate(circuit, &circuit->gates.items[i]);
    }
  }
}

static size_t hash_gate(const Gate *gate) {
  return hash_combine((uint64_t)gate->operands[0] << 32 | gate->operands[1],
                      (uint64_t)gate->operands[2] << 8 | gate->kind);
}

static void grow_table(Circuit *circuit) {
  free(circuit->table);
  while (2 * circuit->gates.count >= circuit->table_size) {
    circuit->table_size *= 2;
  }
  circuit->table = memory_allocate(circuit->table_size, sizeof(uint32_t));
  size_t mask = circuit->table_size - 1;
  for (uint32_t i = 1; i < circuit->gates.count; i++) {
    if (circuit->gates.items[i].kind != GATE_INPUT) {
      size_t position = hash_gate(&circuit->gates.items[i]) & mask;
      while (circuit->table[position]) {
        position = (position + 1) & mask;
      }
      circuit->table[position] = i;
    }
  }
}

static Literal intern(Circuit *circuit, GateKind kind, Literal first, Literal second,
                      Literal third) {
  if (2 * circuit->gates.count >= circuit->table_size) {
    grow_table(circuit);
  }
  Gate gate = {.operands = {first, second, third}, .kind = kind};
  size_t mask = circuit->table_size - 1;
  size_t position = hash_gate(&gate) & mask;
  for (; circuit->table[position]; position = (position + 1) & mask) {
    const Gate *other = &circuit->gates.items[circuit->table[position]];
    if (other->kind == kind && memcmp(other->operands, gate.operands, sizeof gate.operands) == 0) {
      return 2 * circuit->table[position];
    }
  }
  for (size_t i = 0; i < ARRAY_LENGTH(gate.operands); i++) {
    Gate *operand = &circuit->gates.items[literal_gate(gate.operands[i])];
    operand->uses += operand->uses < 2;
  }
  circuit->table[position] = circuit->gates.count;
  return add_gate(circuit, gate, simulate_gate(circuit, &gate));
}

static void order_pair(Literal *higher, Literal *lower) {
  if (*higher < *lower) {
    Literal moved = *higher;
    *higher = *lower;
    *lower = moved;
  }
}

static void order_triple(Literal *highest, Literal *middle, Literal *lowest) {
  order_pair(highest, middle);
  order_pair(middle, lowest);
  order_pair(highest, middle);
}

Literal circuit_and(Circuit *circuit, Literal left, Literal right) {
  order_pair(&left, &right);
  if (right == LITERAL_FALSE || left == literal_not(right)) {
    return LITERAL_FALSE;
  }
  if (right == LITERAL_TRUE || left == right) {
    return left;
  }
  const Gate *gate = &circuit->gates.items[literal_gate(left)];
  for (unsigned side = 0; gate->kind == GATE_AND && side < 2; side++) {
    if (gate->operands[side] == literal_not(right)) {
      return literal_is_negated(left) ? right : LITERAL_FALSE;
    }
    if (gate->operands[side] == right && !literal_is_negated(left)) {
      return left;
    }
  }
  return intern(circuit, GATE_AND, left, right, LITERAL_FALSE);
}

Literal circuit_xor3(Circuit *circuit, Literal first, Literal second, Literal third) {
  Literal parity = (first ^ second ^ third) & 1;
  first &= ~1U;
  second &= ~1U;
  third &= ~1U;
  order_triple(&first, &second, &third);
  if (first == second) {
    return third ^ parity;
  }
  if (second == third) {
    return first ^ parity;
  }
  return intern(circuit, GATE_XOR, first, second, third) ^ parity;
}

Literal circuit_ite(Circuit *circuit, Literal condition, Literal then, Literal otherwise) {
  if (literal_is_negated(condition)) {
    return circuit_ite(circuit, literal_not(condition), otherwise, then);
  }
  if (condition == LITERAL_FALSE || then == otherwise) {
    return otherwise;
  }
  if (then == LITERAL_TRUE || then == condition) {
    return circuit_or(circuit, condition, otherwise);
  }
  if (then == LITERAL_FALSE || then == literal_not(condition)) {
    return circuit_and(circuit, literal_not(condition), otherwise);
  }
  if (otherwise == LITERAL_TRUE || otherwise == literal_not(condition)) {
    return circuit_or(circuit, literal_not(condition), then);
  }
  if (otherwise == LITERAL_FALSE || otherwise == condition) {
    return circuit_and(circuit, condition, then);
  }
  if (then == literal_not(otherwise)) {
    return circuit_xor(circuit, condition, otherwise);
  }
  Literal negated = then & 1;
  return intern(circuit, GATE_ITE, condition, then ^ negated, otherwise ^ negated) ^ negated;
}

Literal circuit_majority(Circuit *circuit, Literal first, Literal second, Literal third) {
  order_triple(&first, &second, &third);
  if (literal_gate(first) == literal_gate(second)) {
    return first == second ? first : third;
  }
  if (literal_gate(second) == literal_gate(third)) {
    return second == third ? second : first;
  }
  if (literal_is_constant(third)) {
    return third == LITERAL_TRUE ? circuit_or(circuit, first, second)
                                 : circuit_and(circuit, first, second);
  }
  Literal negated = first & 1;
  return intern(circuit, GATE_MAJORITY, first ^ negated, second ^ negated, third ^ negated) ^
         negated;
}
