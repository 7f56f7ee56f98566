// Goes backwards through the loops with the cells that matter. For each it guesses: once the loop
// is past the cell, it holds what was stored, or the assertion holds; until then, it is unchanged.
// The cells that the stored value was made from matter to the loops before.
#include "analysis/cell/guesses.h"

#include "analysis/cell/index_sum.h"
#include "analysis/cell/match.h"
#include "ir/fold.h"

enum {
  MOST_DEMANDS = 48,
  MOST_GUESSES = 2000,
};

typedef struct Demand {
  const Expression *cell;
  const Target *target;
  uint32_t before; // the loops from this block on have no bearing on it
} Demand;

typedef struct Guesser {
  const Survey *survey;
  Arena *arena;
  InvariantList *guesses;
  VECTOR(Demand) demands;
} Guesser;

static bool is_same_cell(Arena *arena, const Expression *left, const Expression *right) {
  IndexSum gap = index_sum_difference(fold_pointer_offset(arena, left->operands[0]),
                                      fold_pointer_offset(arena, right->operands[0]));
  return expression_equal(fold_pointer_base(left->operands[0]),
                          fold_pointer_base(right->operands[0])) &&
         index_sum_is_constant(&gap) && gap.constant == 0;
}

static void demand_loads(Guesser *guesser, const Expression *value, const Target *target,
                         uint32_t before) {
  ExpressionList loads = {0};
  survey_collect_loads(value, &loads);
  VECTOR_EACH(load, &loads) {
    bool is_new = guesser->demands.count < MOST_DEMANDS && survey_is_stable(guesser->survey, *load);
    VECTOR_EACH(known, &guesser->demands) {
      is_new &= known->before < before || !is_same_cell(guesser->arena, known->cell, *load) ||
                !expression_equal(known->target->bounds, target->bounds);
    }
    if (is_new) {
      VECTOR_PUSH(&guesser->demands, (Demand){*load, target, before});
    }
  }
  VECTOR_FREE(&loads);
}

typedef struct Validity {
  Arena *arena;
  const Expression *condition;
} Validity;

// A load from outside its object may give another value each time, so nothing holds of it.
static void require_valid(void *context, const Expression *node) {
  Validity *validity = context;
  if (node->kind == OPERATOR_LOAD) {
    const Expression *pointer = node->operands[0];
    const Expression *size = expression_constant(
        validity->arena, type_unsigned(pointer->type.width), type_bytes(node->type));
    validity->condition = fold_and(validity->arena, validity->condition,
                                   fold_binary(validity->arena, OPERATOR_READABLE, pointer, size));
  }
}

static void guess_implication(Guesser *guesser, int32_t loop, const Target *target,
                              const Expression *premise, const Expression *conclusion) {
  Arena *arena = guesser->arena;
  Validity validity = {arena, fold_and(arena, target->bounds, premise)};
  expression_visit(conclusion, require_valid, &validity);
  if (guesser->guesses->count < MOST_GUESSES) {
    cell_guess(guesser->survey, loop,
               fold_or(arena, fold_not(arena, validity.condition), conclusion), guesser->guesses);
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

// Returns when the loop is past the store, or NULL if the store does not meet the cell.
static const Expression *guess_store(Guesser *guesser, int32_t loop, int32_t inner,
                                     const Change *store, Demand demand) {
  const Survey *survey = guesser->survey;
  Match match;
  if (!match_find(survey, inner, store->place, demand.cell, &match) || level_of(&match, loop) < 0) {
    return NULL;
  }
  const Expression *value = match_apply(survey, &match, store->value);
  if (expression_equal(store->value, store->place)) {
    return NULL;
  }
  const Expression *is_past = match_is_past(survey, &match, (unsigned)level_of(&match, loop));
  if (!survey_varies(survey, loop, value) && value->type.kind != TYPE_FLOAT) {
    guess_implication(guesser, loop, demand.target, is_past,
                      fold_binary(guesser->arena, OPERATOR_EQUAL, demand.cell,
                                  from_entry_state(guesser, loop, value)));
    demand_loads(guesser, value, demand.target, survey->function->loops.items[loop].head);
  } else {
    guess_implication(guesser, loop, demand.target, is_past, demand.target->claim);
  }
  return is_past;
}

static void guess_load(Guesser *guesser, int32_t loop, int32_t inner, const Expression *load,
                       Demand demand) {
  Match match;
  if (match_find(guesser->survey, inner, load, demand.cell, &match) &&
      level_of(&match, loop) >= 0) {
    guess_implication(guesser, loop, demand.target,
                      match_is_past(guesser->survey, &match, (unsigned)level_of(&match, loop)),
                      demand.target->claim);
  }
}

static void guess_cell(Guesser *guesser, int32_t loop, Demand demand) {
  const Survey *survey = guesser->survey;
  const Loop *loops = survey->function->loops.items;
  const Expression *is_written = expression_bool(guesser->arena, false);
  for (int32_t inner = loop;
       inner < (int32_t)survey->function->loops.count && loops[inner].head < loops[loop].end;
       inner++) {
    VECTOR_EACH(change, &survey->loops[inner].end.changes) {
      const Expression *is_past = change->place->kind == OPERATOR_LOAD
                                      ? guess_store(guesser, loop, inner, change, demand)
                                      : NULL;
      is_written = is_past ? fold_or(guesser->arena, is_written, is_past) : is_written;
    }
    if (!loop_contains(&loops[loop], survey->function->blocks.items[demand.target->block])) {
      VECTOR_EACH(load, &survey->loops[inner].loads) {
        guess_load(guesser, loop, inner, *load, demand);
      }
    }
  }
  if (survey_stores_to(survey, loop, demand.cell) && demand.cell->type.kind != TYPE_FLOAT) {
    guess_implication(
        guesser, loop, demand.target, fold_not(guesser->arena, is_written),
        fold_binary(guesser->arena, OPERATOR_EQUAL, demand.cell, at_entry(guesser, demand.cell)));
  }
}

static bool is_touched(const Survey *survey, int32_t loop, const Expression *claim) {
  ExpressionList loads = {0};
  survey_collect_loads(claim, &loads);
  bool found = survey_varies(survey, loop, claim);
  VECTOR_EACH(load, &loads) {
    found |= survey_stores_to(survey, loop, *load);
  }
  VECTOR_FREE(&loads);
  return found;
}

void cell_guess_cells(const Survey *survey, const TargetList *targets, InvariantList *guesses) {
  Guesser guesser = {.survey = survey, .arena = survey->arena, .guesses = guesses};
  VECTOR_EACH(target, targets) {
    demand_loads(&guesser, target->claim, target, target->block + 1);
  }
  for (int32_t loop = (int32_t)survey->function->loops.count; loop-- > 0;) {
    uint32_t head = survey->function->loops.items[loop].head;
    for (size_t i = 0; i < guesser.demands.count; i++) {
      if (head < guesser.demands.items[i].before) {
        guess_cell(&guesser, loop, guesser.demands.items[i]);
      }
    }
    VECTOR_EACH(target, targets) {
      if (head <= target->block && is_touched(survey, loop, target->claim)) {
        guess_implication(&guesser, loop, target, at_entry(&guesser, target->claim), target->claim);
      }
    }
  }
  VECTOR_FREE(&guesser.demands);
}
