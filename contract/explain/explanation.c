// Gathers the explanation from the intervals and the plan.
#include "contract/explain/explanation.h"

#include "analysis/intervals/relations.h"
#include "ir/text/text.h"
#include "support/map.h"

enum {
  BISECTIONS = 7, // when a single box decides nothing
};

typedef struct Explainer {
  Explanation *explanation;
  Arena *arena;
  const Program *program;
  const Intervals *plain;
  const Intervals *best; // with relations, if there are any
  const Plan *plan;
  const char *refusal;
  Map lookouts; // of loops: position + 1, by head
} Explainer;

static const char *expression_text(const Explainer *explainer, const Expression *expression) {
  if (expression->kind == OPERATOR_CONSTANT) {
    return expression->value ? "true" : "false";
  }
  const char *text =
      text_expression_as_c(explainer->arena, expression, explainer->program->pointer_width);
  if (text) {
    return text;
  }
  char *buffer = NULL;
  size_t length = 0;
  FILE *stream = open_memstream(&buffer, &length);
  if (!stream) {
    return "?";
  }
  text_write_expression(stream, expression);
  fclose(stream);
  text = arena_string(explainer->arena, buffer);
  free(buffer);
  return text;
}

static void explain_check(const Explainer *explainer, Point point, const IntervalState *state) {
  const Instruction *instruction = &point.block->instructions.items[point.position];
  ExplainedCheck check = {
      .property = &explainer->program->properties.items[instruction->property],
      .point = point,
      .constraint = expression_text(explainer, instruction->operands[0]),
      .csp = csp_make(instruction->operands[0], state),
      .may_fail = intervals_may_fail(explainer->plain, point.function, point.block, point.position),
  };
  check.partition = csp_partition(&check.csp, 0);
  if (check.partition.inside.count + check.partition.outside.count == 0) {
    Partition finer = csp_partition(&check.csp, BISECTIONS);
    bool decides_more = finer.inside.count + finer.outside.count > 0;
    partition_free(decides_more ? &check.partition : &finer);
    check.partition = decides_more ? finer : check.partition;
  }
  VECTOR_PUSH(&explainer->explanation->checks, check);
}

static void explain_checks(const Explainer *explainer, const Function *function,
                           const Block *block) {
  Evaluator evaluator = intervals_evaluator(explainer->best, function);
  IntervalState state = state_copy(intervals_at_block(explainer->best, function, block));
  for (size_t i = 0; i < block->instructions.count && state.is_reachable; i++) {
    if (block->instructions.items[i].kind == INSTRUCTION_ASSERT) {
      explain_check(explainer, (Point){function, block, i}, &state);
    }
    intervals_step(explainer->best, &evaluator, &state, &block->instructions.items[i]);
  }
  state_free(&state);
}

static ExplainedCut explain_cut(const Explainer *explainer, size_t lookout) {
  CutChoice choice = explainer->plan->choices[lookout];
  if (choice.reason != CUT_CHOSEN) {
    return (ExplainedCut){.reason = cut_reason_text(choice.reason)};
  }
  return (ExplainedCut){.condition = expression_text(explainer, choice.condition),
                        .is_proved = explainer->plan->cuts_are_proved};
}

static const char *number_text(Arena *arena, SignedBits number) {
  return key_format(arena, type_signed(BITS_MAXIMUM_WIDTH), number);
}

static const char *step_text(Arena *arena, const VariableStep *step) {
  Range change = step->change;
  return arena_format(arena, "[%s, %s]%s",
                      change.low > -STEP_UNBOUNDED ? number_text(arena, change.low) : "-inf",
                      change.high < STEP_UNBOUNDED ? number_text(arena, change.high) : "inf",
                      step->may_wrap ? ", may wrap" : "");
}

static void explain_relations(const Explainer *explainer, const Function *function,
                              const IntervalState *head, ExplainedLoop *loop) {
  Arena *arena = explainer->arena;
  const LinearList *relations = intervals_evaluator(explainer->best, function).relations;
  for (uint32_t i = 0; relations && i < relations->count; i++) {
    Range range = relations_form(head, i);
    Range implied = linear_range(&relations->items[i], head);
    const char *relation = linear_format(arena, &relations->items[i]);
    if (range.low > implied.low) {
      VECTOR_PUSH(&loop->relations,
                  arena_format(arena, "%s >= %s", relation, number_text(arena, range.low)));
    }
    if (range.high < implied.high) {
      VECTOR_PUSH(&loop->relations,
                  arena_format(arena, "%s <= %s", relation, number_text(arena, range.high)));
    }
  }
}

static void explain_head(const Explainer *explainer, const Function *function, const Block *head,
                         const VariableStepList *steps, ExplainedLoop *loop) {
  const IntervalState *reachable = intervals_at_block(explainer->best, function, head);
  if (!reachable->is_reachable) {
    loop->cut.reason = "no execution reaches the loop";
    return;
  }
  const IntervalState *dangerous = reachable;
  uint64_t lookout = map_get(&explainer->lookouts, (uintptr_t)head);
  if (lookout != 0) {
    loop->cut = explain_cut(explainer, lookout - 1);
    dangerous = &explainer->plan->danger->lookouts.items[lookout - 1].dangerous;
  }
  Liveness *liveness = liveness_compute(function);
  VECTOR_EACH(step, steps) {
    if (liveness_is_live(liveness, head, step->variable)) {
      VECTOR_PUSH(&loop->variables,
                  (ExplainedVariable){step->variable, state_value(reachable, step->variable),
                                      state_value(dangerous, step->variable), step_direction(step),
                                      step_text(explainer->arena, step)});
    }
  }
  liveness_free(liveness);
  explain_relations(explainer, function, reachable, loop);
  SignedBits trips = monotonicity_trip_count(steps, reachable);
  loop->trip_count = trips < STEP_UNBOUNDED ? number_text(explainer->arena, trips) : NULL;
}

// Only the checks that come earlier in the loop's function, and in no loop with it, are ruled out.
static bool may_follow(const Function *function, int32_t loop, const ExplainedCheck *check) {
  while (function->loops.items[loop].parent != LOOP_NONE) {
    loop = function->loops.items[loop].parent;
  }
  return check->point.function != function ||
         check->point.block->index >= function->loops.items[loop].head;
}

static void explain_loops(const Explainer *explainer, const Function *function) {
  Explanation *explanation = explainer->explanation;
  VariableStepList *steps = explainer->best ? monotonicity_steps(explainer->best, function) : NULL;
  for (uint32_t index = 0; index < function->loops.count; index++) {
    const Block *head = function->blocks.items[function->loops.items[index].head];
    ExplainedLoop loop = {.mark = head->mark, .cut.reason = explainer->refusal};
    for (uint32_t i = 0; i < explanation->checks.count; i++) {
      const ExplainedCheck *check = &explanation->checks.items[i];
      if (check->may_fail && may_follow(function, (int32_t)index, check)) {
        VECTOR_PUSH(&loop.checks, i);
      }
    }
    if (steps) {
      explain_head(explainer, function, head, &steps[index], &loop);
    }
    VECTOR_PUSH(&explanation->loops, loop);
  }
  if (steps) {
    monotonicity_free(steps, function);
  }
}

static void explain_lookouts(Explainer *explainer) {
  const Danger *danger = explainer->plan->danger;
  for (size_t i = 0; danger && i < danger->lookouts.count; i++) {
    const Lookout *lookout = &danger->lookouts.items[i];
    if (lookout->anchor) {
      map_put(&explainer->lookouts, (uintptr_t)lookout->point.block, i + 1);
    } else if (explainer->plan->choices[i].reason == CUT_CHOSEN) {
      const Instruction *input =
          &lookout->point.block->instructions.items[lookout->point.position - 1];
      VECTOR_PUSH(&explainer->explanation->inputs,
                  (ExplainedInput){input, explain_cut(explainer, i)});
    }
  }
}

Explanation explanation_make(const Program *program, const Intervals *plain, const Plan *plan,
                             const char *refusal) {
  Explanation explanation = {.is_proved = plan->proof != NULL};
  Explainer explainer = {.explanation = &explanation,
                         .arena = &explanation.arena,
                         .program = program,
                         .plain = plain,
                         .best = plan->danger ? plan->danger->forward : plain,
                         .plan = plan,
                         .refusal = refusal};
  explain_lookouts(&explainer);
  VECTOR_EACH(function, &program->functions) {
    for (size_t i = 0; plain && i < (*function)->blocks.count; i++) {
      explain_checks(&explainer, *function, (*function)->blocks.items[i]);
    }
  }
  VECTOR_EACH(function, &program->functions) {
    explain_loops(&explainer, *function);
  }
  map_free(&explainer.lookouts);
  return explanation;
}

void explanation_free(Explanation *explanation) {
  VECTOR_EACH(check, &explanation->checks) {
    partition_free(&check->partition);
  }
  VECTOR_EACH(loop, &explanation->loops) {
    VECTOR_FREE(&loop->checks);
    VECTOR_FREE(&loop->variables);
    VECTOR_FREE(&loop->relations);
  }
  VECTOR_FREE(&explanation->checks);
  VECTOR_FREE(&explanation->loops);
  VECTOR_FREE(&explanation->inputs);
  arena_free(&explanation->arena);
}
