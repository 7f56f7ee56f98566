// Goes backwards through the loops with the cells that matter. For each it guesses: once the loop
// is past the cell, it holds what was stored, or the assertion holds; until then, it is unchanged.
// The cells that the stored value was made from matter to the loops before.
//
// For the cell b[k] and a loop that counts i up and does b[i] = a[i] + 1, the guess at its head is
// "if k < i, then b[k] == a[k] + 1", and a[k] matters from there back.
#include "techniques/cell/guesses.h"

#include "ir/fold.h"
#include "techniques/cell/match.h"

enum {
  MOST_DEMANDS = 96,
  DEEPEST_CLAIM = 24,
  MOST_GUESSES = 2000,
};

typedef struct Demand {
  const Expression *cell;
  const Target *target;
  uint32_t before; // the loops from this block on have no bearing on it
} Demand;

typedef struct Guesser {
  const CellSurvey *survey;
  Arena *arena;
  InvariantList *guesses;
  VECTOR(Demand) demands;
  bool is_vague; // the current loop stores values that cannot be named
} Guesser;

static void demand_loads(Guesser *guesser, const Expression *value, const Target *target,
                         uint32_t before) {
  ExpressionList loads = {0};
  survey_collect_loads(value, &loads);
  VECTOR_EACH(load, &loads) {
    bool is_new = guesser->demands.count < MOST_DEMANDS && survey_is_stable(guesser->survey, *load);
    VECTOR_EACH(known, &guesser->demands) {
      is_new &= known->before < before ||
                !survey_is_same_cell(guesser->survey, known->cell, *load) ||
                !expression_equal(known->target->bounds, target->bounds) ||
                !expression_equal(known->target->claim, target->claim);
    }
    if (is_new) {
      VECTOR_PUSH(&guesser->demands, (Demand){*load, target, before});
    }
  }
  VECTOR_FREE(&loads);
}

// A load from outside its object may give another value each time, so nothing holds of it.
static void guess_implication(Guesser *guesser, int32_t loop, const Target *target,
                              const Expression *premise, const Expression *conclusion) {
  Arena *arena = guesser->arena;
  Type size_type = program_size_type(guesser->survey->program);
  ExpressionList loads = {0};
  survey_collect_loads(conclusion, &loads);
  premise = fold_and(arena, target->bounds, premise);
  VECTOR_EACH(load, &loads) {
    const Expression *size = expression_constant(arena, size_type, type_bytes((*load)->type));
    premise =
        fold_and(arena, premise, fold_binary(arena, OPERATOR_READABLE, (*load)->operands[0], size));
  }
  VECTOR_FREE(&loads);
  if (guesser->guesses->count < MOST_GUESSES) {
    cell_guess(guesser->survey, loop, fold_or(arena, fold_not(arena, premise), conclusion),
               guesser->guesses);
  }
}

static const Expression *at_entry(Guesser *guesser, const Expression *value) {
  return expression_unary(guesser->arena, OPERATOR_AT_ENTRY, value);
}

// The value as the matching iteration computes it, if no earlier one stores to what it reads.
static const Expression *from_entry_state(Guesser *guesser, int32_t loop, const Expression *value) {
  ExpressionList loads = {0};
  survey_collect_loads(value, &loads);
  for (size_t i = loads.count; i-- > 0;) {
    if (survey_stores_to(guesser->survey, loop, loads.items[i])) {
      value =
          survey_replace(guesser->arena, value, loads.items[i], at_entry(guesser, loads.items[i]));
    }
  }
  VECTOR_FREE(&loads);
  return value;
}

// -1 if the loop is not one of those in the match.
static int level_of(const Match *match, int32_t loop) {
  for (unsigned level = 0; level < match->count; level++) {
    if (match->loops[level] == loop) {
      return (int)level;
    }
  }
  return -1;
}

static bool contains_loop(const CellSurvey *survey, int32_t loop, int32_t inner) {
  const Loop *loops = survey->function->loops.items;
  return inner < (int32_t)survey->function->loops.count && loops[inner].head < loops[loop].end;
}

// If the stored value reads another cell of the same array, the claim may hold of the cell that was
// stored last, and so of each one in its turn.
static void guess_recurrence(Guesser *guesser, int32_t loop, const Expression *value,
                             const Expression *is_past, Demand demand) {
  const Target *target = demand.target;
  const LoopCounter *counter = survey_counter(guesser->survey, loop);
  Arena *arena = guesser->arena;
  ExpressionList loads = {0};
  survey_collect_loads(value, &loads);
  bool reads_neighbour = false;
  VECTOR_EACH(load, &loads) {
    reads_neighbour |= survey_is_same_array(*load, demand.cell) &&
                       !survey_is_same_cell(guesser->survey, *load, demand.cell);
  }
  VECTOR_FREE(&loads);
  if (!reads_neighbour || !counter || !target->ghost) {
    return;
  }
  const Expression *previous =
      fold_binary(arena, OPERATOR_SUBTRACT, expression_variable(arena, counter->variable),
                  expression_constant(arena, counter->variable->type, (Bits)counter->step));
  previous = fold_cast(arena, target->ghost->type, previous);
  guess_implication(guesser, loop, target, is_past, target->claim);
  guess_implication(guesser, loop, target, expression_bool(arena, true),
                    survey_replace(arena, target->claim, target->ghost, previous));
  guesser->is_vague = true;
}

static void guess_stored_value(Guesser *guesser, int32_t loop, const Expression *value,
                               const Expression *is_past, Demand demand) {
  const CellSurvey *survey = guesser->survey;
  if (survey_varies(survey, loop, value) || value->type.kind == TYPE_FLOAT) {
    guesser->is_vague = true;
    guess_implication(guesser, loop, demand.target, is_past, demand.target->claim);
    return;
  }
  const Expression *stored = from_entry_state(guesser, loop, value);
  guess_implication(guesser, loop, demand.target, is_past,
                    fold_binary(guesser->arena, OPERATOR_EQUAL, demand.cell, stored));
  // Before this loop, the claim is about what the value is made from.
  Target *earlier = arena_duplicate(guesser->arena, demand.target, sizeof(Target));
  const Expression *claim = survey_replace(guesser->arena, earlier->claim, demand.cell, value);
  earlier->claim = claim->depth <= DEEPEST_CLAIM ? claim : earlier->claim;
  demand_loads(guesser, value, earlier, survey->function->loops.items[loop].head);
  guess_recurrence(guesser, loop, value, is_past, demand);
}

static void guess_stores(Guesser *guesser, int32_t loop, Demand demand, bool follows_values) {
  const CellSurvey *survey = guesser->survey;
  const Expression *is_written = expression_bool(guesser->arena, false);
  for (int32_t inner = loop; contains_loop(survey, loop, inner); inner++) {
    VECTOR_EACH(store, &survey->loops[inner].end.changes) {
      Match match;
      if (store->place->kind != OPERATOR_LOAD || expression_equal(store->value, store->place) ||
          !match_find(survey, inner, store->place, demand.cell, &match) ||
          level_of(&match, loop) < 0) {
        continue;
      }
      const Expression *is_past = match_is_past(survey, &match, (unsigned)level_of(&match, loop));
      is_written = fold_or(guesser->arena, is_written, is_past);
      if (follows_values) {
        guess_stored_value(guesser, loop, match_apply(survey, &match, store->value), is_past,
                           demand);
      }
    }
  }
  if (survey_stores_to(survey, loop, demand.cell) && demand.cell->type.kind != TYPE_FLOAT) {
    guess_implication(
        guesser, loop, demand.target, fold_not(guesser->arena, is_written),
        fold_binary(guesser->arena, OPERATOR_EQUAL, demand.cell, at_entry(guesser, demand.cell)));
  }
}

// A loop that only reads a cell can establish the claim by what it sets, or by going on.
static void guess_loads(Guesser *guesser, int32_t loop, Demand demand) {
  const CellSurvey *survey = guesser->survey;
  const Expression *claim = demand.target->claim;
  for (int32_t inner = loop; contains_loop(survey, loop, inner); inner++) {
    bool learns = survey_varies(survey, loop, claim);
    VECTOR_EACH(guard, &survey->loops[inner].end.guard) {
      learns |= (*guard)->reads_memory;
    }
    VECTOR_EACH(load, &survey->loops[inner].loads) {
      Match match;
      if (learns && match_find(survey, inner, *load, demand.cell, &match) &&
          level_of(&match, loop) >= 0) {
        guess_implication(guesser, loop, demand.target,
                          match_is_past(survey, &match, (unsigned)level_of(&match, loop)), claim);
      }
    }
  }
}

static void guess_loop(Guesser *guesser, int32_t index, const TargetList *targets) {
  const CellSurvey *survey = guesser->survey;
  const Loop *loop = &survey->function->loops.items[index];
  size_t given = guesser->demands.count;
  guesser->is_vague = false;
  for (size_t i = 0; i < guesser->demands.count; i++) {
    Demand demand = guesser->demands.items[i];
    // The cells that this very loop reads need only stay as they are until it does.
    if (loop->head < demand.before || i >= given) {
      guess_stores(guesser, index, demand, i < given);
    }
    if (loop->head < demand.before && loop->end <= demand.target->block) {
      guess_loads(guesser, index, demand);
    }
  }
  VECTOR_EACH(target, targets) {
    if (loop->head <= target->block &&
        (guesser->is_vague || survey_varies(survey, index, target->claim))) {
      guess_implication(guesser, index, target, at_entry(guesser, target->claim), target->claim);
    }
  }
}

void cell_guess_cells(const CellSurvey *survey, const TargetList *targets, InvariantList *guesses) {
  Guesser guesser = {.survey = survey, .arena = survey->arena, .guesses = guesses};
  VECTOR_EACH(target, targets) {
    demand_loads(&guesser, target->claim, target, target->block + 1);
  }
  for (int32_t loop = (int32_t)survey->function->loops.count; loop-- > 0;) {
    guess_loop(&guesser, loop, targets);
  }
  VECTOR_FREE(&guesser.demands);
}
