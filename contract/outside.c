// Replaces each check by the bounds of its outer contraction.
#include "contract/outside.h"

#include "analysis/intervals/conditions.h"
#include "contract/csp/csp.h"

enum {
  MAXIMUM_CHECKS = 256, // that are contracted; the others are dropped
  BUDGET_PER_CHECK = 2000,
};

typedef struct Builder {
  const Intervals *intervals;
  Program *program;
  unsigned contracted;
  bool has_outside;
} Builder;

// That the variables are within the outer contraction of the check.
static const Expression *outer_bounds(Builder *builder, const Expression *condition,
                                      const IntervalState *state) {
  Arena *arena = &builder->program->arena;
  Csp csp = csp_make(condition, state);
  csp.budget = BUDGET_PER_CHECK;
  Box outer = csp_contract_outer(&csp, &csp.domain);
  builder->has_outside |= csp.domain.count > 0 && !box_equal(&outer, &csp.domain);
  if (!outer.is_inhabited) {
    return expression_bool(arena, false);
  }
  ExpressionList bounds = {0};
  for (unsigned i = 0; i < outer.count; i++) {
    Variable *variable = builder->program->variables.items[csp.variables[i]->id];
    conditions_of_interval(arena, expression_variable(arena, variable), outer.sides[i],
                           csp.domain.sides[i], &bounds);
  }
  const Expression *inside = conditions_conjunction(arena, &bounds);
  VECTOR_FREE(&bounds);
  return inside;
}

static void replace_checks(Builder *builder, const Function *function, const Block *original) {
  Program *program = builder->program;
  Block *block = program->functions.items[function->index]->blocks.items[original->index];
  Evaluator evaluator = intervals_evaluator(builder->intervals, function);
  IntervalState state = state_copy(intervals_at_block(builder->intervals, function, original));
  for (size_t i = 0; i < original->instructions.count; i++) {
    const Instruction *instruction = &original->instructions.items[i];
    if (instruction->kind == INSTRUCTION_ASSERT) {
      bool is_wanted = intervals_may_fail(builder->intervals, function, original, i) &&
                       builder->contracted++ < MAXIMUM_CHECKS;
      block->instructions.items[i].operands[0] =
          is_wanted ? outer_bounds(builder, instruction->operands[0], &state)
                    : expression_bool(&program->arena, true);
    }
    intervals_step(builder->intervals, &evaluator, &state, instruction);
  }
  state_free(&state);
}

Program *outside_program(const Intervals *intervals) {
  const Program *original = intervals_program(intervals);
  Builder builder = {.intervals = intervals, .program = program_clone(original)};
  VECTOR_EACH(function, &original->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      replace_checks(&builder, *function, *block);
    }
  }
  if (!builder.has_outside) {
    program_free(builder.program);
    return NULL;
  }
  return builder.program;
}
