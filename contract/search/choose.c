// A cut keeps a superset of the dangerous states, made of those bounds that end a loop much earlier
// or make an input much narrower. Any other bound would only cost a proof and solver time.
#include "contract/search/choose.h"

#include "analysis/monotonicity.h"
#include "ir/edit.h"
#include "ir/input_range.h"
#include "support/map.h"

enum {
  SHORT_LOOP = 4,           // iterations
  LONGEST_CUT_LOOP = 65536, // a cut that leaves more iterations helps nobody
  INPUT_SHRINK = 16,
};

static bool removes_much(SignedBits removed, Interval reachable) {
  return removed > 0 && removed >= (reachable.high - reachable.low) / 4;
}

static void add_bounds(Arena *arena, const VariableStep *step, Interval reachable,
                       Interval dangerous, ExpressionList *bounds) {
  if (step->change.low == -STEP_UNBOUNDED && step->change.high == STEP_UNBOUNDED) {
    return; // it jumps about, like the state of a state machine
  }
  SignedBits fastest =
      key_maximum(key_magnitude(step->change.low), key_magnitude(step->change.high));
  if (fastest == STEP_UNBOUNDED || fastest == 0) {
    fastest = 1;
  }
  if ((dangerous.high - dangerous.low) / fastest > LONGEST_CUT_LOOP) {
    return;
  }
  bool stops_rise =
      step->change.high > 0 && removes_much(reachable.high - dangerous.high, reachable);
  bool stops_fall = step->change.low < 0 && removes_much(dangerous.low - reachable.low, reachable);
  Interval kept = interval_slice(reachable, stops_fall ? dangerous.low : reachable.low,
                                 stops_rise ? dangerous.high : reachable.high);
  conditions_of_interval(arena, expression_variable(arena, step->variable), kept, reachable,
                         bounds);
}

static CutChoice choose_for_loop(Danger *danger, const Lookout *lookout,
                                 const VariableStepList *steps) {
  const Point *point = &lookout->point;
  const IntervalState *reachable =
      intervals_at_block(danger->forward, point->function, point->block);
  if (monotonicity_trip_count(steps, reachable) <= SHORT_LOOP) {
    return (CutChoice){CUT_LOOP_IS_SHORT, NULL};
  }
  if (!lookout->dangerous.is_reachable) {
    return (CutChoice){CUT_CHOSEN, expression_bool(&danger->arena, false)};
  }
  if (state_includes(&lookout->dangerous, reachable)) {
    return (CutChoice){CUT_NOTHING_IS_SAFE, NULL};
  }
  ExpressionList bounds = {0};
  VECTOR_EACH(step, steps) {
    if (liveness_is_live(lookout->anchor->liveness, point->block, step->variable)) {
      add_bounds(&danger->arena, step, state_value(reachable, step->variable),
                 state_value(&lookout->dangerous, step->variable), &bounds);
    }
  }
  CutChoice choice = {CUT_WOULD_NOT_SHORTEN, NULL};
  if (bounds.count > 0) {
    choice = (CutChoice){CUT_CHOSEN, conditions_conjunction(&danger->arena, &bounds)};
  }
  VECTOR_FREE(&bounds);
  return choice;
}

// Notes the registers that are used other than in a comparison with a constant. Each use of a
// register counts up, and each such comparison counts down.
static void count_use(void *uses, const Expression *node) {
  if (node->kind == OPERATOR_VARIABLE) {
    map_put(uses, node->variable->id, map_get(uses, node->variable->id) + 1);
  } else if (node->kind >= OPERATOR_EQUAL && node->kind <= OPERATOR_LESS_EQUAL) {
    bool is_right = node->operands[0]->kind == OPERATOR_CONSTANT;
    const Expression *side = node->operands[is_right];
    if (side->kind == OPERATOR_VARIABLE && node->operands[!is_right]->kind == OPERATOR_CONSTANT) {
      map_put(uses, side->variable->id, map_get(uses, side->variable->id) - 1);
    }
  }
}

static CutChoice choose_for_input(Arena *arena, const Lookout *lookout, const Map *uses) {
  size_t position = lookout->point.position - 1;
  Variable *input = lookout->point.block->instructions.items[position].target;
  Type type = input->type;
  if (input->owner && map_get(uses, input->id) == 0) {
    return (CutChoice){CUT_INPUT_ONLY_SELECTS, NULL};
  }
  InputRange assumed = input_range(lookout->point.block, position);
  SignedBits size = key_of_bits(type, assumed.high) - key_of_bits(type, assumed.low) + 1;
  Interval dangerous = state_value(&lookout->dangerous, input);
  if (interval_is_empty(dangerous) || (dangerous.high - dangerous.low + 1) * INPUT_SHRINK > size) {
    return (CutChoice){CUT_INPUT_STAYS_WIDE, NULL};
  }
  ExpressionList bounds = {0};
  conditions_of_interval(arena, expression_variable(arena, input),
                         interval_range(type, dangerous.low, dangerous.high), interval_top(type),
                         &bounds);
  CutChoice choice = {CUT_CHOSEN, conditions_conjunction(arena, &bounds)};
  VECTOR_FREE(&bounds);
  return choice;
}

CutChoice *choose_cuts(Danger *danger) {
  CutChoice *choices = ARENA_ARRAY(&danger->arena, CutChoice, danger->lookouts.count);
  for (size_t i = 0; i < danger->lookouts.count;) {
    const Function *function = danger->lookouts.items[i].point.function;
    VariableStepList *steps = monotonicity_steps(danger->forward, function);
    Map uses = {0};
    edit_visit_function(function, count_use, &uses);
    for (; i < danger->lookouts.count && danger->lookouts.items[i].point.function == function;
         i++) {
      const Lookout *lookout = &danger->lookouts.items[i];
      if (!lookout->anchor) {
        choices[i] = choose_for_input(&danger->arena, lookout, &uses);
      } else if (lookout->anchor->place.place == INVARIANT_AT_LOOP) {
        choices[i] = choose_for_loop(danger, lookout, &steps[lookout->anchor->place.loop]);
      } else {
        choices[i].reason = CUT_NOTHING_IS_SAFE;
      }
    }
    map_free(&uses);
    monotonicity_free(steps, function);
  }
  return choices;
}

const char *cut_reason_text(CutReason reason) {
  switch (reason) {
  case CUT_CHOSEN:
    break;
  case CUT_LOOP_IS_SHORT:
    return "the loop ends after a few iterations anyway";
  case CUT_NOTHING_IS_SAFE:
    return "a violation may follow from every state of the domain";
  case CUT_WOULD_NOT_SHORTEN:
    return "no variable moves towards the safe states fast enough to shorten the loop";
  case CUT_INPUT_ONLY_SELECTS:
    return "it only selects among branches";
  case CUT_INPUT_STAYS_WIDE:
    return "a violation may follow from most values";
  }
  return "chosen";
}
