// Float operators against support/floating.h, which computes on the hardware: folded, as ranges,
// as simulated circuits, and through both solvers.
#include "unit.h"

#include "backend/bisection/bisection.h"
#include "backend/sat/blaster.h"
#include "backend/solving/engine.h"
#include "backend/terms/store.h"
#include "random_terms.h"

enum {
  X87_WIDTH = 80,
  X87_INTEGER_BIT = 63,
  OPERATOR_COUNT = FLOATING_MULTIPLY_ADD + 1 + 2 + 4 + 8 + 8,
};

static const unsigned FLOAT_WIDTHS[] = {32, 64, X87_WIDTH, 128};
static const unsigned INTEGER_WIDTHS[] = {8, 32, 64, 128};

// Mostly near zero, one, the integer types' limits and infinity.
static Bits random_float(Random *random, unsigned width) {
  unsigned exponent_width = floating_exponent_width(width);
  unsigned fraction_width = width - 1 - exponent_width;
  Bits bias = bits_mask(exponent_width - 1);
  Bits near = random_below(random, 4);
  Bits exponents[] = {0,
                      near,
                      bits_mask(exponent_width) - near,
                      bias + 1 - near,
                      bias + 1 - near,
                      bias + ((Bits)8 << random_below(random, 5)) - near,
                      bias + random_below(random, 130),
                      bias - random_below(random, 1100),
                      bias / 2 - near,
                      random_next(random)};
  Bits exponent = exponents[random_below(random, ARRAY_LENGTH(exponents))];
  Bits fraction = random_edgy(random, fraction_width)
                  << (random_below(random, 3) / 2 * random_below(random, fraction_width));
  return (Bits)random_below(random, 2) << (width - 1) |
         bits_truncate(exponent, exponent_width) << fraction_width |
         bits_truncate(fraction, fraction_width);
}

// The operator of this number, on variables. Variable 0 is the rounding mode.
static Shape make_operator(TermStore *store, unsigned number, unsigned width) {
  Term mode = term_variable(store, 8, 0);
  Term first = term_variable(store, width, 1);
  Term second = term_variable(store, width, 2);
  if (number <= FLOATING_MULTIPLY_ADD) {
    bool is_unary = number == FLOATING_SQUARE_ROOT || number == FLOATING_ROUND;
    Term third = number == FLOATING_MULTIPLY_ADD ? term_variable(store, width, 3) : TERM_NONE;
    return (Shape){
        TERM_FLOAT_ARITHMETIC, width, number, {mode, first, is_unary ? 0 : second, third}};
  }
  number -= FLOATING_MULTIPLY_ADD + 1;
  if (number < 2) {
    return (Shape){TERM_FLOAT_EQUAL + number, 1, 0, {first, second}};
  }
  number -= 2;
  if (number < 4) {
    return (Shape){TERM_FLOAT_CONVERT, FLOAT_WIDTHS[number], 0, {mode, first}};
  }
  number -= 4;
  unsigned integer_width = INTEGER_WIDTHS[number / 2 % 4];
  if (number < 8) {
    return (Shape){TERM_FLOAT_TO_INTEGER, integer_width, number % 2, {first}};
  }
  Term integer = term_variable(store, integer_width, 4);
  return (Shape){TERM_FLOAT_FROM_INTEGER, width, number % 2, {mode, integer}};
}

static void random_operands(const TermStore *store, Random *random, const Shape *shape,
                            Bits *values) {
  for (unsigned i = 0; i < shape_operand_count(shape); i++) {
    unsigned width = term_width(store, shape->operands[i]);
    uint64_t key = store_variable_key(store, shape->operands[i]);
    if (key == 0) {
      values[i] = random_below(random, ROUNDING_AWAY + 1);
    } else if (key == 2 && random_below(random, 8) == 0) {
      values[i] = values[i - 1] ^ random_below(random, 2) ^
                  (random_below(random, 2) ? bits_sign_bit(width) : 0);
    } else {
      values[i] = key == 4 ? random_edgy(random, width) : random_float(random, width);
    }
  }
}

static void set_lane(Blaster *blaster, Term variable, unsigned lane, Bits value) {
  Bus bus = blaster_bus(blaster, variable);
  for (unsigned i = 0; i < bus.width; i++) {
    uint64_t *lanes = &blaster->circuit.lanes.items[literal_gate(bus.bits[i])];
    *lanes = (*lanes & ~((uint64_t)1 << lane)) | (uint64_t)(value >> i & 1) << lane;
  }
}

static void simulate_operator(TermStore *store, Random *random, const Shape *shape,
                              unsigned rounds) {
  Blaster blaster;
  blaster_initialize(&blaster, store);
  Term term = shape_build(store, shape);
  blaster_encode(&blaster, term, (Deadline){0});
  for (unsigned round = 0; round < rounds; round++) {
    Bits values[LANE_COUNT][SHAPE_MAXIMUM_OPERANDS] = {{0}};
    for (unsigned lane = 0; lane < LANE_COUNT; lane++) {
      random_operands(store, random, shape, values[lane]);
      for (unsigned i = 0; i < shape_operand_count(shape); i++) {
        set_lane(&blaster, shape->operands[i], lane, values[lane][i]);
      }
    }
    circuit_simulate(&blaster.circuit);
    for (unsigned lane = 0; lane < LANE_COUNT; lane++) {
      Bits result;
      blaster_value(&blaster, term, lane, &result);
      if (result != shape_evaluate(store, shape, values[lane])) {
        fail_msg("kind %d (%u) to width %u: %llx %llx %llx %llx gave %llx", shape->kind,
                 shape->detail, shape->width, (unsigned long long)values[lane][0],
                 (unsigned long long)values[lane][1], (unsigned long long)values[lane][2],
                 (unsigned long long)values[lane][3], (unsigned long long)result);
      }
    }
  }
  blaster_free(&blaster);
}

static void circuits_match_the_hardware(void **state) {
  (void)state;
  unsigned rounds = seed_count(40);
  TermStore *store = term_store_create();
  Random random = {1};
  for (unsigned i = 0; i < OPERATOR_COUNT * ARRAY_LENGTH(FLOAT_WIDTHS); i++) {
    Shape shape = make_operator(store, i % OPERATOR_COUNT, FLOAT_WIDTHS[i / OPERATOR_COUNT]);
    simulate_operator(store, &random, &shape, rounds);
  }
  for (unsigned width = 1; width <= BITS_MAXIMUM_WIDTH; width++) {
    Term mode = term_variable(store, 8, 0);
    for (unsigned i = 0; i < 2 * ARRAY_LENGTH(FLOAT_WIDTHS); i++) {
      unsigned float_width = FLOAT_WIDTHS[i / 2];
      Shape from = {
          TERM_FLOAT_FROM_INTEGER, float_width, i % 2, {mode, term_variable(store, width, 4)}};
      Shape to = {TERM_FLOAT_TO_INTEGER, width, i % 2, {term_variable(store, float_width, 1)}};
      simulate_operator(store, &random, &from, 1);
      simulate_operator(store, &random, &to, 1);
    }
  }
  term_store_free(store);
}

// Each operand is one of two constants, so the result's envelope have to allow all combinations.
static void check_folding_and_ranges(TermStore *store, Random *random, const Shape *shape) {
  Bits values[3][SHAPE_MAXIMUM_OPERANDS] = {{0}};
  for (size_t i = 0; i < ARRAY_LENGTH(values); i++) {
    random_operands(store, random, shape, values[i]);
  }
  Envelope operands[SHAPE_MAXIMUM_OPERANDS];
  Shape constants = *shape;
  for (unsigned i = 0; i < shape_operand_count(shape); i++) {
    unsigned width = term_width(store, shape->operands[i]);
    constants.operands[i] = term_constant(store, width, values[0][i]);
    operands[i] = envelope_of_constant(values[0][i], width);
    for (size_t other = random_below(random, ARRAY_LENGTH(values)); other > 0; other--) {
      Envelope next = envelope_of_constant(values[other][i], width);
      operands[i] = envelope_join(&operands[i], &next);
    }
  }
  Bits result = shape_evaluate(store, shape, values[0]);
  assert_true(term_value(store, shape_build(store, &constants)) == result);
  Envelope envelope = envelope_of_shape(store, shape, operands);
  assert_true(envelope_allows(&envelope, result, shape->width));
}

static void folding_and_ranges_match_the_hardware(void **state) {
  (void)state;
  TermStore *store = term_store_create();
  Random random = {2};
  for (unsigned i = 0; i < 200000; i++) {
    Shape shape = make_operator(store, i % OPERATOR_COUNT, FLOAT_WIDTHS[random_below(&random, 4)]);
    check_folding_and_ranges(store, &random, &shape);
  }
  term_store_free(store);
}

// Feeds the operator with results that are negated, made positive and chosen between, as these
// stay unpacked. The solver checks its own models, so only the refutation is asserted besides.
static void solve_chain(SolverKind kind, Random *random, unsigned number) {
  const unsigned width = 32;
  TermStore *store = term_store_create();
  Shape shape = make_operator(store, number, width);
  Term inputs[] = {term_variable(store, width, 1), term_variable(store, width, 2)};
  Term mode = term_variable(store, 8, 0);
  Term sign = term_constant(store, width, bits_sign_bit(width));
  Term sum = term_float_apply(store, FLOATING_ADD, mode, inputs);
  Term fed = term_ite(store, term_float_less(store, inputs[0], inputs[1]),
                      term_xor(store, sum, sign), term_and(store, sum, term_not(store, sign)));
  for (unsigned i = 0; i < shape_operand_count(&shape); i++) {
    shape.operands[i] = shape.operands[i] == inputs[0] ? fed : shape.operands[i];
  }
  Term result = shape_build(store, &shape);
  Solver *solver = solver_create(store, kind);
  Engine *engine =
      kind == SOLVER_CADICAL ? sat_engine_create(store) : boolector_engine_create(store);
  Model model = {.store = store};
  for (unsigned round = 0; round < 3; round++) {
    Term conditions[] = {
        term_equal(store, mode, term_constant(store, 8, random_below(random, ROUNDING_AWAY))),
        term_equal(store, inputs[0], term_constant(store, width, random_float(random, width))),
        term_equal(store, inputs[1], term_constant(store, width, random_float(random, width))),
        TERM_TRUE};
    assert_int_equal(solver_check(solver, conditions, 4, (SolverLimits){0}), SOLVER_SATISFIABLE);
    Term value = term_constant(store, shape.width, solver_value(solver, result));
    conditions[3] = term_not(store, term_equal(store, result, value));
    assert_int_equal(solver_check(solver, conditions, 4, (SolverLimits){0}), SOLVER_UNSATISFIABLE);
    assert_int_equal(engine->check(engine, conditions, 4, (SolverLimits){0}, &model),
                     SOLVER_UNSATISFIABLE);
  }
  model_clear(&model);
  engine->free(engine);
  solver_free(solver);
  term_store_free(store);
}

static void solvers_match_the_hardware(void **state) {
  (void)state;
  const unsigned on_floats = OPERATOR_COUNT - 8;
  Random random = {3};
  for (SolverKind kind = SOLVER_CADICAL; kind <= SOLVER_BOOLECTOR && solver_is_available(kind);
       kind++) {
    for (unsigned number = 0; number < on_floats; number++) {
      if (number != FLOATING_MULTIPLY_ADD && number != FLOATING_SQUARE_ROOT) {
        solve_chain(kind, &random, number);
      }
    }
  }
}

// x - x * x has its maximum, 1/4, at 1/2. No circuit is needed to bound it.
static void bisection_bounds_a_polynomial(void **state) {
  (void)state;
  TermStore *store = term_store_create();
  Term mode = term_constant(store, 8, ROUNDING_NEAREST);
  Term input = term_variable(store, 64, 0);
  Term square = term_float_apply(store, FLOATING_MULTIPLY, mode, (Term[]){input, input});
  Term value = term_float_apply(store, FLOATING_SUBTRACT, mode, (Term[]){input, square});
  const char *const limits[] = {"0.2499", "0.2501"};
  for (size_t i = 0; i < ARRAY_LENGTH(limits); i++) {
    Term conditions[] = {
        term_float_less(store, input, term_constant(store, 64, floating_parse("1e100", 64))),
        term_float_less(store, term_constant(store, 64, floating_parse(limits[i], 64)), value)};
    Bisection *bisection = bisection_create(store, conditions, 2);
    Model model = {.store = store};
    assert_int_equal(bisection_run(bisection, 10000000, (Deadline){0}, &model),
                     i == 0 ? SOLVER_SATISFIABLE : SOLVER_UNSATISFIABLE);
    assert_true(i > 0 || model_satisfies(&model, conditions, 2));
    model_clear(&model);
    bisection_free(bisection);
  }
  term_store_free(store);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(circuits_match_the_hardware),
      cmocka_unit_test(folding_and_ranges_match_the_hardware),
      cmocka_unit_test(solvers_match_the_hardware),
      cmocka_unit_test(bisection_bounds_a_polynomial),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
