// The violations are contracted in groups, each with one box at each point, so that the dangerous
// states form a bounded set of boxes.
//
// A group alternates: backward gives B, forward within B gives a tighter F, and backward within F
// gives a tighter B. An execution that has left B never enters it again, so "in B implies in F" is
// inductive, and so is "not in B" from the moment that it holds.
#include "contract/search/danger.h"

#include "contract/search/sides.h"
#include "support/memory.h"

enum {
  MAXIMUM_GROUPS = 12,
};

static const IntervalState *at_anchor(const Intervals *intervals, const Anchor *anchor) {
  return intervals_at_block(intervals, anchor->place.function, anchor->block);
}

static Intervals *run_forward(const Intervals *model, IntervalOptions options, Budget *budget) {
  options.budget = budget->work + 1;
  options.deadline = budget->deadline;
  Intervals *result =
      intervals_compute(intervals_program(model), intervals_effects(model), &options);
  bool fits = result && intervals_work(result) < budget->work;
  budget->work = fits ? budget->work - intervals_work(result) : 0;
  return result;
}

static void add_lookouts(Danger *danger, const Function *function, const Block *block,
                         size_t *next_anchor) {
  if (*next_anchor < danger->anchors.list.count &&
      danger->anchors.list.items[*next_anchor].block == block) {
    VECTOR_PUSH(&danger->lookouts, (Lookout){.point = {function, block, 0},
                                             .anchor = &danger->anchors.list.items[*next_anchor]});
    ++*next_anchor;
  }
  for (size_t i = 0; i < block->instructions.count; i++) {
    const Instruction *input = &block->instructions.items[i];
    if (input->kind == INSTRUCTION_INPUT && type_is_integer(input->target->type) &&
        interval_tracks(input->target->type)) {
      VECTOR_PUSH(&danger->lookouts, (Lookout){.point = {function, block, i + 1}});
    }
  }
}

// For a reachable state at the anchor: that it is not in `box`, which is not empty.
static const Expression *is_outside(Danger *danger, const Anchor *anchor,
                                    const IntervalState *box) {
  ExpressionList facts = {0};
  conditions_of_state(&danger->arena, danger->forward, anchor, box,
                      at_anchor(danger->forward, anchor), &facts);
  const Expression *inside = conditions_conjunction(&danger->arena, &facts);
  VECTOR_FREE(&facts);
  return expression_unary(&danger->arena, OPERATOR_NOT, inside);
}

static void add_lemma(InvariantList *lemmas, const Anchor *anchor, const Expression *condition) {
  Invariant lemma = anchor->place;
  lemma.condition = condition;
  VECTOR_PUSH(lemmas, lemma);
}

// "In B implies in F" at each anchor.
static void record_focus(Danger *danger, const Backward *backward, const Intervals *focused) {
  Arena *arena = &danger->arena;
  VECTOR_EACH(anchor, &danger->anchors.list) {
    const IntervalState *box = backward_focus(backward, anchor->place.function, anchor->block);
    if (!box->is_reachable) {
      continue;
    }
    ExpressionList facts = {0};
    if (at_anchor(focused, anchor)->is_reachable) {
      conditions_of_state(arena, focused, anchor, at_anchor(focused, anchor), box, &facts);
    } else {
      VECTOR_PUSH(&facts, expression_bool(arena, false));
    }
    const Expression *outside = is_outside(danger, anchor, box);
    VECTOR_EACH(fact, &facts) {
      add_lemma(&danger->lemmas.always, anchor,
                expression_binary(arena, OPERATOR_OR, outside, *fact));
    }
    VECTOR_FREE(&facts);
  }
}

// "Not in B": always if no execution starts in it, and else after a cut.
static void record_result(Danger *danger, const Backward *backward) {
  bool is_empty = backward_is_empty(backward);
  danger->is_empty &= is_empty;
  VECTOR_EACH(lookout, &danger->lookouts) {
    const IntervalState *box = backward_at(backward, lookout->point);
    if (lookout->anchor && box->is_reachable) {
      add_lemma(is_empty ? &danger->lemmas.always : &danger->lemmas.after_cut, lookout->anchor,
                is_outside(danger, lookout->anchor, box));
    }
    if (!is_empty) {
      state_join(&lookout->dangerous, box);
    }
  }
}

// Whether `tighter` says more than `backward` at some lookout.
static bool improves(const Danger *danger, const Backward *backward, const Backward *tighter) {
  VECTOR_EACH(lookout, &danger->lookouts) {
    if (!state_includes(backward_at(tighter, lookout->point),
                        backward_at(backward, lookout->point))) {
      return true;
    }
  }
  return backward_is_empty(tighter);
}

static bool contract_group(Danger *danger, const Violation *group, size_t count, Budget *budget) {
  Backward *first = backward_compute(danger->forward, group, count, budget);
  if (!first) {
    return false;
  }
  Intervals *focused = NULL;
  if (!backward_is_empty(first)) {
    IntervalOptions options = {
        .relations = danger->relations, .focus = backward_focus, .focus_context = first};
    focused = run_forward(danger->forward, options, budget);
  }
  Backward *second = focused ? backward_compute(focused, group, count, budget) : NULL;
  if (second && improves(danger, first, second)) {
    record_focus(danger, first, focused);
    record_result(danger, second);
  } else {
    record_result(danger, first);
  }
  backward_free(second);
  intervals_free(focused);
  backward_free(first);
  return true;
}

static bool contract_violations(Danger *danger, Budget *budget) {
  ViolationList violations = violations_find(&danger->arena, danger->forward);
  size_t group_size = (violations.count + MAXIMUM_GROUPS - 1) / MAXIMUM_GROUPS;
  bool is_done = true;
  danger->is_empty = true;
  for (size_t first = 0; first < violations.count && is_done; first += group_size) {
    size_t count = violations.count - first < group_size ? violations.count - first : group_size;
    is_done = contract_group(danger, &violations.items[first], count, budget);
  }
  VECTOR_FREE(&violations);
  return is_done;
}

Danger *danger_find(const Intervals *plain, LinearList *relations, Budget *budget) {
  const Program *program = intervals_program(plain);
  Intervals *forward = run_forward(plain, (IntervalOptions){.relations = relations}, budget);
  if (!forward) {
    sides_free(relations, program);
    return NULL;
  }
  Danger *danger = memory_allocate(1, sizeof(*danger));
  danger->relations = relations;
  danger->forward = forward;
  danger->anchors = conditions_find_anchors(forward);
  size_t next_anchor = 0;
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      add_lookouts(danger, *function, *block, &next_anchor);
    }
  }
  conditions_add_invariants(&danger->arena, forward, false, &danger->lemmas.always);
  if (!contract_violations(danger, budget)) {
    danger_free(danger);
    return NULL;
  }
  return danger;
}

// A callee's dangerous states mix those of all its calls, so its lemmas are mere guesses.
static void add_claims(const Program *program, const InvariantList *lemmas, InvariantList *claims) {
  VECTOR_EACH(lemma, lemmas) {
    if (lemma->function == program->entry) {
      VECTOR_PUSH(claims, *lemma);
    }
  }
}

Lemmas danger_claims(Danger *danger) {
  const Program *program = intervals_program(danger->forward);
  Lemmas claims = {0};
  conditions_add_invariants(&danger->arena, danger->forward, false, &claims.always);
  add_claims(program, &danger->lemmas.always, &claims.always);
  add_claims(program, &danger->lemmas.after_cut, &claims.after_cut);
  return claims;
}

void danger_free(Danger *danger) {
  if (!danger) {
    return;
  }
  VECTOR_EACH(lookout, &danger->lookouts) {
    state_free(&lookout->dangerous);
  }
  VECTOR_FREE(&danger->lookouts);
  lemmas_free(&danger->lemmas);
  conditions_free_anchors(&danger->anchors);
  const Program *program = intervals_program(danger->forward);
  intervals_free(danger->forward);
  sides_free(danger->relations, program);
  arena_free(&danger->arena);
  free(danger);
}
