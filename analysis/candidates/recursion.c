// Relates a recursive function's result to its arguments, and its arguments to each other.
#include "analysis/candidates/recursion.h"

#include "ir/fold.h"

enum {
  MOST_PARAMETERS = 4,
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

void recursion_guess(const Function *function, Arena *arena, InvariantList *guesses) {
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
  }
  VECTOR_FREE(&guesser.parameters);
}
