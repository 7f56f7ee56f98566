// Relates a recursive function's result to its arguments, and its arguments to each other.
#include "prove/guess/recursion.h"

#include "ir/fold.h"
#include "prove/guess/lookahead.h"

enum {
  MOST_PARAMETERS = 4,
  MOST_EXPECTATIONS = 64,
};

typedef struct Guesser {
  Arena *arena;
  InvariantList *guesses;
  Invariant place;
  ExpressionList parameters; // the integers
} Guesser;

static void add(Guesser *guesser, const Expression *condition) {
  if (condition->kind != OPERATOR_CONSTANT) {
    guesser->place.condition = condition;
    VECTOR_PUSH(guesser->guesses, guesser->place);
  }
}

static const Expression *at_least(Arena *arena, const Expression *value, Bits least) {
  return fold_binary(arena, OPERATOR_LESS_EQUAL, expression_constant(arena, value->type, least),
                     value);
}

static void guess_at_entry(Guesser *guesser) {
  Arena *arena = guesser->arena;
  VECTOR_EACH(parameter, &guesser->parameters) {
    add(guesser, at_least(arena, *parameter, 0));
    add(guesser, at_least(arena, *parameter, 1));
    VECTOR_EACH(other, &guesser->parameters) {
      if (other != parameter && type_equal((*other)->type, (*parameter)->type)) {
        add(guesser, fold_binary(arena, OPERATOR_LESS_EQUAL, *parameter, *other));
        add(guesser, fold_binary(arena, OPERATOR_LESS, *parameter, *other));
      }
    }
  }
}

// Many functions behave only on the arguments that they were written for.
static void relate(Guesser *guesser, const Expression *premise, const Expression *result,
                   const Expression *value) {
  Arena *arena = guesser->arena;
  const Expression *relations[] = {
      fold_binary(arena, OPERATOR_EQUAL, result, value),
      fold_binary(arena, OPERATOR_LESS_EQUAL, result, value),
      fold_binary(arena, OPERATOR_LESS_EQUAL, value, result),
  };
  size_t count = expression_is_nonlinear(value) ? 1 : ARRAY_LENGTH(relations);
  for (size_t i = 0; i < count; i++) {
    add(guesser, relations[i]);
    add(guesser, fold_or(arena, fold_not(arena, premise), relations[i]));
  }
}

static void guess_at_exit(Guesser *guesser, const Expression *result) {
  Arena *arena = guesser->arena;
  const Expression *one = expression_constant(arena, result->type, 1);
  const Expression *premise = expression_bool(arena, true);
  ExpressionList arguments = {0};
  VECTOR_EACH(parameter, &guesser->parameters) {
    const Expression *argument = expression_unary(arena, OPERATOR_AT_ENTRY, *parameter);
    premise = fold_and(arena, premise, at_least(arena, argument, 0));
    VECTOR_PUSH(&arguments, fold_cast(arena, result->type, argument));
  }
  relate(guesser, premise, result, expression_constant(arena, result->type, 0));
  relate(guesser, premise, result, one);
  VECTOR_EACH(argument, &arguments) {
    const Expression *parity = fold_binary(arena, OPERATOR_BIT_AND, *argument, one);
    relate(guesser, premise, result, *argument);
    relate(guesser, premise, result, parity);
    relate(guesser, premise, result, fold_binary(arena, OPERATOR_BIT_XOR, parity, one));
    for (const Expression **other = arguments.items; other < argument; other++) {
      relate(guesser, premise, result, fold_binary(arena, OPERATOR_ADD, *other, *argument));
      relate(guesser, premise, result, fold_binary(arena, OPERATOR_SUBTRACT, *other, *argument));
      relate(guesser, premise, result, fold_binary(arena, OPERATOR_MULTIPLY, *other, *argument));
    }
  }
  VECTOR_FREE(&arguments);
}

// What a caller asserts after one call, in the function's own terms.
typedef struct Expectation {
  Guesser *guesser;
  const Instruction *call;
  unsigned budget;
  bool is_lost; // it reads a local of the caller that the function does not get
} Expectation;

static const Expression *in_callee_terms(void *context, const Expression *node) {
  Expectation *expectation = context;
  Arena *arena = expectation->guesser->arena;
  const Instruction *call = expectation->call;
  if (node->kind == OPERATOR_VARIABLE && node->variable == call->target) {
    return expression_variable(arena, (Variable *)expectation->guesser->place.result);
  }
  for (uint32_t i = 0; node->kind == OPERATOR_VARIABLE && i < call->operand_count; i++) {
    if (expression_equal(node, call->operands[i])) {
      return expression_unary(arena, OPERATOR_AT_ENTRY,
                              expression_variable(arena, call->callee->locals.items[i]));
    }
  }
  expectation->is_lost |=
      node->kind == OPERATOR_ADDRESS || (node->kind == OPERATOR_VARIABLE && node->variable->owner);
  return node;
}

static void expect(void *context, const Expression *goal) {
  Expectation *expectation = context;
  if (expectation->budget == 0 || goal->reads_memory ||
      !expression_mentions(goal, expectation->call->target)) {
    return;
  }
  expectation->is_lost = false;
  const Expression *guess =
      expression_rewrite(expectation->guesser->arena, goal, in_callee_terms, expectation);
  if (!expectation->is_lost) {
    expectation->budget--;
    add(expectation->guesser, guess);
  }
}

static void ignore(void *context, const Expression *condition) {
  (void)context;
  (void)condition;
}

// A specification with several cases is beyond the fixed forms, but the callers often state it.
static void guess_from_caller(Expectation *expectation, const Function *caller) {
  const Lookahead lookahead = {expectation->guesser->arena, ignore, expect, expectation};
  VECTOR_EACH(block, &caller->blocks) {
    for (size_t i = 0; i < (*block)->instructions.count && expectation->budget > 0; i++) {
      const Instruction *call = &(*block)->instructions.items[i];
      if (call->callee == expectation->guesser->place.function && call->target) {
        expectation->call = call;
        expectation->budget--;
        lookahead_from(&lookahead, *block, i + 1);
      }
    }
  }
}

// Any local of the right type can stand for the result, since none has a value after the return.
static Variable *find_stand_in(const Function *function) {
  for (size_t i = function->locals.count; i-- > 0;) {
    Variable *local = function->locals.items[i];
    if (!local->in_memory && type_equal(local->type, function->result)) {
      return local;
    }
  }
  return NULL;
}

void recursion_guess(const Program *program, const Function *function, Arena *arena,
                     InvariantList *guesses) {
  Guesser guesser = {arena, guesses, {.place = INVARIANT_AT_ENTRY, .function = function}, {0}};
  for (uint32_t i = 0; i < function->parameter_count; i++) {
    Variable *parameter = function->locals.items[i];
    if (type_is_integer(parameter->type) && guesser.parameters.count < MOST_PARAMETERS) {
      VECTOR_PUSH(&guesser.parameters, expression_variable(arena, parameter));
    }
  }
  guess_at_entry(&guesser);

  Variable *result = type_is_integer(function->result) ? find_stand_in(function) : NULL;
  if (result) {
    guesser.place.place = INVARIANT_AT_EXIT;
    guesser.place.result = result;
    guess_at_exit(&guesser, expression_variable(arena, result));
    Expectation expectation = {.guesser = &guesser, .budget = MOST_EXPECTATIONS};
    VECTOR_EACH(caller, &program->functions) {
      guess_from_caller(&expectation, *caller);
    }
  }
  VECTOR_FREE(&guesser.parameters);
}
