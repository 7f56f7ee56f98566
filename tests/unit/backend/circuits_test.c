// Every operator's circuit on all inputs of small widths, also with constant and extended operands.
#include "unit.h"

#include "backend/sat/bus.h"
#include "backend/terms/shape.h"

enum {
  LARGEST_WIDTH = 5,
  LANE_BITS = 6,
};

typedef enum Padding {
  PADDING_ZERO,
  PADDING_SIGN,
  PADDING_CONSTANT, // the whole operand is the constant `known`
} Padding;

typedef struct Operand {
  Padding padding;
  unsigned known; // else the number of free bits
} Operand;

static void make_operand(Circuit *circuit, Operand operand, unsigned width, Literal *bits) {
  if (operand.padding == PADDING_CONSTANT) {
    bus_constant(operand.known, width, bits);
    return;
  }
  for (unsigned i = 0; i < operand.known; i++) {
    bits[i] = circuit_input(circuit, 0, 0);
  }
  bus_extend(bits, operand.padding == PADDING_SIGN, operand.known, width);
}

static Bits value_in_lane(const Circuit *circuit, const Literal *bits, unsigned width,
                          unsigned lane) {
  Bits value = 0;
  for (unsigned i = 0; i < width; i++) {
    value |= (Bits)(circuit_lanes(circuit, bits[i]) >> lane & 1) << i;
  }
  return value;
}

static void set_inputs(Circuit *circuit, unsigned inputs, unsigned first_case) {
  for (unsigned input = 0; input < inputs; input++) {
    uint64_t lanes = 0;
    for (unsigned lane = 0; lane < 1U << LANE_BITS; lane++) {
      lanes |= (uint64_t)((first_case + lane) >> input & 1) << lane;
    }
    circuit->lanes.items[input + 1] = lanes;
  }
  circuit_simulate(circuit);
}

static void check_operator(TermStore *store, TermKind kind, unsigned width, Operand first,
                           Operand second) {
  Circuit circuit;
  circuit_initialize(&circuit);
  Literal left[LARGEST_WIDTH];
  Literal right[LARGEST_WIDTH];
  Literal result[LARGEST_WIDTH];
  make_operand(&circuit, first, width, left);
  make_operand(&circuit, second, width, right);
  unsigned inputs = circuit.gates.count - 1;
  bool is_test =
      (kind >= TERM_EQUAL && kind <= TERM_SIGNED_LESS) || kind >= TERM_UNSIGNED_MULTIPLY_OVERFLOWS;
  Term any = term_variable(store, width, 0);
  Shape shape = {kind, is_test ? 1 : width, 0, {any, any}};
  bus_apply(&circuit, &(WordShape){.kind = kind, .width = shape.width},
            (Bus[]){{left, width}, {right, width}}, result);
  for (unsigned next = 0; next < 1U << inputs; next++) {
    unsigned lane = next % (1U << LANE_BITS);
    if (lane == 0) {
      set_inputs(&circuit, inputs, next);
    }
    Bits values[] = {value_in_lane(&circuit, left, width, lane),
                     value_in_lane(&circuit, right, width, lane)};
    if (value_in_lane(&circuit, result, shape.width, lane) !=
        shape_evaluate(store, &shape, values)) {
      fail_msg("kind %d, width %u: %d, %d", kind, width, (int)values[0], (int)values[1]);
    }
  }
  circuit_free(&circuit);
}

static Operand operand_number(unsigned number, unsigned width) {
  return number < 2 * width ? (Operand){number % 2, number / 2 + 1}
                            : (Operand){PADDING_CONSTANT, number - 2 * width};
}

static void circuits_match_the_operators(void **state) {
  (void)state;
  TermStore *store = term_store_create();
  for (TermKind kind = TERM_NOT; kind <= TERM_SIGNED_MULTIPLY_OVERFLOWS; kind++) {
    for (unsigned width = 1; kind != TERM_ITE && width <= LARGEST_WIDTH; width++) {
      unsigned forms = 2 * width + (1U << width);
      for (unsigned pair = 0; pair < forms * forms; pair++) {
        check_operator(store, kind, width, operand_number(pair / forms, width),
                       operand_number(pair % forms, width));
      }
    }
  }
  term_store_free(store);
}

// Covers each rule of the constructors: constants, repeated operands and complements.
static void gates_match_their_truth_tables(void **state) {
  (void)state;
  Circuit circuit;
  circuit_initialize(&circuit);
  Literal first_input = circuit_input(&circuit, 0, 0xaa);
  circuit_and(&circuit, first_input, circuit_input(&circuit, 0, 0xcc));
  circuit_input(&circuit, 0, 0xf0);
  const Literal count = 2 * circuit.gates.count;
  for (Literal triple = 0; triple < count * count * count; triple++) {
    Literal first = triple % count;
    Literal second = triple / count % count;
    Literal third = triple / count / count;
    uint64_t left = circuit_lanes(&circuit, first);
    uint64_t middle = circuit_lanes(&circuit, second);
    uint64_t right = circuit_lanes(&circuit, third);
    Literal gates[] = {circuit_and(&circuit, first, second),
                       circuit_xor3(&circuit, first, second, third),
                       circuit_ite(&circuit, first, second, third),
                       circuit_majority(&circuit, first, second, third)};
    uint64_t tables[] = {left & middle, left ^ middle ^ right, (left & middle) | (~left & right),
                         (left & middle) | (left & right) | (middle & right)};
    for (size_t i = 0; i < ARRAY_LENGTH(gates); i++) {
      assert_int_equal(circuit_lanes(&circuit, gates[i]), tables[i]);
    }
  }
  circuit_free(&circuit);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(circuits_match_the_operators),
      cmocka_unit_test(gates_match_their_truth_tables),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
